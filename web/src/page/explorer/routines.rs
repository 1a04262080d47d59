//! Search over functions and operators.

use std::rc::Rc;

use whycast_core::playground::{RoutineInfo, RoutineKind};

use super::open_example;
use crate::page::app::App;
use crate::page::bridge::entered;
use crate::page::element::{Element, button, div, link, paragraph, plain, table};
use crate::page::prose::{self, Writer};

const MOST_FOUND: usize = 150;

pub fn search(app: &'static App, query: &str) -> Element {
    let input = plain("INPUT")
        .attr("type", "search")
        .label("Search functions and operators")
        .attr("placeholder", "A name or a symbol")
        .attr("autocapitalize", "off")
        .attr(".value", query)
        .on("input", Box::new(move |event| app.host.run("item", &entered(&event))));
    let page = div("").child(plain("H2").text("Functions and operators")).child(input);
    if query.trim().is_empty() {
        let mut chips = div("chips suggestions").text("For example");
        for name in ["round", "substr", "sum", "+", "||", "="] {
            chips.push(link("", &prose::explorer_address(app.dialect(), "functions", "q", name), name));
        }
        return page.child(chips);
    }
    let found = app.browser().search(query.trim(), MOST_FOUND);
    let tally = match found.len() {
        0 => "No function or operator has that in its name.".to_owned(),
        MOST_FOUND => format!("The first {MOST_FOUND} overloads. Type more to narrow them."),
        count => prose::counted(count, "overload"),
    };
    let page = page.child(paragraph("aside tally", &tally).attr("role", "status"));
    if found.is_empty() { page } else { page.child(div("card").child(list(app, found))) }
}

pub fn list(app: &'static App, routines: Vec<RoutineInfo>) -> Element {
    let attempt =
        move |routine: &RoutineInfo| open_example(app, &app.browser().routine_example(routine), routine.user_defined);
    list_with(app, routines, Rc::new(attempt))
}

/// `attempt` is what a row's button does.
pub fn list_with(app: &'static App, routines: Vec<RoutineInfo>, attempt: Rc<dyn Fn(&RoutineInfo)>) -> Element {
    let writer = Writer::new(app);
    let mut body = plain("TBODY");
    for routine in routines {
        let kind = match routine.kind {
            RoutineKind::Operator => "operator",
            RoutineKind::Function => "function",
            RoutineKind::Aggregate => "aggregate",
            RoutineKind::Window => "window function",
        };
        let kind = routine.volatility.map_or(kind.into(), |volatility| format!("{volatility} {kind}"));
        let row = plain("TR")
            .child(plain("TD").child(writer.signature(routine.parts(), None)))
            .child(plain("TD").child(writer.name(&routine.returns)))
            .child(Element::new("TD", "aside").text(&kind));
        let label = ["Try ", &routine.signature].concat();
        let attempt = attempt.clone();
        let open = move || attempt(&routine);
        body.push(row.child(plain("TD").child(button("inline", "Try", open).label(&label))));
    }
    table("routines", "Overloads", &["Signature", "Returns", "Kind", "Example"], vec![body])
}
