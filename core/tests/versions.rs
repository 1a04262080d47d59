//! PostgreSQL 14 to 19. Each answer is the one that the real servers give.

use whycast_core::{Dialect, Options, Statement, Status, analyze};

const SCHEMA: &str = "CREATE TABLE t (a int PRIMARY KEY, b text); CREATE VIEW v AS SELECT * FROM t;";

fn last(sql: &str, version: u8) -> Statement {
    let options = Options::new(format!("postgres-{version}").parse().unwrap()).explain(true);
    analyze(&format!("{SCHEMA} {sql}"), &options).statements.pop().unwrap()
}

/// The error, or else the values, or else the types.
fn answer(sql: &str, version: u8) -> String {
    let statement = last(sql, version);
    match (statement.error, statement.values) {
        _ if statement.status == Status::Unsupported || !statement.unchecked.is_empty() => "declined".into(),
        (Some(error), _) => error.message.replace("syntax error at or near", "near"),
        (_, Some(values)) => {
            values.into_iter().map(|value| value.unwrap_or("NULL".into())).collect::<Vec<_>>().join(", ")
        }
        _ if statement.columns.is_empty() => "ok".into(),
        _ => statement.columns.into_iter().map(|column| column.r#type).collect::<Vec<_>>().join(", "),
    }
}

/// Each case is a statement, the version that changed its answer, the answer just before, and the answer ever since.
#[track_caller]
fn assert_changes(cases: &[(&str, u8, &str, &str)]) {
    for &(sql, since, before, after) in cases {
        assert_eq!(answer(sql, since - 1), before, "{sql} before {since}");
        (since..=19).for_each(|version| assert_eq!(answer(sql, version), after, "{sql} on {version}"));
    }
}

fn hint(sql: &str, version: u8) -> String {
    last(sql, version).error.unwrap().hint.unwrap_or_default()
}

#[test]
fn names() {
    assert_eq!("postgres-19".parse(), Ok(Dialect::Postgres));
    assert_eq!("Postgres-14".parse(), Ok(Dialect::Postgres14));
    assert!("postgres-13".parse::<Dialect>().is_err());
    assert_eq!((Dialect::Postgres16.title(), Dialect::Postgres16.newest()), ("PostgreSQL 16", Dialect::Postgres));
    assert!(Dialect::Postgres73.versions().is_empty());
    assert!(
        Dialect::Postgres16.among_systems().eq([Dialect::Postgres16].into_iter().chain(Dialect::ALL[1..].to_vec()))
    );
}

#[test]
#[rustfmt::skip]
fn catalogs() {
    assert_changes(&[
        ("SELECT uuidv7()", 18, "function uuidv7() does not exist", "uuid"),
        ("SELECT NULL::oid8[] FROM t", 19, "type \"oid8[]\" does not exist", "oid8[]"),
        ("SELECT a::bytea FROM t", 18, "cannot cast type integer to bytea", "bytea"),
        ("SELECT relallfrozen FROM pg_class", 18, "column \"relallfrozen\" does not exist", "integer"),
        ("SELECT datlastsysoid FROM pg_database", 15, "oid", "column \"datlastsysoid\" does not exist"),
        ("SELECT reads FROM pg_stat_io", 16, "relation \"pg_stat_io\" does not exist", "bigint"),
        ("SELECT b::\"char\" || 'b' FROM t", 15, "text", "operator is not unique: \"char\" || unknown"),
    ]);
}

#[test]
#[rustfmt::skip]
fn syntax() {
    const MERGE: &str = "MERGE INTO t USING t s ON true WHEN";
    assert_changes(&[
        ("SELECT 1a", 15, "1", "trailing junk after numeric literal at or near \"1a\""),
        ("SELECT 0x1F", 16, "trailing junk after numeric literal at or near \"0x1F\"", "31"),
        ("SELECT 1_000.5", 16, "trailing junk after numeric literal at or near \"1_000\"", "1000.5"),
        ("SELECT * FROM ((SELECT a FROM t))", 16, "subquery in FROM must have an alias", "integer"),
        ("SELECT a FROM t, LATERAL (VALUES (1))", 16, "VALUES in FROM must have an alias", "integer"),
        (&format!("{MERGE} MATCHED THEN DELETE"), 15, "near \"MERGE\"", "ok"),
        (&format!("{MERGE} MATCHED THEN DELETE RETURNING t.a"), 17, "near \"RETURNING\"", "integer"),
        (&format!("{MERGE} NOT MATCHED BY SOURCE THEN DELETE"), 17, "near \"BY\"", "ok"),
        ("SELECT b IS JSON FROM t", 16, "near \"JSON\"", "boolean"),
        ("SELECT json_array(a) FROM t", 16, "function json_array(integer) does not exist", "json"),
        ("SELECT json_scalar(a) FROM t", 17, "function json_scalar(integer) does not exist", "json"),
        ("SELECT json_value(b, '$' RETURNING int) FROM t", 17, "near \"RETURNING\"", "integer"),
        ("SELECT NULL::json(3)", 17, "type modifier is not allowed for type \"json\"", "near \"(\""),
        ("SELECT now() AT LOCAL FROM t", 17, "near \"LOCAL\"", "timestamp without time zone"),
        ("SELECT E'\\v' = 'v'", 17, "t", "f"),
        ("SELECT 1 ignore", 19, "1", "near \"ignore\""),
        ("INSERT INTO t VALUES (1) ON CONFLICT (a) DO SELECT RETURNING a", 19, "near \"SELECT\"", "integer"),
        ("CREATE TABLE u (system_user int)", 16, "ok", "near \"system_user\""),
        ("CREATE TABLE u (a int UNIQUE NULLS NOT DISTINCT)", 15, "near \"NULLS\"", "ok"),
        ("CREATE UNIQUE INDEX ON t (a) NULLS NOT DISTINCT", 15, "near \"NULLS\"", "ok"),
        ("CREATE TABLE u (a int, b int GENERATED ALWAYS AS (a))", 18, "near \")\"", "ok"),
        ("CREATE TABLE u (a int CHECK (a > 0) NOT ENFORCED)", 18, "near \"ENFORCED\"", "ok"),
        ("CREATE VIEW w WITH (security_invoker) AS SELECT 1", 15, "unrecognized parameter \"security_invoker\"", "ok"),
    ]);
    assert_eq!(answer("SELECT * FROM ((SELECT a FROM t) UNION (SELECT 1)) s", 14), "integer");
}

#[test]
#[rustfmt::skip]
fn rules() {
    assert_changes(&[
        ("SELECT 15::numeric(2, -1)", 15, "NUMERIC scale -1 must be between 0 and precision 2", "20"),
        ("MERGE INTO v USING t ON true WHEN MATCHED THEN DELETE", 17, "cannot execute MERGE on relation \"v\"", "ok"),
        ("WITH m AS (MERGE INTO t USING v ON true WHEN MATCHED THEN DELETE) SELECT a FROM t", 17,
            "MERGE not supported in WITH query", "integer"),
        ("DELETE FROM t RETURNING old.a", 18, "missing FROM-clause entry for table \"old\"", "integer"),
        ("SELECT a FROM t JOIN (SELECT b AS a FROM t) s USING (a)", 16,
            "JOIN/USING types integer and text cannot be matched", "operator does not exist: integer = text"),
        ("SELECT (SELECT v.a + 1) FROM v GROUP BY a + 1", 19,
            "subquery uses ungrouped column \"v.a\" from outer query", "integer"),
        ("SELECT count(*) OVER (ORDER BY generate_series(1, a)) FROM t", 19,
            "bigint", "set-returning functions are not allowed in window definitions"),
        ("CREATE TABLE u (a int, b int GENERATED ALWAYS AS (a) STORED); ALTER TABLE u DROP a", 15,
            "ok", "cannot drop column a of table u because other objects depend on it"),
    ]);
    assert_eq!(answer("SELECT (SELECT v.a) FROM v GROUP BY a", 14), "integer");
    assert_eq!([14, 15].map(|version| last("SELECT true", version).columns.remove(0).name), ["bool", "?column?"]);
}

#[test]
#[rustfmt::skip]
fn values() {
    assert_changes(&[
        ("SELECT '1_000'::int", 16, "invalid input syntax for type integer: \"1_000\"", "1000"),
        ("SELECT '0x1F'::numeric", 16, "invalid input syntax for type numeric: \"0x1F\"", "31"),
        ("SELECT '010'::oid", 16, "declined", "8"),
        ("SELECT '+infinity'::date", 16, "invalid input syntax for type date: \"+infinity\"", "infinity"),
        ("SELECT 'infinity'::interval", 17, "invalid input syntax for type interval: \"infinity\"", "infinity"),
        ("SELECT interval '2147483649 s'", 15, "interval field value out of range: \"2147483649 s\"", "596523:14:09"),
        ("SELECT interval '1.99 years'", 15, "interval", "2 years"),
        ("SELECT timestamp 'infinity' - timestamp 'epoch'", 17, "cannot subtract infinite timestamps", "infinity"),
        ("SELECT '{{},{}}'::int[]", 17, "malformed array literal: \"{{},{}}\"", "{}"),
        ("SELECT 10.0 ^ 2", 16, "100.0000000000000000", "100.00000000000000"),
        ("SELECT 'null'::jsonb::int", 18, "cannot cast jsonb null to type integer", "NULL"),
    ]);
}

#[test]
fn a_rejection_says_from_which_version_it_works() {
    for (sql, version, start) in [
        ("SELECT uuidv7()", 14, "`uuidv7` arrived in 18, and this is PostgreSQL 14."),
        ("SELECT uuidv7(1, 2)", 17, "`uuidv7` arrived in 18"),
        ("SELECT max(b::bytea) FROM t", 16, "`max(bytea)` arrived in 18"),
        ("SELECT 1::oid8", 18, "`oid8` arrived in 19"),
        ("SELECT a::bytea FROM t", 15, "The cast from `integer` to `bytea` arrived in 18"),
        ("SELECT relallfrozen FROM pg_class", 15, "`relallfrozen` arrived in 18"),
        ("SELECT 'infinity'::interval", 14, "This works from 17 on"),
        ("SELECT b IS JSON FROM t", 14, "This syntax arrived in 16"),
        ("CREATE TABLE u (a int CHECK (a > 0) NOT ENFORCED)", 14, "This syntax arrived in 18"),
        ("SELECT pg_start_backup('a')", 19, "`pg_start_backup` was removed in 15."),
        ("SELECT checkpoints_req FROM pg_stat_bgwriter", 18, "`checkpoints_req` was removed in 17."),
    ] {
        assert!(hint(sql, version).starts_with(start), "{sql}: {}", hint(sql, version));
    }
    let both = "SELECT any_value(a), uuidv7() FROM t";
    assert!(hint(both, 15).contains("arrived in 16, and this is PostgreSQL 15. The whole statement works from 18 on."));
    assert_eq!(last(both, 15).fixes.pop().unwrap().dialect, Some(Dialect::Postgres18));
}

#[test]
fn an_error_of_every_version_names_none() {
    for sql in [
        "SELECT lower(1)",
        "SELECT nothing()",
        "SELECT 1 +",
        "SELECT z FROM pg_class",
        "SELECT 'x'::int",
        "SELECT 1 / 0",
    ] {
        assert_eq!(hint(sql, 14), hint(sql, 19), "{sql}");
    }
}

#[test]
fn a_missing_alias_has_a_fix() {
    let fix = last("SELECT * FROM (SELECT 1)", 15).fixes.remove(0);
    assert_eq!((fix.edits[0].text.as_str(), &fix.columns[..]), (" AS subquery", &["integer".to_owned()][..]));
}

#[test]
fn links_go_to_the_manual_of_the_version() {
    let tree = last("SELECT a + 1.5 FROM t", 15).tree;
    let links: Vec<&String> = tree.iter().flat_map(|node| &node.steps).filter_map(|step| step.link.as_ref()).collect();
    assert!(!links.is_empty() && links.iter().all(|link| link.contains("/docs/15/")), "{links:?}");
}

#[test]
fn dates_and_time_zones() {
    assert_changes(&[
        (
            "SET timezone = 'Asia/Shanghai'; SELECT timestamptz '2024-06-01 12:00 CST'",
            18,
            "2024-06-02 02:00:00+08",
            "2024-06-01 12:00:00+08",
        ),
        (
            "SELECT timestamptz '2027-01-01 12:00+00' AT TIME ZONE 'Canada/Mountain'",
            17,
            "timestamp without time zone",
            "2027-01-01 06:00:00",
        ),
        ("SELECT extract(quarter FROM interval '-4 mons')", 18, "0", "-2"),
        (
            "SELECT date_trunc('eon', timestamp 'infinity')",
            18,
            "infinity",
            "unit \"eon\" not recognized for type timestamp without time zone",
        ),
        (
            "SELECT extract(hour FROM date '2024-06-01')",
            15,
            "date units \"hour\" not supported",
            "unit \"hour\" not supported for type date",
        ),
        (
            "SELECT to_timestamp('2024 EST', 'YYYY TZ')",
            17,
            "formatting field \"TZ\" is only supported in to_char",
            "2024-01-01 05:00:00+00",
        ),
        ("SELECT to_char(timestamptz '2024-06-01', 'of')", 15, "of", "+00"),
    ]);
}

#[test]
fn an_extension_has_each_versions_contents() {
    let sql = "CREATE EXTENSION ltree; SELECT hash_ltree(b::ltree) FROM t";
    assert_changes(&[(sql, 17, "function hash_ltree(ltree) does not exist", "integer")]);
    assert!(hint(sql, 14).starts_with("`hash_ltree` arrived in 17"), "{}", hint(sql, 14));
}
