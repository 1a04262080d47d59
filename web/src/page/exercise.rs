//! A lesson's exercise. The engine is the judge, so any right answer passes.

use whycast_core::playground::{Naming, Session};
use whycast_core::{Dialect, Options, Status, analyze, check_expectations};

use super::app::{App, Source};
use super::bridge::entered;
use super::element::{Element, div, link, nothing, paragraph, plain};
use super::inspector::verdict;
use super::tour::{Lesson, written};

pub fn exercise(app: &'static App) -> Element {
    let (place, lessons) = (app.place.get(), app.lessons.get());
    let Some(lesson) = lessons.iter().find(|lesson| lesson.slug == place.item) else { return nothing() };
    let predicting = lesson.exercise("kind") == "predict";
    let card = div("card exercise")
        .child(plain("H3").text(if predicting { "Predict the type" } else { "Make this pass" }))
        .child(written(&lesson.exercise("html")));
    let open = |class, text| link(class, &[&lesson.address(), "&example=exercise"].concat(), text);

    let (control, feedback) = if predicting {
        let guess = app.guess.get();
        (prediction(app), (!guess.is_empty()).then(|| judge_prediction(lesson, &guess)))
    } else if place.source == Source::Exercise {
        app.statement.get();
        let judged = judge_repair(lesson, app.session.borrow().text(), place.dialect);
        (nothing(), Some(judged.map_err(|reason| ["Not yet: ", &reason].concat())))
    } else {
        (open("button primary", "Fix it in the editor"), None)
    };

    let right = matches!(feedback, Some(Ok(())));
    if right && !lesson.solved {
        app.host.run("solved", &lesson.slug);
    }
    let status = match &feedback {
        Some(Ok(())) => paragraph("feedback right", "✓ Correct."),
        Some(Err(reason)) => paragraph("feedback wrong", reason),
        None => paragraph("feedback", if lesson.solved { "You have solved this one." } else { "" }),
    };
    let (toggle, revealed) = app.fold("solution", "Show the answer", "Hide the answer");
    let mut card =
        card.child(control).child(status.attr("role", "status")).child(if right { nothing() } else { toggle });
    if right || revealed {
        card.push(written(&lesson.exercise("answerHtml")));
        if predicting {
            card.push(open("button", "See why in the editor"));
        }
    }
    card
}

fn prediction(app: &'static App) -> Element {
    let input = plain("INPUT")
        .label("Your prediction")
        .attr("placeholder", "a type, such as text")
        .attr("autocapitalize", "off")
        .attr("spellcheck", "false")
        .attr(".value", &app.typed.get())
        .on("input", Box::new(move |event| app.typed.set(entered(&event))));
    let submit = Box::new(move |event: leptos::web_sys::Event| {
        event.prevent_default();
        app.guess.set(app.typed.peek().trim().to_owned());
    });
    plain("FORM").child(input).child(Element::new("BUTTON", "primary").text("Check")).on("submit", submit)
}

fn judge_prediction(lesson: &Lesson, guess: &str) -> Result<(), String> {
    let mut session = Session::default();
    session.set_text(&lesson.exercise("sql"));
    let browser = session.browse(system(lesson));
    let column = session.statements(system(lesson)).last().and_then(|statement| statement.columns.first());
    match column.map_or(Naming::Other, |column| browser.naming(guess, column)) {
        Naming::Whole => Ok(()),
        Naming::Bare => Err("Nearly. Give the numbers in brackets too.".to_owned()),
        Naming::Other => Err(format!("Not {guess}. Try again.")),
    }
}

/// A repair passes if every statement is accepted and the last one meets the goal.
fn judge_repair(lesson: &Lesson, sql: &str, dialect: Dialect) -> Result<(), String> {
    let squeezed = |text: &str| text.to_ascii_lowercase().replace(char::is_whitespace, "");
    if dialect != system(lesson) {
        return Err(["switch back to ", system(lesson).title(), "."].concat());
    }
    if let Some(lost) = lesson.exercise("keep").lines().find(|part| !squeezed(sql).contains(&squeezed(part))) {
        return Err(format!("keep {lost} in it."));
    }
    let script = [sql, "\n", &lesson.exercise("goal")].concat();
    let report = analyze(&script, &Options::new(dialect));
    if let Some(refused) = report.statements.iter().find(|statement| statement.status != Status::Ok) {
        return Err(refused.error.as_ref().map_or_else(|| verdict(refused), |error| error.message.clone()));
    }
    check_expectations(&script, &report).into_iter().find_map(|expectation| expectation.mismatch).map_or(Ok(()), Err)
}

fn system(lesson: &Lesson) -> Dialect {
    lesson.exercise("dialect").parse().unwrap_or_default()
}
