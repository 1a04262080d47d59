//! SET and RESET, for the settings that bear on names and values.

use crate::catalog::{Catalog, Settings};
use crate::check::Checker;
use crate::phrases::utilities;
use crate::prelude::*;
use crate::problem::problem;
use crate::span::Span;

/// The settings that bear on values, each with the values under which whycast computes them.
const FORMAT_SETTINGS: [(&str, &[&str]); 6] = [
    ("timezone_abbreviations", &["default"]),
    ("datestyle", &["iso", "mdy", "iso, mdy", "iso,mdy"]),
    ("intervalstyle", &["postgres"]),
    ("extra_float_digits", &["1", "2", "3"]),
    ("bytea_output", &["hex"]),
    ("standard_conforming_strings", &["on", "true"]),
];

const OTHER_FOLLOWED: [&str; 4] = ["all", "check_function_bodies", "search_path", "timezone"];

impl Checker<'_> {
    pub(super) fn set(&mut self, name: &str, values: &[String], is_local: bool, span: Span) {
        let mut followed = FORMAT_SETTINGS.iter().map(|&(setting, _)| setting).chain(OTHER_FOLLOWED);
        if !name.contains('.') && !followed.any(|setting| name.eq_ignore_ascii_case(setting)) {
            self.not_checked(problem!(utilities::SETTING_UNCHECKED, span));
        }
        // Even a local SET leaves a custom setting's name behind.
        self.catalog.change_settings(false, &|settings| {
            if name.contains('.') && !settings.custom.contains_key(&name.to_ascii_lowercase()) {
                settings.custom.insert_mut(name.to_ascii_lowercase(), name.into());
            }
        });
        self.catalog.change_settings(is_local, &|settings| assign(settings, name, values));
    }
}

/// The text is a list of names, as `set_config` takes it.
pub(super) fn set_path_from_text(catalog: &mut Catalog, text: &str, is_local: bool) {
    let name = |written: &str| match written.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
        Some(quoted) => quoted.into(),
        None => written.to_ascii_lowercase(),
    };
    let path: Vec<String> = text.split(',').map(str::trim).map(name).collect();
    catalog.change_settings(is_local, &|settings| assign(settings, "search_path", &path));
}

fn assign(settings: &mut Settings, name: &str, values: &[String]) {
    let sets = |setting: &str| name == "all" || name.eq_ignore_ascii_case(setting);
    let all_among =
        |allowed: &[&str]| values.iter().all(|value| allowed.iter().any(|other| other.eq_ignore_ascii_case(value)));
    if sets("search_path") {
        settings.search_path = if values.is_empty() { Settings::default().search_path } else { values.into() };
    }
    if sets("check_function_bodies") {
        settings.trusts_bodies = !all_among(&["on", "true", "yes", "1"]);
    }
    for (setting, defaults) in FORMAT_SETTINGS.into_iter().filter(|(setting, _)| sets(setting)) {
        settings.changed_formats.retain(|&changed| changed != setting);
        settings.changed_formats.extend((!all_among(defaults)).then_some(setting));
    }
}
