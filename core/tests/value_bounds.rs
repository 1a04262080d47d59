//! Whatever would take long or grow large is left unevaluated, and what is merely long is still computed.

use whycast_core::{Dialect, Options, Statement, Status, analyze};

fn last_statement(sql: &str) -> Statement {
    analyze(sql, &Options::default()).statements.pop().expect("the script has a statement")
}

#[track_caller]
fn assert_not_evaluated(sql: &str) {
    let statement = last_statement(sql);
    assert_eq!(statement.status, Status::Ok, "{:?}", statement.error);
    assert_eq!((statement.values, statement.rows), (None, None));
}

#[track_caller]
fn assert_value(sql: &str, expected: &str) {
    assert_eq!(last_statement(sql).values, Some(vec![Some(expected.to_owned())]));
}

#[test]
fn a_huge_string_is_not_built() {
    assert_value("SELECT length(repeat('x', 100000))", "100000");
    assert_not_evaluated("SELECT repeat('x', 1000000000)");
    assert_not_evaluated("SELECT lpad('x', 1000000000)");
    let feldera = Options::new(Dialect::Feldera);
    assert_eq!(analyze("SELECT repeat('xyz', 9223372036854775807)", &feldera).statements[0].values, None);
    assert_not_evaluated("SELECT 'x'::char(10000000)");
    assert_not_evaluated("SELECT 1::bit(80000000)");
    assert_not_evaluated("SELECT replace(repeat('x', 100000), 'x', repeat('y', 100000))");
}

#[test]
fn a_huge_number_is_valid_but_not_computed() {
    assert_value("SELECT length((10::numeric ^ 1000)::text)", "1001");
    assert_not_evaluated("SELECT 1e100000 ^ 1e100000");
    assert_not_evaluated("SELECT 1.0001 ^ 100000000");
    assert_not_evaluated("SELECT round(1.5, 2000000000)");
    assert!(last_statement("SELECT '1e100000'::numeric").unchecked.is_empty());
}

#[test]
fn nested_rows_whose_quotes_double_are_not_printed() {
    assert_not_evaluated(&format!("SELECT {}' '{}", "ROW(".repeat(40), ")".repeat(40)));
}

#[test]
fn json_that_nests_too_deeply_is_unchecked() {
    let nested = |depth| format!("SELECT '{}{}'::jsonb", "[".repeat(depth), "]".repeat(depth));
    assert!(last_statement(&nested(150)).values.is_some());
    assert_eq!(last_statement(&nested(100_000)).unchecked.len(), 1);
}

#[test]
fn a_path_that_is_deep_or_multiplies_its_items_is_given_up() {
    let enclosed = |depth| format!("SELECT '{}${}'::jsonpath", "(".repeat(depth), ")".repeat(depth));
    assert_value(&enclosed(100), "$");
    assert_eq!(last_statement(&enclosed(100_000)).unchecked.len(), 1);
    let nested = format!("'{}1{}'", "[".repeat(150), "]".repeat(150));
    assert_not_evaluated(&format!("SELECT jsonb_path_query_array({nested}, '${}')", ".**".repeat(20)));
    assert_not_evaluated(&format!("SELECT jsonb_path_query_array('1', '${}')", "[0,0]".repeat(50)));
    assert_not_evaluated(&format!("SELECT jsonb_path_query_array('1', '${}')", "[*]".repeat(50_000)));
    assert_not_evaluated(&format!("SELECT jsonb_path_query_array('1e900', '${}')", " * $".repeat(100)));
}

#[test]
fn a_sparse_vector_takes_no_room_for_its_zeros() {
    let huge = "'{1000000000:3}/1000000000'::sparsevec";
    assert_value(&format!("CREATE EXTENSION vector; SELECT {huge} <-> '{{1:4}}/1000000000'"), "5");
    assert_eq!(last_statement(&format!("CREATE EXTENSION vector; SELECT {huge}::vector")).status, Status::Error);
}

#[test]
fn the_literals_of_other_extension_types_are_unchecked() {
    assert_eq!(last_statement("CREATE EXTENSION ltree; SELECT '&'::ltxtquery, 'é'::ltree").unchecked.len(), 2);
    assert_eq!(last_statement("CREATE EXTENSION cube; SELECT 'x'::cube").unchecked.len(), 1);
}

