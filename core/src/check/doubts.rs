//! The rejections that could be overturned by what whycast has not seen: the contents of an unknown extension, and what
//! dynamic SQL or an undecided branch has done.

use super::Checker;
use crate::catalog::{Object, TypeId};
use crate::phrases::{
    Message, attachments, blocks, definitions, errors, extensions as phrases, forms, operator_classes,
};
use crate::prelude::*;
use crate::problem::{Cause, Fact, Problem, Result, Sort, facts};
use crate::syntax::ast::code::{Affected, Doubt, Effect, GAP, fits};

#[rustfmt::skip]
static UNRESOLVED: [&Message; 6] = [
    &errors::NO_FUNCTION, &errors::NO_OPERATOR, &forms::NO_PROCEDURE,
    &errors::AMBIGUOUS_FUNCTION, &errors::AMBIGUOUS_OPERATOR, &forms::AMBIGUOUS_PROCEDURE,
];

/// These have the code of a missing or a repeated name, but no definition bears on them.
#[rustfmt::skip]
static OF_THE_STATEMENT: [&Message; 7] = [
    &errors::MISSING_FROM, &errors::INVALID_FROM, &errors::NO_WINDOW, &errors::REPEATED_TARGET,
    &errors::DUPLICATE_COLUMN_NAME, &forms::NO_SETTING, &definitions::REPEATED_LABEL,
];

const DEPENDANTS: &[Affected] =
    &[Affected::Type, Affected::Column, Affected::Attachment, Affected::Function, Affected::Schema, Affected::Anything];

fn noun(affected: Affected) -> &'static str {
    match affected {
        Affected::Anything => "something",
        Affected::Type => "a table or type",
        Affected::Column => "a column",
        Affected::Label => "a label",
        Affected::Attachment => "an index, constraint, policy or trigger",
        Affected::Function => "a function",
        Affected::Conversion => "an operator or cast",
        Affected::Schema => "a schema",
        Affected::Extension => "an extension",
    }
}

