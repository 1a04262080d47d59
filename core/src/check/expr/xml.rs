//! The XML forms. Those that make XML out of values take any type; the others each take one.

use alloc::collections::BTreeSet;

use super::json::{because, form_node};
use super::{BOOLEAN, CallSite, column_name};
use crate::catalog::{CastContext, Type, TypeId};
use crate::check::Checker;
use crate::phrases::{errors, forms};
use crate::prelude::*;
use crate::problem::{Cause, Result, facts, problem};
use crate::resolve::polymorphism;
use crate::span::Span;
use crate::syntax::ast::{self, ExprKind, XmlFunction};
use crate::tree::{CallForm, FormKind, NodeId, Reason};

const XML: Type = Type::of(TypeId::XML);
const TEXT: Type = Type::of(TypeId::TEXT);

impl Checker<'_> {
    pub(super) fn xml(&mut self, xml: &ast::Xml, span: Span) -> Result<NodeId> {
        let keyword = xml.names().0;
        self.require_forms(keyword, span)?;
        let (mut children, mut names) = (Vec::new(), Vec::new());
        if !xml.named.is_empty() {
            names = self.xml_named_values(xml, &mut children)?;
        }
        for (position, argument) in xml.arguments.iter().enumerate() {
            children.push(match (&xml.function, position) {
                (XmlFunction::Element | XmlFunction::Exists, _) => self.expr(argument)?,
                (XmlFunction::Parse | XmlFunction::Instruction, _) | (XmlFunction::Root, 1) => {
                    self.xml_argument(argument, TEXT, keyword)?
                }
                _ => self.xml_argument(argument, XML, keyword)?,
            });
        }
        self.xml_of(xml, names, children, span)
    }

    #[inline(never)]
    fn xml_of(&mut self, xml: &ast::Xml, mut names: Vec<String>, children: Vec<NodeId>, span: Span) -> Result<NodeId> {
        let keyword = xml.names().0;
        let (ty, rule) = match xml.function {
            XmlFunction::Exists => {
                let name = ast::Name { span, schema: Some("pg_catalog".into()), name: "xmlexists".into() };
                return self.call(CallSite::new(&name, CallForm::Function, children, span));
            }
            XmlFunction::Element | XmlFunction::Forest => (XML, &forms::PRINTS_XML),
            XmlFunction::Serialize(_) => (TEXT, &forms::SERIALIZES_XML),
            XmlFunction::IsDocument => (BOOLEAN, &forms::TESTS_XML),
            _ => (XML, &forms::MAKES_XML),
        };
        names.extend_from_slice(&xml.options);
        let node =
            self.add(form_node(keyword, FormKind::Xml(names), ty, children, span, because(rule, facts![keyword])))?;
        let XmlFunction::Serialize(declared) = &xml.function else { return Ok(node) };
        let (to, context) = (self.resolve_type(declared)?, CastContext::Implicit);
        if to.id.is_polymorphic() && polymorphism::is_right_kind(self.catalog, TypeId::TEXT, to.id) {
            return Ok(node);
        }
        self.convert(node, to, context, Reason::Declared(keyword))?
            .ok_or_else(|| problem!(forms::XML_SERIALIZED_TYPE, span, to).because(Cause::Cast { node, to, context }))
    }

    /// Appends the attributes, or the elements of a forest, and gives their names in XML.
    fn xml_named_values(&mut self, xml: &ast::Xml, children: &mut Vec<NodeId>) -> Result<Vec<String>> {
        let are_attributes = matches!(xml.function, XmlFunction::Element);
        let (mut names, mut seen) = (Vec::new(), BTreeSet::new());
        for ast::SelectItem { expr, alias } in &xml.named {
            children.push(self.expr(expr)?);
            let name = match (alias, &expr.kind) {
                (Some(alias), _) => xml_name(&alias.text, false),
                (None, ExprKind::Column(_) | ExprKind::Star(_)) => xml_name(column_name(expr), true),
                _ => {
                    return Err(problem!(
                        forms::UNNAMED_VALUE,
                        expr.span,
                        if are_attributes { "attribute" } else { "element" }
                    ));
                }
            };
            if are_attributes && !seen.insert(name.clone()) {
                return Err(problem!(forms::REPEATED_ATTRIBUTE, expr.span, name));
            }
            names.push(name);
        }
        Ok(names)
    }

    /// Checks an expression that `keyword` needs to be of one type.
    pub(in crate::check) fn xml_argument(
        &mut self,
        expr: &ast::Expr,
        to: Type,
        keyword: &'static str,
    ) -> Result<NodeId> {
        let (start, context) = (self.next_node(), CastContext::Assignment);
        let node = self.expr(expr)?;
        let converted = if self.ty(node).id == to.id {
            Some(node)
        } else {
            self.convert(node, to, context, Reason::Clause(keyword))?
        };
        let converted = converted.ok_or_else(|| {
            problem!(errors::CLAUSE_TYPE, expr.span, keyword, to, self.ty(node)).because(Cause::Cast {
                node,
                to,
                context,
            })
        })?;
        match self.set_call_since(start) {
            Some(_) => Err(problem!(errors::CLAUSE_SET, expr.span, keyword)),
            None => Ok(converted),
        }
    }
}

/// Escapes what XML does not allow in a name. One that is taken from a column cannot have a prefix or start with `xml`.
fn xml_name(name: &str, is_column: bool) -> String {
    let mut mapped = String::new();
    for (at, character) in name.char_indices() {
        let is_allowed = match character {
            ':' => at > 0 && !is_column,
            '_' => !name[at + 1..].starts_with('x'),
            'x' | 'X' if at == 0 && is_column => !name.get(..3).is_some_and(|start| start.eq_ignore_ascii_case("xml")),
            '0'..='9' | '-' | '.' => at > 0,
            _ => character.is_ascii_alphabetic() || !character.is_ascii(),
        };
        if is_allowed {
            mapped.push(character);
        } else {
            mapped += &format!("_x{:04X}_", u32::from(character));
        }
    }
    mapped
}
