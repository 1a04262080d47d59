//! `Options::schema`: definitions that are loaded first, and leave no trace in the report's positions.

mod systems;

use serde_json::Value;
use whycast_core::{Dialect, Options, Report, Status, analyze};

fn under(schema: &[&str], sql: &str) -> Report {
    analyze(sql, &schema.iter().fold(Options::default().explain(true), |options, &text| options.schema(text)))
}

fn shifted(value: &mut Value, by: u64) {
    match value {
        Value::Object(fields) => {
            for (name, field) in fields {
                match name.as_str() {
                    "span" | "unchecked" => move_positions(field, by),
                    _ => shifted(field, by),
                }
            }
        }
        Value::Array(items) => items.iter_mut().for_each(|item| shifted(item, by)),
        _ => {}
    }
}

fn move_positions(value: &mut Value, by: u64) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(|item| move_positions(item, by)),
        position => *position = (position.as_u64().unwrap() + by).into(),
    }
}

/// Each fixture is cut in two between statements, so stored bodies, fixes and other versions all meet a schema.
#[test]
fn a_script_is_reported_as_it_would_be_after_its_schema() {
    for &dialect in Dialect::ALL {
        for path in systems::fixtures(dialect) {
            let script = std::fs::read_to_string(&path).unwrap();
            let options = Options::new(dialect).explain(true);
            let whole = analyze(&script, &options).statements;
            let half = whole.len() / 2;
            let (schema, sql) = script.split_at(whole[half].span.start as usize);
            // These two are meant to differ.
            if schema.contains("check_function_bodies") || dialect == Dialect::Feldera && sql.contains("CREATE TYPE") {
                continue;
            }
            let parted = analyze(sql, &options.schema(schema));
            assert_eq!(parted.statements.len(), whole.len() - half, "{}", path.display());
            for (found, expected) in parted.statements.iter().zip(&whole[half..]) {
                let mut found = serde_json::to_value(found).unwrap();
                shifted(&mut found, schema.len() as u64);
                assert_eq!(found, serde_json::to_value(expected).unwrap(), "{}", expected.span.text(&script));
            }
            let failed = whole[..half].iter().filter(|statement| statement.status != Status::Ok);
            assert_eq!(parted.schema_problems.len(), failed.count(), "{}", path.display());
        }
    }
}

#[test]
fn what_is_left_open_in_one_text_ends_with_it() {
    for open in
        ["SELECT 'a", "/* a", "SELECT $$a", "SELECT \"a", "CREATE FUNCTION f() RETURNS int BEGIN ATOMIC SELECT 1;"]
    {
        let report = under(&[open, "CREATE TABLE t (n int) -- no end", open], "SELECT n FROM t");
        assert_eq!(report.statements[0].columns[0].r#type, "integer", "{open}");
        let places: Vec<usize> = report.schema_problems.iter().map(|problem| problem.index).collect();
        assert_eq!(places, [0, 2], "{open}");
        assert!(report.schema_problems.iter().all(|problem| !problem.message.contains("TABLE")), "{open}");
    }
}

#[test]
fn a_problem_of_the_schema_has_its_line_and_column() {
    let text = "\u{feff}SELECT 'é', x;\r\nSELECT 1;\r  CREATE TABLE \"é\" (n nonesuch);\nFETCH c";
    let problems = under(&["", text], "").schema_problems;
    let found: Vec<_> =
        problems.iter().map(|it| (it.index, it.line, it.column, it.status, it.code.as_deref())).collect();
    assert_eq!(
        found,
        [
            (1, 1, 13, Status::Error, Some("42703")),
            (1, 3, 23, Status::Error, Some("42704")),
            (1, 4, 1, Status::Unsupported, None)
        ]
    );
}

#[test]
fn a_failure_inside_the_schemas_function_is_placed_at_the_call() {
    let schema = "CREATE FUNCTION half(n int) RETURNS int LANGUAGE sql IMMUTABLE AS 'SELECT 2 / n'";
    let sql = "SELECT 'é', half(0)";
    let error = under(&[schema], sql).statements.remove(0).error.unwrap();
    assert_eq!((error.message.as_str(), error.span.text(sql)), ("division by zero", "half(0)"));
}

#[test]
fn another_system_is_tried_with_the_schema() {
    let report = under(&["SELECT 'open", "CREATE TABLE t (n int)"], "SELECT LIST[n] FROM t");
    assert_eq!(report.statements[0].fixes[0].dialect, Some(Dialect::Materialize));
}

#[test]
fn a_dump_does_not_turn_off_the_checking_of_bodies() {
    let report =
        under(&["SET check_function_bodies = false"], "CREATE FUNCTION f() RETURNS int LANGUAGE sql AS 'SELECT now()'");
    assert_eq!(report.statements[0].status, Status::Error);
}
