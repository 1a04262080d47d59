//! What operators and functions share: choosing the overload, then converting the arguments to it.

use alloc::borrow::Cow;

use super::functions::check_clauses;
use crate::catalog::{
    CastContext, CastMethod, Category, Field, Modifier, Namespace, Object, Routine, RoutineId, RoutineKind, Type,
    TypeId,
};
use crate::check::{Checker, qualified};
use crate::phrases::{errors, extensions, forms, rules};
use crate::prelude::*;
use crate::problem::{Cause, Problem, Result, facts, problem};
use crate::resolve::candidates::{self, Notation};
use crate::resolve::overloads::{self, Narrowing};
use crate::resolve::{casts, polymorphism};
use crate::span::Span;
use crate::syntax::ast;
use crate::tree::{CallForm, Comparison, Node, NodeId, NodeKind, Note, Reason, Resolution};

/// A call whose arguments have been checked.
pub struct CallSite<'a> {
    pub span: Span,
    pub name: &'a ast::Name,
    pub form: CallForm,
    /// A system may replace these with converted ones, or change their number.
    pub arguments: Vec<NodeId>,
    /// The names of the last arguments.
    pub names: Vec<&'a str>,
    /// The call as written, if it is a function call.
    pub syntax: Option<&'a ast::Call>,
    /// The construct that applies the operator, if it is not applied directly.
    pub comparison: Option<Comparison>,
    /// For ANY and ALL over an array: the element type, which stands in for the second argument's.
    pub element: Option<Type>,
    /// It is the call of a CALL statement, which needs a procedure.
    pub is_call_statement: bool,
}

pub enum Outcome {
    Call(Box<Resolved>),
    /// The call turned out to be something else, such as a cast, and this node stands for it.
    Node(NodeId),
}

pub struct Resolved {
    pub resolution: Resolution,
    /// The type to which each argument is cast implicitly. `None`, or no entry, leaves it as it is.
    pub targets: Vec<Option<Type>>,
    pub result: Type,
    pub notes: Vec<Note>,
}

impl<'a> CallSite<'a> {
    pub fn new(name: &'a ast::Name, form: CallForm, arguments: Vec<NodeId>, span: Span) -> CallSite<'a> {
        CallSite {
            span,
            name,
            form,
            arguments,
            names: Vec::new(),
            syntax: None,
            comparison: None,
            element: None,
            is_call_statement: false,
        }
    }

    fn marks_variadic(&self) -> bool {
        self.syntax.is_some_and(|call| call.variadic)
    }
}

impl Checker<'_> {
    /// Resolves a call that has no clauses of its own, and adds it to the tree.
    pub fn call(&mut self, mut site: CallSite) -> Result<NodeId> {
        match self.system.resolve_call(self, &mut site)? {
            Outcome::Node(node) => Ok(node),
            Outcome::Call(resolved) => {
                let node = self.call_node(site, *resolved)?;
                self.add_call(node)
            }
        }
    }

    /// Converts the arguments, and makes the node without adding it.
    pub(in crate::check) fn call_node(&mut self, site: CallSite, resolved: Resolved) -> Result<Node> {
        let kind = |resolution| match site.comparison {
            Some(comparison) => NodeKind::Compare(comparison, Box::new(resolution)),
            None => NodeKind::Call(Box::new(resolution)),
        };
        let mut node = Node {
            notes: resolved.notes,
            ..Node::new(site.span, resolved.result, kind(resolved.resolution), site.arguments)
        };
        for (position, target) in resolved.targets.into_iter().enumerate() {
            let Some(to) = target else { continue };
            let is_array = position == 1 && site.element.is_some();
            match self.convert_argument(node.children[position], to, position, is_array, site.name) {
                Ok(converted) => node.children[position] = converted,
                Err(problem) => {
                    node.children[position] = self.with_failed_cast(node.children[position]);
                    self.add_failed(node);
                    return Err(problem);
                }
            }
        }
        Ok(node)
    }

