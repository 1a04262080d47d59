//! The variables in scope, and what a name in embedded SQL means when it could be one of them.

use alloc::rc::Rc;

use super::run::Known;
use crate::catalog::{Modifier, Type, TypeId};
use crate::check::Checker;
use crate::phrases::{Rule, errors, plpgsql as phrases};
use crate::prelude::*;
use crate::problem::{Cause, Fact, Problem, Result, Sort, facts, problem};
use crate::span::Span;
use crate::syntax::ast::Ident;
use crate::syntax::ast::plpgsql::Conflict;
use crate::tree::{Node, NodeId, NodeKind};

#[derive(Default)]
pub struct Variables {
    /// All that have been declared, in scope or not. A `NodeKind::Argument` holds a position here.
    pub(super) all: Vec<Variable>,
    /// Outermost first.
    pub(super) scopes: Vec<Scope>,
    /// `None` where a setting decides.
    pub(super) conflict: Option<Conflict>,
}

pub(super) struct Scope {
    pub label: Option<String>,
    pub is_loop: bool,
    pub names: Vec<(String, usize)>,
}

#[derive(Clone)]
pub(super) struct Variable {
    pub name: String,
    /// `None` if it is polymorphic or not modelled.
    pub ty: Option<Type>,
    /// For a `record`: the type of the row that it holds at this place, if that is known.
    pub holds: Option<Type>,
    /// That row is from a select list with no `*`, so no later definition can add a field to it.
    pub is_closed: bool,
    pub constant: bool,
    /// Says where its type comes from.
    pub origin: &'static Rule,
    pub cursor: Option<Rc<Cursor>>,
    /// While the body runs.
    pub value: Known,
}

/// What a cursor variable is bound to.
pub(super) struct Cursor {
    pub parameters: Vec<Variable>,
    pub row: Option<Type>,
}

impl Variable {
    pub fn new(name: &str, ty: Option<Type>, origin: &'static Rule) -> Variable {
        let ty = ty.map(|ty| ty.nullable_if(true));
        Variable {
            name: name.into(),
            ty,
            holds: None,
            is_closed: false,
            constant: false,
            origin,
            cursor: None,
            value: Known::Unknown,
        }
    }

    pub fn is_record(&self) -> bool {
        self.ty.is_some_and(|ty| ty.id == TypeId::RECORD)
    }
}

impl Variables {
    pub(super) fn new(conflict: Option<Conflict>) -> Variables {
        Variables { conflict, ..Variables::default() }
    }

    pub(super) fn open(&mut self, label: Option<&str>, is_loop: bool) {
        self.scopes.push(Scope { label: label.map(String::from), is_loop, names: Vec::new() });
    }

    pub(super) fn add(&mut self, variable: Variable) -> usize {
        let (name, index) = (variable.name.clone(), self.all.len());
        self.all.push(variable);
        self.alias(name, index);
        index
    }

    /// Adds one that PL/pgSQL itself declares.
    pub(super) fn provide(&mut self, name: &str, id: TypeId) -> usize {
        self.add(Variable::new(name, Some(Type::of(id)), &phrases::PROVIDED))
    }

    pub(super) fn alias(&mut self, name: String, index: usize) {
        if let Some(scope) = self.scopes.last_mut() {
            scope.names.push((name, index));
        }
    }

    pub(super) fn is_local(&self, name: &str) -> bool {
        self.scopes.last().is_some_and(|scope| scope.names.iter().any(|(other, _)| other == name))
    }
}

