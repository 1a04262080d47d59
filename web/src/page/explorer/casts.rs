//! The cast matrix.

use whycast_core::CastContext;
use whycast_core::playground::{CastInfo, TypeInfo};

use super::{open_example, picture};
use crate::page::app::App;
use crate::page::element::{Element, button, div, link, paragraph, plain, scrolling, span};
use crate::page::prose;

const ALL: &str = "all";
/// The matrix grows as the square of this.
const MOST_TYPES: usize = 120;

pub fn casts(app: &'static App, category: &str) -> Element {
    let all = app.browser().types();
    let wanted = |info: &&TypeInfo| match category {
        "" => info.common || info.user_defined,
        _ => category == ALL || info.category == category,
    };
    let shown: Vec<&TypeInfo> = all.iter().filter(wanted).collect();
    let mut card = div("card matrix-card").child(legend());
    card.push(if shown.is_empty() {
        paragraph("empty", "This system has no such category.")
    } else {
        matrix(app, &shown[..shown.len().min(MOST_TYPES)])
    });
    if shown.len() > MOST_TYPES {
        card.push(paragraph("aside", &format!("The first {MOST_TYPES} of {} types are shown.", shown.len())));
    }
    // Where several categories are on show, the picture is of the one with the most types in common use.
    let size = |of: &&&TypeInfo| shown.iter().filter(|info| info.common && info.category == of.category).count();
    let pictured = shown.iter().max_by_key(size).map_or("", |info| &info.category);
    let members: Vec<&TypeInfo> =
        shown.iter().copied().filter(|info| info.category == pictured).take(MOST_TYPES).collect();
    div("")
        .child(plain("H2").text("Which type converts to which?"))
        .child(paragraph("lead", "Rows are what you have, columns what you need. Select a cell to try it."))
        .child(filter(app, &all, category))
        .child(div("cast-figures").child(card).child(picture::picture(app, pictured, &members)))
}

fn filter(app: &App, types: &[TypeInfo], active: &str) -> Element {
    let mut categories = vec![""];
    for info in types {
        if !categories.contains(&info.category.as_str()) {
            categories.push(&info.category);
        }
    }
    categories.push(ALL);
    let mut chips = Element::new("NAV", "chips").label("Categories");
    for category in categories {
        let address = prose::explorer_address(app.dialect(), "casts", "category", category);
        let name = if category.is_empty() { "everyday types" } else { category };
        chips.push(link("", &address, name).state("aria-current", category == active));
    }
    chips
}

/// A letter as well as a colour, so that neither is needed alone.
fn symbol(context: Option<CastContext>) -> &'static str {
    match context {
        Some(CastContext::Implicit) => "I",
        Some(CastContext::Assignment) => "A",
        Some(_) => "E",
        None => "·",
    }
}

pub fn swatch(context: Option<CastContext>) -> Element {
    span("swatch", symbol(context)).class(context.map_or("none", CastContext::name)).attr("aria-hidden", "true")
}

fn legend() -> Element {
    let mut legend = Element::new("UL", "legend");
    for (context, meaning) in [
        (Some(CastContext::Implicit), "Implicit: anywhere, unasked"),
        (Some(CastContext::Assignment), "Assignment: when stored"),
        (Some(CastContext::Explicit), "Explicit: only if written"),
        (None, "No cast"),
    ] {
        legend.push(plain("LI").child(swatch(context)).text(meaning));
    }
    legend
}

pub fn names<'a>(types: &[&'a TypeInfo]) -> Vec<&'a str> {
    types.iter().map(|info| info.name.as_str()).collect()
}

fn matrix(app: &'static App, types: &[&TypeInfo]) -> Element {
    let heading = |scope, index: usize| {
        let name = prose::type_link(app.dialect(), &types[index].name).attr("tabindex", "-1");
        let cell = plain("TH").attr("scope", scope).class_if(types[index].user_defined, "own");
        cell.class_if(starts_category(types, index), "first").child(name)
    };
    let mut top = plain("TR").child(Element::new("TD", "corner").text("from ↓ to →"));
    let mut body = plain("TBODY");
    let names = names(types);
    for (from, casts) in app.browser().casts(&names, &names).iter().enumerate() {
        top.push(heading("col", from));
        let mut row = plain("TR").class_if(starts_category(types, from), "first").child(heading("row", from));
        for (to, cast) in casts.iter().enumerate() {
            // The matrix is one stop for Tab; the arrow keys move within it.
            let cell = cell(app, types[from], types[to], cast.as_ref())
                .attr("tabindex", if from + to == 0 { "0" } else { "-1" });
            row.push(plain("TD").class_if(starts_category(types, to), "first").child(cell));
        }
        body.push(row);
    }
    scrolling("Cast matrix", Element::new("TABLE", "matrix").child(plain("THEAD").child(top)).child(body))
}

fn starts_category(types: &[&TypeInfo], index: usize) -> bool {
    index > 0 && types[index - 1].category != types[index].category
}

fn cell(app: &'static App, from: &TypeInfo, to: &TypeInfo, cast: Option<&CastInfo>) -> Element {
    let context = cast.map(|cast| cast.context);
    let (class, mark, meaning) = match cast {
        Some(cast) => (cast.context.name(), symbol(context), [cast.context.name(), " cast, ", cast.method].concat()),
        None if from.name == to.name => ("same", "=", "the same type".to_owned()),
        None => ("none", symbol(context), "no cast".to_owned()),
    };
    let label = format!("{} to {}: {meaning}", from.name, to.name);
    let (source, target, own) = (from.name.clone(), to.name.clone(), from.user_defined || to.user_defined);
    let open = move || open_example(app, &app.browser().cast_example(&source, &target), own);
    button("swatch", mark, open).class(class).label(&label).attr("title", &label)
}
