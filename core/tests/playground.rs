//! The incremental session, the comparison of systems and the catalog browser.
#![cfg(feature = "playground")]

use whycast_core::playground::{CompletionKind, Offsets, Outcome, Session};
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
    for _ in 0..600 {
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
fn spelling_alone_is_no_difference() {
    let verdicts =
        session("SELECT 1 + 2, true, 'a'::varchar(3), 1.5::double precision, 1 + 2.5").compare(POSTGRES, 0).verdicts;
    assert_eq!(verdicts.len(), Dialect::ALL.len());
    assert!(verdicts.iter().all(|verdict| verdict.outcome == Outcome::Accepted && !verdict.differs), "{verdicts:#?}");
}

#[test]
fn the_browser_has_the_built_ins_and_the_scripts_own() {
    let browser = session("CREATE TYPE mood AS ENUM ('sad', 'ok'); CREATE TABLE diary (morning mood)").browse(POSTGRES);
    assert_eq!(browser.types()[0].definition.as_deref(), Some("enum of sad, ok"));
    let float = browser.find_type("FLOAT8").unwrap();
    assert_eq!((float.name.as_str(), float.category.as_str(), float.preferred), ("double precision", "numeric", true));
    assert_eq!(browser.find_type("character varying(3)[]").unwrap().name, "character varying[]");
    assert!(browser.same_type("int4", "integer") && !browser.same_type("int8", "integer"));

    let row = browser.casts(&["integer"], &["numeric", "smallint", "boolean", "mood", "integer"]).remove(0);
    let contexts: Vec<_> = row.into_iter().map(|cast| Some(cast?.context)).collect();
    use CastContext::{Assignment, Explicit, Implicit};
    assert_eq!(contexts, [Some(Implicit), Some(Assignment), Some(Explicit), None, None]);

    assert_eq!(browser.search("ROUND", 50)[0].name, "round");
    let completions: Vec<_> = browser.completions("MO", 2).into_iter().map(|it| (it.label, it.kind)).collect();
    assert_eq!(completions, [("morning".into(), CompletionKind::Column), ("mood".into(), CompletionKind::Type)]);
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
fn what_is_not_modelled_is_no_difference() {
    let verdicts = session("CALL tidy()").verdicts(POSTGRES, 0).verdicts;
    assert_eq!(verdicts[0].outcome, Outcome::NotModelled);
    assert!(verdicts.iter().all(|verdict| !verdict.differs));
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
