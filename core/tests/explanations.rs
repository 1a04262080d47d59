//! What is said of a statement follows from the checker's records, and not from how its text or its error reads.

use whycast_core::{Dialect, Options, Statement, analyze};

fn last(sql: &str, dialect: Dialect) -> Statement {
    analyze(sql, &Options::new(dialect).explain(true)).statements.pop().unwrap()
}

#[test]
fn a_root_has_the_role_of_its_clause_whatever_stands_between() {
    let cases = [
        ("SELECT FROM t JOIN t u ON /* all */ true WHERE -- some\n t.n > 1", &["ON", "WHERE"][..]),
        ("SELECT FROM t HAVING /**/ true OFFSET /**/ 1 FETCH FIRST 2 ROWS ONLY", &["HAVING", "OFFSET", "LIMIT"]),
        ("SELECT FROM t WHERE /* wrong */ n = true", &["WHERE"]),
        ("ALTER TABLE t ADD CHECK /**/ (n IN (1, 2))", &["CHECK"]),
        ("SELECT FROM t ORDER BY -- where\n n + 1", &[]),
    ];
    for (sql, roles) in cases {
        let tree = last(&format!("CREATE TABLE t (n integer); {sql}"), Dialect::Postgres).tree;
        assert_eq!(tree.iter().filter_map(|node| node.role.as_deref()).collect::<Vec<_>>(), roles, "{sql}");
    }
}

#[test]
fn only_an_overflow_is_explained_as_one() {
    let widens =
        |sql, dialect| last(sql, dialect).error.unwrap().hint.is_some_and(|hint| hint.contains("does not widen"));
    for dialect in [Dialect::Postgres, Dialect::Materialize, Dialect::Feldera, Dialect::Db9] {
        assert!(widens("SELECT 2147483647 + 1", dialect), "{dialect}");
        assert!(!widens("SELECT 8 / 0", dialect) && !widens("SELECT 8 % 0", dialect), "{dialect}");
    }
}

#[test]
fn a_cut_is_told_from_a_rounding_by_the_digits_kept_and_not_by_those_printed() {
    let effect = |sql, dialect| last(sql, dialect).tree.swap_remove(0).conversion.unwrap().effect.unwrap();
    assert_eq!(effect("SELECT 1.509::decimal(3, 2)", Dialect::Feldera), "truncated");
    assert_eq!(effect("SELECT 1.509::decimal(3, 2)", Dialect::Postgres), "rounded");
    assert_eq!(effect("SELECT 2.5::float8::integer", Dialect::Postgres), "rounded");
}

#[test]
fn the_session_zone_is_named_where_it_has_a_part() {
    let said = |query: &str, dialect| {
        let tree = last(&format!("SET timezone = 'europe/paris'; SELECT {query}"), dialect).tree;
        let mut texts = tree.into_iter().flat_map(|node| node.steps).map(|step| step.text);
        texts.find(|text| text.contains("the session's time zone, `Europe/Paris`")).unwrap_or_default()
    };
    for (query, start, offset) in [
        ("timestamptz '2024-01-01 12:00'", "The text names no zone", "+01."),
        ("timestamptz '2024-06-01 12:00 Japan'", "The text's own zone", "+02."),
        ("date '2024-06-01'::timestamptz", "The value has no zone", "+02."),
        ("timestamp '2024-06-01' AT TIME ZONE 'Japan'", "The zone that is given", "+02."),
    ] {
        let text = said(query, Dialect::Postgres);
        assert!(text.starts_with(start) && text.ends_with(offset), "{query}: {text}");
        assert_eq!(said(query, Dialect::Materialize), "");
    }
    assert_eq!(said("timestamp '2024-06-01' + '1 day'", Dialect::Postgres), "");
}
