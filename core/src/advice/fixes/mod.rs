//! Edits that cure an error. The other files here propose; nothing is offered until it has been analysed.

mod calls;
mod collations;
mod edits;
mod foreign;
mod keys;
mod mismatches;
mod spelling;

use crate::answer::Phase;
use crate::explain::{Checked, Findings};
use crate::phrases::volatility;
use crate::pipeline::Engine;
use crate::prelude::*;
use crate::problem::Cause;
use crate::report::{Edit, Fix, apply_edits};
use crate::span::Span;
use foreign::Foreign;

pub(super) use edits::{cast_edits, imply_length, insertion};

const MOST_FIXES: usize = 3;
/// How many proposals are analysed for one error.
const MOST_TRIALS: usize = 6;
/// How many separate errors one fix may cure in turn.
const LONGEST_CHAIN: usize = 4;

/// An edit that has not been tried yet.
#[derive(Clone, Default)]
pub(crate) struct Proposal {
    title: String,
    edits: Vec<Edit>,
    caution: Option<String>,
    /// It mends how the text was written, so it holds even if the statement then has an unrelated error.
    is_spelling: bool,
}

/// A proposal that has been tried, and left an error.
struct Trial {
    proposal: Proposal,
    /// The statement as edited.
    text: String,
    findings: Findings,
}

/// What there is to try for a statement's error, best first.
#[derive(Default)]
pub(crate) struct Proposals {
    edits: Vec<Proposal>,
    foreign: Option<Foreign>,
    unchecked: usize,
}

impl Proposals {
    fn add(&mut self, proposal: Option<Proposal>) {
        let is_new = |proposal: &Proposal| self.edits.iter().all(|earlier| earlier.edits != proposal.edits);
        self.edits.extend(proposal.filter(|proposal| !proposal.edits.is_empty()).filter(is_new));
    }

    fn has(&self, count: usize) -> bool {
        self.edits.len() >= count
    }
}

pub(crate) fn propose(checked: &Checked) -> Proposals {
    let mut proposals = Proposals::default();
    let Some(problem) = checked.problem() else { return proposals };
    match problem.cause {
        Cause::Unsupported | Cause::Limit => return proposals,
        Cause::Call(id) => calls::propose(checked, id, &mut proposals),
        Cause::CommonType(id) => mismatches::for_common_type(checked, id, &mut proposals),
        Cause::Cast { node, to, context } => mismatches::for_cast(checked, node, to, context, &mut proposals),
        Cause::Literal { node, to } => mismatches::for_literal(checked, node, to, &mut proposals),
        Cause::Untyped(id) => mismatches::for_untyped(checked, id, &mut proposals),
        Cause::NotComparable(id) => mismatches::for_comparison(checked, id, &mut proposals),
        Cause::Collations(sources) => collations::propose(checked, sources, &mut proposals),
        Cause::At(id) => keys::propose(checked, problem, id, &mut proposals),
        Cause::Overflow => mismatches::for_overflow(checked, &mut proposals),
        Cause::Other | Cause::Syntax | Cause::Replace(_) => {}
    }
    spelling::propose(checked, problem, &mut proposals);
    proposals.unchecked = checked.findings.unchecked();
    proposals
}

/// The proposals that turn out to work, for the statement at `span`.
pub(crate) fn verify(engine: &mut Engine, sql: &str, span: Span, proposals: Proposals) -> Vec<Fix> {
    let mut fixes = Vec::new();
    let mut unfinished = None;
    for proposal in proposals.edits.into_iter().take(MOST_TRIALS) {
        let text = apply_edits(sql, span, &proposal.edits);
        let (findings, columns) = engine.rehearse(&text);
        let is_undecided = findings.analysis.not_checked.iter().any(|part| part.is(&volatility::UNDECIDED));
        if is_undecided || imply_length(span, &proposal.edits, &findings.analysis) {
            continue;
        }
        let unvalidated = findings.unchecked() > proposals.unchecked;
        if findings.analysis.problem.is_some() && proposal.is_spelling && is_past_spelling(&findings) {
            let alone = offer(proposal.clone(), columns, false);
            fixes.push(
                chain(engine, sql, span, Trial { proposal, text, findings }, proposals.unchecked).unwrap_or(alone),
            );
        } else if findings.analysis.problem.is_none() {
            // Text that whycast cannot validate would let every type pass, so only the likeliest is offered.
            if !unvalidated || fixes.is_empty() {
                fixes.push(offer(proposal, columns, unvalidated));
            }
        } else if unfinished.is_none() && moves_on(&findings, span, &proposal.edits) {
            unfinished = Some(Trial { proposal, text, findings });
        }
        if fixes.len() == MOST_FIXES {
            break;
        }
    }
    if fixes.is_empty() {
        fixes.extend(unfinished.and_then(|trial| chain(engine, sql, span, trial, proposals.unchecked)));
    }
    if let Some(foreign) = proposals.foreign.filter(|_| fixes.is_empty()) {
        fixes = foreign::switches(engine, sql, span, foreign);
    }
    fixes
}

