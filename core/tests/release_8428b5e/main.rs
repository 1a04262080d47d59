//! A program written against release 8428b5e, which uses every public item. It must compile and pass as it stands:
//! see docs/compatibility.md. Each type is written out, so that a change to one is a compile error.

use std::error;
use std::fmt::{Debug, Display};
use std::hash::Hash;

use serde::Serialize;
use whycast_core::{
    Binding, Call, Candidate, Cast, CastContext, Column, Conversion, Created, Dialect, Edit, Elimination, Error,
    Expectation, Fix, Node, NodeKind, Options, ParameterUse, Phase, Report, Resolution, Span, Statement, Status, Step,
    UnknownDialect, Unsupported, Warning, analyze, check_expectations, decode, display_value,
};

fn last(sql: &str, dialect: Dialect) -> Statement {
    analyze(sql, &Options::new(dialect).explain(true)).statements.pop().unwrap()
}

fn postgres(sql: &str) -> Statement {
    last(sql, Dialect::Postgres)
}

/// Compiles only while each type has these public fields, of these types.
macro_rules! has_fields {
    ($($owner:ty { $($field:ident: $ty:ty),* })*) => {
        $($(const _: fn($owner) -> $ty = |owner| owner.$field;)*)*
    };
}

has_fields! {
    Options { dialect: Dialect, explain: bool }
    Report { version: u32, dialect: Dialect, statements: Vec<Statement> }
    Statement {
        span: Span, status: Status, columns: Vec<Column>, parameters: Vec<String>, calls: Vec<Call>, casts: Vec<Cast>,
        values: Option<Vec<Option<String>>>, rows: Option<Vec<Vec<Option<String>>>>, unchecked: Vec<Span>,
        error: Option<Error>, unsupported: Option<Unsupported>, warnings: Vec<Warning>, fixes: Vec<Fix>,
        parameter_uses: Vec<ParameterUse>, created: Vec<Created>, tree: Vec<Node>, steps: Vec<Step>,
        explicit_sql: Option<String>
    }
    Column { name: String, r#type: String, nullable: Option<bool> }
    Call { span: Span, signature: String, returns: String }
    Cast { span: Span, from: String, to: String, context: CastContext }
    Error { phase: Phase, code: Option<String>, message: String, span: Span, hint: Option<String> }
    Unsupported { message: String, span: Span, limit: bool }
    Warning { name: String, span: Span, message: String }
    Fix { title: String, edits: Vec<Edit>, columns: Vec<String>, caution: Option<String>, dialect: Option<Dialect> }
    Edit { span: Span, text: String }
    ParameterUse { number: u32, span: Span, reason: String }
    Created { kind: String, name: String }
    Node {
        span: Span, kind: NodeKind, label: String, role: Option<String>, r#type: Option<String>,
        nullable: Option<bool>, value: Option<Option<String>>, failed: bool, parent: Option<usize>,
        children: Vec<usize>, steps: Vec<Step>, conversion: Option<Conversion>, resolution: Option<Resolution>
    }
    Step { rule: String, text: String, span: Option<Span>, link: Option<String>, assumed: bool }
    Conversion { from: String, context: CastContext, effect: Option<String> }
    Resolution {
        arguments: Vec<String>, considered: usize, remaining: Vec<Candidate>, eliminated: Vec<Elimination>,
        bindings: Vec<Binding>
    }
    Elimination { title: String, step: Step, candidates: Vec<Candidate>, omitted: usize }
    Candidate { signature: String, returns: String, argument: Option<usize>, reason: Option<String> }
    Binding { variable: String, r#type: String, argument: Option<usize> }
    Expectation { span: Span, statement: Option<usize>, expects_error: bool, mismatch: Option<String> }
}

/// Compiles only while each type has these traits.
macro_rules! has_traits {
    ($([$($bounds:tt)*] $($ty:ty),*;)*) => {
        $(const _: () = {
            const fn check<T: Clone + Debug + PartialEq + Send + Sync + 'static + $($bounds)*>() {}
            $(check::<$ty>();)*
        };)*
    };
}

has_traits! {
    [Serialize] Report, Column, Call, Cast, Error, Unsupported, Warning, Fix, Edit, ParameterUse, Created, Conversion,
        Elimination, Candidate, Binding;
    [Serialize + Default] Statement, Node, Step, Resolution;
    [Serialize + Copy + Eq] Phase;
    [Serialize + Copy + Eq + Default] Status, NodeKind;
    [Serialize + Copy + Ord] CastContext;
    [Serialize + Copy + Ord + Default] Span;
    [Serialize + Copy + Eq + Default + Hash + Display] Dialect;
    [Eq + Default] Options;
    [Eq + error::Error] UnknownDialect;
    [Sized] Expectation;
}

const _: fn(&str, &Options) -> Report = analyze;
const _: fn(&str, &Report) -> Vec<Expectation> = check_expectations;
const _: fn(&[u8]) -> String = decode;
const _: fn(Option<&str>) -> String = display_value;
const _: fn(Report, &str) -> Report = Report::into_utf16;
const _: fn(&Fix, &str) -> String = Fix::apply;
const _: [fn(Dialect) -> &'static str; 4] = [Dialect::name, Dialect::title, Dialect::version, Dialect::verification];

#[test]
fn the_five_systems_keep_their_order_and_names() {
    const ALL: &[Dialect] = Dialect::ALL;
    assert_eq!(ALL, [Dialect::Postgres, Dialect::Postgres73, Dialect::Materialize, Dialect::Feldera, Dialect::Db9]);
    for (&dialect, name) in ALL.iter().zip(["postgres", "postgres-7.3", "materialize", "feldera", "db9"]) {
        assert_eq!((dialect.name(), &*dialect.to_string()), (name, name));
        assert_eq!((name.parse(), name.to_uppercase().parse()), (Ok(dialect), Ok(dialect)));
        assert_eq!(analyze("", &Options::new(dialect)).dialect, dialect);
    }
    let unknown: UnknownDialect = "nonesuch".parse::<Dialect>().unwrap_err();
    assert!(unknown.to_string().contains("nonesuch"));
}

#[test]
fn by_default_it_is_postgres_with_fixes_and_without_reasons() {
    let sql = "SELECT round(7.45::float8, 2)";
    let mut options = Options::default();
    assert_eq!(options, Options::new(Dialect::Postgres).explain(false));
    let report = analyze(sql, &options);
    let statement = &report.statements[0];
    assert_eq!((report.version, report.dialect, statement.status), (1, Dialect::Postgres, Status::Error));
    assert_eq!(statement.error.as_ref().unwrap().code.as_deref(), Some("42883"));
    assert_eq!(postgres(&statement.fixes[0].apply(sql)).status, Status::Ok);
    assert!(statement.tree.is_empty());

    (options.dialect, options.explain) = (Dialect::Feldera, true);
    assert!(!analyze("SELECT 1", &options).statements[0].tree.is_empty());
}

#[test]
fn each_variant_means_what_it_did() {
    assert_eq!(postgres("CREATE EXTENSION unheard_of; SELECT unheard_of()").status, Status::Unsupported);
    let phases = ["SELECT FROM FROM", "SELECT nonesuch", "SELECT 1 / 0"].map(|sql| postgres(sql).error.unwrap().phase);
    assert_eq!(phases, [Phase::Syntax, Phase::Analysis, Phase::Evaluation]);

    let contexts = [CastContext::Implicit, CastContext::Assignment, CastContext::Explicit];
    let casts = ["SELECT 1 + 2.5", "CREATE TABLE t (n int4); INSERT INTO t VALUES (2.5)", "SELECT 2.5::int4"];
    assert_eq!(casts.map(|sql| postgres(sql).casts[0].context), contexts);
    assert_eq!(contexts.map(CastContext::name), ["implicit", "assignment", "explicit"]);
    assert!(contexts.is_sorted());

    for (expression, kind) in [
        ("1", NodeKind::Literal),
        ("$1", NodeKind::Parameter),
        ("n", NodeKind::Column),
        ("n + n", NodeKind::Operator),
        ("abs(n)", NodeKind::Function),
        ("n::text", NodeKind::Cast),
        ("ARRAY[n]", NodeKind::Construct),
    ] {
        let sql = format!("CREATE TABLE t (n int4); SELECT {expression} FROM t");
        let tree = postgres(&sql).tree;
        assert!(tree.iter().any(|node| (node.span.text(&sql), node.kind) == (expression, kind)), "{expression}");
    }
}

#[test]
fn spans_are_bytes_until_they_are_restated() {
    const WHOLE: Span = Span::new(0, 13);
    let sql = "SELECT '🙂'";
    let report = analyze(sql, &Options::default());
    let Span { start, end } = report.statements[0].span;
    assert_eq!(Span { start, end }, WHOLE);
    assert_eq!(report.into_utf16(sql).statements[0].span, Span::new(0, 11));
    assert_eq!(Span::new(0, 6).to(Span::new(7, 13)), WHOLE);
    assert!(WHOLE.contains(Span::new(7, 13)) && !WHOLE.contains(Span::new(7, 14)));
    assert_eq!((Span::new(0, 6).text(sql), Span::new(0, 99).text(sql)), ("SELECT", ""));
}

#[test]
fn a_passed_limit_is_told() {
    let deep = format!("SELECT {}", "(".repeat(1_000_000));
    // The stack that the release asked an unoptimised caller for.
    let thread = std::thread::Builder::new().stack_size(64 << 20).spawn(move || analyze(&deep, &Options::default()));
    let report = thread.unwrap().join().unwrap();
    assert!(report.passed_limit() && report.statements[0].unsupported.as_ref().unwrap().limit);
    assert!(!analyze("SELECT 1", &Options::default()).passed_limit());
}

#[test]
fn a_long_script_counts_the_overloads_that_it_omits() {
    let report = analyze(&"SELECT round(4, 1);".repeat(2_100), &Options::default().explain(true));
    let losers = |statement: &Statement| {
        let json = serde_json::to_value(statement.tree[0].resolution.as_ref().unwrap()).unwrap();
        let count = |group: &serde_json::Value| {
            group["candidates"].as_array().unwrap().len() as u64 + group["omitted"].as_u64().unwrap_or(0)
        };
        json["eliminated"].as_array().unwrap().iter().map(count).sum::<u64>()
    };
    assert_eq!([&report.statements[0], &report.statements[2_099]].map(losers), [2, 2]);
}

#[test]
fn expectations_files_and_values_are_read_as_they_were() {
    let sql = "SELECT 1; -- expect: text\nSELECT 1 / 0; -- expect error: 22012";
    let checked = check_expectations(sql, &analyze(sql, &Options::default()));
    let seen: Vec<_> = checked.iter().map(|it| (it.statement, it.expects_error, it.mismatch.is_some())).collect();
    assert_eq!(seen, [(Some(0), false, true), (Some(1), true, false)]);
    assert_eq!(checked[0].span.text(sql), "-- expect: text");

    for bytes in [&b"'\xC3\xA9"[..], b"'\xE9", b"\xFF\xFE'\0\xE9\0", b"\xFE\xFF\0'\0\xE9"] {
        assert_eq!(decode(bytes), "'é");
    }
    assert_eq!([None, Some("3.5"), Some("a "), Some("NULL")].map(display_value), ["NULL", "3.5", "'a '", "'NULL'"]);
}

/// Each line holds a system, one of the release's rule names, and a script whose last statement it explained.
#[test]
fn every_rule_keeps_its_name() {
    let is_lost = |line: &&str| {
        let [dialect, rule, sql] = line.split('\t').collect::<Vec<_>>()[..] else { panic!("{line}") };
        let statement = last(sql, dialect.parse().unwrap());
        let of_nodes = statement.tree.iter().flat_map(|node| {
            let groups = node.resolution.iter().flat_map(|resolution| &resolution.eliminated);
            node.steps.iter().chain(groups.map(|group| &group.step))
        });
        !statement.steps.iter().chain(of_nodes).any(|step| step.rule == rule)
    };
    let lost: Vec<&str> = include_str!("rules.tsv").lines().filter(is_lost).collect();
    assert!(lost.is_empty(), "{lost:#?}");
}
