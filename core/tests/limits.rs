//! Large input works, and input beyond a limit is refused by name. A hang or a stack overflow fails these tests too.

use whycast_core::{Dialect, Options, Report, Status, analyze};

/// Analyses with explanations, prints and drops, on the stack that docs/limits.md asks for.
fn run(sql: &str, dialect: Dialect) -> Report {
    let stack = if cfg!(debug_assertions) { 64 << 20 } else { 2 << 20 };
    let work = || {
        let report = analyze(sql, &Options::new(dialect).explain(true));
        assert!(serde_json::to_string(&report).is_ok());
        report
    };
    std::thread::scope(|scope| {
        std::thread::Builder::new().stack_size(stack).spawn_scoped(scope, work).unwrap().join().unwrap()
    })
}

#[track_caller]
fn last_type(sql: &str) -> String {
    let mut statement = run(sql, Dialect::Postgres).statements.pop().unwrap();
    assert_eq!(statement.status, Status::Ok, "{sql:.80}: {:?} {:?}", statement.error, statement.unsupported);
    statement.columns.swap_remove(0).r#type
}

#[track_caller]
fn assert_refused(sql: &str, dialect: Dialect, limit: &str) {
    let report = run(&format!("{sql}; SELECT 1"), dialect);
    let [.., refused, next] = &report.statements[..] else { panic!("{sql:.80}") };
    let why = refused.unsupported.as_ref().unwrap_or_else(|| panic!("{sql:.80}: {:?}", refused.error));
    assert!(why.limit && why.message.contains(limit), "{sql:.80}: {}", why.message);
    assert_eq!(next.status, Status::Ok);
}

fn nest(open: &str, inner: &str, close: &str, depth: usize) -> String {
    format!("{}{inner}{}", open.repeat(depth), close.repeat(depth))
}

fn repeat(item: &str, separator: &str, count: usize) -> String {
    vec![item; count].join(separator)
}

/// Ways to nest an integer in itself.
const NESTINGS: [(&str, &str); 12] = [
    ("(", ")"),
    ("(1 + ", ")"),
    ("abs(", ")"),
    ("abs(1 + ", ")"),
    ("CAST(", " AS integer)"),
    ("coalesce(1, ", ")"),
    ("CASE WHEN true THEN ", " END"),
    ("CASE 1 WHEN 2 THEN 3 ELSE (", ") END"),
    ("(SELECT ", ")"),
    ("(SELECT 1 + ", ")"),
    ("(SELECT 1 UNION SELECT ", ")"),
    ("+ ", ""),
];

#[test]
fn a_hundred_levels_of_nesting_work() {
    for (open, close) in NESTINGS {
        assert_eq!(last_type(&format!("SELECT {}", nest(open, "1", close, 100))), "integer");
    }
    assert_eq!(last_type(&nest("SELECT * FROM (", "SELECT 1", ") s", 100)), "integer");
    assert_eq!(last_type(&nest("WITH w AS (", "SELECT 1", ") SELECT * FROM w", 100)), "integer");
    assert_eq!(last_type(&format!("SELECT {}", nest("NOT (", "true", ")", 100))), "boolean");
}

#[test]
fn at_every_depth_there_is_an_answer_or_a_named_limit() {
    let rows = [("ROW(", ")"), ("ARRAY[", "]"), ("1 IN (", ")::integer"), ("sum(1) OVER (ORDER BY ", ")")];
    for &dialect in Dialect::ALL {
        for (open, close) in NESTINGS.into_iter().chain(rows) {
            for depth in [127, 255] {
                let report = run(&format!("SELECT {}", nest(open, "1", close, depth)), dialect);
                assert_eq!(report.statements.len(), 1);
            }
            let report = run(&format!("SELECT {}", nest(open, "1", close, 5_000)), dialect);
            let lacks_form = dialect == Dialect::Postgres73 && open.contains("OVER");
            assert_eq!(report.passed_limit(), !lacks_form, "{dialect}: {open}");
        }
    }
}

