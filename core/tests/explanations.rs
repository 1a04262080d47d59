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
