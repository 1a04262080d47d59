//! Proposals for text that was written with the habits of an editor, a driver or another system.

use super::foreign::Foreign;
use super::{Proposal, Proposals};
use crate::answer::Phase;
use crate::explain::Checked;
use crate::phrases::errors;
use crate::prelude::*;
use crate::problem::{Cause, Fact, Problem};
use crate::report::Edit;
use crate::syntax::{self, SyntaxError};

pub(super) fn propose(checked: &Checked, problem: &Problem, proposals: &mut Proposals) {
    let unread = checked.findings.syntax_error.as_deref().filter(|_| checked.findings.phase == Phase::Syntax);
    proposals.add(unread.and_then(respell));
    if let Cause::Replace(replacement) = problem.cause {
        let edits = vec![Edit { span: problem.span, text: replacement.into() }];
        let title = format!("Write `{replacement}` for {}", checked.quote(problem.span));
        proposals.add(Some(Proposal { title, edits, caution: None, is_spelling: true }));
    }
    proposals.add(checked.misquoted_string().map(|span| {
        let name = span.text(checked.sql);
        let text = format!("'{}'", name[1..name.len() - 1].replace("\"\"", "\"").replace('\'', "''"));
        let title = format!("Put {} in single quotes", checked.quote(span));
        Proposal { title, edits: vec![Edit { span, text }], ..Proposal::default() }
    }));
    let findings = checked.findings;
    proposals.foreign = match problem.cause {
        _ if findings.phase == Phase::Syntax || findings.is(&errors::NO_TYPE) => Some(Foreign::Likely),
        // `'{1}'::int4 list` reads here as a cast to `int4` with the alias `list`.
        Cause::Literal { node, .. } => checked
            .user(node)
            .filter(|&cast| checked.cast_at(cast).is_some())
            .map(|cast| Foreign::IfLonger(checked[cast].span)),
        // `LIST[1]` reads here as a subscript of the column `list`.
        _ if findings.is(&errors::NO_COLUMN) && names_constructor(problem) => Some(Foreign::IfLonger(problem.span)),
        _ => proposals.foreign,
    };
}

fn names_constructor(problem: &Problem) -> bool {
    matches!(problem.facts.first(), Some(Fact::Text(name)) if matches!(name.as_str(), "array" | "list" | "map"))
}

fn respell(error: &SyntaxError) -> Option<Proposal> {
    let title = match error.cause? {
        syntax::Cause::CurlyQuotes => "Replace the curly quotes with straight ones",
        syntax::Cause::Placeholders => "Write the placeholders as `$1`, `$2` and so on",
        syntax::Cause::Backticks => "Replace the backticks with double quotes",
        syntax::Cause::MissingAlias => "Give the subquery an alias",
    };
    let edits = error.edits.iter().map(|(span, text)| Edit { span: *span, text: text.clone() }).collect();
    Some(Proposal { title: title.into(), edits, caution: None, is_spelling: true })
}
