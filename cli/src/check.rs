//! One run: loads the schema, then checks each input against it.

use std::io::{self, Write};

use whycast_core::playground::{Schema, compare_script};
use whycast_core::{Dialect, Expectation, Options, Report, check_expectations};

use crate::arguments::{Arguments, Format, Input};
use crate::document::Document;
use crate::tally::{Faults, Tally};
use crate::text::{Printer, Source, Style};
use crate::{Exit, complain, json, migrations, write_stderr};

struct Run<'a> {
    arguments: &'a Arguments,
    out: &'a mut dyn Write,
    /// The schema's scripts, and in step with them the documents that they are in.
    schema: Vec<String>,
    schema_documents: Vec<&'a Document>,
    /// The schema, in each system that has been asked about.
    loaded: Vec<(Dialect, Schema)>,
    tally: Tally,
    has_printed: bool,
}

pub fn run(arguments: &Arguments, out: &mut dyn Write) -> io::Result<Exit> {
    let documents = match migrations::read(&arguments.schema) {
        Ok(documents) => documents,
        Err(message) => return Ok(complain(&message)),
    };
    let (mut schema, mut schema_documents) = (Vec::new(), Vec::new());
    for document in &documents {
        let scripts = match document.scripts() {
            Ok(scripts) => scripts,
            Err(message) => return Ok(complain(&message)),
        };
        schema.extend(scripts.iter().map(|script| migrations::without_down_sections(&document.sql(script))));
        schema_documents.extend(scripts.iter().map(|_| document));
    }
    let mut run = Run {
        arguments,
        out,
        schema,
        schema_documents,
        loaded: Vec::new(),
        tally: Tally::default(),
        has_printed: false,
    };
    run.tally.files = documents.len();
    arguments.dialects.iter().try_for_each(|&dialect| run.check_schema(dialect))?;

    let mut exit = Exit::Success;
    for input in &arguments.inputs {
        exit = exit.max(match Document::read(input) {
            Ok(document) => run.check(&document, input)?,
            Err(message) => complain(&message),
        });
    }
    run.close()?;
    Ok(exit.max(run.tally.exit()))
}

