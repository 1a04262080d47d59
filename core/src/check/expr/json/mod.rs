//! The SQL/JSON forms. They have no overloads: each has its own rules for what it takes and what it returns.

mod constructors;
mod defaults;
mod input;
mod paths;
mod returning;

pub use input::Wanted;

use super::BOOLEAN;
use crate::catalog::{Category, Type, TypeId};
use crate::check::{Checker, not_modelled};
use crate::phrases::{Rule, forms};
use crate::prelude::*;
use crate::problem::{Fact, Result, problem};
use crate::span::Span;
use crate::syntax::ast::{self, Json};
use crate::tree::{Form, FormKind, Node, NodeId, NodeKind, Note};

const JSON: Type = Type::of(TypeId::JSON);
const JSONB: Type = Type::of(TypeId::JSONB);
const TEXT: Type = Type::of(TypeId::TEXT);

/// The node of a form, not yet added, with the rule that gives it its type.
pub fn form_node(
    keyword: &'static str,
    kind: FormKind,
    ty: Type,
    children: Vec<NodeId>,
    span: Span,
    why: Note,
) -> Node {
    Node { notes: vec![why], ..Node::new(span, ty, NodeKind::Form(Box::new(Form { keyword, kind })), children) }
}

pub fn because(rule: &'static Rule, facts: Vec<Fact>) -> Note {
    Note { rule, facts }
}

impl Checker<'_> {
    pub(in crate::check) fn require_forms(&self, keyword: &'static str, span: Span) -> Result<()> {
        if self.system.policy().xml_and_json { Ok(()) } else { Err(not_modelled(keyword, span)) }
    }

    pub(super) fn json(&mut self, json: &Json, span: Span) -> Result<NodeId> {
        let keyword = json.names().0;
        self.require_forms(keyword, span)?;
        match json {
            Json::Constructor(constructor) => self.json_constructor(keyword, constructor, span),
            Json::ArrayOfQuery { query, format, returning } => {
                self.json_array_of_query(query, format.as_ref(), returning.as_ref(), span)
            }
            Json::Parse { value, unique_keys } => self.json_parse(value, *unique_keys, span),
            Json::Scalar(value) => self.json_scalar(value, span),
            Json::Serialize { value, returning } => self.json_serialize(value, returning.as_ref(), span),
            Json::Is { operand, test } => self.is_json(operand, *test, span),
            Json::Path { source, returning, extraction } => {
                self.json_path_function(keyword, source, returning.as_ref(), extraction, span)
            }
        }
    }

    /// Adds a form of one operand whose rule needs no facts.
    fn unary_form(
        &mut self,
        keyword: &'static str,
        kind: FormKind,
        ty: Type,
        operand: NodeId,
        span: Span,
        rule: &'static Rule,
    ) -> Result<NodeId> {
        self.add(form_node(keyword, kind, ty, vec![operand], span, because(rule, Vec::new())))
    }

    fn json_parse(&mut self, value: &ast::JsonValue, unique_keys: bool, span: Span) -> Result<NodeId> {
        let operand = if unique_keys {
            self.json_text(&value.expr, value.format.as_ref(), "JSON()")?
        } else {
            self.json_input(value, Wanted::Parsed, "JSON()")?
        };
        if unique_keys && self.ty(operand).id != TypeId::TEXT {
            return Err(problem!(forms::UNIQUE_KEYS_TYPE, span));
        }
        self.unary_form("JSON", FormKind::Parse { unique_keys }, JSON, operand, span, &forms::PARSES)
    }

    fn json_scalar(&mut self, value: &ast::Expr, span: Span) -> Result<NodeId> {
        let operand = self.expr(value)?;
        let operand = self.fall_back_to_text(operand)?;
        self.unary_form("JSON_SCALAR", FormKind::ToJson, JSON, operand, span, &forms::SCALAR)
    }

    fn json_serialize(
        &mut self,
        value: &ast::JsonValue,
        returning: Option<&ast::JsonReturning>,
        span: Span,
    ) -> Result<NodeId> {
        let operand = self.json_input(value, Wanted::Serialized, "JSON_SERIALIZE")?;
        let to = returning.map_or(Ok(TEXT), |returning| self.returning_type(returning))?;
        if to.id != TypeId::BYTEA && self.catalog.category(to.id) != Category::STRING {
            return Err(problem!(forms::SERIALIZED_TYPE, returning.map_or(span, |returning| returning.ty.span), to));
        }
        let text = self.unary_form("JSON_SERIALIZE", FormKind::Serialize, TEXT, operand, span, &forms::SERIALIZES)?;
        self.returned_as(text, to)
    }

    fn is_json(&mut self, operand: &ast::Expr, test: ast::JsonTest, span: Span) -> Result<NodeId> {
        let operand = self.json_text(operand, None, "IS JSON")?;
        let ty = self.ty(operand);
        if !matches!(self.tested_type(ty), TypeId::TEXT | TypeId::JSON | TypeId::JSONB) {
            return Err(problem!(forms::TESTED_TYPE, self.span(operand), ty));
        }
        let keyword = if test.negated { "IS NOT JSON" } else { "IS JSON" };
        self.unary_form(keyword, FormKind::Is(test), BOOLEAN, operand, span, &forms::TESTS)
    }
}
