//! The command as scripts written against release 8428b5e call it. These must pass as they stand: see
//! docs/compatibility.md.

use std::fs::{self, File};
use std::path::Path;
use std::process::{Command, Output, Stdio};

use serde_json::Value;

/// Runs the command in the directory that `write` writes to.
fn whycast(arguments: &[&str], input: Stdio) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_whycast"));
    command.current_dir(env!("CARGO_TARGET_TMPDIR")).args(arguments).stdin(input).output().unwrap()
}

fn write(name: &str, content: impl AsRef<[u8]>) -> File {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    fs::write(&path, content).unwrap();
    File::open(path).unwrap()
}

fn exit(arguments: &[&str]) -> i32 {
    whycast(arguments, Stdio::null()).status.code().unwrap()
}

fn printed(arguments: &[&str]) -> String {
    let output = whycast(arguments, Stdio::null());
    assert!(output.status.success(), "{arguments:?}");
    String::from_utf8(output.stdout).unwrap()
}

/// The same place in each of the reports that were printed.
fn each(output: &[u8], pointer: &str) -> Vec<Value> {
    let report = |line| serde_json::from_str::<Value>(line).unwrap();
    str::from_utf8(output).unwrap().lines().map(|line| report(line).pointer(pointer).unwrap().clone()).collect()
}

const FIRST_TYPE: &str = "/statements/0/columns/0/type";

/// Sentences, and what grows with the catalog. Only their JSON type must stay.
const FREE: [&str; 9] = ["message", "hint", "text", "reason", "title", "caution", "link", "role", "considered"];
/// Lists that may gain entries.
const OPEN: [&str; 6] = ["warnings", "fixes", "steps", "created", "eliminated", "candidates"];

/// Whether a reader of `then`, the value of the field `name`, finds all that it knew in `now`.
fn keeps(name: &str, then: &Value, now: &Value) -> bool {
    match (then, now) {
        _ if FREE.contains(&name) => std::mem::discriminant(then) == std::mem::discriminant(now),
        (Value::Object(then), Value::Object(now)) => {
            then.iter().all(|(name, then)| now.get(name).is_some_and(|now| keeps(name, then, now)))
        }
        (Value::Array(then), Value::Array(now)) => {
            let mut rest = now.iter();
            (OPEN.contains(&name) || then.len() == now.len())
                && then.iter().all(|then| rest.any(|now| keeps("", then, now)))
        }
        _ => then == now,
    }
}

/// The release printed these. Between them they have every warning, and every field but `omitted`.
#[test]
fn reports_keep_their_fields_and_their_exit_statuses() {
    for line in include_str!("reports.jsonl").lines() {
        let record: Value = serde_json::from_str(line).unwrap();
        let (sql, then) = (record["sql"].as_str().unwrap(), &record["report"]);
        let mut arguments = vec!["--dialect", then["dialect"].as_str().unwrap(), "--format", "json", "-c", sql];
        arguments.extend((record["explain"] == true).then_some("--explain"));
        let output = whycast(&arguments, Stdio::null());
        let now = &each(&output.stdout, "")[0];
        assert!(keeps("", then, now), "{sql}\nthen: {then}\nnow:  {now}");
        assert_eq!(output.status.code().unwrap(), record["exit"], "{sql}");
    }
}

#[test]
fn all_is_the_five_systems_in_order() {
    let json = printed(&["--dialect=all", "--format=json", "-c", "SELECT 1"]);
    assert_eq!(each(json.as_bytes(), "/dialect"), ["postgres", "postgres-7.3", "materialize", "feldera", "db9"]);
    let text = printed(&["--dialect", "all", "-c", "SELECT 1"]).to_lowercase();
    let places = ["postgres", "7.3", "materialize", "feldera", "db9"].map(|name| text.find(name).expect(name));
    assert!(places.is_sorted(), "{text}");
}

#[test]
fn the_defaults_are_postgres_and_text_without_reasons() {
    let plain = printed(&["-c", "SELECT 1 + 2.5"]);
    assert!(plain.contains("numeric") && plain.contains("3.5"), "{plain}");
    assert_eq!(plain, printed(&["--format", "text", "--dialect", "postgres", "-c", "SELECT 1 + 2.5"]));
    assert!(printed(&["--explain", "-c", "SELECT 1 + 2.5"]).len() > plain.len());
}