impl Run<'_> {
    fn style(&self, dialect: Dialect) -> Style {
        Style {
            locates: true,
            heads: false,
            faults_only: self.arguments.quiet,
            system: Some(dialect).filter(|_| self.arguments.dialects.len() > 1),
            follows_output: self.has_printed,
        }
    }

    /// Loads the schema, and shows what is wrong in it.
    fn check_schema(&mut self, dialect: Dialect) -> io::Result<()> {
        let is_text = self.arguments.format == Format::Text;
        let mut reports = Vec::new();
        let options = Options::new(dialect).fixes(self.arguments.fixes && is_text);
        self.loaded.push((dialect, Schema::load(&self.schema, &options, &mut |report| reports.push(report))));
        for (index, report) in reports.iter().enumerate() {
            let document = self.schema_documents[index];
            let source = Source::new(&document.name, &document.text);
            let expectations = check_expectations(&self.schema[index], report);
            let faults = self.tally.add(report, &expectations);
            let style = Style { faults_only: true, ..self.style(dialect) };
            let mut faulty = report.statements.iter().zip(faults).filter(|(_, it)| it.fails || it.warns).map(|it| it.0);
            if is_text {
                let mut printer = Printer::new(self.out, &source, style);
                printer.statements(&mut faulty)?;
                self.has_printed |= printer.has_printed();
            } else {
                faulty
                    .flat_map(|statement| source.diagnostics(statement, style.system))
                    .for_each(|it| write_stderr(&it));
            }
            self.complain_of_mismatches(dialect, &expectations, &source)?;
        }
        Ok(())
    }

    /// A fence may name a system that the command did not. The schema's problems there are only in the JSON.
    fn analyze(&mut self, sql: &str, options: &Options) -> Report {
        let index = self.loaded.iter().position(|(dialect, _)| *dialect == options.dialect).unwrap_or_else(|| {
            let verdicts_only = Options::new(options.dialect).fixes(false);
            self.loaded.push((options.dialect, Schema::load(&self.schema, &verdicts_only, &mut drop)));
            self.loaded.len() - 1
        });
        self.loaded[index].1.analyze(sql, options)
    }

    fn check(&mut self, document: &Document, input: &Input) -> io::Result<Exit> {
        let arguments = self.arguments;
        let scripts = match document.scripts() {
            Ok(scripts) => scripts,
            Err(message) => return Ok(complain(&message)),
        };
        let file = matches!(input, Input::File(_)).then_some(document.name.as_str());
        self.tally.files += usize::from(file.is_some());
        let source = Source::new(&document.name, &document.text);
        let heads = !arguments.quiet && (document.is_markdown || arguments.inputs.len() > 1);
        let locates = arguments.quiet || !matches!(input, Input::Text(_));
        let (mut expectations, mut has_shown) = (Vec::new(), false);
        for script in &scripts {
            let sql = document.sql(script);
            let dialects = script.dialect.map_or(arguments.dialects.clone(), |dialect| vec![dialect]);
            let compares = dialects.len() > 1 && arguments.format == Format::Text && !arguments.quiet;
            if compares {
                let schemas: Vec<&Schema> = self.loaded[..dialects.len()].iter().map(|(_, schema)| schema).collect();
                let comparisons = compare_script(&schemas, Dialect::default(), &sql, arguments.explain);
                let style = Style { locates, heads, system: None, ..self.style(Dialect::default()) };
                Printer::new(self.out, &source, style).comparisons(&comparisons, &dialects, arguments.explain)?;
                has_shown |= !comparisons.is_empty();
            }
            for dialect in dialects {
                // Beside a comparison, the report serves only the expectations and the exit status.
                let options = Options::new(dialect).explain(arguments.explain && !compares);
                let mut report = self.analyze(&sql, &options.fixes(arguments.fixes && !compares));
                let checked = check_expectations(&sql, &report);
                let mut faults = self.tally.add(&report, &checked).into_iter();
                report.statements.retain(|_| faults.next().is_some_and(|faults| self.shows(faults, document)));
                if arguments.format == Format::Json {
                    json::write(self.out, &report, file, &self.schema_documents)?;
                } else if !compares {
                    let style = Style { locates, heads, ..self.style(dialect) };
                    Printer::new(self.out, &source, style).statements(&mut report.statements.iter())?;
                    has_shown |= !report.statements.is_empty();
                }
                self.has_printed |= has_shown;
                expectations.push((dialect, checked));
            }
        }
        // Beside a schema, standard input may be there only because the command is run by a script.
        let is_incidental = !arguments.schema.is_empty() && document.text.is_empty() && file.is_none();
        if arguments.format == Format::Text && !arguments.quiet && !is_incidental {
            let all: Vec<&Expectation> = expectations.iter().flat_map(|(_, checked)| checked).collect();
            let style = self.style(Dialect::default());
            Printer::new(self.out, &source, style).summary(&all, has_shown)?;
        }
        for (dialect, checked) in &expectations {
            self.complain_of_mismatches(*dialect, checked, &source)?;
        }
        self.out.flush().map(|()| Exit::Success)
    }

    fn shows(&self, faults: Faults, document: &Document) -> bool {
        match self.arguments.format {
            _ if self.arguments.quiet => faults.fails || faults.warns,
            // A page of documentation is mostly right, so only what needs mending is shown.
            Format::Text if document.is_markdown && !self.arguments.explain => faults.fails,
            _ => true,
        }
    }

    fn complain_of_mismatches(&mut self, dialect: Dialect, all: &[Expectation], source: &Source) -> io::Result<()> {
        for (expectation, mismatch) in all.iter().filter_map(|it| Some((it, it.mismatch.as_ref()?))) {
            self.out.flush()?;
            write_stderr(&format!("{}{mismatch}", source.lead(expectation.span, self.style(dialect).system)));
        }
        Ok(())
    }

    /// The count is all that says how much of a schema, or of a quiet run, went without a verdict.
    fn close(&mut self) -> io::Result<()> {
        match self.arguments.format {
            Format::Text if self.arguments.quiet || !self.arguments.schema.is_empty() => {
                writeln!(self.out, "{}{}", if self.has_printed { "\n" } else { "" }, self.tally)
            }
            Format::Json if self.arguments.quiet => self.out.flush().map(|()| write_stderr(&self.tally.to_string())),
            _ => Ok(()),
        }
    }
}
