//! The elimination table: the winner, then the losers by the rule that removed them, near misses first.

use whycast_core::{Candidate, Elimination, Resolution};

use crate::page::element::{Element, div, paragraph, plain, span, table};
use crate::page::prose::{self, Writer};

/// How many of a group are shown before it is unfolded.
const NEAREST: usize = 3;

pub fn overloads(writer: Writer, resolution: &Resolution, resolved: bool) -> Element {
    let mut lead = paragraph("aside", &prose::counted(resolution.considered, "overload")).text(" considered for (");
    for (index, argument) in resolution.arguments.iter().take(10).enumerate() {
        lead = lead.text(if index == 0 { "" } else { ", " }).child(prose::type_link(writer.dialect, argument));
    }
    let block = div("overloads").class_if(!resolved, "failed").child(lead.text(if resolution.arguments.len() > 10 {
        ", …)"
    } else {
        ")"
    }));

    let chosen = resolved && resolution.remaining.len() == 1;
    let mut remaining = Element::new("TBODY", if chosen { "chosen" } else { "tied" });
    for candidate in &resolution.remaining {
        remaining.push(row(writer, candidate, plain("TD").text(if chosen { "✓ Chosen" } else { "Not ruled out" })));
    }
    let mut groups = vec![remaining];
    groups.extend(resolution.eliminated.iter().map(|group| losers(writer, group)));
    block.child(table("elimination", "Overloads", &["Overload", "Outcome"], groups))
}

fn losers(writer: Writer, group: &Elimination) -> Element {
    let count = group.candidates.len();
    let wide = |tag| plain(tag).attr("colspan", "2");
    let rule = wide("TH").attr("scope", "rowgroup").child(plain("STRONG").text(&group.title));
    let rule = rule.child(span("tag", &format!("removed {count}"))).child(writer.step(plain("P"), &group.step));
    let mut body = Element::new("TBODY", "lost").child(plain("TR").child(rule));

    let folds = count > NEAREST + 1;
    let (toggle, open) = writer.app.fold(&group.title, &format!("Show all {count}"), "Show only the nearest");
    for candidate in group.candidates.iter().take(if folds && !open { NEAREST } else { count }) {
        body.push(row(
            writer,
            candidate,
            writer.sentence(plain("TD"), candidate.reason.as_deref().unwrap_or("Removed")),
        ));
    }
    if folds {
        body.push(plain("TR").child(wide("TD").child(toggle)));
    }
    body
}

fn row(writer: Writer, candidate: &Candidate, outcome: Element) -> Element {
    let signature = writer.signature(candidate.parts(), candidate.argument);
    plain("TR").child(plain("TD").child(signature.text(" → ").child(writer.name(&candidate.returns)))).child(outcome)
}
