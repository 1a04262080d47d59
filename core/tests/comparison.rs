//! One statement under every system.
#![cfg(feature = "playground")]

use whycast_core::Dialect::{self, Db9, Feldera, Materialize, Postgres73};
use whycast_core::playground::{Outcome, Session, Verdict};

const POSTGRES: Dialect = Dialect::Postgres;

fn session(text: &str) -> Session {
    let mut session = Session::default();
    session.set_text(text);
    session
}

/// What `dialect` makes of the last statement, set against PostgreSQL.
fn verdict(sql: &str, dialect: Dialect) -> Verdict {
    verdict_in(&mut session(sql), POSTGRES, dialect)
}

fn verdict_in(session: &mut Session, base: Dialect, dialect: Dialect) -> Verdict {
    let verdicts = session.compare(base, session.text().len() as u32).verdicts;
    verdicts.into_iter().find(|verdict| verdict.dialect == dialect).unwrap()
}

#[test]
fn spelling_alone_is_no_difference() {
    let verdicts =
        session("SELECT 1 + 2, true, 'a'::varchar(3), 1.5::double precision, 1 + 2.5").compare(POSTGRES, 0).verdicts;
    assert_eq!(verdicts.len(), Dialect::ALL.len());
    assert!(verdicts.iter().all(|verdict| verdict.outcome == Outcome::Accepted && !verdict.differs), "{verdicts:#?}");
}

#[test]
fn a_difference_names_the_expression_and_each_systems_rule() {
    let cases = [
        ("SELECT 1 UNION SELECT 'a'", Dialect::Db9, "SELECT 1 UNION SELECT 'a'", "text wins"),
        ("SELECT 1 + length(substr(1234, 3))", Dialect::Postgres73, "substr(1234, 3)", "to `text` is implicit"),
        ("SELECT 2.7::integer + 1", Dialect::Feldera, "2.7::integer", "cut off"),
        ("SELECT 1::smallint", Dialect::Db9, "smallint", "INTEGER"),
        ("SELECT 1 + 1::real", Dialect::Feldera, "1 + 1::real", "the float wins"),
        ("SELECT 1.0 / 3", Dialect::Materialize, "1.0 / 3", "The types agree"),
        ("SELECT 2147483647 + 1", Dialect::Postgres73, "2147483647 + 1", "The types agree"),
    ];
    for (sql, dialect, at, reason) in cases {
        let verdict = session(sql).compare(POSTGRES, 0).verdicts.into_iter().find(|it| it.dialect == dialect).unwrap();
        let parting = verdict.parting.unwrap();
        assert_eq!(parting.span.text(sql), at);
        // db9 refuses the name of a type, which no rule of PostgreSQL answers.
        assert_eq!(parting.base.is_some(), at != "smallint");
        assert!(parting.other.as_ref().unwrap().text.contains(reason), "{parting:#?}");
    }
}

#[test]
fn what_is_not_modelled_is_no_difference() {
    let verdicts = session("FETCH NEXT FROM tidy").verdicts(POSTGRES, 0).verdicts;
    assert_eq!(verdicts[0].outcome, Outcome::NotModelled);
    assert!(verdicts.iter().all(|verdict| !verdict.differs));
}

#[test]
fn one_value_printed_in_two_ways_is_no_difference() {
    let cases = [
        ("SELECT 1.50", Materialize),
        ("SELECT '[1,2]'::jsonb", Materialize),
        ("SELECT 1::float8 / 3", Postgres73),
        ("SELECT interval '1 day 2 hours'", Postgres73),
        ("SELECT ARRAY[1.50, NULL], ROW(1, true), true", Feldera),
        ("SELECT 'a'::text", Feldera),
        ("SELECT 1::numeric(5, 2)", Materialize),
        ("SELECT 2 UNION SELECT 1", Materialize),
        ("CREATE VIEW v AS SELECT 1 AS n", Feldera),
    ];
    for (sql, dialect) in cases {
        let verdict = verdict(sql, dialect);
        assert!(verdict.outcome == Outcome::Accepted && !verdict.differs, "{sql}: {:?}", verdict.parting);
    }
}

