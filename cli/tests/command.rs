//! The command, run as a person or a script would run it.

use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use serde_json::{Value, json};

struct Run {
    status: i32,
    out: String,
    err: String,
}

fn command(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_whycast"));
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

fn run_with_input(arguments: &[&str], input: &[u8]) -> Run {
    let mut child = command(arguments).spawn().unwrap();
    child.stdin.take().unwrap().write_all(input).unwrap();
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run { status: output.status.code().unwrap(), out: text(output.stdout), err: text(output.stderr) }
}

fn run(arguments: &[&str]) -> Run {
    run_with_input(arguments, b"")
}

fn file(name: &str, text: &str) -> String {
    let path = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(name);
    std::fs::write(&path, text).unwrap();
    path.to_string_lossy().into_owned()
}

fn statements(run: &Run) -> Value {
    serde_json::from_str::<Value>(&run.out).unwrap()["statements"].take()
}

#[test]
fn text_shows_the_source_with_carets_then_the_answer() {
    let expected = "\
1 | SELECT 1 + 2.5
  |        ^ integer → numeric (implicit)
  |        ^^^^^^^ +(numeric, numeric) → numeric
  ?column?: numeric = 3.5
";
    let run = run(&["-c", "SELECT 1 + 2.5"]);
    assert_eq!((run.status, run.out.as_str()), (0, expected));
}

#[test]
fn json_is_the_report() {
    let expected = json!([{
        "span": [0, 14], "status": "ok",
        "columns": [{ "name": "?column?", "type": "numeric" }],
        "parameters": [],
        "calls": [{ "span": [7, 14], "signature": "+(numeric, numeric)", "returns": "numeric" }],
        "casts": [{ "span": [7, 8], "from": "integer", "to": "numeric", "context": "implicit" }],
        "values": ["3.5"], "warnings": [], "fixes": [],
    }]);
    assert_eq!(statements(&run(&["--format", "json", "-c", "SELECT 1 + 2.5"])), expected);
}

#[test]
fn an_error_exits_with_1_and_shows_its_cause_and_fix() {
    let run = run(&["--explain", "-c", "SELECT round(7.45::float8, 2)"]);
    assert_eq!(run.status, 1);
    for part in
        ["error 42883: function round(", "why: The only overload", "round(7.45::float8::numeric, 2)", "https://"]
    {
        assert!(run.out.contains(part), "{part} is missing from\n{}", run.out);
    }
}

#[test]
fn trouble_exits_with_2_and_says_what_it_is() {
    let cases: [(&[&str], &str); 5] = [
        (&["--dialect", "oracle", "-c", "1"], "choose from postgres, postgres-7.3"),
        (&["--format", "xml", "-c", "1"], "choose from text, json"),
        (&["--verbose"], "usage: whycast"),
        (&["-c", "SELECT", "1"], "one quoted argument"),
        (&["no-such-file.sql"], "cannot read no-such-file.sql"),
    ];
    for (arguments, message) in cases {
        let run = run(arguments);
        assert_eq!(run.status, 2, "{arguments:?}");
        assert!(run.err.contains(message), "{}", run.err);
    }
    assert!(run_with_input(&[], b"PGDMP\x01\x0f\0\x04").err.contains("it is not text"));
}

#[test]
fn a_passed_limit_exits_with_2_and_spoils_no_other_statement() {
    let run = run_with_input(&[], format!("SELECT 1; SELECT {}", "(".repeat(100_000)).as_bytes());
    assert_eq!(run.status, 2);
    assert!(run.out.contains("integer = 1") && run.out.contains("limit passed"));
    assert!(run.out.len() < 2_000);
}

#[test]
fn every_encoding_gives_the_same_values() {
    let sql = "SELECT 'café €'";
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
    let marked = format!("\u{feff}{sql}");
    let encodings = [
        marked.clone().into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(sql, u16::to_le_bytes),
        b"SELECT 'caf\xE9 \x80'".to_vec(),
    ];
    for bytes in encodings {
        assert_eq!(statements(&run_with_input(&["--format", "json", "-"], &bytes))[0]["values"], json!(["café €"]));
    }
}

#[test]
fn carets_stand_under_their_text_after_tabs_wide_characters_and_any_line_ending() {
    let run = run_with_input(&[], "SELECT\r\t'語' AS a,\r\n\t'語'::text, -1 + 2.5".as_bytes());
    assert!(run.out.contains("3 |     '語'::text, -1 + 2.5\n"), "{}", run.out);
    assert!(run.out.contains("\n  |                 ^^ integer → numeric"), "{}", run.out);
}

#[test]
fn control_characters_never_reach_the_terminal() {
    let sql = "SELECT '\x1b[2J\u{9b}\u{202e}' AS \"\x07\"; SELECT \"\x1b]0;x\"; -- expect: \x1b[2J";
    for flags in [&["--explain"][..], &["--format", "json"], &["--dialect", "all"]] {
        let run = run(&[flags, &["-c", sql]].concat());
        assert!(!(run.out + &run.err).contains(['\x1b', '\x07', '\u{9b}', '\u{202e}']), "{flags:?}");
    }
    assert_eq!(statements(&run(&["--format", "json", "-c", sql]))[0]["values"], json!(["\x1b[2J\u{9b}\u{202e}"]));
}

#[test]
fn a_closed_pipe_is_quiet_and_keeps_the_exit_status() {
    let path = file("long.sql", &("SELECT 1 + 2.5;\n".repeat(2_000) + "SELECT nothing"));
    let mut child = command(&[&path]).spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(1), Vec::new()));
}