#[test]
fn json_and_xml_forms_nest_as_deeply_as_calls() {
    let forms = [
        ("JSON_OBJECT('a': ", ")", "json"),
        ("JSON_ARRAY(SELECT ", ")", "json"),
        ("JSON_QUERY('1', '$' PASSING ", " AS a)", "jsonb"),
        ("abs(JSON_VALUE('1', '$' RETURNING integer DEFAULT ", " ON ERROR))", "integer"),
        ("XMLELEMENT(NAME a, ", ")", "xml"),
    ];
    for (open, close, ty) in forms {
        assert_eq!(last_type(&format!("SELECT {}", nest(open, "1", close, 60))), ty);
        assert_eq!(run(&format!("SELECT {}", nest(open, "1", close, 250)), Dialect::Postgres).statements.len(), 1);
        assert!(run(&format!("SELECT {}", nest(open, "1", close, 5_000)), Dialect::Postgres).passed_limit());
    }
    let table = |depth| {
        format!("SELECT * FROM JSON_TABLE('1', '$' COLUMNS ({}))", nest("NESTED '$' COLUMNS (", "a date", ")", depth))
    };
    assert_eq!(last_type(&table(100)), "date");
    assert!(run(&table(5_000), Dialect::Postgres).passed_limit());
}

#[test]
fn chains_of_a_thousand_work() {
    assert_eq!(last_type(&format!("SELECT {}", repeat("1", " + ", 1_001))), "integer");
    assert_eq!(last_type(&format!("SELECT {}", repeat("1 = 2", " OR ", 1_001))), "boolean");
    assert_eq!(last_type(&repeat("SELECT 1", " UNION ALL ", 1_001)), "integer");
}

#[test]
fn the_longest_chains_fit_the_stack() {
    assert_eq!(last_type(&format!("SELECT {}", repeat("1", " + ", 1_990))), "integer");
    assert_eq!(last_type(&repeat("SELECT 1", " UNION ALL ", 1_990)), "integer");
    assert_eq!(last_type(&format!("SELECT 1{}", "::integer".repeat(250))), "integer");
}

#[test]
fn lists_of_ten_thousand_work() {
    assert_eq!(last_type(&format!("SELECT 1 IN ({})", repeat("2.5", ", ", 10_000))), "boolean");
    assert_eq!(last_type(&format!("VALUES {}", repeat("(1, 'a')", ", ", 10_000))), "integer");
}

#[test]
fn a_script_of_five_megabytes_works() {
    let statement = format!("SELECT length('{}') + 1; ", "x".repeat(500));
    let report = analyze(&statement.repeat(10_000), &Options::default());
    assert_eq!(report.statements.iter().filter(|statement| statement.status == Status::Ok).count(), 10_000);
}

#[test]
fn each_limit_is_named() {
    let postgres = |sql: String, limit| assert_refused(&sql, Dialect::Postgres, limit);
    postgres(format!("SELECT {}", "(".repeat(100_000)), "128 brackets");
    postgres(format!("SELECT ARRAY{}", "[".repeat(100_000)), "128 brackets");
    postgres(format!("SELECT {}", "CASE WHEN ".repeat(100_000)), "256 levels");
    postgres(format!("SELECT 1{}", "::int".repeat(100_000)), "256 levels");
    postgres(format!("SELECT 1{}", " IS NULL".repeat(100_000)), "256 levels");
    postgres(format!("SELECT NULL::int{}", "[]".repeat(100_000)), "256 levels");
    postgres(format!("SELECT {}true", "NOT ".repeat(100_000)), "256 levels");
    postgres(format!("SELECT 1 FROM t{}", " CROSS JOIN t".repeat(10_000)), "256 levels");
    postgres(format!("SELECT {}", repeat("1", "+", 100_000)), "2000 operators");
    postgres(repeat("SELECT 1", " UNION ", 100_000), "2000 operators");
    postgres(format!("SELECT 1 FROM t{}", " JOIN t".repeat(100_000)), "256 levels");
    postgres(format!("SELECT 1 AS select FROM a{}", " JOIN a".repeat(20_000)), "256 levels");
    assert_refused(&format!("SELECT CAST(NULL AS {})", "MAP<INT, ".repeat(100_000)), Dialect::Feldera, "256 levels");
    assert_refused(&format!("SELECT {}", repeat("true", " = ", 100_000)), Dialect::Postgres73, "256 levels");
}

