//! Somewhere for a first visit to go next.

use super::element::{Element, link, plain};

const SURPRISES: [&str; 6] =
    ["7 / 2 * 2.0", "round(7.45::float8, 2)", "1 UNION SELECT 'a'", "substr(1234, 3)", "2 ^ 3", "1 + 1::real"];

pub fn suggestions() -> Element {
    let mut chips = Element::new("DIV", "chips suggestions");
    for surprise in SURPRISES {
        let sql = String::from(js_sys::encode_uri_component(&["SELECT ", surprise].concat()));
        chips.push(link("", &["#sql=", &sql].concat(), surprise));
    }
    let lead = plain("P").text("Try another surprise, or ").child(link("", "#view=tour", "take the tour")).text(".");
    Element::new("NAV", "more-surprises aside").label("Examples").child(lead).child(chips)
}
