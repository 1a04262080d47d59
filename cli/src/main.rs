//! The `whycast` command: a thin shell over `whycast-core`.

mod arguments;
mod document;
mod json;
mod text;

use std::io::{self, BufWriter, IsTerminal, Write};
use std::process::ExitCode;

use whycast_core::{Dialect, Expectation, Options, Report, Status, analyze, check_expectations};

use arguments::{Arguments, Command, Format, HELP, Input, USAGE};
use document::Document;
use text::{Printer, Source, harmless};

/// A fifth of the time would go to the system's allocator.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Room for the deepest statement within the limits, whatever the platform gives its main thread.
const STACK_BYTES: usize = 64 << 20;

/// The exit status. The worst one met is kept.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Exit {
    Success = 0,
    Rejected = 1,
    Trouble = 2,
}

fn main() -> ExitCode {
    let exit = match std::thread::Builder::new().stack_size(STACK_BYTES).spawn(run) {
        Ok(thread) => thread.join().unwrap_or(Exit::Trouble),
        Err(error) => complain(&format!("cannot start: {error}")),
    };
    ExitCode::from(exit as u8)
}

fn run() -> Exit {
    let mut out = BufWriter::new(Stdout(io::stdout().lock()));
    let written = match arguments::parse() {
        Ok(Command::Help) => writeln!(out, "{USAGE}\n\n{HELP}").map(|()| Exit::Success),
        Ok(Command::Version) => write_version(&mut out).map(|()| Exit::Success),
        Ok(Command::Analyze(arguments)) if arguments.inputs.is_empty() && io::stdin().is_terminal() => {
            return complain_of_usage("give -c SQL, a file, or - for standard input");
        }
        Ok(Command::Analyze(arguments)) => check_inputs(&arguments, &mut out),
        Err(error) => return complain_of_usage(&error.to_string()),
    };
    let flushed = written.and_then(|exit| out.flush().map(|()| exit));
    flushed.unwrap_or_else(|error| complain(&format!("cannot write: {error}")))
}

fn write_version(out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "whycast {}", env!("CARGO_PKG_VERSION"))?;
    let older = Dialect::POSTGRES_VERSIONS.iter().rev().filter(|version| !Dialect::ALL.contains(version));
    for dialect in Dialect::ALL.iter().chain(older) {
        writeln!(out, "  {dialect:13} {:12} {}", dialect.version(), dialect.verification())?;
    }
    Ok(())
}

fn check_inputs(arguments: &Arguments, out: &mut dyn Write) -> io::Result<Exit> {
    let inputs = if arguments.inputs.is_empty() { &[Input::Stdin] } else { arguments.inputs.as_slice() };
    let mut exit = Exit::Success;
    for input in inputs {
        exit = exit.max(match Document::read(input) {
            Ok(document) => check_document(&document, arguments, out)?,
            Err(message) => complain(&message),
        });
    }
    Ok(exit)
}

fn check_document(document: &Document, arguments: &Arguments, out: &mut dyn Write) -> io::Result<Exit> {
    let scripts = match document.scripts() {
        Ok(scripts) => scripts,
        Err(message) => return Ok(complain(&message)),
    };
    let source = Source::new(&document.name, &document.text);
    let mut printer = Printer::new(out, &source, document.is_markdown || arguments.inputs.len() > 1);
    let mut exit = Exit::Success;
    let mut expectations = Vec::new();
    for script in &scripts {
        let sql = document.sql(script);
        let dialects = script.dialect.map_or(arguments.dialects.clone(), |dialect| vec![dialect]);
        let compares = dialects.len() > 1 && arguments.format == Format::Text;
        if compares {
            printer.comparison(&sql, &dialects, arguments.explain)?;
        }
        for dialect in dialects {
            // Beside a comparison, the report serves only the expectations and the exit status.
            let options = Options::new(dialect).explain(arguments.explain && !compares);
            let report = analyze(&sql, &options.fixes(arguments.fixes && !compares));
            let checked = check_expectations(&sql, &report);
            let failing = failing_statements(&report, &checked);
            exit = exit.max(exit_for(&report, &checked, &failing));
            match arguments.format {
                Format::Json => printer.json(&report)?,
                Format::Text if compares => {}
                // A page of documentation is mostly right, so only what needs mending is shown.
                Format::Text if document.is_markdown && !arguments.explain => {
                    printer.statements(&mut failing.iter().map(|&index| &report.statements[index]))?;
                }
                Format::Text => printer.statements(&mut report.statements.iter())?,
            }
            expectations.extend(checked.into_iter().map(|expectation| (dialect, expectation)));
        }
    }
    if arguments.format == Format::Text {
        printer.summary(&expectations)?;
    }
    out.flush()?;
    complain_of_mismatches(&expectations, &source, arguments.dialects.len() > 1);
    Ok(exit)
}

/// The statements that are in error or past a limit, but for those that a comment expects to be.
fn failing_statements(report: &Report, expectations: &[Expectation]) -> Vec<usize> {
    let mut expected = vec![false; report.statements.len()];
    for expectation in expectations.iter().filter(|it| it.expects_error && it.mismatch.is_none()) {
        expectation.statement.inspect(|&index| expected[index] = true);
    }
    let fails = |&index: &usize| {
        let statement = &report.statements[index];
        statement.status == Status::Error && !expected[index]
            || statement.unsupported.as_ref().is_some_and(|it| it.limit)
    };
    (0..report.statements.len()).filter(fails).collect()
}

fn exit_for(report: &Report, expectations: &[Expectation], failing: &[usize]) -> Exit {
    if report.passed_limit() {
        Exit::Trouble
    } else if !failing.is_empty() || expectations.iter().any(|expectation| expectation.mismatch.is_some()) {
        Exit::Rejected
    } else {
        Exit::Success
    }
}

fn complain_of_mismatches(expectations: &[(Dialect, Expectation)], source: &Source, name_dialect: bool) {
    for (dialect, expectation) in expectations {
        if let Some(mismatch) = &expectation.mismatch {
            let system = if name_dialect { format!("{dialect}: ") } else { String::new() };
            write_stderr(&format!("{}: {system}{mismatch}", source.location(expectation.span)));
        }
    }
}

fn complain(message: &str) -> Exit {
    write_stderr(&format!("whycast: {message}"));
    Exit::Trouble
}

fn complain_of_usage(message: &str) -> Exit {
    let exit = complain(message);
    write_stderr(USAGE);
    exit
}

fn write_stderr(line: &str) {
    // With standard error closed there is nowhere left to say so; the exit status still tells.
    let _ = writeln!(io::stderr(), "{}", harmless(line));
}

/// Standard output, on which a reader that has left (`| head`) is no error and does not change the exit status.
struct Stdout(io::StdoutLock<'static>);

impl Write for Stdout {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        unless_closed(self.0.write(bytes), bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        unless_closed(self.0.flush(), ())
    }
}

fn unless_closed<T>(result: io::Result<T>, otherwise: T) -> io::Result<T> {
    match result {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(otherwise),
        result => result,
    }
}
