//! Sqitch's scripts have no numbers: its plan gives their order.

use std::path::{Path, PathBuf};

use crate::arguments::Input;
use crate::document::Document;

/// The scripts to deploy, if the folder is a Sqitch project or its `deploy` folder.
pub fn planned(folder: &Path) -> Option<Result<Vec<PathBuf>, String>> {
    let project = if folder.ends_with("deploy") { folder.parent()? } else { folder };
    let plan = Some(project.join("sqitch.plan")).filter(|plan| plan.is_file())?;
    Some(Document::read(&Input::File(plan)).map(|plan| scripts(&plan.text, &project.join("deploy"))))
}

fn scripts(plan: &str, deploy: &Path) -> Vec<PathBuf> {
    let lines = plan.trim_start_matches('\u{feff}').lines();
    let entries = lines.filter_map(|line| line.trim_start().trim_start_matches('+').split_whitespace().next());
    let entries: Vec<&str> = entries.filter(|entry| !entry.starts_with(['%', '#', '-'])).collect();
    let script = |(index, &name): (usize, &&str)| {
        // A change that was reworked later keeps its script under one of the tags in between.
        let later = &entries[index + 1..];
        let tags = later[..later.iter().position(|&entry| entry == name).unwrap_or(0)].iter();
        let mut tagged = tags.filter(|entry| entry.starts_with('@')).map(|tag| deploy.join(format!("{name}{tag}.sql")));
        tagged.rfind(|path| path.is_file()).unwrap_or_else(|| deploy.join(format!("{name}.sql")))
    };
    entries.iter().enumerate().filter(|(_, entry)| !entry.starts_with('@')).map(script).collect()
}
