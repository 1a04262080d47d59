//! The `whycast` command: a thin shell over `whycast-core`.

mod arguments;
mod check;
mod document;
mod json;
mod migrations;
mod tally;
mod text;

use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

use whycast_core::Dialect;

use arguments::{Command, HELP, USAGE};
use text::harmless;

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
        Ok(Command::Analyze(arguments)) => check::run(&arguments, &mut out),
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
