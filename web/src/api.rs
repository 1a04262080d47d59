//! What `whycast.js` calls. Positions on this side of the boundary are UTF-16 units.

use serde::Serialize;
use serde_wasm_bindgen::Serializer;
use wasm_bindgen::prelude::*;
use whycast_core::playground::{Offsets, Outcome, Session, Verdict, supplement};
use whycast_core::{Dialect, Options, UnknownDialect};

/// The report on a script, or a string that says what is wrong with `dialect`.
///
/// Nothing here throws, so the caller can take any exception for a trap.
#[wasm_bindgen]
pub fn analyze(sql: &str, dialect: &str, explain: bool, fixes: bool, schema: Vec<String>) -> JsValue {
    with_dialect(dialect, |dialect| {
        let mut options = Options::new(dialect).explain(explain).fixes(fixes);
        options.schema = schema;
        to_js(&whycast_core::analyze(sql, &options).into_utf16(sql))
    })
}

/// For the statement at each position, what every system makes of it.
#[wasm_bindgen]
pub fn compare(sql: &str, dialect: &str, positions: &[u32]) -> JsValue {
    with_dialect(dialect, |base| {
        let offsets = Offsets::new(sql);
        let mut session = Session::default();
        session.set_text(sql);
        let rows_at = |&position: &u32| -> Vec<Row> {
            session.verdicts(base, offsets.to_byte(position)).verdicts.into_iter().map(Row::from).collect()
        };
        to_js(&positions.iter().map(rows_at).collect::<Vec<_>>())
    })
}

/// A system's name in prose.
#[wasm_bindgen]
pub fn title(dialect: &str) -> Option<String> {
    dialect.parse().ok().map(|dialect: Dialect| dialect.title().to_owned())
}

/// Takes the contents of `whycast.data`. Returns whether they are this engine's.
#[wasm_bindgen]
pub fn supply(data: &[u8]) -> bool {
    supplement::supply(data)
}

/// Whether anything was declined for want of `whycast.data` since the last call.
#[wasm_bindgen(js_name = takeNeed)]
pub fn take_need() -> bool {
    supplement::take_need()
}

/// `Verdict` in web/embed/engine.ts.
#[derive(Serialize)]
struct Row {
    title: &'static str,
    outcome: &'static str,
    summary: String,
    value: Option<String>,
    differs: bool,
}

impl From<Verdict> for Row {
    fn from(verdict: Verdict) -> Row {
        let Verdict { dialect, outcome, summary, value, differs, .. } = verdict;
        let outcome = match outcome {
            Outcome::Accepted => "accepted",
            Outcome::Rejected => "rejected",
            Outcome::Unreadable => "unreadable",
            Outcome::NotModelled => "not-modelled",
            Outcome::NotChecked => "not-checked",
        };
        Row { title: dialect.title(), outcome, summary, value, differs }
    }
}

fn with_dialect(name: &str, answer: impl FnOnce(Dialect) -> JsValue) -> JsValue {
    name.parse().map_or_else(|unknown: UnknownDialect| unknown.to_string().into(), answer)
}

fn to_js(value: &impl Serialize) -> JsValue {
    value.serialize(&Serializer::json_compatible()).unwrap_or_else(|error| error.to_string().into())
}
