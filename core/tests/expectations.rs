//! `-- expect` comments: what each form checks, and which statement it is about.

use whycast_core::{Expectation, Options, analyze, check_expectations};

fn check(sql: &str) -> Vec<Expectation> {
    check_expectations(sql, &analyze(sql, &Options::default()))
}

fn subjects(sql: &str) -> Vec<Option<usize>> {
    check(sql).iter().map(|expectation| expectation.statement).collect()
}

#[test]
fn each_form_holds_when_true_and_fails_when_false() {
    let cases = [
        ("SELECT 1, 2.5::numeric(3,1)", ": INT4, numeric(3, 1)", ": integer"),
        ("SELECT 'a'::varchar(3)", ": varchar", ": varchar(4)"),
        ("SELECT ARRAY[1]", ": int[]", ": int"),
        ("SELECT 1 + true", " error: 42883", " error: 42804"),
        ("SELECT 1 + true", " error: 42883 operator does not exist", " error: 42883 function"),
        ("SELECT 1 + true", " error", " ok"),
        ("SELECT 1", " ok", " error"),
        ("SELECT 'a '::text, NULL", " value: 'a ', NULL", " value: a, NULL"),
        ("VALUES (1), (2)", " value: 1; 2", " value: 1"),
        ("SELECT 1 / 2", " warning: integer-division", " warning: none"),
        ("SELECT 1 + 2.5", " call: +(numeric, numeric)", " call: +(integer, integer)"),
        ("SELECT 1 + 2.5", " cast: integer -> numeric", " cast: numeric -> integer"),
        ("SELECT $1 + 1", " parameters: integer", " parameters: text"),
        ("SELECT 1", ": integer", " tpye: integer"),
    ];
    for (sql, truth, falsehood) in cases {
        let checked = check(&format!("{sql};\n-- expect{truth}\n-- expect{falsehood}"));
        assert_eq!(checked[0].mismatch, None, "{sql}");
        assert!(checked[1].mismatch.is_some(), "{sql} -- expect{falsehood}");
    }
}

#[test]
fn a_comment_is_about_the_statement_on_its_line_or_else_the_nearer_one() {
    assert_eq!(subjects("SELECT 1; -- expect ok\nSELECT -- expect ok\n2;\nSELECT 3"), [Some(0), Some(1)]);
    assert_eq!(subjects("SELECT 1;\n-- expect ok\n-- expect ok\n\nSELECT 2;"), [Some(0), Some(0)]);
    assert_eq!(subjects("SELECT 1;\n\n-- expect ok\nSELECT 2;"), [Some(1)]);
}

#[test]
fn between_two_statements_the_end_of_the_script_shows_the_style() {
    assert_eq!(subjects("-- expect ok\nSELECT 1;\n-- expect ok\nSELECT 2;"), [Some(0), Some(1)]);
    assert_eq!(subjects("SELECT 1;\n-- expect ok\nSELECT 2;\n-- expect ok"), [Some(0), Some(1)]);
}

#[test]
fn strings_and_prose_are_not_expectations() {
    assert_eq!(check("SELECT '-- expect: a', $x$\n-- expect: b\n$x$, E'\\' -- expect: c' /* -- expect: d */"), []);
    assert_eq!(check("SELECT 1; -- expect this to be slow: it is\n-- expected: nothing"), []);
}

#[test]
fn a_comment_with_no_statement_fails() {
    assert!(check("-- expect: integer")[0].mismatch.is_some());
}