fn offer(proposal: Proposal, columns: Vec<String>, unvalidated: bool) -> Fix {
    const DOUBT: &str = "whycast does not check whether the quoted text is valid for the type that it then takes.";
    let caution = match proposal.caution {
        Some(caution) if unvalidated => Some(format!("{caution} {DOUBT}")),
        caution => caution.or_else(|| unvalidated.then(|| DOUBT.into())),
    };
    Fix { title: proposal.title, edits: proposal.edits, columns, caution, dialect: None }
}

/// Whether the text now reads.
fn is_past_spelling(findings: &Findings) -> bool {
    findings.syntax_error.is_none() && findings.analysis.problem.as_ref().is_none_or(|it| it.cause != Cause::Syntax)
}

/// Whether the error that remains after `edits` lies wholly after them, and so is another one.
fn moves_on(findings: &Findings, span: Span, edits: &[Edit]) -> bool {
    let Some((problem, last)) = findings.analysis.problem.as_ref().zip(edits.last()) else { return false };
    findings.phase == Phase::Analysis && problem.span.start >= edited_position(span, edits, last.span.end)
}

/// Where a position at or after all the edits lies in the edited statement.
fn edited_position(span: Span, edits: &[Edit], position: u32) -> u32 {
    let (added, removed) = edits.iter().fold((0, 0), |(added, removed), edit| {
        (added + edit.text.len() as u32, removed + (edit.span.end - edit.span.start))
    });
    position - span.start + added - removed
}

/// Extends a proposal that cures one error with the likeliest cure for each of those that follow.
/// `unchecked` counts the literals that the statement as written left unvalidated.
fn chain(engine: &mut Engine, sql: &str, span: Span, trial: Trial, unchecked: usize) -> Option<Fix> {
    let Trial { mut proposal, mut text, mut findings } = trial;
    for _ in 1..LONGEST_CHAIN {
        // The types of a rehearsed definition are gone with its catalog, so only a mere replacement can follow.
        let is_replacement = findings.analysis.problem.as_ref().is_some_and(|it| matches!(it.cause, Cause::Replace(_)));
        if !moves_on(&findings, span, &proposal.edits) || findings.is_definition && !is_replacement {
            return None;
        }
        let checked = Checked::new(engine.wording(&text), Span::new(0, text.len() as u32), &findings);
        let next = propose(&checked).edits.into_iter().next()?;
        let end = proposal.edits.last()?.span.end;
        let edited_end = edited_position(span, &proposal.edits, end);
        for edit in next.edits {
            let original = |position: u32| Some(position.checked_sub(edited_end)? + end);
            proposal.edits.push(Edit { span: Span::new(original(edit.span.start)?, original(edit.span.end)?), ..edit });
        }
        let (first, rest) = next.title.split_at_checked(1)?;
        proposal.title = format!("{}, and {}{rest}", proposal.title, first.to_ascii_lowercase());
        proposal.caution = proposal.caution.or(next.caution);

        text = apply_edits(sql, span, &proposal.edits);
        let columns;
        (findings, columns) = engine.rehearse(&text);
        if findings.analysis.problem.is_none() {
            return Some(offer(proposal, columns, findings.unchecked() > unchecked));
        }
    }
    None
}
