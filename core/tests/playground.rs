//! The incremental session and the catalog browser.
#![cfg(feature = "playground")]

use whycast_core::playground::{CompletionKind, Naming, Offsets, Session, Signature};
use whycast_core::{CastContext, Dialect, Options, Statement, Status, analyze};

const POSTGRES: Dialect = Dialect::Postgres;

fn session(text: &str) -> Session {
    let mut session = Session::default();
    session.set_text(text);
    session
}

/// Gives numbers below a bound.
fn seeded(mut seed: u32) -> impl FnMut(usize) -> usize {
    move |bound| {
        seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        (seed >> 8) as usize % bound
    }
}

#[test]
fn after_any_edits_a_session_says_what_a_fresh_analysis_does() {
    let pieces = [
        "CREATE TABLE t (n integer);",
        "DROP TABLE t;",
        "ALTER TABLE t ALTER n TYPE text;",
        "SELECT n + 1 FROM t;",
        "PREPARE p AS SELECT $1 + 1;",
        "EXECUTE p(2);",
        "SELECT 'é' || 1 / 2;",
        "SELECT set_config('timezone', 'Japan', false);",
        "SELECT to_timestamp(0);",
        "BEGIN;",
        "ROLLBACK;",
        "CREATE OR REPLACE FUNCTION f() RETURNS void LANGUAGE sql AS 'CREATE TABLE t (n int)';",
        "SELECT f();",
        "DO $$ BEGIN DROP TABLE t; EXCEPTION WHEN OTHERS THEN CREATE TABLE t (n date); END $$;",
        "\n",
        ";",
        "'",
        "--",
        " ",
        "1",
        "/*",
    ];
    let mut below = seeded(7);
    let mut session = Session::default();
    let mut text: Vec<&str> = Vec::new();
    for _ in 0..1500 {
        if text.len() > below(14) {
            text.remove(below(text.len()));
        } else {
            text.insert(below(text.len() + 1), pieces[below(pieces.len())]);
        }
        let sql = text.concat();
        session.set_text(&sql);
        if below(3) > 0 {
            let mut fresh = analyze(&sql, &Options::default()).statements;
            fresh.iter_mut().for_each(|statement| statement.fixes.clear());
            assert_eq!(session.statements(POSTGRES), fresh, "{sql}");
        }
        if below(3) == 0 {
            let fresh = analyze(&sql, &Options::default().explain(true)).statements;
            let chosen: Option<&Statement> = fresh.get(below(fresh.len().max(1)));
            assert_eq!(session.explain(POSTGRES, chosen.map_or(0, |it| it.span.start)).as_ref(), chosen, "{sql}");
        }
    }
}

#[test]
fn an_outline_leaves_the_sentences_to_be_asked_for_node_by_node() {
    let mut session = session("SELECT 1 + 2.5");
    let (outline, whole) = (session.outline(POSTGRES, 0).unwrap(), session.explain(POSTGRES, 0).unwrap());
    assert!(outline.tree.iter().all(|node| node.steps.is_empty() && node.resolution.is_none()));
    let nodes: Vec<_> = (0..outline.tree.len()).filter_map(|index| session.explain_node(POSTGRES, 0, index)).collect();
    assert_eq!(nodes, whole.tree);
}

#[test]
fn offsets_translate_both_ways() {
    let text = "a😀é b";
    let offsets = Offsets::new(text);
    for (byte, _) in text.char_indices() {
        let units = text[..byte].encode_utf16().count() as u32;
        assert_eq!((offsets.to_utf16(byte as u32), offsets.to_byte(units)), (units, byte as u32));
    }
}

