//! What can be read, and where an error points. Each place is the one that PostgreSQL 19 gives.

use whycast_core::{Dialect, Options, Phase, Statement, Status, analyze};

const SCHEMA: &str = "CREATE TABLE t (a int, b text); CREATE TABLE u (c int); CREATE TABLE v (d int);";
/// Stands before the token that the error points at.
const MARK: char = '‸';

fn last(sql: &str, dialect: Dialect) -> Statement {
    analyze(sql, &Options::new(dialect)).statements.pop().unwrap()
}

#[track_caller]
fn assert_stop_at_marks(cases: &[&str]) {
    for case in cases {
        let sql = case.replace(MARK, "");
        let error = last(&sql, Dialect::Postgres).error.unwrap_or_else(|| panic!("accepted: {case}"));
        let (before, after) = sql.split_at(error.span.start as usize);
        assert_eq!(&format!("{before}{MARK}{after}"), case, "{}", error.message);
        assert_eq!(error.phase, Phase::Syntax, "{case}");
    }
}

#[track_caller]
fn assert_accepted(dialect: Dialect, cases: &[&str]) {
    for case in cases {
        let statement = last(&format!("{SCHEMA} {case}"), dialect);
        assert_eq!(statement.status, Status::Ok, "{case}: {:?} {:?}", statement.error, statement.unsupported);
    }
}

#[test]
fn a_call_takes_only_the_forms_that_the_server_has() {
    assert_stop_at_marks(&[
        "SELECT count(*) FILTER ( ‸+ 1",
        "SELECT count(*) FILTER ‸1",
        "SELECT count(ALL ‸*)",
        "SELECT count((‸*))",
        "SELECT count(*‸, 1)",
        "SELECT concat(VARIADIC ARRAY[1]‸, 2)",
        "SELECT concat(DISTINCT ‸VARIADIC ARRAY[1])",
        "SELECT extract(‸exclude FROM now())",
        "SELECT substring('a' FROM 1) ‸OVER ()",
        "SELECT sum(1) OVER (ROWS 1 PRECEDING EXCLUDE NO ‸ROWS)",
        "SELECT left ‸FROM t",
        "SELECT numeric(3) ‸FROM t",
        "SELECT json_value('1', '$' DEFAULT 1 ON ‸NULL)",
        "SELECT xmlelement(‸a)",
        "SELECT * FROM json_arrayagg(1) FILTER (‸WHERE true)",
    ]);
}

#[test]
fn an_error_is_at_the_first_token_that_nothing_could_go_on_with() {
    assert_stop_at_marks(&[
        "SELECT 1 ORDER ‸1",
        "SELECT 1 ORDER BY 1 ‸NULLS",
        "SELECT 1 < 2 ‸< 3",
        "SELECT 1 BETWEEN 2 IS ‸NULL AND 3",
        "SELECT 1 FROM t WHERE a AT ‸b",
        "SELECT true OR true AND‸",
        "SELECT * FROM ((SELECT 1) s‸)",
        "SELECT * FROM (t‸)",
        "SELECT * FROM t.* ‸WHERE true",
        "SELECT * FROM t JOIN u ‸WHERE true",
        "SELECT ((SELECT 1) UNION ‸2)",
        "INSERT INTO t (a) ‸DEFAULT VALUES",
        "CREATE TABLE IF NOT ‸w (a int)",
        "CREATE TABLE w (a int, b‸)",
        "CREATE TABLE w (a int) WITH (fillfactor ‸70)",
        "CREATE SEQUENCE s START ‸AT 1",
        "ALTER TABLE t ADD c int, ‸RENAME TO w",
        "CREATE FUNCTION f() RETURNS int BEGIN ATOMIC SELECT 1 +‸; END",
        "BEGIN ISOLATION LEVEL ‸HIGH",
        "SET CONSTRAINTS ALL ‸TO DEFERRED",
        "EXPLAIN DECLARE c CURSOR FOR SELECT 1 WHERE ‸= 1",
        "EXPLAIN CREATE ‸VIEW w AS SELECT 1",
        "CREATE TABLE w PARTITION OF t FOR VALUES WITH (modulus 2, ‸rest 0)",
    ]);
}

#[test]
fn a_fault_in_a_later_token_does_not_hide_an_earlier_error() {
    assert_stop_at_marks(&["SELECT FROM ‸FROM 1x", "SELECT 1 + ‸* 'open", "SELECT 1 + ‸'open", "SELECT ‸$1a"]);
}

#[test]
fn a_mistyped_first_word_is_blamed() {
    assert_stop_at_marks(&["‸SELEC 1", "‸SELEC * FROM t", "‸SELEC (a), b FROM t", "‸a, b FROM t", "LOCK ‸+ 1"]);
}