#[test]
fn every_recursion_of_the_grammar_is_guarded() {
    let postgres = [
        ("", "("),
        ("", "WITH w AS ("),
        ("", "SELECT 1 UNION ("),
        ("", "WITH w AS (DELETE FROM t RETURNING ("),
        ("", "CREATE FUNCTION f() BEGIN ATOMIC "),
        ("SELECT * FROM ", "("),
        ("SELECT * FROM ", "t JOIN t ON EXISTS (SELECT FROM "),
        ("SELECT * FROM ", "t NATURAL JOIN t JOIN "),
        ("SELECT * FROM ", "XMLTABLE((SELECT FROM "),
        ("SELECT * FROM JSON_TABLE('1', '$' COLUMNS (", "NESTED '$' COLUMNS ("),
        ("SELECT 1 GROUP BY ", "GROUPING SETS ("),
        ("SELECT ", "1 FETCH FIRST (SELECT "),
        ("SELECT ", "a["),
        ("SELECT ", "@ "),
        ("SELECT ", "1 BETWEEN 2 AND NOT "),
        ("SELECT ", "1 = NOT "),
        ("SELECT ", "1::numeric("),
        ("SELECT ", "json_array("),
        ("SELECT ", "sum(1) FILTER (WHERE "),
        ("SELECT 'a'", " COLLATE \"C\""),
        ("SELECT now()", " AT LOCAL"),
        ("SELECT 1", " = ANY (a)"),
        ("SELECT 1", " NOT IN (SELECT 1)"),
    ];
    let others = [
        (Dialect::Materialize, "SELECT LIST", "["),
        (Dialect::Materialize, "SELECT MAP", "['a' => "),
        (Dialect::Materialize, "SELECT NULL::", "map[text => "),
        (Dialect::Materialize, "SELECT NULL::int", " list"),
        (Dialect::Feldera, "SELECT ", "x -> "),
        (Dialect::Feldera, "SELECT ", "(a, b) CONTAINS - "),
        (Dialect::Feldera, "SELECT NULL::", "ROW(a "),
        (Dialect::Postgres73, "SELECT 1", " ! IS NULL"),
    ];
    for (dialect, start, step) in
        postgres.map(|(start, step)| (Dialect::Postgres, start, step)).into_iter().chain(others)
    {
        assert!(run(&format!("{start}{}", step.repeat(20_000)), dialect).passed_limit(), "{start}{step}");
    }
}

#[test]
fn nested_joins_fit_the_stack() {
    let joins = (0..120).fold("t t0".to_string(), |inner, n| format!("({inner} JOIN t u{n} ON true)"));
    assert_eq!(last_type(&format!("CREATE TABLE t (a int); SELECT t0.a FROM {joins}")), "integer");
}

#[test]
fn deep_literals_get_a_verdict() {
    for (open, close, ty) in [("[", "]", "jsonb"), ("{", "}", "int[]"), ("(", ")", "tsquery")] {
        let report = run(&format!("SELECT '{}'::{ty}", nest(open, "1", close, 100_000)), Dialect::Postgres);
        let statement = &report.statements[0];
        assert!(
            statement.status != Status::Ok || !statement.unchecked.is_empty() || statement.values.is_some(),
            "{ty}"
        );
    }
}

#[test]
fn a_type_cannot_contain_itself() {
    let setup = "CREATE TYPE a AS (x int); CREATE DOMAIN d AS a[]; CREATE TYPE b AS (y d);";
    for change in ["ADD ATTRIBUTE z a", "ADD ATTRIBUTE z b[]", "ALTER ATTRIBUTE x TYPE d"] {
        let mut report = run(&format!("{setup} ALTER TYPE a {change}"), Dialect::Postgres);
        let error = report.statements.pop().unwrap().error.unwrap();
        assert_eq!(error.message, "composite type a cannot be made a member of itself");
    }
}

#[test]
fn composites_that_double_at_each_level_take_linear_time() {
    let types: String = (1..60).map(|n| format!("CREATE TYPE t{n} AS (a t{0}, b t{0});", n - 1)).collect();
    let sql = format!("CREATE TYPE t0 AS (a int); {types} ALTER TYPE t0 ADD ATTRIBUTE b text; CREATE TABLE r (v t59);");
    assert_eq!(last_type(&format!("{sql} SELECT DISTINCT v FROM r WHERE v = v ORDER BY v")), "t59");
}