impl Checker<'_> {
    /// What is not modelled in place of the rejection, if the server might accept.
    pub(super) fn doubted(&self, problem: &Problem) -> Option<Problem> {
        if problem.missing.as_ref().is_some_and(|missing| missing.sort == Sort::Attachment)
            && (self.catalog.has_unknown_attachments() || !self.system.policy().checks_attachments)
        {
            return Some(Problem::unsupported(&attachments::PERHAPS_DEFINED, problem.span, Vec::new()));
        }
        if problem.is_declined() {
            return None;
        }
        self.doubted_for_extension(problem).or_else(|| {
            let (doubt, is_missing) = self.doubts_about(problem).next()?;
            let message = if is_missing { &blocks::PERHAPS_DEFINED } else { &blocks::PERHAPS_DROPPED };
            let mut declined = Problem::unsupported(message, problem.span, facts![noun(doubt.affected)]);
            declined.missing.clone_from(&problem.missing);
            Some(declined)
        })
    }

    /// For a refusal that rests on a table's partitions or on how a column is filled. Dynamic SQL and extensions change
    /// those without a trace, and then the statement stands, unchecked.
    pub(super) fn refuse_unless_changed(&mut self, refusal: Problem) -> Result<()> {
        let catalog = &*self.catalog;
        if catalog.doubts().is_empty() && !catalog.has_unknown_attachments() && catalog.unknown_extension().is_none() {
            return Err(refusal);
        }
        self.not_checked(Problem::unsupported(&definitions::PERHAPS_CHANGED, refusal.span, Vec::new()));
        Ok(())
    }

    /// Whether a doubt has some of the name that the problem is about.
    pub(super) fn is_named_in_doubt(&self, problem: &Problem) -> bool {
        self.doubts_about(problem).any(|(doubt, _)| doubt.name != GAP)
    }

    /// Each with whether the problem is that something is missing, and not that something is there.
    fn doubts_about<'s>(&'s self, problem: &'s Problem) -> impl Iterator<Item = (&'s Doubt, bool)> {
        let doubts = self.catalog.doubts();
        let (is_missing, sorts) = if doubts.is_empty() { (true, &[][..]) } else { self.overturned_by(problem) };
        let is_about = move |pattern: &str| {
            let names =
                problem.facts.iter().filter_map(|fact| if let Fact::Text(text) = fact { Some(text) } else { None });
            let mut names = names.chain(problem.missing.iter().map(|missing| &missing.name)).peekable();
            names.peek().is_none()
                || names.any(|name| fits(pattern, name) || name.rsplit('.').any(|part| fits(pattern, part)))
        };
        let is_on = |table: &str| {
            self.relations.is_empty() || self.relations.iter().any(|&id| fits(table, &self.catalog.get(id).name))
        };
        let applies = move |doubt: &&Doubt| match doubt.affected {
            Affected::Anything => sorts.contains(&Affected::Anything),
            affected if !sorts.contains(&affected) => false,
            Affected::Attachment | Affected::Conversion => true,
            // What went may have been the dependant, whatever its name.
            _ if sorts == DEPENDANTS => doubt.effect != Effect::Adds,
            // A column that may or may not be there is listed.
            Affected::Column => {
                (!is_missing || doubt.effect == Effect::Adds) && is_about(&doubt.name) && is_on(&doubt.table)
            }
            _ => (doubt.effect != Effect::Drops) == is_missing && is_about(&doubt.name),
        };
        doubts.iter().filter(applies).map(move |doubt| (doubt, is_missing))
    }

    /// Whether the problem is that something is missing, and the sorts of object that would change that. Dynamic SQL of
    /// which nothing shows may do anything, but is not taken to add to the server's operators, casts and functions.
    fn overturned_by(&self, problem: &Problem) -> (bool, &'static [Affected]) {
        use Affected::*;
        let is_own_name = |node| {
            let name =
                self.analysis.nodes.get(node as usize).and_then(|node| node.resolution()).map_or("", |call| &call.name);
            self.catalog.routines_named(name).all(|id| !self.catalog.is_builtin_routine(id))
        };
        let is_operator = problem.is(&errors::NO_OPERATOR) || problem.is(&errors::AMBIGUOUS_OPERATOR);
        let is_label = matches!(problem.cause, Cause::Literal { to, .. } if self.holds_labels(to.id));
        match (problem.message.code, problem.cause) {
            _ if OF_THE_STATEMENT.iter().any(|message| problem.is(message)) => (true, &[]),
            _ if is_label || problem.is(&definitions::NO_LABEL) => (true, &[Label, Anything]),
            _ if problem.is(&errors::MORE_EXPRESSIONS) => (true, &[Column, Anything]),
            _ if problem.is(&errors::UNGROUPED) || problem.is(&definitions::NO_PRIMARY_KEY) => {
                (true, &[Attachment, Anything])
            }
            (_, Cause::Cast { .. } | Cause::NotComparable(_) | Cause::CommonType(_)) => (true, &[Conversion]),
            _ if is_operator => (true, &[Conversion]),
            ("42883", Cause::Call(node)) if !is_own_name(node.0) => (true, &[Function, Conversion]),
            ("42883", _) => (true, &[Function, Conversion, Anything]),
            ("42P01" | "42704", _) => (true, &[Type, Extension, Anything]),
            ("42703", _) => (true, &[Column, Anything]),
            ("3F000", _) => (true, &[Schema, Anything]),
            _ if problem.is(&definitions::LABEL_EXISTS) => (false, &[Label, Anything]),
            // An attachment goes with its column or its table, too.
            ("42710", _) if !problem.is(&definitions::TYPE_EXISTS) && !problem.is(&phrases::EXISTS) => {
                (false, DEPENDANTS)
            }
            ("42P07" | "42710", _) => (false, &[Type, Extension, Anything]),
            ("42701", _) => (false, &[Column, Anything]),
            ("42P06", _) => (false, &[Schema, Anything]),
            _ if problem.is(&definitions::CHANGED_RESULT) || problem.is(&definitions::CHANGED_PARAMETER) => {
                (false, &[Function, Anything])
            }
            _ if problem.is(&definitions::TWO_PRIMARY_KEYS) => (false, &[Attachment, Anything]),
            ("42723", _) => (false, &[Function, Conversion, Anything]),
            (code, _) if code == "2BP01" || problem.is(&attachments::TYPE_IN_USE) => (false, DEPENDANTS),
            _ => (true, &[]),
        }
    }

    fn holds_labels(&self, id: TypeId) -> bool {
        let catalog = &*self.catalog;
        catalog.is_enum(catalog.base(catalog.element(catalog.base(id)).unwrap_or(id)))
    }

    fn doubted_for_extension(&self, problem: &Problem) -> Option<Problem> {
        let unknown = self.catalog.unknown_extension()?;
        let type_at = |node: crate::tree::NodeId| self.analysis.nodes.get(node.0 as usize).map(|node| node.ty.id);
        let wanted = match problem.cause {
            _ if UNRESOLVED.iter().any(|message| problem.is(message)) => "an overload",
            _ if problem.is(&errors::COULD_NOT_CONVERT) || problem.is(&errors::NO_CONVERSION) => "a cast",
            Cause::Cast { node, to, .. } if type_at(node).is_none_or(|from| self.may_gain_cast(from, to.id)) => {
                "a cast"
            }
            Cause::NotComparable(_) => "an operator class",
            _ if problem.is(&definitions::NO_OPERATOR_CLASS) => "an operator class",
            _ if problem.is(&operator_classes::NO_CLASS) => "an operator class",
            _ if problem.is(&operator_classes::NO_METHOD) => "an access method",
            _ if problem.is(&definitions::FOREIGN_KEY_TYPE) => "an operator",
            _ => return None,
        };
        Some(Problem::unsupported(&phrases::PERHAPS_ADDED, problem.span, facts![wanted, unknown]))
    }

    /// No extension knows the script's own types, and a cast that is declared cannot be declared again.
    fn may_gain_cast(&self, from: TypeId, to: TypeId) -> bool {
        let catalog = &*self.catalog;
        let innermost = |id: TypeId| catalog.base(catalog.element(catalog.base(id)).unwrap_or(id));
        let is_public = |id: TypeId| catalog.is_builtin(id) || catalog.extension_of(&Object::Type(id)).is_some();
        is_public(innermost(from))
            && is_public(innermost(to))
            && catalog.cast(catalog.base(from), catalog.base(to)).is_none()
    }
}
