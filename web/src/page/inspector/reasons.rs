//! Why the selected part has its type.

use whycast_core::{Node, Step};

use super::overloads::overloads;
use crate::page::app::App;
use crate::page::element::{Element, code, div, paragraph, plain, span};
use crate::page::prose::{self, Writer};
use crate::page::selection;

pub fn reasons(app: &'static App) -> Element {
    let current = app.statement.get();
    let writer = Writer::new(app);
    let mut block = div("reasons");
    let Some(statement) = current.as_ref().as_ref().filter(|found| !(found.tree.is_empty() && found.steps.is_empty()))
    else {
        return block.child(paragraph(
            "empty",
            "The parts of an expression appear here, each with its type and the reasons for it.",
        ));
    };
    if let Some(subject) = app.selected.get().or_else(|| selection::headline(&statement.tree)) {
        for index in selection::story(&statement.tree, subject) {
            let worded = app.session.borrow_mut().explain_node(app.dialect(), statement.span.start, index);
            block.push(reason(writer, worded.as_ref().unwrap_or(&statement.tree[index])));
        }
    }
    if !statement.steps.is_empty() {
        block.push(
            div("reason").child(plain("H3").text("The statement as a whole")).child(writer.steps(&statement.steps)),
        );
    }
    block
}

/// A line beneath the editor on the part that is pointed at, for a finger or a caret, which have no tooltip.
pub fn readout(app: &'static App) -> Element {
    let current = app.statement.get();
    let node = app.selected.get().and_then(|index| current.as_ref().as_ref()?.tree.get(index));
    match node {
        Some(node) => state_type(Writer::new(app), paragraph("readout", ""), node, 28),
        None => paragraph("readout", "Edit the SQL, or point at any part of it."),
    }
}

/// Appends what a node is: its text cut to `most` characters, its type and its value.
fn state_type(writer: Writer, line: Element, node: &Node, most: usize) -> Element {
    let line = line.child(code(&writer.app.excerpt(node.span, most)));
    let Some(name) = &node.r#type else { return line.text(" has no type") };
    let verb = if selection::is_inserted(node) { " becomes " } else { " is " };
    let line = line.text(verb).child(prose::full_type(writer.dialect, name, node.nullable));
    match &node.value {
        Some(value) => line.text(", value ").child(prose::value(name, value)),
        None => line,
    }
}

fn reason(writer: Writer, node: &Node) -> Element {
    let app = writer.app;
    let mut title = state_type(writer, plain("H3"), node, 60);
    if let Some(conversion) = &node.conversion {
        title = title.text(" ").child(span("tag cast", &[conversion.context.name(), " cast"].concat()));
    }
    let block = div("reason").child(app.tie(title, node.span));
    let Some(resolution) = node.resolution.as_ref().filter(|resolution| !resolution.eliminated.is_empty()) else {
        return block.child(writer.steps(&node.steps));
    };
    // The steps that narrow the overloads say what the table says, so they are folded beneath it.
    let narrows = |step: &Step| resolution.eliminated.iter().any(|group| group.step.rule == step.rule);
    let answer = node.steps.len().min(1);
    let narrowed = node.steps.iter().rposition(narrows).map_or(answer, |last| last + 1);
    let (toggle, open) = app.fold("narrowing", "Follow the rules in order", "Hide the rules");
    let block = block.child(writer.steps(&node.steps[..answer])).child(writer.steps(&node.steps[narrowed..]));
    let block = block.child(overloads(writer, resolution, node.r#type.is_some()));
    if narrowed <= answer {
        return block;
    }
    block.child(toggle).child(writer.steps(if open { &node.steps[answer..narrowed] } else { &[] }))
}
