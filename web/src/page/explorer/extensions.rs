//! The list of extensions, and the page of what one adds.

use std::rc::Rc;

use whycast_core::playground::{
    CastInfo, ClassInfo, ExtensionContents, ExtensionInfo, RoutineInfo, RoutineKind, TypeInfo, supplement,
};

use super::casts::swatch;
use super::routines;
use crate::page::app::App;
use crate::page::element::{Element, button, code, div, paragraph, plain, span, table};
use crate::page::prose::{self, Writer};

pub fn extensions(app: &'static App, name: &str) -> Element {
    if !supplement::is_loaded() {
        return div("").child(plain("H2").text("Extensions")).child(paragraph("lead", "Loading their contents…"));
    }
    let all = app.browser().extensions();
    let found = all.iter().find(|info| info.name == name);
    if let Some((info, contents)) = found.and_then(|info| Some((info, app.browser().extension(name)?))) {
        return one(app, info, contents);
    }
    let page = div("").child(plain("H2").text("Extensions"));
    if all.is_empty() {
        return page.child(paragraph("lead", "No extension is modelled for this system."));
    }
    let lead = match name {
        "" => paragraph("lead", "Select one to see what it adds. A script installs it with ")
            .child(code("CREATE EXTENSION"))
            .text("."),
        _ => paragraph("lead", "").child(code(&prose::shorten(name, 80))).text(" is not modelled. These are."),
    };
    let (with_operators, others): (Vec<_>, Vec<_>) = all.iter().partition(|info| info.operators > 0);
    let groups = [("With operators", with_operators), ("The rest", others)];
    groups.into_iter().fold(page.child(lead), |page, (title, members)| {
        let mut list = Element::new("UL", "extension-list");
        for info in members {
            list.push(
                plain("LI").child(prose::extension_link(app.dialect(), info.name)).child(span("aside", &tally(info))),
            );
        }
        page.child(div("card extension-group").child(plain("H3").text(title)).child(list))
    })
}

fn tally(info: &ExtensionInfo) -> String {
    let counts = [(info.types, "type"), (info.operators, "operator"), (info.functions, "function")];
    let mut parts: Vec<String> =
        counts.into_iter().filter(|&(count, _)| count > 0).map(|(count, noun)| prose::counted(count, noun)).collect();
    match info.classes {
        0 => {}
        1 => parts.push("1 operator class".into()),
        count => parts.push(format!("{count} operator classes")),
    }
    if parts.is_empty() { "nothing that a query can call".into() } else { parts.join(", ") }
}

fn one(app: &'static App, info: &ExtensionInfo, contents: ExtensionContents) -> Element {
    let ExtensionContents { setup, browser, types, relations, casts, routines, classes } = contents;
    let fact = |name, value| div("").child(plain("DT").text(name)).child(plain("DD").child(value));
    let mut facts = Element::new("DL", "card type-facts").child(fact("Version", span("", info.version)));
    for required in info.requires {
        facts.push(fact("Requires", prose::extension_link(app.dialect(), required)));
    }
    let install = setup.clone();
    let open = button("inline", "Open", move || app.host.run("example", &install)).label("Open in the playground");
    facts.push(fact("Install it", span("", "").child(code(setup.trim_end())).text(" ").child(open)));

    let attempt: Rc<dyn Fn(&RoutineInfo)> =
        Rc::new(move |routine| app.host.run("example", &[&setup, browser.routine_example(routine).as_str()].concat()));
    let (operators, functions): (Vec<_>, Vec<_>) =
        routines.into_iter().partition(|it| it.kind == RoutineKind::Operator);
    let sections = [
        ("Types", types.len(), type_list(&types)),
        ("Tables and views", relations.len(), type_list(&relations)),
        ("Casts", casts.len(), cast_table(app, &casts)),
        ("Operators", operators.len(), routines::list_with(app, operators, attempt.clone())),
        ("Functions", functions.len(), routines::list_with(app, functions, attempt)),
        ("Operator classes", classes.len(), class_table(app, &classes)),
    ];
    let mut page = div("type-page").child(plain("H2").child(code(info.name))).child(facts);
    for (title, count, content) in sections.into_iter().filter(|&(_, count, _)| count > 0) {
        page.push(div("card").child(plain("H3").text(&format!("{title} ({count})"))).child(content));
    }
    page
}

fn type_list(types: &[TypeInfo]) -> Element {
    let mut list = Element::new("UL", "extension-types");
    for info in types {
        let about = info.definition.clone().unwrap_or_else(|| format!("category: {}", info.category));
        list.push(plain("LI").child(code(&info.name)).text(" ").child(span("aside", &about)));
    }
    list
}

fn cast_table(app: &'static App, casts: &[CastInfo]) -> Element {
    let (writer, mut body) = (Writer::new(app), plain("TBODY"));
    for cast in casts {
        let context = span("context", "").child(swatch(Some(cast.context))).text(cast.context.name());
        let cells = [writer.name(&cast.from), writer.name(&cast.to), context];
        body.push(cells.into_iter().fold(plain("TR"), |row, cell| row.child(plain("TD").child(cell))));
    }
    table("members", "Casts", &["From", "To", "Context"], vec![body])
}

fn class_table(app: &'static App, classes: &[ClassInfo]) -> Element {
    let (writer, mut body) = (Writer::new(app), plain("TBODY"));
    for class in classes {
        let method = span("", &class.method).child(span("aside", if class.is_default { ", the default" } else { "" }));
        let cells = [code(&class.name), writer.name(&class.r#type), method];
        body.push(cells.into_iter().fold(plain("TR"), |row, cell| row.child(plain("TD").child(cell))));
    }
    table("members", "Operator classes", &["Name", "Type", "Index"], vec![body])
}
