//! Why a statement fails, in a few sentences: what clashed, and where the offending type came from.

use super::effects::shown;
use super::ranking::NO_CAST;
use super::reasons::step_facts;
use super::{Checked, listed, topics};
use crate::catalog::{CastContext, CastMethod, Category, Type, TypeId, TypeKind};
use crate::datum::number::numeric;
use crate::phrases::{Rule, errors, rules};
use crate::prelude::*;
use crate::problem::{Cause, facts};
use crate::span::Span;
use crate::syntax;
use crate::tree::{CallForm, Candidate, Construct, NodeId, NodeKind, Reason, Resolution};

/// Sentences, each with the topic that it belongs to.
type Diagnosis = Vec<(&'static Rule, String)>;

impl Checked<'_> {
    /// The node at which the statement's problem is explained.
    pub(super) fn culprit(&self) -> Option<NodeId> {
        let cause = self.problem()?.cause;
        self.blamed(cause).or(self.findings.failed_at).or_else(|| self.ids().find(|&id| self[id].failed))
    }

    /// The node that the cause points at.
    pub(super) fn blamed(&self, cause: Cause) -> Option<NodeId> {
        match cause {
            Cause::Call(id) | Cause::CommonType(id) | Cause::Untyped(id) | Cause::NotComparable(id) | Cause::At(id) => {
                Some(id)
            }
            Cause::Collations([_, (second, _)]) => Some(second),
            Cause::Cast { node, .. } | Cause::Literal { node, .. } => {
                self.parent(node).filter(|&parent| self.cast_at(parent).is_some()).or(Some(node))
            }
            _ => None,
        }
    }

    pub(super) fn diagnosis(&self) -> Diagnosis {
        let mut said = Diagnosis::new();
        let Some(problem) = self.problem() else { return said };
        match problem.cause {
            Cause::Call(id) => self.failed_call(id, &mut said),
            Cause::CommonType(id) => self.clash(id, &mut said),
            Cause::Cast { node, to, context } => self.missing_cast(node, to, context, &mut said),
            Cause::Literal { node, to } => self.bad_literal(node, to, &mut said),
            Cause::Untyped(id) => said.push((&topics::ADOPTION, self.untyped(id))),
            Cause::NotComparable(id) => {
                let (subject, ty) = (self.quoted(id), self.ty(self[id].ty));
                let text = format!(
                    "{subject} is {ty}, which has no operator to compare its values, so they cannot be sorted or grouped."
                );
                said.push((&topics::OPERATOR, text));
            }
            _ => said.extend(self.overflow().map(|text| (&topics::OPERATOR, text))),
        }
        said.extend(problem.hints.iter().map(|(rule, facts)| (*rule, self.sentence(rule.sentence, facts))));
        said.extend(self.misspelling().map(|text| (&topics::LITERAL, text.into())));
        said
    }

    fn misspelling(&self) -> Option<&'static str> {
        if self.misquoted_string().is_some() {
            return Some("Double quotes enclose a name. A string takes single quotes.");
        }
        Some(match self.findings.syntax_error.as_ref()?.cause? {
            syntax::Cause::CurlyQuotes => {
                "These quotes are curly, as word processors and web pages make them. SQL has only straight ones."
            }
            syntax::Cause::Placeholders => {
                "This is a driver's placeholder. The server sees it as `$1`, `$2` and so on."
            }
            syntax::Cause::Backticks => "Backticks quote a name in MySQL. Here a name takes double quotes.",
            syntax::Cause::MissingAlias => {
                "This version needs a name for each subquery in FROM, even if nothing uses it."
            }
        })
    }

    /// A missing column that is written in double quotes, and so may have been meant as a string.
    pub fn misquoted_string(&self) -> Option<Span> {
        let span = self.problem().filter(|_| self.is(&errors::NO_COLUMN))?.span;
        span.text(self.sql).strip_prefix('"')?.strip_suffix('"').map(|_| span)
    }

    fn failed_call(&self, id: NodeId, said: &mut Diagnosis) {
        let Some(resolution) = self[id].resolution() else { return };
        let topic = if resolution.form == CallForm::Function { &topics::FUNCTION } else { &topics::OPERATOR };
        let mut say = |text: Option<String>| said.extend(text.map(|text| (topic, text)));
        say(self.keyword_spelling(id, resolution));
        let untyped = (0..resolution.arguments.len()).filter(|&at| resolution.arguments[at].is_unknown());
        let untyped: Vec<String> = untyped.filter_map(|at| Some(self.quoted(self.operand(id, at)?))).take(4).collect();
        let has = if untyped.len() == 1 { "has" } else { "have" };
        let lacks_type = format!("{} {has} no type yet", listed(&untyped));
        say(self.procedure_hint(resolution));
        if resolution.chosen.is_some() {
            return;
        }
        let tied = self.nearest(resolution, &|candidate| candidate.removed.is_none());
        if !tied.is_empty() {
            let takes_array = tied[0].parameters(self.catalog).contains(&TypeId::ANYARRAY);
            let remedy = match takes_array {
                true => "Nothing says that it is an array: a cast or an ARRAY constructor would.",
                false => "A cast chooses one.",
            };
            let tied = self.named(&tied);
            return say(Some(match untyped.is_empty() {
                true => format!("{tied} fit equally well, and no rule prefers one. Cast an argument to choose."),
                false => format!("{lacks_type}, so {tied} fit equally well. {remedy}"),
            }));
        }
        let misses = self.near_misses(resolution);
        let Some(nearest) = misses.first() else { return say(Some(self.no_overload(resolution))) };
        let Some((at, argument, parameter)) = self.blocked(resolution, nearest) else { return };
        let Some(operand) = self.operand(id, at) else { return };
        say(Some(self.nearest_miss(resolution, nearest, misses.len(), operand)));
        if let Some((inner, _)) = self.misgrouped(id).filter(|_| at == 0) {
            let outer = &resolution.name;
            say(Some(format!(
                "`{inner}` and `{outer}` share one precedence level and group to the left, so `{outer}` is applied to the result of `{inner}`."
            )));
        } else if self.gap(argument, parameter) < NO_CAST && !parameter.is_polymorphic() {
            say(self.contrast(operand, Type::of(parameter)));
        }
        for at in 0..resolution.arguments.len().min(4) {
            say(self.operand(id, at).and_then(|operand| self.origin(operand)));
        }
    }

    /// For `a || b ->> c`, where `a || (b ->> c)` may be meant: the inner operator, and what parentheses would enclose.
    pub fn misgrouped(&self, id: NodeId) -> Option<(&str, Span)> {
        let symbolic = |id: NodeId| {
            let name = &self[id].resolution().filter(|call| call.form == CallForm::Infix)?.name;
            // Arithmetic, comparisons and LIKE each have a level of their own.
            let has_own_level =
                ["+", "-", "*", "/", "%", "^", "=", "<>", "<", "<=", ">", ">="].contains(&name.as_str());
            (!has_own_level && !name.contains("~~")).then_some(name.as_str())
        };
        let left = self.operand(id, 0)?;
        let inner = symbolic(left).filter(|&inner| symbolic(id).is_some_and(|outer| outer != inner))?;
        let span = self[self.operand(left, 1)?].span.to(self[self.operand(id, 1)?].span);
        let text = span.text(self.sql);
        (text.matches('(').count() == text.matches(')').count()).then_some((inner, span))
    }

    fn no_overload(&self, resolution: &Resolution) -> String {
        let what = if resolution.form == CallForm::Function { "function" } else { "operator" };
        let all = self.nearest(resolution, &|_| true);
        match all.first() {
            None => format!("No {what} is named `{}`, whatever the types.", resolution.name),
            Some(nearest) if nearest.fell_to(&rules::ARGUMENT_NAMES) => {
                format!("The names of the arguments fit no overload. There is {}.", self.named(&all))
            }
            Some(_) => format!("No overload takes this number of arguments. There is {}.", self.named(&all)),
        }
    }

    fn nearest_miss(&self, resolution: &Resolution, nearest: &Candidate, rivals: usize, operand: NodeId) -> String {
        let Some((at, argument, parameter)) = self.blocked(resolution, nearest) else { return String::new() };
        let lead = match (rivals, resolution.candidates.len()) {
            (_, 1) => "The only overload is",
            (1, _) => "The only overload with this number of arguments is",
            _ => "The nearest overload is",
        };
        let (signature, subject, ty) = (self.signature(nearest.routine), self.quoted(operand), self.ty(argument));
        let rule = nearest.removed.map_or(&rules::REACHABLE, |removal| removal.rule);
        if rule == &rules::POLYMORPHIC_FIT {
            let others = resolution.arguments.iter().enumerate().filter(|&(other, ty)| other != at && !ty.is_unknown());
            let other = others.map(|(_, &ty)| ty).next().filter(|other| other.id != argument.id);
            let beside = other.map_or(String::new(), |other| format!(" beside {}", self.ty(other)));
            let demand = match parameter.is_compatible_family() {
                true => "must have a common type",
                false => "must agree on exactly one type, with no implicit cast even where one exists",
            };
            return format!("{lead} `{signature}`. Its polymorphic arguments {demand}, and {subject} is {ty}{beside}.");
        }
        if rule != &rules::REACHABLE && !rule.removes.is_empty() {
            return format!(
                "{lead} `{signature}`. {}",
                self.sentence(rule.removes, &facts![at + 1, argument, parameter])
            );
        }
        let obstacle = self.obstacle(argument, parameter);
        if parameter.is_polymorphic() {
            return format!("{lead} `{signature}`, but {subject} is {ty}. {obstacle}");
        }
        format!(
            "{lead} `{signature}`, but {subject} is {ty}, which does not become {} implicitly. {obstacle}",
            self.ty(parameter)
        )
    }

    /// Answers the likely objection: "but the value would fit", or "but a literal works there".
    fn contrast(&self, operand: NodeId, wanted: Type) -> Option<String> {
        let (from, to) = (self.category(self[operand].ty), self.category(wanted));
        let is_integer = |ty| matches!(self.base(ty), TypeId::INT2 | TypeId::INT4 | TypeId::INT8);
        if is_integer(self[operand].ty) && is_integer(wanted) {
            return Some(
                "Casts go by type and never by value, so narrowing is not implicit however small the number.".into(),
            );
        }
        (from == Category::STRING && to != Category::STRING && self[operand].common.is_none()).then(|| {
            format!(
                "A quoted literal would be read as {}, but {} already has a type.",
                self.ty(wanted),
                self.quoted(operand)
            )
        })
    }

    /// Where an expression's type came from, if it rests on a declaration or on a guess about something untyped.
    fn origin(&self, id: NodeId) -> Option<String> {
        let (subject, ty) = (self.quoted(id), self.ty(self[id].ty));
        if let NodeKind::Parameter(number) = self[id].kind {
            let parameter = self.parameter(number).filter(|_| !self[id].ty.is_unknown())?;
            return Some(match parameter.decided_by {
                None => format!("{subject} is {ty} because PREPARE, or the driver, declared it so."),
                Some(cast) => format!(
                    "{subject} became {ty} at its first use, in {}.",
                    self.quoted(self.user(cast).unwrap_or(cast))
                ),
            });
        }
        if let Some(common) = self[id].common.as_ref().filter(|_| self.fell_back(id)) {
            let keyword = common.construct.keyword();
            return Some(format!(
                "Every input of this {keyword} is untyped, so it became {ty} on its own, without looking at what it is used for."
            ));
        }
        if let Some(default) = self.default_type_of_form(id) {
            return Some(default);
        }
        let guessed = self.guessed_operand(id)?;
        let other = self.ty(self[self.parent(guessed)?].ty);
        Some(format!(
            "{subject} is {ty} because the untyped {} was assumed to be {other}, like the other operand. Parentheses do not \
             change that, but a cast does.",
            self.quoted(guessed)
        ))
    }

    /// Whether a construct is text only because all its inputs are untyped.
    pub fn fell_back(&self, id: NodeId) -> bool {
        self[id].common.iter().flat_map(|common| &common.notes).any(|note| note.rule == &rules::COMMON_TEXT)
    }

    /// The untyped operand of an operator that was given the type of the other.
    pub fn guessed_operand(&self, id: NodeId) -> Option<NodeId> {
        let resolution = self[id].resolution().filter(|_| self[id].ty.id != TypeId::BOOL)?;
        resolution.candidates.iter().find(|candidate| candidate.fell_to(&rules::UNKNOWN_AS_OTHER))?;
        let operand = self.operand(id, resolution.arguments.iter().position(|argument| argument.is_unknown())?)?;
        (self.category(self[id].ty) != Category::STRING).then_some(operand)
    }

    fn clash(&self, id: NodeId, said: &mut Diagnosis) {
        let Some(common) = &self[id].common else { return };
        let keyword = common.construct.keyword();
        let mut say = |text: String| said.push((&topics::COMMON_TYPE, text));
        match (common.result, common.steps.last()) {
            (None, Some(step)) => {
                let first = common.steps.iter().find(|earlier| earlier.after == step.before).unwrap_or(step);
                let (left, right) = (self.quote(first.input), self.quote(step.input));
                let rule = self.sentence(step.rule.sentence, &step_facts(step));
                let (held, met) = (self.full_ty(step.before), self.full_ty(step.ty));
                say(format!(
                    "The inputs of {keyword} must share one type, but {left} is {held} and {right} is {met}. {rule}"
                ));
            }
            (Some(result), _) => {
                let is_stuck = |ty| self.cast(ty, result).is_none_or(|(context, _)| context != CastContext::Implicit);
                if let Some(step) = common.steps.iter().find(|step| !step.ty.is_unknown() && is_stuck(step.ty)) {
                    let (subject, ty, obstacle) =
                        (self.quote(step.input), self.ty(step.ty), self.obstacle(step.ty, result.id));
                    say(format!(
                        "{keyword} settles on {}, but {subject} is {ty} and does not become that. {obstacle}",
                        self.ty(result)
                    ));
                }
            }
            (None, None) => {}
        }
        if common.construct == Construct::Case {
            say("The type is fixed before any row is read, so it does not matter which branch would be taken.".into());
        }
        for input in self.inputs(id).into_iter().take(8).map(|input| self.analysis.written(input)) {
            if matches!(self[input].kind, NodeKind::Merged) && self.fell_back(input) {
                let ty = self.ty(self[input].ty);
                say(format!(
                    "{keyword} is typed two branches at a time, so the untyped branches before it had already become {ty}."
                ));
            } else if let Some(origin) = self.origin(input) {
                say(origin);
            }
        }
    }

    fn missing_cast(&self, id: NodeId, to: Type, context: CastContext, said: &mut Diagnosis) {
        let (subject, from, wanted) = (self.quoted(id), self.ty(self[id].ty), self.ty(to));
        let text = match context {
            CastContext::Explicit => format!("{subject} is {from}, and no cast leads from there to {wanted}."),
            _ => format!("{subject} is {from}, where {wanted} is needed. {}", self.obstacle(self[id].ty, to.id)),
        };
        said.push((&topics::CAST, text));
        let id = self.analysis.written(id);
        let contrast = self.contrast(id, to).filter(|_| context != CastContext::Explicit);
        said.extend(contrast.into_iter().chain(self.origin(id)).map(|text| (&topics::ADOPTION, text)));
    }

    fn bad_literal(&self, id: NodeId, to: Type, said: &mut Diagnosis) {
        let (subject, ty) = (self.quoted(id), self.ty(to));
        let adoption = self.parent(id).and_then(|parent| Some((parent, self.cast_at(parent)?.0)));
        let call = self.user(id).and_then(|user| self[user].resolution());
        let like_other = call.is_some_and(|call| call.candidates.iter().any(|it| it.fell_to(&rules::UNKNOWN_AS_OTHER)));
        let text = match adoption.filter(|(_, cast)| cast.method == CastMethod::Adopt) {
            Some((_, cast)) if like_other && cast.reason != Reason::Written => {
                format!("{subject} has no type of its own, so it takes {ty} from the operand beside it.")
            }
            Some((_, cast)) if cast.reason == Reason::Written => {
                format!("{subject} has no type of its own, so the cast reads it as {ty}.")
            }
            Some((at, cast)) => {
                format!("{subject} has no type of its own, so it takes {ty}, {}.", self.demand(at, cast))
            }
            None => format!("{subject} has no type of its own, and takes {ty} from its context."),
        };
        said.push((&topics::ADOPTION, format!("{text} Its text must then be a valid {ty}, and is not.")));
        if let TypeKind::Enum { labels } = self.catalog.kind(self.base(to)) {
            let mut named: Vec<String> = labels.iter().take(8).map(|label| shown(label)).collect();
            named.extend((labels.len() > 8).then(|| format!("{} more", labels.len() - 8)));
            said.extend(
                (!labels.is_empty()).then(|| (&topics::LITERAL, format!("Its labels are {}.", listed(&named)))),
            );
        }
        let is_number = self.untyped_text(id).is_some_and(numeric::is_plain);
        if is_number
            && self.category(to) == Category::NUMERIC
            && !matches!(to.id, TypeId::NUMERIC | TypeId::FLOAT4 | TypeId::FLOAT8)
        {
            said.push((
                &topics::LITERAL,
                format!(
                    "Without the quotes, a number has a type of its own from the start: {} for a decimal.",
                    self.ty(TypeId::NUMERIC)
                ),
            ));
        }
    }

    fn untyped(&self, id: NodeId) -> String {
        let subject = self.quoted(id);
        if self.is(&errors::INCONSISTENT_PARAMETER) {
            return format!(
                "{subject} has one type in the whole statement, and its uses ask for different ones. Cast its first use."
            );
        }
        if matches!(self[id].kind, NodeKind::Array { .. } | NodeKind::List | NodeKind::Map) {
            return "A constructor is typed from its elements alone, and this has none. Cast it, or write `'{}'`, which stays \
                    untyped and takes the type that its context asks for."
                .into();
        }
        if self.is(&errors::UNKNOWN_POLYMORPHIC) || self.is(&errors::UNKNOWN_POLYMORPHIC_AT) {
            return format!(
                "A polymorphic parameter takes its type from the caller, and {subject} has none to give. A cast, or a value that has a \
                 type of its own, supplies one."
            );
        }
        let takes_any = |resolution: &Resolution| {
            resolution.winner().is_some_and(|winner| winner.parameters(self.catalog).contains(&TypeId::ANY))
        };
        let place = match self.user(id) {
            Some(user) if self[user].resolution().is_some_and(takes_any) => {
                format!("`{}` accepts any type, so it offers none to {subject}", self.label(user))
            }
            Some(user) => format!("{} gives no clue to the type of {subject}", self.label(user)),
            None => format!("Nothing asks for a type for {subject}"),
        };
        let decided = match self[id].kind {
            NodeKind::Parameter(number) => self.parameter(number).filter(|parameter| !parameter.ty.is_unknown()),
            _ => None,
        };
        match decided {
            Some(parameter) => format!(
                "Parameters are typed from left to right, and {place}. The use that makes it {} comes too late: put that one \
                 first, or cast this one.",
                self.ty(parameter.ty)
            ),
            None => format!("{place}. It needs a cast of its own."),
        }
    }

    /// The arithmetic whose result does not fit its type, if that is the problem.
    pub fn overflowing_call(&self) -> Option<NodeId> {
        let id = self.findings.failed_at.filter(|&id| self[id].resolution().is_some())?;
        let is_integer = matches!(self[id].ty.id, TypeId::INT2 | TypeId::INT4 | TypeId::INT8);
        (self.problem()?.cause == Cause::Overflow && is_integer).then_some(id)
    }

    fn overflow(&self) -> Option<String> {
        let id = self.overflowing_call()?;
        let (subject, ty) = (self.quoted(id), self.ty(self[id].ty));
        Some(format!(
            "{subject} is computed as {ty}, which the types of its operands decide. It does not widen when the result is too large."
        ))
    }
}