#[test]
fn the_browser_has_the_built_ins_and_the_scripts_own() {
    let browser = session("CREATE TYPE mood AS ENUM ('sad', 'ok'); CREATE TABLE diary (morning mood)").browse(POSTGRES);
    assert_eq!(browser.types()[0].definition.as_deref(), Some("enum of sad, ok"));
    let float = browser.find_type("FLOAT8").unwrap();
    assert_eq!((float.name.as_str(), float.category.as_str(), float.preferred), ("double precision", "numeric", true));
    assert_eq!(browser.find_type("character varying(3)[]").unwrap().name, "character varying[]");

    let row = browser.casts(&["integer"], &["numeric", "smallint", "boolean", "mood", "integer"]).remove(0);
    let contexts: Vec<_> = row.into_iter().map(|cast| Some(cast?.context)).collect();
    use CastContext::{Assignment, Explicit, Implicit};
    assert_eq!(contexts, [Some(Implicit), Some(Assignment), Some(Explicit), None, None]);

    assert_eq!(browser.search("ROUND", 50)[0].name, "round");
    let completions: Vec<_> = browser.completions("MO", 2).into_iter().map(|it| (it.label, it.kind)).collect();
    assert_eq!(completions, [("morning".into(), CompletionKind::Column), ("mood".into(), CompletionKind::Type)]);
}