#[test]
fn values_and_types_that_print_nearly_alike_still_differ() {
    let cases = [
        ("SELECT CAST(1.50 AS varchar)", Materialize, "PostgreSQL gives `1.50`, but Materialize gives `1.5`."),
        ("SELECT '[1,2]'::jsonb::text", Materialize, "PostgreSQL gives `[1, 2]`, but Materialize gives `[1,2]`."),
        ("SELECT ARRAY[1.50::text]", Materialize, "PostgreSQL gives `1.50`, but Materialize gives `1.5`."),
        ("SELECT '{\"a\":1}'::jsonb::varchar", Materialize, "but Materialize gives `{\"a\":1}`."),
        ("SELECT true::text", Feldera, "PostgreSQL gives `true`, but Feldera gives `TRUE`."),
        (
            "SELECT 'a'::varchar || 'b'::varchar",
            Postgres73,
            "`text`, but PostgreSQL 7.3 gives `ab` as `character varying`.",
        ),
        ("SELECT 'a'", Postgres73, "PostgreSQL gives `a` as `text`, but PostgreSQL 7.3 gives `a` as `unknown`."),
        ("SELECT ROW(1 + 1::real)", Feldera, "as `double precision`, but Feldera gives `2` as `REAL`."),
        ("CREATE TABLE t (n int); INSERT INTO t VALUES (2.7)", Feldera, "PostgreSQL gives `3`, but Feldera gives `2`."),
    ];
    for (sql, dialect, ending) in cases {
        let summary = verdict(sql, dialect).parting.expect(sql).summary;
        assert!(summary.ends_with(ending), "{sql}: {summary}");
    }
}

#[test]
fn a_difference_in_text_is_put_down_to_how_each_system_writes_the_value() {
    let parting = verdict("SELECT true::text", Feldera).parting.unwrap();
    assert_eq!(
        [parting.base.unwrap().text, parting.other.unwrap().text],
        [
            "The `boolean` value is the same in both systems, and PostgreSQL writes it as the text `true`.",
            "The `BOOLEAN` value is the same in both systems, and Feldera writes it as the text `TRUE`.",
        ]
    );
}

#[test]
fn nullability_never_explains_a_difference() {
    for expression in ["true::text", "greatest(1, NULL)", "2.7::integer", "'a'", "coalesce(1, 'a')", "1 || 2"] {
        let parting = verdict(&format!("SELECT {expression}"), Feldera).parting;
        let text = parting.and_then(|parting| parting.other).expect(expression).text;
        assert!(!text.contains("be NULL") && !text.contains("never NULL"), "{expression}: {text}");
    }
}

#[test]
fn a_rejection_is_placed_and_never_given_a_value() {
    let summary = verdict("SELECT ROW(1, 2)", Postgres73).parting.unwrap().summary;
    assert!(
        summary.starts_with("At `ROW(1, 2)`, PostgreSQL gives `(1,2)` as `record`, but PostgreSQL 7.3 cannot"),
        "{summary}"
    );
    let summary = verdict("SELECT '1'::jsonb", Feldera).parting.unwrap().summary;
    assert_eq!(summary, "At `jsonb`, PostgreSQL accepts it, but Feldera rejects it.");
}

#[test]
fn a_boolean_is_spelled_out_by_its_type_and_not_by_its_text() {
    let verdict = verdict("SELECT true, 't'::text, NULL::boolean", POSTGRES);
    assert_eq!([verdict.value.unwrap(), verdict.spelled_value.unwrap()], ["t, t, NULL", "true, t, NULL"]);
}