#[test]
fn no_fixes_leaves_the_error_and_its_cause() {
    let sql = "SELECT round(7.45::float8, 2)";
    let page = file("unfixed.md", &format!("```sql\n{sql}\n```"));
    for input in [&["-c", sql][..], &[&page]] {
        let (with, without) = (run(input), run(&[&["--no-fixes"], input].concat()));
        let (before_fix, _) = with.out.split_once("  fix: ").unwrap();
        assert_eq!((without.status, without.out.as_str()), (1, before_fix));
    }
    let compare = |flags: &[&str]| run(&[flags, &["--dialect", "all", "--explain", "-c", sql]].concat());
    let (with, without) = (compare(&[]), compare(&["--no-fixes"]));
    assert_eq!((without.status, without.out), (1, with.out));
}

#[test]
fn no_fixes_changes_nothing_else_in_any_system() {
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/../core/src/systems/postgres/fixtures/fixes.sql");
    let reports = |flags: &[&str]| -> Vec<Value> {
        let run = run(&[flags, &["--dialect", "all", "--format", "json", "--explain", script]].concat());
        run.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    };
    let (with, without) = (reports(&[]), reports(&["--no-fixes"]));
    assert_eq!((with.len(), without.len()), (5, 5));
    for (mut with, without) in with.into_iter().zip(without) {
        let statements = with["statements"].as_array_mut().unwrap();
        assert!(statements.iter().any(|statement| statement["fixes"] != json!([])));
        statements.iter_mut().for_each(|statement| statement["fixes"] = json!([]));
        assert!(with == without, "{} differs by more than its fixes", with["dialect"]);
    }
}

#[test]
fn all_dialects_give_one_json_line_each() {
    let run = run(&["--dialect", "all", "--format", "json", "-c", "SELECT 1"]);
    let dialects: Vec<Value> =
        run.out.lines().map(|line| serde_json::from_str::<Value>(line).unwrap()["dialect"].take()).collect();
    assert_eq!(dialects, ["postgres", "postgres-7.3", "materialize", "feldera", "db9"]);
}

#[test]
fn an_expected_error_is_no_failure_and_a_mismatch_is() {
    assert_eq!(run(&["-c", "SELECT 1 + true; -- expect error: 42883"]).status, 0);
    let run = run_with_input(&[], b"SELECT 1;\nSELECT 2.5; -- expect: integer");
    assert_eq!((run.status, run.err.as_str()), (1, "stdin:2:13: expected integer, found numeric\n"));
}

#[test]
fn markdown_blocks_are_checked_at_their_own_lines() {
    let page = "\
# Prose isn't SQL, né

```sql
CREATE TABLE t (n integer)
```

> ```{ .sql .continue }
> SELECT n
> FROM t -- expect: integer
> ```

```sql ignore
SELECT <columns>
```

```rust
fn main() {}
```

1. A new block starts afresh.
   ```sql,dialect=postgres
   SELECT n FROM t; -- expect error: 42P01
   SELECT 1;        -- expect: text
   ```
";
    let path = file("page.md", page);
    let run = run(&[&path]);
    assert_eq!((run.status, run.err), (1, format!("{path}:23:21: expected text, found integer\n")));
    assert_eq!(run.out, format!("{path}: 2 of 3 expectations hold\n"));
}

#[test]
fn the_examples_in_the_manual_hold() {
    let docs = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs");
    let run = run(&[&format!("{docs}/cli.md"), &format!("{docs}/warnings.md")]);
    assert_eq!(run.status, 0, "{}{}", run.out, run.err);
    assert!(run.out.contains("8 of 8 expectations hold"));
}

#[test]
fn the_versions_are_set_side_by_side() {
    let text = run(&["--dialect", "postgres-versions", "-c", "SELECT 0x1F"]);
    for line in ["≠ postgres-14   integer = 0", "≠ postgres-15   could not be read", "  postgres-19   integer = 31"]
    {
        assert!(text.out.contains(line), "{line} is missing from\n{}", text.out);
    }
    let json = run(&["--dialect", "postgres-versions", "--format", "json", "-c", "SELECT 1"]);
    let dialects: Vec<Value> =
        json.out.lines().map(|line| serde_json::from_str::<Value>(line).unwrap()["dialect"].take()).collect();
    assert_eq!(dialects, ["postgres-14", "postgres-15", "postgres-16", "postgres-17", "postgres-18", "postgres"]);
}