impl Checker<'_> {
    pub(super) fn variable(&self, index: usize) -> &Variable {
        &self.variables.as_deref().map_or(&[][..], |variables| &variables.all)[index]
    }

    pub(super) fn is_row(&self, ty: Type) -> bool {
        ty.id == TypeId::RECORD || self.catalog.is_composite(ty.id)
    }

    /// The variable that the path starts with, and how many parts name it: two with a label. Only a row can have more.
    pub(super) fn find_variable(&mut self, path: &[Ident]) -> Result<Option<(usize, usize)>> {
        let Some((variables, first)) = self.variables.as_deref().zip(path.first()) else { return Ok(None) };
        let in_scope = |scope: &Scope, parts: usize| {
            let name = path.get(parts - 1).filter(|_| parts == 1 || scope.label.as_ref() == Some(&first.text))?;
            let &(_, index) = scope.names.iter().rfind(|(other, _)| *other == name.text)?;
            (path.len() == parts || variables.all[index].ty.is_none_or(|ty| self.is_row(ty))).then_some((index, parts))
        };
        let found = variables.scopes.iter().rev().find_map(|scope| in_scope(scope, 1).or_else(|| in_scope(scope, 2)));
        let work = variables.scopes.iter().map(|scope| scope.names.len() + 1).sum::<usize>() / 64;
        self.spend(work, first.span).map(|()| found)
    }

    /// `None` if the name is no variable, or a column takes precedence.
    pub(in crate::check) fn variable_reference(&mut self, path: &[Ident], span: Span) -> Result<Option<NodeId>> {
        let found = self.find_variable(path)?.filter(|&(_, parts)| path.len() <= parts + 1);
        let Some((index, parts)) = found else { return Ok(None) };
        let conflict = self.variables.as_deref().and_then(|variables| variables.conflict);
        let clashes = conflict != Some(Conflict::UseVariable) && self.names_column(path)?;
        if clashes && conflict == Some(Conflict::UseColumn) {
            return Ok(None);
        }
        let mut node = self.variable_node(index, path[0].span.to(path[parts - 1].span))?;
        if let Some(field) = path.get(parts) {
            node = self.variable_field(index, node, field, span)?;
        } else {
            self.hide_shape(node);
        }
        if !clashes {
            return Ok(Some(node));
        }
        if conflict.is_none() {
            return Err(Problem::unsupported(&phrases::CONFLICT_SETTING, span, facts![dotted(path)]));
        }
        self.analysis[node].failed = true;
        self.analysis[node].notes.clear();
        let problem = problem!(errors::AMBIGUOUS_COLUMN, span, dotted(path)).because(Cause::At(node));
        Err(problem.hinting(&phrases::VARIABLE_OR_COLUMN, vec![Fact::Source(span)]))
    }

    /// `r.*`, where `r` is no table.
    pub(in crate::check) fn row_variable(&mut self, path: &[Ident], span: Span) -> Result<Option<NodeId>> {
        let found = self
            .find_variable(path)?
            .filter(|&(index, parts)| parts == path.len() && self.variable(index).ty.is_none_or(|ty| self.is_row(ty)));
        let node = found.map(|(index, _)| self.variable_node(index, span)).transpose()?;
        Ok(node.inspect(|&node| self.hide_shape(node)))
    }

    /// SQL takes a whole record as a bare `record`. Only `r.field`, which PL/pgSQL resolves, sees inside it.
    fn hide_shape(&mut self, node: NodeId) {
        let ty = &mut self.analysis[node].ty;
        if ty.id == TypeId::RECORD {
            ty.modifier = Modifier::None;
        }
    }

    /// `$n`
    pub(in crate::check) fn numbered_variable(&mut self, number: u32, span: Span) -> Result<NodeId> {
        match self.find_variable(&[Ident { span, text: format!("${number}"), quoted: false }])? {
            Some((index, _)) => self.variable_node(index, span),
            None => Err(problem!(errors::NO_PARAMETER, span, number as usize)),
        }
    }

    fn names_column(&self, path: &[Ident]) -> Result<bool> {
        match path {
            [] => Ok(false),
            [name] => Ok(self.find_column(name, 0)?.is_some() || self.find_item(path)?.is_some()),
            [qualifier @ .., name] => match self.find_item(qualifier)? {
                Some(place) => Ok(self.position_in(self.item(place), name)?.is_some()),
                None => Ok(false),
            },
        }
    }

    /// The variable as a value, which a record is only while its shape is known.
    pub(super) fn variable_node(&mut self, index: usize, span: Span) -> Result<NodeId> {
        let variable = self.variable(index);
        match variable.holds.or(variable.ty.filter(|_| !variable.is_record())) {
            Some(ty) => self.variable_as(index, ty, span),
            None if variable.is_record() => {
                Err(Problem::unsupported(&phrases::SHAPE_UNKNOWN, span, facts![&variable.name]))
            }
            None => Err(Problem::unsupported(&phrases::TYPE_UNKNOWN, span, facts![&variable.name])),
        }
    }

    pub(super) fn variable_as(&mut self, index: usize, ty: Type, span: Span) -> Result<NodeId> {
        let variable = self.variable(index);
        let (origin, name) = (variable.origin, Fact::Text(variable.name.clone()));
        let (declared, holds) = (variable.ty.unwrap_or(ty), variable.holds);
        let node = self.add(Node::new(span, ty, NodeKind::Argument(index as u32), Vec::new()))?;
        self.note(node, origin, vec![name, Fact::FullType(declared)]);
        if let Some(fields) = holds.and_then(|row| self.catalog.fields(row)).filter(|fields| fields.len() <= 12) {
            let listed = fields.iter().map(|field| Fact::Phrase(facts![&*field.name, " ", Fact::FullType(field.ty)]));
            self.note(node, &phrases::SHAPE, vec![Fact::List(listed.collect())]);
        }
        Ok(node)
    }

    pub(super) fn variable_field(&mut self, index: usize, row: NodeId, name: &Ident, span: Span) -> Result<NodeId> {
        self.field_named(row, &name.text, span)?.ok_or_else(|| {
            let variable = self.variable(index);
            let problem = problem!(phrases::NO_FIELD, span, &variable.name, &name.text);
            if variable.is_closed { problem } else { problem.for_want_of(Sort::Column, &name.text) }
        })
    }
}

pub(super) fn dotted(path: &[Ident]) -> String {
    path.iter().map(|part| part.text.as_str()).collect::<Vec<_>>().join(".")
}
