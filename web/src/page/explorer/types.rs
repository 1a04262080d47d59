//! The list of types, and the page of one.

use whycast_core::CastContext;
use whycast_core::playground::{CastInfo, TypeInfo};

use super::casts::{names, swatch};
use super::routines;
use crate::page::app::App;
use crate::page::element::{Element, code, div, link, paragraph, plain, span};
use crate::page::prose;

pub fn types(app: &'static App, name: &str) -> Element {
    let browser = app.browser();
    let all = browser.types();
    if let Some(info) = browser.find_type(name) {
        return one(app, &info, &all);
    }
    let mut page = div("").child(plain("H2").text("Types, by category"));
    page.push(if name.is_empty() {
        paragraph(
            "lead",
            "Select a type for its aliases, casts and operators. A star marks the type that its category prefers.",
        )
    } else {
        paragraph("lead", "This system has no page for ")
            .child(code(&prose::shorten(name, 80)))
            .text(". These are its types.")
    });
    let mut categories = div("chapters");
    for members in all.chunk_by(|one, next| heading(one) == heading(next)) {
        let mut list = span("type-list", "");
        for info in members {
            list.push(prose::type_link(app.dialect(), &info.name).class_if(info.preferred, "preferred"));
        }
        categories.push(div("card chapter").child(plain("H3").text(&heading(&members[0]))).child(list));
    }
    page.child(categories)
}

fn heading(info: &TypeInfo) -> String {
    match info.extension {
        Some(extension) => format!("from the extension {extension}"),
        None if info.user_defined => "defined in your script".into(),
        None => info.category.clone(),
    }
}

fn one(app: &'static App, info: &TypeInfo, all: &[TypeInfo]) -> Element {
    let (browser, dialect) = (app.browser(), app.dialect());
    let fact = |name| div("").child(plain("DT").text(name));
    let category = link("", &prose::explorer_address(dialect, "casts", "category", &info.category), &info.category);
    let aliases = if info.aliases.is_empty() { span("", "none") } else { code(&info.aliases.join(", ")) };
    let mut facts = Element::new("DL", "card type-facts")
        .child(fact("Category").child(plain("DD").child(category)))
        .child(fact("Preferred in its category").child(plain("DD").text(if info.preferred { "yes" } else { "no" })))
        .child(fact("Aliases").child(plain("DD").child(aliases)));
    if let Some(definition) = &info.definition {
        facts.push(fact("Definition").child(plain("DD").text(definition)));
    }
    if let Some(extension) = info.extension {
        facts.push(fact("Extension").child(plain("DD").child(prose::extension_link(dialect, extension))));
    }

    let others = names(&all.iter().collect::<Vec<_>>());
    let casts = div("type-casts")
        .child(neighbours(app, "Converts to", &browser.casts(&[&info.name], &others), |cast| &cast.to))
        .child(neighbours(app, "Converts from", &browser.casts(&others, &[&info.name]), |cast| &cast.from));
    let operators = browser.operators(&info.name);
    let card = div("card").child(plain("H3").text(&prose::counted(operators.len(), "operator")));
    let none = paragraph(
        "empty",
        "None is declared on this type. It may still reach one by a cast, or fit a polymorphic one.",
    );
    let card = card.child(if operators.is_empty() { none } else { routines::list(app, operators) });
    div("type-page").child(plain("H2").child(code(&info.name))).child(facts).child(casts).child(card)
}

/// The types at the other end of some casts, by context.
fn neighbours(app: &App, title: &str, casts: &[Vec<Option<CastInfo>>], other: fn(&CastInfo) -> &String) -> Element {
    let mut groups = plain("DL");
    for context in [CastContext::Implicit, CastContext::Assignment, CastContext::Explicit] {
        let mut list = Element::new("DD", "type-list");
        let mut found = false;
        for cast in casts.iter().flatten().flatten().filter(|cast| cast.context == context) {
            list.push(prose::type_link(app.dialect(), other(cast)));
            found = true;
        }
        groups.push(plain("DT").child(swatch(Some(context))).text(context.name()));
        groups.push(if found { list } else { list.child(span("aside", "none")) });
    }
    div("card").child(plain("H3").text(title)).child(groups)
}