#[test]
fn common_tables_that_double_at_each_level_take_linear_time() {
    for step in ["SELECT x FROM PREVIOUS UNION ALL SELECT x FROM PREVIOUS", "SELECT ROW(x, x) AS x FROM PREVIOUS"] {
        let tables: String =
            (1..60).map(|n| format!(", w{n} AS ({})", step.replace("PREVIOUS", &format!("w{}", n - 1)))).collect();
        for &dialect in Dialect::ALL {
            let report = run(&format!("WITH w0 AS (SELECT 1 AS x){tables} SELECT x FROM w59"), dialect);
            let statement = &report.statements[0];
            assert!(
                statement.status == Status::Ok || report.passed_limit() || dialect == Dialect::Postgres73,
                "{dialect}"
            );
        }
    }
}

#[test]
fn a_long_line_of_types_that_each_wrap_the_last_is_refused() {
    let types: String = (1..1_000).map(|n| format!("CREATE TYPE t{n} AS (a t{});", n - 1)).collect();
    let report = run(&format!("CREATE TYPE t0 AS (a int); {types} SELECT NULL::t999 = NULL::t999"), Dialect::Postgres);
    assert!(report.passed_limit());
    assert!(report.statements.iter().all(|statement| statement.status != Status::Error));
}

#[test]
fn a_body_is_checked_or_says_that_it_was_not_however_deep_or_long() {
    let define = |body: &str| {
        let sql = format!("CREATE FUNCTION f(n int) RETURNS void LANGUAGE plpgsql AS $f$ {body} $f$; SELECT f(1)");
        let mut statements = run(&sql, Dialect::Postgres).statements;
        assert_eq!(statements[0].status, Status::Ok, "{body:.80}");
        statements.swap_remove(0)
    };
    let nestings = [("BEGIN ", " END;"), ("IF n > 0 THEN ", " END IF;"), ("LOOP ", " END LOOP;")];
    for (open, close) in nestings {
        let within = define(&format!("BEGIN {} END", nest(open, "n := lower(n);", close, 200)));
        assert_eq!((within.warnings.len(), within.not_checked.len()), (1, 0));
        assert_eq!(define(&format!("BEGIN {} END", nest(open, "NULL;", close, 20_000))).not_checked.len(), 1);
    }
    assert_eq!(define(&format!("BEGIN n := {}; END", nest("(", "1", ")", 20_000))).not_checked.len(), 1);
    assert_eq!(define(&format!("BEGIN {} END", "PERFORM n::date;".repeat(5_000))).warnings.len(), 10);
    let declarations: String = (0..30_000).map(|n| format!("v{n} int;")).collect();
    assert_eq!(define(&format!("DECLARE {declarations} BEGIN END")).not_checked.len(), 1);
    let inner = (0..2_000).fold("NULL;".to_owned(), |inner, n| format!("DO $q{n}$ BEGIN {inner} END $q{n}$;"));
    assert_eq!(define(&format!("BEGIN {inner} END")).not_checked.len(), 1);
}

#[test]
fn inlining_that_doubles_at_each_function_ends_unchecked() {
    let doubling = |level: usize| {
        let below = level - 1;
        format!(
            "CREATE FUNCTION f{level}(x int) RETURNS int LANGUAGE sql AS 'SELECT public.f{below}(x) + public.f{below}(x)';"
        )
    };
    let functions: String = (1..=40).map(doubling).collect();
    let first = "CREATE TABLE t (n int); CREATE FUNCTION f0(x int) RETURNS int LANGUAGE sql RETURN x;";
    let report =
        run(&format!("{first} {functions} CREATE INDEX ON t (f3(n)); CREATE INDEX ON t (f40(n))"), Dialect::Postgres);
    let [.., shallow, deep] = &report.statements[..] else { panic!("two indexes") };
    assert_eq!((shallow.status, shallow.not_checked.len()), (Status::Ok, 0));
    assert_eq!((deep.status, deep.not_checked.len()), (Status::Ok, 1));
}