    fn convert_argument(
        &mut self,
        node: NodeId,
        mut to: Type,
        position: usize,
        is_array: bool,
        name: &ast::Name,
    ) -> Result<NodeId> {
        let (span, context) = (self.span(node), CastContext::Implicit);
        if is_array {
            to.id = self.catalog.array_of(to.id).ok_or_else(|| problem!(errors::NO_ARRAY_TYPE, span, to))?;
        }
        self.convert(node, to, context, Reason::Argument(position))?.ok_or_else(|| {
            problem!(errors::ARGUMENT_NOT_CONVERTED, span, self.ty(node), to, &name.name).because(Cause::Cast {
                node,
                to,
                context,
            })
        })
    }

    /// Adds a call, if the clause allows what it returns.
    pub(super) fn add_call(&mut self, node: Node) -> Result<NodeId> {
        let returns_set =
            node.resolution().and_then(Resolution::routine).is_some_and(|id| self.catalog.routine(id).returns_set);
        let node = self.add(node)?;
        if returns_set {
            let clause = self.level().clause;
            if !clause.sets {
                return Err(problem!(errors::MISPLACED_SET, self.span(node), clause.name));
            }
            self.level().last_set_call = Some(node);
        }
        Ok(node)
    }

    pub fn argument_types(&self, site: &CallSite) -> Vec<Type> {
        let mut types: Vec<Type> = site.arguments.iter().map(|&argument| self.ty(argument)).collect();
        if let (Some(element), [_, right]) = (site.element, &mut types[..]) {
            *right = element;
        }
        types
    }