#[test]
fn a_guess_at_a_type_is_read_by_the_systems_own_grammar() {
    use Dialect::{Feldera, Materialize};
    let cases = [
        (POSTGRES, "1", "int4", Naming::Whole),
        (POSTGRES, "1", "int8", Naming::Other),
        (POSTGRES, "1", "integer), CAST(NULL AS integer", Naming::Other),
        (POSTGRES, "1::numeric(5,2)", "dec ( 5, 2 )", Naming::Whole),
        (POSTGRES, "1::numeric(5,2)", "decimal", Naming::Bare),
        (POSTGRES, "1::numeric(5,2)", "numeric(5,1)", Naming::Other),
        (POSTGRES, "1::numeric(5)", "numeric(5)", Naming::Whole),
        (POSTGRES, "1::real", "float(10)", Naming::Whole),
        (POSTGRES, "'{}'::varchar(3)[]", "character varying(3) array", Naming::Whole),
        (POSTGRES, "'a'::char(3)", "char", Naming::Bare),
        (POSTGRES, "now()::timestamptz(3)", "timestamp(3) with time zone", Naming::Whole),
        (Materialize, "LIST[1]", "int4 list", Naming::Whole),
        (Materialize, "ROW(1)", "record", Naming::Bare),
        (Feldera, "ARRAY[1.5]", "numeric(2,1) array", Naming::Whole),
        (Feldera, "ARRAY[1.5]", "numeric array", Naming::Bare),
    ];
    for (dialect, expression, guess, naming) in cases {
        let mut session = session(&format!("SELECT {expression}"));
        let column = session.statements(dialect)[0].columns[0].clone();
        assert_eq!(session.browse(dialect).naming(guess, &column), naming, "{guess} for {}", column.r#type);
    }
}

#[test]
fn a_signature_comes_apart_where_it_was_put_together() {
    let sql = r#"CREATE TYPE "a, (b" AS ENUM (); CREATE FUNCTION "f(x"("a, (b", int) RETURNS int RETURN 1; SELECT "f(x"(NULL, 1)"#;
    let statements = analyze(sql, &Options::default().explain(true)).statements;
    let expected = Signature { name: "f(x", arguments: vec![r#""a, (b""#, "integer"] };
    assert_eq!(statements[1].created[0].parts().as_ref(), Some(&expected));
    assert_eq!(statements[2].tree[0].resolution.as_ref().unwrap().remaining[0].parts(), expected);
    assert_eq!(statements[0].created[0].parts(), None);
}

#[test]
fn a_cast_example_is_well_typed_exactly_when_the_cast_exists() {
    for &dialect in Dialect::ALL {
        let browser = session("").browse(dialect);
        let types: Vec<String> = browser.types().into_iter().filter(|it| it.common).map(|it| it.name).collect();
        for (from, to) in
            types.iter().flat_map(|from| types.iter().map(move |to| (from, to))).filter(|(from, to)| from != to)
        {
            let sql = browser.cast_example(from, to);
            let statement = analyze(&sql, &Options::new(dialect)).statements.remove(0);
            let exists = browser.casts(&[from], &[to])[0][0].is_some();
            assert_eq!(!statement.columns.is_empty(), exists, "{dialect}: {sql} {:?}", statement.error);
        }
    }
}

#[test]
fn a_routine_example_calls_its_overload() {
    let cases = [
        (POSTGRES, &["round", "array_append", "count", "rank", "concat_ws", "%"][..]),
        (Dialect::Feldera, &["abs", "substr"]),
    ];
    for (dialect, names) in cases {
        let browser = session("").browse(dialect);
        for routine in names.iter().flat_map(|name| browser.search(name, 1)) {
            let sql = browser.routine_example(&routine);
            let statement = analyze(&sql, &Options::new(dialect)).statements.pop().expect(&routine.signature);
            assert_eq!(statement.status, Status::Ok, "{sql}");
            assert!(statement.calls.iter().any(|call| call.signature == routine.signature), "{sql}");
        }
    }
}

#[test]
fn an_edit_anywhere_splits_the_script_as_a_fresh_analysis_does() {
    let clutter = [
        "db=> ",
        "db-> ",
        "COPY t FROM stdin;",
        "\\.",
        "\\g",
        "(1 row)",
        "```",
        "~~~",
        "`",
        "‘",
        "’",
        "'",
        "\"",
        "$$",
        "--",
        "/*",
        "*/",
        "CREATE RULE (",
        ")",
        "\r",
        " ",
        ";",
        "a",
    ];
    let spans = |statements: &[Statement]| statements.iter().map(|it| it.span).collect::<Vec<_>>();
    let mut below = seeded(11);
    for &dialect in Dialect::ALL {
        let mut session = Session::default();
        let mut text: Vec<&str> = Vec::new();
        for _ in 0..1000 {
            if text.len() > 6 + below(12) {
                text.remove(below(text.len()));
            } else {
                let piece = ["1;\n", "2;", "\n", clutter[below(clutter.len())]][below(4)];
                text.insert(below(text.len() + 1), piece);
            }
            let sql = text.concat();
            session.set_text(&sql);
            if below(4) > 0 {
                let fresh = analyze(&sql, &Options::new(dialect)).statements;
                assert_eq!(spans(session.statements(dialect)), spans(&fresh), "{sql:?}");
            }
        }
    }
}

#[test]
fn a_feldera_type_used_before_its_declaration_has_no_verdict_until_that_is_deleted() {
    let mut session = session("CREATE TABLE t (a pair); CREATE TYPE pair AS (x INT); CREATE TABLE u (a pair);");
    let statuses =
        |session: &mut Session| session.statements(Dialect::Feldera).iter().map(|it| it.status).collect::<Vec<_>>();
    assert_eq!(statuses(&mut session), [Status::Unsupported, Status::Ok, Status::Ok]);
    session.set_text("CREATE TABLE t (a pair); ");
    assert_eq!(statuses(&mut session), [Status::Error]);
}

#[test]
fn a_feldera_type_is_foreseen_by_the_grammar() {
    use Status::{Error, Ok, Unsupported};
    let cases = [
        ("CREATE TABLE t (a pair); CREATE /* of two */ TYPE pair AS (x INT)", &[Unsupported, Ok][..]),
        (
            "CREATE TABLE t (a pair); create -- of two\n type/**/PAIR AS (x INT); CREATE TABLE u (a pair)",
            &[Unsupported, Ok, Ok],
        ),
        (r#"CREATE TABLE t (a "a ""pair"); CREATE TYPE "a ""pair"AS (x INT)"#, &[Unsupported, Ok]),
        ("CREATE TABLE t (a pair); SELECT 'create type pair'", &[Error, Ok]),
        ("CREATE TABLE t (a pair); CREATE TABLE pair (a_type INT)", &[Error, Ok]),
        ("CREATE TABLE t (a pair); CREATE TYPE pair AS (x INT", &[Unsupported, Error]),
        ("CREATE TABLE t (a INT); SELECT a FROM t; CREATE TABLE t (a_type INT", &[Ok, Ok, Error]),
    ];
    let mut session = Session::default();
    for (sql, statuses) in cases {
        let fresh = analyze(sql, &Options::new(Dialect::Feldera).fixes(false)).statements;
        assert_eq!(fresh.iter().map(|it| it.status).collect::<Vec<_>>(), statuses, "{sql}");
        session.set_text(sql);
        assert_eq!(session.statements(Dialect::Feldera), fresh, "{sql}");
    }
}
