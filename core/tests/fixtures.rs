//! Checks the SQL files in each system's `fixtures/`: beneath each statement stands all that whycast finds in it.
//!
//! `UPDATE_FIXTURES=1 cargo test -p whycast-core --test fixtures` rewrites those lines, and `FIXTURES=part` narrows
//! either run to the paths that contain `part`. A line `-- show: types, values` chooses what a file states.

mod systems;

use std::path::PathBuf;
use std::{env, fs};

use whycast_core::{CastContext, Dialect, Node, Options, Span, Statement, analyze, check_expectations, display_value};

/// Something that a fixture can state. Errors and unsupported statements are always stated.
struct Facet {
    name: &'static str,
    by_default: bool,
    lines: fn(&Statement, &str) -> Vec<String>,
}

const FACETS: &[Facet] = &[
    Facet { name: "types", by_default: true, lines: types },
    Facet { name: "calls", by_default: true, lines: calls },
    Facet { name: "casts", by_default: true, lines: casts },
    Facet { name: "values", by_default: true, lines: values },
    Facet { name: "names", by_default: false, lines: names },
    Facet { name: "created", by_default: false, lines: created },
    Facet { name: "not checked", by_default: false, lines: not_checked },
    Facet { name: "warnings", by_default: false, lines: warnings },
    Facet { name: "fixes", by_default: false, lines: fixes },
    Facet { name: "explicit", by_default: false, lines: explicit },
    Facet { name: "explanation", by_default: false, lines: explanation },
];

/// What `check_expectations` understands starts with the first; the rest of what is generated, with the second.
const GENERATED: [&str; 2] = ["-- expect", "-- >"];

#[test]
fn fixtures_state_what_is_found() {
    let filter = env::var("FIXTURES").unwrap_or_default();
    let mut fixtures = fixtures();
    fixtures.retain(|(_, path)| path.to_string_lossy().contains(&filter));
    assert!(!fixtures.is_empty(), "no fixture's path contains {filter:?}");

    let mut failures = Vec::new();
    for (dialect, path) in fixtures {
        let written = fs::read_to_string(&path).unwrap();
        let found = annotate(&written, dialect);
        if found == written {
            let checked = check_expectations(&written, &analyze(&written, &Options::new(dialect)));
            failures.extend(checked.into_iter().filter_map(|it| Some(format!("{}: {}", path.display(), it.mismatch?))));
        } else if env::var_os("UPDATE_FIXTURES").is_some() {
            fs::write(&path, found).unwrap();
        } else {
            failures.push(format!("{}\n{}", path.display(), differences(&written, &found)));
        }
    }
    assert!(failures.is_empty(), "{}\nIf what is found is right, set UPDATE_FIXTURES=1.", failures.join("\n"));
}

fn fixtures() -> Vec<(Dialect, PathBuf)> {
    let of = |&dialect: &Dialect| systems::fixtures(dialect).into_iter().map(move |path| (dialect, path));
    Dialect::ALL.iter().flat_map(of).collect()
}

/// The fixture with its generated lines made afresh.
fn annotate(written: &str, dialect: Dialect) -> String {
    let authored = written.lines().filter(|line| !GENERATED.iter().any(|prefix| line.starts_with(prefix)));
    let sql: String = authored.flat_map(|line| [line, "\n"]).collect();
    let facets = chosen_facets(&sql);
    let mut annotated = String::new();
    let mut position = 0;
    for statement in analyze(&sql, &Options::new(dialect).explain(true)).statements {
        let mut lines = verdict(&statement);
        lines.extend(facets.iter().flat_map(|facet| (facet.lines)(&statement, &sql)));
        let end = statement.span.end as usize;
        let line_end = sql[end..].find('\n').map_or(sql.len(), |at| end + at + 1);
        assert!(line_end > position, "start each statement on its own line: {}", statement.span.text(&sql));
        annotated += &sql[position..line_end];
        position = line_end;
        annotated.extend(lines.iter().map(|line| format!("-- {}\n", line.replace('\n', " ").trim_end())));
        if !lines.is_empty() && !sql[position..].is_empty() && !sql[position..].starts_with('\n') {
            annotated.push('\n');
        }
    }
    annotated + &sql[position..]
}

fn chosen_facets(sql: &str) -> Vec<&'static Facet> {
    let Some(names) = sql.lines().find_map(|line| line.strip_prefix("-- show:")) else {
        return FACETS.iter().filter(|facet| facet.by_default).collect();
    };
    let named =
        |name: &str| FACETS.iter().find(|facet| facet.name == name).unwrap_or_else(|| panic!("no facet {name}"));
    names.split(',').map(str::trim).map(named).collect()
}

/// The paragraphs that differ, as written and as found.
fn differences(written: &str, found: &str) -> String {
    let differing = written.split("\n\n").zip(found.split("\n\n")).filter(|(written, found)| written != found);
    differing.take(5).map(|(written, found)| format!("--- written\n{written}\n+++ found\n{found}\n\n")).collect()
}

fn verdict(statement: &Statement) -> Vec<String> {
    let error = statement.error.iter().map(|error| match &error.code {
        Some(code) => format!("expect error: {code} {}", error.message),
        None => format!("expect error: {}", error.message),
    });
    error.chain(statement.unsupported.iter().map(|why| format!("expect unsupported: {}", why.message))).collect()
}