#[test]
fn an_expression_on_its_own_is_blamed_where_it_goes_wrong() {
    // A server reads no such text, and would point at the first token of each.
    assert_stop_at_marks(&["1 + ‸* 2", "(1 + ‸) * 2", "extract(year ‸day FROM now())"]);
    assert_accepted(Dialect::Postgres, &["(SELECT 1) + 2", "(1 + 2) * 3", "double precision '1'"]);
}

#[test]
fn any_join_may_stand_inside_one_that_still_lacks_its_condition() {
    let sql = format!("{SCHEMA} SELECT * FROM t JOIN u CROSS JOIN v ON a = c + d");
    assert_eq!(last(&sql, Dialect::Postgres).columns.len(), 4);
    assert_accepted(Dialect::Postgres, &["SELECT 1 FROM t LEFT JOIN u NATURAL JOIN v JOIN t w ON true ON true"]);
}

#[test]
fn a_keyword_labels_a_column_if_nothing_follows_it() {
    let sql = "SELECT 1 and, 2 or, true AND true and, 3 + 4 is, 5 in, 'a' like, 6 not, 7 collate, 8 at, 9 between";
    let names: Vec<String> = last(sql, Dialect::Postgres).columns.into_iter().map(|column| column.name).collect();
    assert_eq!(names, ["and", "or", "and", "is", "in", "like", "not", "collate", "at", "between"]);
}

#[test]
fn a_keyword_is_a_name_where_no_production_asks_for_it() {
    assert_accepted(
        Dialect::Postgres,
        &[
            "SELECT 1 INTO temp FROM u",
            "SELECT 1 INTO TEMP temp FROM u",
            "SELECT * FROM COLLATION FOR ('a'::text)",
            "SELECT 1 FROM t rows FETCH FIRST ROWS ONLY",
            "CREATE TABLE if (exclude int, period int)",
            "CREATE VIEW w AS SELECT begin atomic FROM (SELECT 1 AS begin) s; SELECT atomic FROM w",
        ],
    );
}

#[test]
fn a_typed_literal_takes_any_modifier() {
    let message = |sql| last(sql, Dialect::Postgres).error.unwrap().message;
    assert_eq!(message("SELECT geometry(point) 'x'"), "type \"geometry\" does not exist");
    assert_eq!(message("SELECT numeric(1 + 1) '1'"), "type modifiers must be simple constants or identifiers");
    assert_eq!(last("SELECT \"numeric\"('4', 1) '1'", Dialect::Postgres).columns[0].r#type, "numeric(4,1)");
}

#[test]
fn into_is_allowed_on_a_statements_first_select_only() {
    let message = |sql| last(sql, Dialect::Postgres).error.unwrap().message;
    assert_eq!(message("SELECT (SELECT 1 INTO w)"), "SELECT ... INTO is not allowed here");
    assert_eq!(
        message("SELECT 1 UNION SELECT 1 INTO w"),
        "INTO is only allowed on first SELECT of UNION/INTERSECT/EXCEPT"
    );
    assert_eq!(message("CREATE VIEW x AS SELECT 1 INTO w"), "views must not contain SELECT INTO");
    assert_accepted(Dialect::Postgres, &["(SELECT 1 AS n INTO w) UNION SELECT 2; SELECT n FROM w"]);
}

#[test]
fn a_systems_own_phrase_counts_only_in_its_place() {
    assert_accepted(Dialect::Materialize, &["CREATE TABLE options (a int)", "SELECT 1 AS tablesample"]);
    assert_accepted(Dialect::Feldera, &["CREATE TABLE pivot (qualify int)", "SELECT a AS unpivot FROM t"]);
    assert_accepted(Dialect::Postgres73, &["SELECT a AS partition FROM t ORDER BY partition"]);
    for (dialect, sql, name) in [
        (Dialect::Materialize, "SELECT a FROM t GROUP BY a OPTIONS (LIMIT INPUT GROUP SIZE = 1)", "OPTIONS"),
        (Dialect::Materialize, "SELECT a FROM t ORDER BY a AS OF 1", "AS OF"),
        (Dialect::Feldera, "SELECT * FROM t x PIVOT (sum(a) FOR b IN ('p'))", "PIVOT"),
        (Dialect::Feldera, "SELECT t.* EXCEPT (a) FROM t", "* EXCEPT"),
    ] {
        let declined = last(&format!("{SCHEMA} {sql}"), dialect).unsupported.unwrap();
        assert_eq!(declined.message, format!("{name} is not modelled"));
    }
}

#[test]
fn one_systems_statement_is_not_passed_over_in_another() {
    assert_accepted(Dialect::Materialize, &["CREATE SECRET s AS 'x'"]);
    assert_stop_at_marks(&["CREATE ‸SECRET s AS 'x'"]);
}

#[test]
fn only_a_copy_from_standard_input_is_followed_by_data() {
    let report = analyze("COPY (SELECT stdin FROM t) TO STDOUT;\nSELECT 1;\n\\.\n", &Options::default());
    assert_eq!(report.statements.len(), 2);
}