#[test]
fn rows_whose_fields_have_other_names_in_each_branch_are_not_turned_into_json() {
    assert_not_evaluated("SELECT to_json(r) FROM (SELECT ROW(1) UNION ALL SELECT v FROM (SELECT 2 AS a) v) u (r)");
}

#[test]
fn a_function_that_calls_itself_twice_over_is_given_up() {
    let define = |body| format!("CREATE OR REPLACE FUNCTION f(n int) RETURNS int LANGUAGE sql AS 'SELECT {body}';");
    assert_not_evaluated(&format!("{} {} SELECT f(1)", define("n"), define("f(n) + f(n) + f(n)")));
}

#[test]
fn a_pattern_with_many_wildcards_does_not_backtrack_far() {
    assert_value("SELECT repeat('a', 2000) LIKE repeat('%a', 50) || 'b'", "f");
}

#[test]
fn long_chains_are_computed() {
    assert_value(&format!("SELECT 0{}", " + 1".repeat(1000)), "1000");
    let arms: Vec<String> = (0..1000).map(|arm| format!("SELECT {}", arm % 900)).collect();
    assert_eq!(last_statement(&arms.join(" UNION ")).rows.map(|rows| rows.len()), Some(900));
    assert_eq!(last_statement(&arms.join(" UNION ALL ")).rows.map(|rows| rows.len()), Some(1000));
}

#[test]
fn json_numbers_do_not_expand_without_end() {
    let sql = format!("SELECT '[{}0]'::jsonb", "1e3999,".repeat(100_000));
    assert_eq!(last_statement(&sql).unchecked.len(), 1);
}

#[test]
fn a_recursion_is_computed_until_it_is_too_deep() {
    let body = "SELECT CASE WHEN n < 2 THEN n ELSE f(n - 1) + f(n - 2) END";
    let define = format!("CREATE FUNCTION f(n int) RETURNS int LANGUAGE sql AS '{body}';");
    assert_value(&format!("{define} SELECT f(10)"), "55");
    assert_not_evaluated(&format!("{define} SELECT f(20)"));
    assert_not_evaluated(&format!("{define} SELECT f(1000)"));
}

#[test]
fn a_huge_array_or_set_is_not_built() {
    assert_value("SELECT count(*) FROM generate_series(1, 1000)", "1000");
    assert_not_evaluated("SELECT generate_series(1, 2000000000)");
    assert_not_evaluated("SELECT array_fill(1, ARRAY[999999, 999999, 999999, 999999])");
    assert_not_evaluated("SELECT array_fill(repeat('x', 100000), ARRAY[100000])");
    assert_not_evaluated("SELECT format('%2000000000s', 1)");
    assert_not_evaluated("SELECT format(repeat('%1$s', 10000), repeat('x', 100000))");
    assert_not_evaluated(r"SELECT regexp_replace(repeat('x', 1000), '.*', repeat('\&', 100000))");
}

#[test]
fn a_regular_expression_neither_backtracks_nor_nests_without_end() {
    assert_value("SELECT repeat('a', 40) ~ '^(a+)+b'", "f");
    assert_not_evaluated("SELECT repeat('a', 100000) ~ '(a*)*b'");
    assert_not_evaluated("SELECT 'a' ~ (repeat('(', 50000) || repeat(')', 50000))");
    assert_not_evaluated("SELECT 'a' ~ '((((a*){255}){255}){255}){255}'");
    assert_not_evaluated("SELECT 'a' ~ (repeat('(', 29) || 'a' || repeat(')+', 29))");
}

#[test]
fn a_huge_template_or_zone_name_is_given_up() {
    assert_value("SELECT length(to_char(date '2024-06-01', repeat('Month', 1000)))", "9000");
    assert_not_evaluated("SELECT to_char(date '2024-06-01', repeat('Month', 45000))");
    assert_not_evaluated("SELECT timestamp '2024-06-01' AT TIME ZONE repeat('x', 100000)");
}

#[test]
fn an_endless_series_of_timestamps_is_given_up() {
    assert_not_evaluated("SELECT generate_series(timestamp '2024-06-01', 'infinity', '1 second')");
    assert_not_evaluated("SELECT generate_series(timestamp 'infinity', 'infinity', '1 day')");
}