    /// Starts a resolution with the overloads that have the right name, form and number of arguments.
    pub fn gather(&self, site: &CallSite) -> Result<Narrowing<'_>> {
        self.require_modelled_name(Namespace::Routines, site.name)?;
        let notation = Notation {
            qualifier: self.qualifier(site.name)?,
            names: &site.names,
            variadic: site.marks_variadic(),
            passes_outputs: site.is_call_statement,
        };
        let mut narrowing = Narrowing::new(self.resolver(), &site.name.name, site.form, self.argument_types(site));
        candidates::gather(&mut narrowing, notation);
        Ok(narrowing)
    }

    /// PostgreSQL's procedure (manual, 10.2 and 10.3).
    pub fn standard_call(&mut self, site: &mut CallSite) -> Result<Outcome> {
        let mut narrowing = self.gather(site)?;
        if !overloads::exact_match(&mut narrowing) {
            if let Some(to) = self.cast_in_disguise(site) {
                if site.is_call_statement {
                    return Err(self.wrong_kind(site, &narrowing.resolution.arguments));
                }
                let cast = self.cast_as_written(site.arguments[0], Type::of(to), site.span)?;
                self.note(cast, &rules::FUNCTION_STYLE_CAST, facts![to]);
                return Ok(Outcome::Node(cast));
            }
            overloads::reachable(&mut narrowing);
            // A type that is not modelled may have casts and a category that would change the choice.
            for &parameter in narrowing.survivors().flatten().filter(|&&id| !self.catalog.is_builtin(id)) {
                self.require_modelled(parameter, site.span)?;
            }
            self.system.best_match(&mut narrowing);
        }
        let resolution = narrowing.finish();
        if resolution.chosen.is_some() {
            return self.bind_call(site, resolution).map(|resolved| Outcome::Call(Box::new(resolved)));
        }
        if resolution.candidates.iter().all(|candidate| candidate.removed.is_some())
            && let Some(row) =
                self.lone_plain_argument(site).filter(|_| site.name.schema.is_none() && !site.is_call_statement)
            && let Some(field) = self.field_named(row, &site.name.name, site.span)?
        {
            self.note(field, &rules::FIELD_AS_FUNCTION, Vec::new());
            return Ok(Outcome::Node(field));
        }
        Err(self.unresolved(site, resolution))
    }

    fn lone_plain_argument(&self, site: &CallSite) -> Option<NodeId> {
        let plain =
            self.system.policy().functional_notation && site.form == CallForm::Function && site.names.is_empty();
        if let ([argument], true) = (&site.arguments[..], plain) { Some(*argument) } else { None }
    }

    /// `type(x)` is a cast if x is an untyped literal, or if the cast runs no function of its own.
    fn cast_in_disguise(&self, site: &CallSite) -> Option<TypeId> {
        let argument = self.lone_plain_argument(site)?;
        let to = self.catalog.find_type(self.qualifier(site.name).ok()?, &site.name.name)?;
        let from = self.ty(argument).id;
        if self.catalog.is_composite(to) && self.catalog.base(to) == to {
            return None;
        }
        let is_literal = from == TypeId::UNKNOWN && matches!(self.analysis[argument].kind, NodeKind::Literal(_));
        let prints_row = (from == TypeId::RECORD || self.catalog.is_composite(from))
            && self.catalog.category(to) == Category::STRING;
        let method = self.system.find_cast(self.catalog, Type::of(from), Type::of(to), CastContext::Explicit);
        let is_free = method == Some(CastMethod::Binary) && !casts::is_record_view(self.catalog, from, to);
        (is_literal || is_free || (method == Some(CastMethod::Text) && !prints_row)).then_some(to)
    }

    /// Makes the chosen overload's polymorphic types concrete.
    pub fn bind_call(&mut self, site: &CallSite, mut resolution: Resolution) -> Result<Resolved> {
        match self.concrete_signature(site, &mut resolution) {
            Ok((targets, outputs, result)) => {
                let is_row = outputs.len() > usize::from(!site.is_call_statement);
                let result = if is_row { self.system.row_type(self.catalog, outputs) } else { Type::of(result) };
                let mut notes = self.notation_notes(site, &resolution);
                notes.extend(self.extension_notes(&resolution).into_iter().flatten());
                Ok(Resolved { notes, resolution, targets, result })
            }
            Err(problem) => Err(self.failed_call(site, resolution, problem)),
        }
    }

    /// The types of the arguments, the OUT parameters and the result.
    fn concrete_signature(
        &self,
        site: &CallSite,
        resolution: &mut Resolution,
    ) -> Result<(Vec<Option<Type>>, Vec<Field>, TypeId)> {
        let catalog = &*self.catalog;
        let Some(winner) = resolution.winner() else {
            return Err(problem!(errors::NO_FUNCTION, site.span, qualified(site.name)));
        };
        let routine = self.as_called(site, winner.routine);
        if (routine.kind == RoutineKind::Procedure) != site.is_call_statement {
            return Err(self.wrong_kind(site, &resolution.arguments));
        }
        if let Some(call) = site.syntax {
            check_clauses(call, routine.kind, site.span)?;
        }
        if routine.result == TypeId::INTERNAL {
            return Err(problem!(errors::RETURNS_INTERNAL, site.span));
        }
        let (mut actual, mut declared) = (resolution.arguments.clone(), winner.parameters(catalog).to_vec());
        // Defaults take part in binding, with the types of their expressions.
        if let Some(shape) = &winner.shape {
            let first_default = routine.parameters.len() - routine.details.defaults.len();
            for (position, &default) in
                (first_default..).zip(&*routine.details.defaults).filter(|(at, _)| !shape.positions.contains(at))
            {
                actual.push(Type::of(default));
                declared.push(routine.parameters[position]);
            }
        }
        let spread = winner.shape.as_ref().is_some_and(|shape| shape.spread);
        let spans: Vec<Span> = site.arguments.iter().map(|&argument| self.span(argument)).collect();
        let refuse = |conflict: polymorphism::Conflict| {
            let problem = Problem::new(conflict.message, site.span, conflict.facts);
            match site.arguments.get(conflict.argument).filter(|&&argument| self.ty(argument).is_unknown()) {
                Some(&argument) => problem.because(Cause::Untyped(argument)),
                None => problem,
            }
        };
        let mut bound = polymorphism::bind(self.resolver(), &actual, &declared, &spans).map_err(refuse)?;
        // Of the variables that nothing binds, the server reports the first family, and then a range before its multirange.
        if let Some(at) = declared.iter().chain([&routine.result]).position(|&id| id == TypeId::ANYCOMPATIBLERANGE) {
            if let Some(first) = declared.iter().position(|id| id.is_polymorphic() && !id.is_compatible_family()) {
                bound.concrete(catalog, TypeId::ANYELEMENT, first).map_err(refuse)?;
            }
            bound.concrete(catalog, TypeId::ANYCOMPATIBLERANGE, at).map_err(refuse)?;
        }
        let mut targets = Vec::with_capacity(declared.len());
        for (at, &parameter) in declared.iter().enumerate() {
            let concrete = bound.concrete(catalog, parameter, at).map_err(refuse)?;
            // ANY over an array leaves the array as it is for a polymorphic operator.
            let stays =
                parameter.is_polymorphic() && at == 1 && site.element.is_some_and(|element| !element.is_unknown());
            targets.push((!stays).then_some(Type::of(concrete)));
        }
        targets.truncate(site.arguments.len());
        // With nothing to bind it, as in `array_in`, the result stays as it is declared.
        let binds = declared.iter().any(|parameter| parameter.is_polymorphic());
        let result =
            if binds { bound.concrete(catalog, routine.result, usize::MAX).map_err(refuse)? } else { routine.result };
        let mut outputs = routine.details.outputs.to_vec();
        for (position, output) in outputs.iter_mut().enumerate() {
            output.ty = Type {
                id: bound.concrete(catalog, output.ty.id, usize::MAX).map_err(refuse)?,
                modifier: Modifier::None,
                nullable: true,
            };
            if output.name.is_empty() {
                output.name = format!("column{}", position + 1).into();
            }
        }
        let (last_target, last_actual) = (targets.last().copied().flatten(), resolution.arguments.last());
        let ends_in_scalar = || last_actual.is_some_and(|ty| catalog.element(catalog.base(ty.id)).is_none());
        match last_target.map(|ty| ty.id) {
            Some(TypeId::ANY) if routine.variadic && site.marks_variadic() && ends_in_scalar() => {
                return Err(problem!(errors::VARIADIC_NOT_ARRAY, site.span));
            }
            Some(element) if spread && element != TypeId::ANY && catalog.array_of(element).is_none() => {
                return Err(problem!(errors::NO_ARRAY_TYPE, site.span, element));
            }
            _ => {}
        }
        (resolution.bindings, resolution.compatible) = (bound.bindings, bound.compatible);
        Ok((targets, outputs, result))
    }

    fn as_called(&self, site: &CallSite, id: RoutineId) -> Cow<'_, Routine> {
        let routine = self.catalog.routine(id);
        if site.is_call_statement { Cow::Owned(routine.with_outputs_as_parameters()) } else { Cow::Borrowed(routine) }
    }

    fn notation_notes(&self, site: &CallSite, resolution: &Resolution) -> Vec<Note> {
        let Some((winner, shape)) = resolution.winner().and_then(|winner| Some((winner, winner.shape.as_ref()?)))
        else {
            return Vec::new();
        };
        let declared = self.as_called(site, winner.routine).parameters.len();
        let mut notes = match declared.saturating_sub(shape.positions.len()) {
            _ if shape.spread => vec![Note { rule: &rules::VARIADIC_SPREAD, facts: facts![declared] }],
            0 => Vec::new(),
            left_out => vec![Note { rule: &rules::DEFAULTS_FILLED, facts: facts![left_out] }],
        };
        if declared > self.catalog.routine(winner.routine).parameters.len() {
            notes.push(Note { rule: &forms::OUTPUTS_AS_ARGUMENTS, facts: Vec::new() });
        }
        notes
    }

    /// Where the chosen overload comes from, and whether an unknown extension could have a better one.
    fn extension_notes(&self, resolution: &Resolution) -> [Option<Note>; 2] {
        let Some(winner) = resolution.winner() else { return [None, None] };
        let note = |rule, extension: &str| Note { rule, facts: facts![extension] };
        let is_inexact = |_: &&str| {
            let mut pairs = resolution.arguments.iter().zip(winner.parameters(self.catalog));
            pairs.any(|(argument, &parameter)| argument.id != parameter && !argument.is_unknown())
        };
        [
            self.catalog.extension_of(&Object::Routine(winner.routine)).map(|it| note(&extensions::FROM_EXTENSION, it)),
            self.catalog.unknown_extension().filter(is_inexact).map(|it| note(&extensions::MAY_BE_OUTRANKED, it)),
        ]
    }
}