fn listed(lead: &str, items: impl Iterator<Item = String>) -> Vec<String> {
    let items: Vec<String> = items.collect();
    if items.is_empty() { Vec::new() } else { vec![format!("{lead}: {}", items.join(", "))] }
}

fn distinct(lines: impl Iterator<Item = String>) -> Vec<String> {
    let mut distinct = Vec::new();
    for line in lines {
        if !distinct.contains(&line) {
            distinct.push(line);
        }
    }
    distinct
}

fn types(statement: &Statement, _: &str) -> Vec<String> {
    let columns = statement.columns.iter().map(|column| match column.nullable {
        Some(nullable) => format!("{} {}", column.r#type, if nullable { "NULL" } else { "NOT NULL" }),
        None => column.r#type.clone(),
    });
    [listed("expect", columns), listed("expect parameters", statement.parameters.iter().cloned())].concat()
}

fn calls(statement: &Statement, _: &str) -> Vec<String> {
    distinct(statement.calls.iter().map(|call| format!("expect call: {}", call.signature)))
}

/// Only inserted casts: a written one is already in the SQL.
fn casts(statement: &Statement, _: &str) -> Vec<String> {
    let inserted = statement.casts.iter().filter(|cast| cast.context != CastContext::Explicit);
    distinct(inserted.map(|cast| format!("expect cast: {} -> {}", cast.from, cast.to)))
}

fn values(statement: &Statement, sql: &str) -> Vec<String> {
    let row =
        |row: &Vec<Option<String>>| row.iter().map(|it| display_value(it.as_deref())).collect::<Vec<_>>().join(", ");
    let rows = statement.rows.as_deref().unwrap_or(statement.values.as_slice());
    let values = rows.iter().map(row).reduce(|rows, row| format!("{rows}; {row}"));
    let unchecked = statement.unchecked.iter().map(|span| span.text(sql).to_owned());
    [listed("expect value", values.into_iter()), listed("> unchecked", unchecked)].concat()
}

fn names(statement: &Statement, _: &str) -> Vec<String> {
    listed("> names", statement.columns.iter().map(|column| column.name.clone()))
}

fn created(statement: &Statement, _: &str) -> Vec<String> {
    statement.created.iter().map(|created| format!("> creates {} {}", created.kind, created.name)).collect()
}

fn not_checked(statement: &Statement, sql: &str) -> Vec<String> {
    if statement.is_passed_over() {
        return vec!["> not checked".into()];
    }
    statement
        .not_checked
        .iter()
        .map(|part| format!("> not checked: {}: {}", part.span.text(sql), part.message))
        .collect()
}

fn warnings(statement: &Statement, sql: &str) -> Vec<String> {
    if statement.warnings.is_empty() && statement.created.is_empty() {
        return vec!["expect warning: none".into()];
    }
    let lines = statement.warnings.iter().flat_map(|warning| {
        [format!("expect warning: {}", warning.name), format!("> at {}: {}", warning.span.text(sql), warning.message)]
    });
    lines.collect()
}

fn fixes(statement: &Statement, sql: &str) -> Vec<String> {
    let mut lines = listed("> why", statement.error.iter().filter_map(|error| error.hint.clone()));
    for fix in &statement.fixes {
        let fixed = fix.apply(sql);
        let end = fixed.len() - (sql.len() - statement.span.end as usize);
        lines.push(format!("> fix: {} [{}]", fix.title, fix.columns.join(", ")));
        lines.push(format!(">   {}", Span::new(statement.span.start, end as u32).text(&fixed)));
        lines.extend(listed(">   careful", fix.caution.iter().cloned()));
    }
    lines
}

fn explicit(statement: &Statement, _: &str) -> Vec<String> {
    listed("> explicit", statement.explicit_sql.iter().cloned())
}

fn explanation(statement: &Statement, sql: &str) -> Vec<String> {
    let mut lines: Vec<String> = statement.parameter_uses.iter().map(|used| format!("> {}", used.reason)).collect();
    lines.extend(statement.steps.iter().map(|step| format!("> {}", step.text)));
    for node in &statement.tree {
        let depth = std::iter::successors(node.parent, |&parent| statement.tree[parent].parent).count();
        let indent = "  ".repeat(depth);
        lines.push(format!("> {indent}{} : {}", node.span.text(sql), node.r#type.as_deref().unwrap_or("no type")));
        lines.extend(reasons(node).into_iter().map(|reason| format!("> {indent}  | {reason}")));
    }
    lines
}

fn reasons(node: &Node) -> Vec<String> {
    let steps = node.steps.iter().map(|step| format!("{}{}", step.text, if step.assumed { " (assumed)" } else { "" }));
    let groups = node.resolution.iter().flat_map(|resolution| &resolution.eliminated).filter_map(|group| {
        let nearest = group.candidates.first()?;
        let reason = nearest.reason.as_ref().map_or(String::new(), |reason| format!(": {reason}"));
        Some(format!("{} ({}), nearest {}{reason}", group.title, group.candidates.len(), nearest.signature))
    });
    steps.chain(groups).collect()
}