#[test]
fn help_and_version_have_both_spellings() {
    assert!(printed(&["--help"]).contains("--dialect"));
    assert_eq!(printed(&["-h"]), printed(&["--help"]));
    assert!(printed(&["--version"]).starts_with("whycast "));
    assert_eq!(printed(&["-V"]), printed(&["--version"]));
}

#[test]
fn input_comes_from_files_or_standard_input() {
    write("release-first.sql", "SELECT 1");
    write("release-second.sql", b"\xFF\xFE2\0.\x005\0");
    let input = || write("release-input.sql", "SELECT true").into();
    let types = |arguments: &[&str]| each(&whycast(arguments, input()).stdout, FIRST_TYPE);
    let found = types(&["--format", "json", "release-first.sql", "-", "release-second.sql"]);
    assert_eq!(found, ["integer", "boolean", "numeric"]);
    assert_eq!(types(&["--format", "json"]), ["boolean"]);
}

#[test]
fn each_exit_status_has_its_causes() {
    write("release-deep.sql", format!("SELECT {}", "(".repeat(1_000_000)));
    let cases: [(i32, &[&str]); 11] = [
        (0, &["-c", "SELECT 1 / 2"]),
        (0, &["-c", "CREATE EXTENSION unheard_of; SELECT unheard_of()"]),
        (0, &["-c", "SELECT nonesuch; -- expect error"]),
        (1, &["-c", "SELECT nonesuch; SELECT 1"]),
        (1, &["-c", "SELECT 1; -- expect: text"]),
        (1, &["--dialect", "all", "-c", "SELECT LIST[1]"]),
        (2, &["--nonesuch"]),
        (2, &["--dialect", "nonesuch", "-c", "SELECT 1"]),
        (2, &["--format", "nonesuch", "-c", "SELECT 1"]),
        (2, &["release-nonesuch.sql"]),
        (2, &["release-deep.sql"]),
    ];
    for (status, arguments) in cases {
        assert_eq!(exit(arguments), status, "{arguments:?}");
    }
}

#[test]
fn each_form_of_expectation_can_hold_and_can_fail() {
    for (sql, holds, fails) in [
        ("SELECT 1 + 2.5, 'a'", ": decimal, text", ": integer, text"),
        ("SELECT 1 + 2.5, NULL", " value: 3.5, NULL", " value: 3.50, NULL"),
        ("SELECT 1 / 0", " error: 22012 division", " error: 42883"),
        ("SELECT 1 / 2", " warning: integer-division", " warning: none"),
        ("SELECT 1 + 2.5", " call: +(numeric, numeric)", " call: none"),
        ("SELECT 1 + 2.5", " cast: integer -> numeric", " cast: none"),
        ("SELECT 1 + $1", " parameters: integer", " parameters: text"),
        ("SELECT 1", " ok", " unsupported"),
        ("CREATE EXTENSION unheard_of; SELECT unheard_of()", " unsupported", " ok"),
    ] {
        let exits = [holds, fails].map(|expectation| exit(&["-c", &format!("{sql}; -- expect{expectation}")]));
        assert_eq!(exits, [0, 1], "{holds}");
    }
}

#[test]
fn markdown_fences_keep_their_words() {
    let blocks = [
        ("sql dialect=feldera", "CREATE TABLE t (n INT);"),
        ("sql continue", "SELECT n FROM t; -- expect: INTEGER NULL"),
        ("sql ignore", "not SQL at all"),
        ("sql,dialect=materialize", "SELECT LIST[1];"),
        ("{ .sql dialect=db9 }", "CREATE TABLE u (n int);"),
        ("{ .sql .continue }", "SELECT n FROM u;"),
        ("sql", "SELECT n FROM u; -- expect error: 42P01"),
    ];
    write("release-page.md", blocks.map(|(fence, sql)| format!("```{fence}\n{sql}\n```\n")).join("\nProse.\n\n"));
    let json = printed(&["--format", "json", "release-page.md"]);
    assert_eq!(each(json.as_bytes(), "/dialect"), ["feldera", "materialize", "db9", "postgres"]);
}