#[test]
fn a_failure_for_lack_of_an_earlier_definition_names_it() {
    let sql = "CREATE TABLE t (a smallint); SELECT a FROM t";
    let verdict = verdict(sql, Db9);
    assert_eq!(verdict.summary, "the definition of \"t\" was rejected: SMALLINT is not supported; use INTEGER instead");
    let parting = verdict.parting.unwrap();
    assert_eq!(
        parting.summary,
        "PostgreSQL accepts this, but db9 has no `t`, because it rejected the earlier statement `CREATE TABLE t (a smallint)`."
    );
    assert_eq!(parting.other.unwrap().span.unwrap().text(sql), "CREATE TABLE t (a smallint)");

    let reversed = verdict_in(&mut session(sql), Db9, POSTGRES).parting.unwrap();
    assert_eq!((reversed.summary, reversed.base.unwrap().rule), (parting.summary, "earlier-definition".into()));
}

#[test]
fn every_sort_of_name_is_traced_to_the_definition_that_started_it() {
    let cases = [
        ("CREATE TABLE t (a real); INSERT INTO public.t VALUES (1)", Db9, r#"the definition of "t" was rejected"#),
        ("CREATE DOMAIN d AS real; SELECT NULL::d[]", Db9, r#"the definition of "d" was rejected"#),
        (
            "CREATE TABLE t (a real); ALTER TABLE t ADD b int; TABLE t",
            Db9,
            r#"the definition of "t" was rejected: REAL"#,
        ),
        (
            "CREATE TABLE t (a real); CREATE VIEW v AS TABLE t; TABLE v",
            Db9,
            r#""v" needs "t", and the definition of "t""#,
        ),
        ("CREATE TABLE t (a int); ALTER TABLE t ADD c real; SELECT t.c FROM t", Db9, r#"the definition of "c""#),
        ("CREATE TABLE t (a int); ALTER TABLE t ADD c real; UPDATE t SET c = 1", Db9, r#"the definition of "c""#),
        ("CREATE TABLE t (a int); ALTER TABLE t RENAME TO u; SELECT a FROM u", Feldera, r#"the definition of "u""#),
        (
            "CREATE FUNCTION f(int) RETURNS int LANGUAGE sql AS 'SELECT 1'; SELECT f(1)",
            Feldera,
            r#"the definition of "f""#,
        ),
        ("PREPARE p AS SELECT 1::real; EXECUTE p", Db9, r#"the definition of "p" was rejected"#),
        ("CREATE TYPE e AS ENUM ('a'); SELECT 'a'::e", Postgres73, r#"the definition of "e" could not be read"#),
        ("CREATE TYPE e AS ENUM ('a'); CREATE TABLE t (a e); SELECT a FROM t", Postgres73, r#"the definition of "e""#),
        (
            "CREATE TABLE t (a int); ALTER TABLE t ADD c int; SELECT c FROM t",
            Materialize,
            r#"an earlier change to "t""#,
        ),
    ];
    for (sql, dialect, start) in cases {
        let summary = verdict(sql, dialect).summary;
        assert!(summary.starts_with(start), "{sql}: {summary}");
    }
}

#[test]
fn a_failure_of_its_own_is_not_blamed_on_a_definition() {
    let scripts = [
        "CREATE TABLE t (a real); SELECT 1::smallint",
        "CREATE TABLE t (a real); SELECT a FROM u",
        "CREATE TABLE t (a real); CREATE TABLE t (a int); DROP TABLE t; SELECT a FROM t",
        "CREATE TABLE t (a int); ALTER TABLE t ADD c real; SELECT b FROM t",
        "DROP TABLE t; SELECT a FROM t",
    ];
    for sql in scripts {
        let verdict = verdict(sql, Db9);
        assert_eq!(verdict.summary, verdict.statement.error.unwrap().message, "{sql}");
    }
}

#[test]
fn the_blame_follows_an_edit_to_the_definition() {
    let mut session = session("CREATE TABLE t (a real); SELECT a FROM t");
    assert!(verdict_in(&mut session, POSTGRES, Db9).summary.contains("REAL"));
    session.set_text("CREATE TABLE t (a smallint); SELECT a FROM t");
    assert!(verdict_in(&mut session, POSTGRES, Db9).summary.contains("SMALLINT"));
    session.set_text("CREATE TABLE u (a smallint); SELECT a FROM t");
    assert_eq!(verdict_in(&mut session, POSTGRES, Db9).summary, "relation \"t\" does not exist");
}
