//! Text as people bring it gives the same result as clean SQL, or an error that names the cause.

use whycast_core::{Dialect, Options, Phase, Statement, Status, analyze};

const CLEAN: &str = "CREATE TABLE t (a integer, b text);\nSELECT a + 1,\n  b || 'x'\nFROM t;\nSELECT 2.5;\n";

fn statements(sql: &str) -> Vec<Statement> {
    analyze(sql, &Options::default()).statements
}

fn texts(sql: &str) -> Vec<&str> {
    statements(sql).iter().map(|statement| statement.span.text(sql)).collect()
}

/// Each statement's verdict and types.
fn outline(sql: &str, dialect: Dialect) -> Vec<(Status, Vec<String>)> {
    let outline =
        |statement: Statement| (statement.status, statement.columns.into_iter().map(|column| column.r#type).collect());
    analyze(sql, &Options::new(dialect)).statements.into_iter().map(outline).collect()
}

#[track_caller]
fn reads_as_clean(sql: &str) {
    for &dialect in Dialect::ALL {
        let clean = outline(CLEAN, dialect);
        assert!(clean.len() == 3 && clean.iter().all(|(status, _)| *status == Status::Ok), "{dialect}: {clean:?}");
        assert_eq!(outline(sql, dialect), clean, "{dialect}");
    }
}

/// The script after the first fix of its last statement.
#[track_caller]
fn fixed(sql: &str) -> String {
    let statement = statements(sql).pop().unwrap();
    assert!(statement.error.as_ref().is_some_and(|error| error.hint.is_some()), "{statement:?}");
    statement.fixes.first().expect("a fix").apply(sql)
}

#[test]
fn line_ends_tabs_and_letter_case() {
    reads_as_clean(&CLEAN.replace('\n', "\r\n"));
    reads_as_clean(&format!("-- note\n{CLEAN}").replace('\n', "\r"));
    reads_as_clean(&CLEAN.replace(' ', "\t"));
    reads_as_clean(&CLEAN.to_lowercase());
    reads_as_clean(&CLEAN.to_uppercase());
}

#[test]
fn byte_order_marks_and_spaces_from_a_web_page() {
    reads_as_clean(&format!("\u{feff}{CLEAN}"));
    reads_as_clean(&CLEAN.replace(' ', "\u{a0}"));
    reads_as_clean(&CLEAN.replace(' ', "\u{202f}\u{200b}"));
}

#[test]
fn colour_codes_from_a_terminal() {
    reads_as_clean(&CLEAN.replace("SELECT", "\u{1b}[1;34mSELECT\u{1b}[0m"));
}

#[test]
fn a_non_breaking_space_inside_a_string_stays() {
    assert_eq!(statements("SELECT\u{a0}'a\u{a0}b'")[0].values, Some(vec![Some("a\u{a0}b".into())]));
}

#[test]
fn a_type_declared_after_its_use_is_foreseen_across_any_space() {
    let sql = "CREATE TABLE t (a money); CREATE TYPE money AS DECIMAL(10, 2)";
    assert_eq!(outline(sql, Dialect::Feldera)[0].0, Status::Unsupported);
    assert_eq!(outline(&sql.replace(' ', "\u{a0}"), Dialect::Feldera), outline(sql, Dialect::Feldera));
}

#[test]
fn a_half_typed_rule_is_not_taken_for_another_systems_syntax() {
    assert_eq!(statements("CREATE RULE unfinished AS ON UPDATE")[0].fixes, []);
}

#[test]
fn semicolons_may_be_missing_or_doubled() {
    reads_as_clean(CLEAN.trim_end_matches([';', '\n']));
    reads_as_clean(&CLEAN.replace(';', "; ;"));
}

#[test]
fn nothing_and_only_comments_are_no_statements() {
    for sql in ["", " \n", ";", "-- a; b", "/* a /* nested; */ b */", "\u{feff}", "```sql\n```", "shop=> "] {
        assert!(statements(sql).is_empty(), "{sql:?}");
    }
}

#[test]
fn spans_stay_right_after_non_ascii_names_and_emoji() {
    let sql = "CREATE TABLE größe (\"🙂\" int); SELECT '🎉', (\"🙂\" + 1) * 2 FROM größe";
    let calls: Vec<&str> = statements(sql)[1].calls.iter().map(|call| call.span.text(sql)).collect();
    assert!(calls.contains(&"\"🙂\" + 1") && calls.contains(&"(\"🙂\" + 1) * 2"), "{calls:?}");
}

#[test]
fn a_markdown_fence() {
    reads_as_clean(&format!("```sql\n{CLEAN}```\n"));
    reads_as_clean(&format!("```\n{}\n```", CLEAN.trim_end_matches([';', '\n'])));
    reads_as_clean(&format!("~~~postgresql\n{CLEAN}~~~\n"));
    assert_eq!(texts("```SELECT 1```"), ["SELECT 1"]);
}

#[test]
fn a_psql_session_with_its_prompts_and_output() {
    reads_as_clean(
        "shop=# CREATE TABLE t (a integer,\nshop(# b text);\nCREATE TABLE\nshop=# \\d t\n  Table \"public.t\"\n\
         shop=*# SELECT a + 1,\nshop-*#   b || 'x'\nshop-*# FROM t;\n ?column? | it's\n----------+-----\n(0 rows)\n\n\
         shop=> SELECT 2.5 \\gdesc\nERROR:  anything\nLINE 1: SELECT 2.5\nshop=> ",
    );
}

#[test]
fn a_statement_typed_below_a_pasted_session_counts() {
    assert_eq!(texts("db=> SELECT 1;\n ?column?\n 1\n(1 row)\nSELECT 2;"), ["SELECT 1", "SELECT 2"]);
}

#[test]
fn operators_at_the_start_of_a_line_are_no_prompts() {
    let sql = "SELECT\ndoc-> 'a', make_interval(\ndays=> 1) FROM (SELECT '{}'::jsonb AS doc) s";
    assert_eq!(outline(sql, Dialect::Postgres), [(Status::Ok, vec!["jsonb".into(), "interval".into()])]);
}

#[test]
fn backslash_commands_and_copy_data() {
    reads_as_clean(&format!("\\connect shop\n\\set x 'it\n{CLEAN}\\q"));
    let sql = "COPY t (a, b) FROM stdin;\n1\tit's; \\N\n\\.\nSELECT 1;\n\\copy t from stdin\n2\t\"\n\\.\nSELECT 2";
    assert_eq!(texts(sql), ["COPY t (a, b) FROM stdin", "SELECT 1", "SELECT 2"]);
}

#[test]
fn semicolons_inside_quotes_and_bodies_end_nothing() {
    let bodies = [
        "SELECT ';', E'\\';', $a$;$$;$a$ AS \";\"",
        "CREATE FUNCTION f() RETURNS int BEGIN ATOMIC SELECT CASE WHEN true THEN 1 END; SELECT 2; END",
        "CREATE RULE r AS ON DELETE TO t DO (NOTIFY a; NOTIFY b)",
    ];
    assert_eq!(texts(&bodies.join(";")), bodies);
}

#[test]
fn a_half_typed_statement_spoils_no_other() {
    let statuses: Vec<Status> = statements("SELECT 1; SELECT round(1, ; SELECT 2").iter().map(|s| s.status).collect();
    assert_eq!(statuses, [Status::Ok, Status::Error, Status::Ok]);
}

#[test]
fn what_is_left_unclosed_is_pointed_at_where_it_opened() {
    for opening in ["'", "E'", "\"", "$body$", "/*"] {
        let sql = format!("SELECT 1; SELECT {opening}a;\nSELECT 2;");
        let [first, second] = &statements(&sql)[..] else { panic!("{sql}") };
        let error = second.error.as_ref().unwrap();
        assert_eq!((first.status, error.phase), (Status::Ok, Phase::Syntax));
        assert_eq!((error.span.start, error.span.text(&sql)), (17, opening));
        assert!(error.message.starts_with("unterminated"), "{}", error.message);
    }
}

#[test]
fn curly_quotes_are_straightened() {
    assert_eq!(fixed("SELECT ‘it’s; here’ AS “Label”"), "SELECT 'it’s; here' AS \"Label\"");
}

#[test]
fn backticks_become_double_quotes() {
    assert_eq!(
        fixed("SELECT `My Sum` FROM (SELECT 1 AS `My Sum`) s"),
        "SELECT \"my sum\" FROM (SELECT 1 AS \"my sum\") s"
    );
}

#[test]
fn a_drivers_placeholders_are_numbered() {
    assert_eq!(
        fixed("SELECT 1 WHERE 1 = ? AND 2 IN (?, ?) LIMIT ?"),
        "SELECT 1 WHERE 1 = $1 AND 2 IN ($2, $3) LIMIT $4"
    );
    assert_eq!(fixed("SELECT 1 WHERE 1=? AND '{}'::jsonb ? 'a'"), "SELECT 1 WHERE 1=$1 AND '{}'::jsonb ? 'a'");
    assert_eq!(fixed("SELECT 7 % 2 + %s, 1 + %(n)s, %(n)s + 1"), "SELECT 7 % 2 + $1, 1 + $2, $2 + 1");
    assert_eq!(fixed("SELECT :a + 1, :b::int, 2 * :a"), "SELECT $1 + 1, $2::int, 2 * $1");
}

#[test]
fn double_quotes_meant_as_a_string_are_replaced() {
    assert_eq!(fixed("SELECT upper(\"hello\")"), "SELECT upper('hello')");
}

#[test]
fn another_systems_syntax_offers_to_switch() {
    let switch = |sql| statements(sql).last().unwrap().fixes.iter().find_map(|fix| fix.dialect);
    assert_eq!(switch("SELECT '{}'::map[text=>int]"), Some(Dialect::Materialize));
    assert_eq!(switch("CREATE TABLE t (m MAP<VARCHAR, INT>)"), Some(Dialect::Feldera));
    assert_eq!(switch("SELECT 4 !"), Some(Dialect::Postgres73));
    assert_eq!(switch("CREATE TABLE t (a int); SELECT LIST[a] FROM t"), Some(Dialect::Materialize));
    assert_eq!(switch("CREATE TABLE t (a int); SELECT 4 !; SELECT SAFE_CAST(a AS DATE) FROM u"), None);
    assert_eq!(
        switch("CREATE TABLE t (a text); SELECT 4 !; SELECT SAFE_CAST(a AS DATE) FROM t"),
        Some(Dialect::Feldera)
    );
}

#[test]
fn what_depends_on_an_unreadable_definition_is_unsupported() {
    let sql = "CREATE TABLE t (a int,, b int); SELECT a FROM t; CREATE FUNCTION f(int RETURNS int; SELECT f(1)";
    let statuses: Vec<Status> = statements(sql).iter().map(|statement| statement.status).collect();
    assert_eq!(statuses, [Status::Error, Status::Unsupported, Status::Error, Status::Unsupported]);
}

#[test]
fn no_fix_is_offered_that_leaves_the_error() {
    assert_eq!(statements("SELECT ?, E'\\u12'")[0].fixes, []);
    // Only 7.3 sees a second statement here, since it has no dollar quotes.
    let report = analyze("SELECT $$; VALUES (1)", &Options::new(Dialect::Postgres73));
    assert!(report.statements[1].fixes.iter().all(|fix| fix.dialect != Some(Dialect::Postgres)));
}

#[test]
fn a_form_that_the_grammar_refuses_with_its_own_code_is_a_verdict() {
    let error = statements("SELECT 1::float(0)").remove(0).error.unwrap();
    assert_eq!((error.phase, error.code.as_deref()), (whycast_core::Phase::Analysis, Some("22023")));
}
