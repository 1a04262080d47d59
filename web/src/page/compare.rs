//! The current statement under every system: a strip of verdicts, and their explanations side by side.

use whycast_core::Span;
use whycast_core::playground::{Outcome, Verdict};

use super::app::App;
use super::element::{Element, code, div, nothing, paragraph, plain, span};
use super::prose::{self, Writer};
use super::selection;

/// A longer script is compared only on request, since that takes five times as long as checking it.
const LONGEST_COMPARED: usize = 1 << 20;

pub fn strip(app: &'static App) -> Element {
    let (place, statement) = (app.place.get(), app.statement.get());
    if !place.view.has_editor() {
        return nothing();
    }
    let mut session = app.session.borrow_mut();
    let wanted = statement.is_some() && (place.compare || session.text().len() <= LONGEST_COMPARED);
    let verdicts = if wanted { session.verdicts(place.dialect, app.caret()).verdicts } else { Vec::new() };

    let mut systems = div("systems");
    for (index, dialect) in place.dialect.among_systems().enumerate() {
        let card = app.command("system", "", "dialect", dialect.name()).state("aria-pressed", dialect == place.dialect);
        let card = card.child(span("name", &prose::system_name(dialect)));
        systems.push(match verdicts.get(index) {
            Some(verdict) => brief(card, verdict),
            None => card.child(span("outcome aside", if statement.is_some() { "not compared" } else { "–" })),
        });
    }
    let tally = match verdicts.iter().filter(|verdict| verdict.differs).count() {
        _ if verdicts.is_empty() => String::new(),
        0 => "no difference found".to_owned(),
        1 => "1 differs".to_owned(),
        count => format!("{count} differ"),
    };
    let toggle = app.command("compare", if place.compare { "Close" } else { "Compare" }, "compare", "");
    let toggle = toggle.state("aria-expanded", place.compare).child(span("aside", &tally));
    Element::new("SECTION", "strip")
        .label("The same statement in five systems")
        .child(span("aside caption", "Same SQL, five systems"))
        .child(systems)
        .child(toggle)
}

fn brief(card: Element, verdict: &Verdict) -> Element {
    let (outcome, detail) = match verdict.outcome {
        Outcome::Accepted => (verdict.summary.as_str(), value(verdict)),
        outcome => (refusal(outcome), verdict.summary.as_str()),
    };
    let card = dress(card, verdict).attr("title", &prose::shorten(&[outcome, " ", detail].concat(), 300));
    card.child(span("outcome", &prose::shorten(outcome, 80))).child(span("detail", &prose::shorten(detail, 80)))
}

fn value(verdict: &Verdict) -> &str {
    verdict.spelled_value.as_deref().unwrap_or("")
}

fn refusal(outcome: Outcome) -> &'static str {
    match outcome {
        Outcome::Accepted => "",
        Outcome::Rejected => "rejected",
        Outcome::Unreadable => "unreadable",
        Outcome::NotModelled => "not modelled",
        Outcome::NotChecked => "not checked",
    }
}

fn dress(card: Element, verdict: &Verdict) -> Element {
    let card = card
        .class_if(matches!(verdict.outcome, Outcome::Rejected | Outcome::Unreadable), "rejected")
        .class_if(matches!(verdict.outcome, Outcome::NotModelled | Outcome::NotChecked), "not-modelled");
    if verdict.differs { card.class("differs").child(span("tag", "differs")) } else { card }
}

pub fn side_by_side(app: &'static App) -> Element {
    let place = app.place.get();
    if !(place.compare && place.view.has_editor() && app.statement.get().is_some()) {
        return nothing();
    }
    let verdicts = app.session.borrow_mut().compare(place.dialect, app.caret()).verdicts;
    let contested = verdicts.iter().find_map(|verdict| verdict.parting.as_ref()).map(|parting| parting.span);
    let mut columns = div("side-by-side");
    for verdict in &verdicts {
        columns.push(column(app, verdict, verdict.parting.as_ref().map(|parting| parting.span).or(contested)));
    }
    let title = ["Each system set against ", &prose::system_name(place.dialect)].concat();
    Element::new("SECTION", "comparison").label("Comparison").child(plain("H2").text(&title)).child(columns)
}

/// One system's verdict, and its reasons for the expression that the systems disagree on.
fn column(app: &'static App, verdict: &Verdict, contested: Option<Span>) -> Element {
    let writer = Writer { app, dialect: verdict.dialect };
    let statement = &verdict.statement;
    let card = div("card").class_if(verdict.dialect == app.dialect(), "base");
    let mut card = dress(card.child(plain("H3").text(&prose::system_name(verdict.dialect))), verdict);

    let mut outcome = paragraph("outcome", refusal(verdict.outcome));
    if verdict.outcome == Outcome::Accepted && !statement.columns.is_empty() {
        for (index, column) in statement.columns.iter().enumerate() {
            let separator = if index == 0 { "" } else { ", " };
            outcome = outcome.text(separator).child(prose::full_type(verdict.dialect, &column.r#type, column.nullable));
        }
    } else {
        outcome.push(span("detail", &verdict.summary));
    }
    card.push(outcome.child(span("value", &prose::shorten(value(verdict), 200))));

    if let Some(parting) = &verdict.parting {
        let mut note = div("parting").child(writer.sentence(plain("P"), &parting.summary));
        if let Some(step) = &parting.other {
            note.push(writer.step(plain("P").child(span("tag", &step.rule)).text(" "), step));
        }
        card.push(app.tie(note, parting.span));
    }
    let tree = &statement.tree;
    let at_issue =
        contested.and_then(|span| tree.iter().position(|node| node.span == span && !selection::is_inserted(node)));
    let subject = match verdict.outcome {
        Outcome::Accepted => at_issue.or_else(|| selection::headline(tree)),
        _ => tree.iter().rposition(|node| node.failed),
    };
    if let Some(node) = subject.map(|index| &tree[index]) {
        card.push(plain("H4").child(code(&app.excerpt(node.span, 40))));
        card.push(writer.steps(&node.steps));
    }
    card.child(writer.steps(&statement.steps)).child(paragraph("aside provenance", &prose::provenance(verdict.dialect)))
}
