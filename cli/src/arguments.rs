//! The command line's flags.

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use lexopt::Arg::{Long, Short, Value};
use lexopt::ValueExt;
use whycast_core::Dialect;

pub const USAGE: &str = "usage: whycast [--dialect D|all|postgres-versions] [--format text|json] [--schema FILE|DIRECTORY]... [--explain] [--quiet] [--no-fixes] [-c SQL | FILE... | -]";

pub const HELP: &str = "\
Says what type a piece of SQL has, and why. It needs no server.

  -c SQL           analyse this text
  FILE...          analyse each file; of a .md file, its fenced sql blocks
  -                analyse standard input (the default, if it is not a terminal)
  --schema PATH    load these definitions first: a file, or a directory of migrations in name order,
                   without the down migrations. It may be given more than once
  --dialect D      postgres (default), postgres-7.3, materialize, feldera, db9, or all to compare them;
                   postgres-14 to postgres-19 for one version, or postgres-versions to compare those
  --format F       text (default), or json: one report a line
  --explain        give the reasons for every type, overload and cast
  -q, --quiet      print only errors and warnings, and a closing count
  --no-fixes       look for no fixes, which saves the time of trying them
  -h, --help       show this
  -V, --version    show the version, and that of each system

Comments such as `-- expect: numeric` and `-- expect error: 42883` are checked.

Exit status: 0 all is well; 1 a statement is in error or an expectation fails;
2 bad usage, unreadable input or a limit passed.

Examples: whycast --explain -c 'SELECT 1 + 2.5'
          whycast --quiet --schema migrations queries/*.sql";

pub enum Command {
    Help,
    Version,
    Analyze(Arguments),
}

pub struct Arguments {
    pub dialects: Vec<Dialect>,
    pub format: Format,
    pub explain: bool,
    pub fixes: bool,
    pub quiet: bool,
    pub schema: Vec<PathBuf>,
    pub inputs: Vec<Input>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Format {
    Text,
    Json,
}

pub enum Input {
    Text(String),
    File(PathBuf),
    Stdin,
}

pub fn parse() -> Result<Command, lexopt::Error> {
    let mut arguments = Arguments {
        dialects: vec![Dialect::default()],
        format: Format::Text,
        explain: false,
        fixes: true,
        quiet: false,
        schema: Vec::new(),
        inputs: Vec::new(),
    };
    let mut parser = lexopt::Parser::from_env();
    while let Some(argument) = parser.next()? {
        match argument {
            Short('h') | Long("help") => return Ok(Command::Help),
            Short('V') | Long("version") => return Ok(Command::Version),
            Long("dialect") => arguments.dialects = dialects(&parser.value()?.string()?)?,
            Long("format") => arguments.format = format(&parser.value()?.string()?)?,
            Long("explain") => arguments.explain = true,
            Long("no-fixes") => arguments.fixes = false,
            Short('q') | Long("quiet") => arguments.quiet = true,
            Long("schema") => arguments.schema.push(parser.value()?.into()),
            Short('c') => arguments.inputs.push(Input::Text(whycast_core::decode(parser.value()?.as_encoded_bytes()))),
            Value(path) if path == "-" => arguments.inputs.push(Input::Stdin),
            Value(path) => arguments.inputs.push(Input::File(path.into())),
            _ => return Err(argument.unexpected()),
        }
    }
    if arguments.inputs.len() > 1 && arguments.inputs.iter().any(|input| matches!(input, Input::Text(_))) {
        return Err("-c takes the whole script as one quoted argument, and no file beside it".into());
    }
    if arguments.inputs.is_empty() && !io::stdin().is_terminal() {
        arguments.inputs.push(Input::Stdin);
    }
    if arguments.inputs.is_empty() && arguments.schema.is_empty() {
        return Err("give -c SQL, a file, or - for standard input".into());
    }
    Ok(Command::Analyze(arguments))
}

fn dialects(name: &str) -> Result<Vec<Dialect>, String> {
    if name.eq_ignore_ascii_case("all") {
        return Ok(Dialect::ALL.to_vec());
    }
    if name.eq_ignore_ascii_case("postgres-versions") {
        return Ok(Dialect::POSTGRES_VERSIONS.to_vec());
    }
    name.parse().map(|dialect| vec![dialect]).map_err(|error| format!("{error}, all, postgres-versions"))
}

fn format(name: &str) -> Result<Format, String> {
    match name {
        "text" => Ok(Format::Text),
        "json" => Ok(Format::Json),
        _ => Err(format!("unknown format \"{name}\": choose from text, json")),
    }
}
