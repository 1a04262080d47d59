//! The implicit casts within a category, as arcs beside a column of types ordered from narrow to wide.

use std::fmt::Write;

use leptos::prelude::*;
use whycast_core::CastContext;
use whycast_core::playground::TypeInfo;

use super::casts::names;
use crate::page::app::App;
use crate::page::element::{Element, div, paragraph, plain, span};
use crate::page::prose;

/// The height of a type's row, as in `explorer.css`.
const ROW: usize = 36;
/// The room for arcs.
const WIDTH: usize = 100;

pub fn picture(app: &App, category: &str, types: &[&TypeInfo]) -> Element {
    let names = names(types);
    let casts = app.browser().casts(&names, &names);
    let implicit =
        |from: usize, to: usize| casts[from][to].as_ref().is_some_and(|cast| cast.context == CastContext::Implicit);
    let order = narrow_to_wide(names.len(), &implicit);
    let card = div("card picture").child(plain("H3").text(&["Implicit casts: ", category].concat()));
    if order.is_empty() {
        return card.child(paragraph("empty", "No type here converts to another unasked."));
    }

    let mut list = plain("OL");
    let (mut steps, mut leaps) = (String::new(), String::new());
    for (row, &from) in order.iter().enumerate() {
        let mut targets = Vec::new();
        for (target_row, &to) in order.iter().enumerate().filter(|&(_, &to)| implicit(from, to)) {
            let mut between = order.iter().take(row.max(target_row)).skip(row.min(target_row) + 1);
            let skips = between.any(|&via| implicit(from, via) && implicit(via, to));
            arc(if skips { &mut leaps } else { &mut steps }, row, target_row, order.len());
            targets.push(names[to]);
        }
        let item = plain("LI")
            .child(prose::type_link(app.dialect(), names[from]).class_if(types[from].preferred, "preferred"));
        list.push(item.child(span("unseen", &["converts to: ", &targets.join(", ")].concat())));
    }
    let (width, height) = (WIDTH.to_string(), (order.len() * ROW).to_string());
    let arcs = view! { <svg width=width height=height aria-hidden="true"><path d=leaps /><path d=steps /></svg> };
    card.child(div("arcs").foreign(arcs.into_any()).child(list)).child(paragraph(
        "aside",
        "Each arrow is one implicit cast. Faint arrows skip over a type in between. A star marks the preferred type.",
    ))
}

/// The types that take part in an implicit cast. One that reaches more types than reach it comes earlier.
fn narrow_to_wide(count: usize, implicit: &dyn Fn(usize, usize) -> bool) -> Vec<usize> {
    let mut ranked: Vec<(usize, usize)> = Vec::new();
    for index in 0..count {
        let sources = (0..count).filter(|&other| implicit(other, index)).count();
        let targets = (0..count).filter(|&other| implicit(index, other)).count();
        if sources + targets > 0 {
            let rank = count + sources - targets;
            ranked.insert(ranked.partition_point(|&(earlier, _)| earlier <= rank), (rank, index));
        }
    }
    ranked.into_iter().map(|(_, index)| index).collect()
}

/// Appends a curve from one row to another, ending in an arrowhead. It leaves below a row's middle and arrives above.
fn arc(path: &mut String, from: usize, to: usize, rows: usize) {
    let (start, end) = (from * ROW + ROW / 2 + 5, to * ROW + ROW / 2 - 4);
    let edge = WIDTH - 2;
    let bulge = edge - 16 - (edge - 16) * from.abs_diff(to) / rows;
    // Writing to a String cannot fail.
    let _ = write!(path, "M{edge} {start}C{bulge} {start} {bulge} {end} {edge} {end}m-6 -4l6 4l-6 4");
}
