//! How an SQL value enters a SQL/JSON form: as it is, parsed as JSON text, or converted to JSON.

use super::{JSON, JSONB, TEXT, because, form_node};
use crate::catalog::{CastContext, Category, Type, TypeId};
use crate::check::Checker;
use crate::phrases::{errors, forms};
use crate::prelude::*;
use crate::problem::{Cause, Result, facts, problem};
use crate::syntax::ast;
use crate::tree::{FormKind, JsonEncoding, NodeId, Reason};

/// What a form wants of one of its values.
#[derive(Clone, Copy, PartialEq)]
pub enum Wanted {
    /// A member of an object or array: anything, and JSON text only under FORMAT JSON.
    Member,
    /// JSON, or its text.
    Serialized,
    /// Whatever casts to `json`.
    Parsed,
    /// Whatever casts to `jsonb`, for a path to be followed in.
    Document,
    /// A path's variable: a scalar that paths know, or else JSON.
    Variable,
}

impl Checker<'_> {
    pub(in crate::check) fn json_input(
        &mut self,
        value: &ast::JsonValue,
        wanted: Wanted,
        keyword: &'static str,
    ) -> Result<NodeId> {
        let node = self.expr(&value.expr)?;
        self.json_input_from(node, value.format.as_ref(), wanted, keyword)
    }

    pub(super) fn json_input_from(
        &mut self,
        node: NodeId,
        format: Option<&ast::JsonFormat>,
        wanted: Wanted,
        keyword: &'static str,
    ) -> Result<NodeId> {
        let mut node = self.fall_back_to_text(node)?;
        let from = self.ty(node);
        let (is_bytes, is_string) = (from.id == TypeId::BYTEA, self.catalog.category(from.id) == Category::STRING);
        if let Some(format) = format.filter(|format| format.encoding.is_some() && !is_bytes) {
            return Err(problem!(forms::INPUT_ENCODING, format.span));
        }
        let is_json_text = !matches!(from.id, TypeId::JSON | TypeId::JSONB)
            && (format.is_some() || matches!(wanted, Wanted::Serialized | Wanted::Parsed));
        let to = match wanted {
            Wanted::Parsed => JSON,
            Wanted::Document => JSONB,
            Wanted::Variable if format.is_none() && !is_string && !is_path_scalar(from.id) => JSONB,
            _ if !is_json_text => return Ok(node),
            Wanted::Member | Wanted::Serialized if !is_bytes && !is_string => {
                let (span, how) = format.map_or((self.span(node), "implicit"), |format| (format.span, "explicit"));
                return Err(problem!(forms::INPUT_FORMAT, span, how));
            }
            _ => JSON,
        };
        if is_json_text && is_bytes {
            node = self.decoded(node, format)?;
        }
        let (span, context) = (self.span(node), CastContext::Explicit);
        let asks = if format.is_some() && to == JSON { "FORMAT JSON" } else { keyword };
        let why = match wanted {
            Wanted::Document => Some(because(&forms::DOCUMENT, Vec::new())),
            Wanted::Variable if format.is_none() || !is_string => Some(because(&forms::VARIABLE, facts![from, to])),
            Wanted::Member | Wanted::Variable => Some(because(&forms::FORMATTED, Vec::new())),
            Wanted::Serialized | Wanted::Parsed => None,
        };
        match (self.convert(node, to, context, Reason::Clause(asks))?, why) {
            (Some(cast), why) => {
                self.analysis[cast].notes.extend(why.filter(|_| cast != node));
                Ok(cast)
            }
            (None, Some(why)) if wanted == Wanted::Variable => {
                self.add(form_node("PASSING", FormKind::ToJson, to, vec![node], span, why))
            }
            (None, _) => Err(problem!(errors::NO_CAST, span, from, to).because(Cause::Cast { node, to, context })),
        }
    }

    /// The operand of a form that reads JSON text itself. A string or `bytea` becomes `text`, and the rest stay.
    pub(super) fn json_text(
        &mut self,
        value: &ast::Expr,
        format: Option<&ast::JsonFormat>,
        keyword: &'static str,
    ) -> Result<NodeId> {
        let node = self.expr(value)?;
        let from = self.tested_type(self.ty(node));
        if from == TypeId::BYTEA {
            return self.decoded(node, format);
        }
        if let Some(format) = format.filter(|format| format.encoding.is_some()) {
            return Err(problem!(forms::PARSED_ENCODING, format.span));
        }
        if from != TypeId::UNKNOWN && self.catalog.category(from) != Category::STRING {
            return Ok(node);
        }
        let (to, context) = (TEXT, CastContext::Implicit);
        self.convert(node, to, context, Reason::Clause(keyword))?
            .ok_or_else(|| problem!(errors::NO_CAST, value.span, from, to).because(Cause::Cast { node, to, context }))
    }

    pub(super) fn tested_type(&self, ty: Type) -> TypeId {
        if self.system.policy().tests_json_in_domains { self.catalog.base(ty.id) } else { ty.id }
    }

    fn decoded(&mut self, bytes: NodeId, format: Option<&ast::JsonFormat>) -> Result<NodeId> {
        let kind = FormKind::Decode(format.and_then(|format| format.encoding).unwrap_or(JsonEncoding::Utf8));
        self.unary_form("from UTF-8", kind, TEXT, bytes, self.span(bytes), &forms::DECODED)
    }
}

fn is_path_scalar(id: TypeId) -> bool {
    use TypeId as T;
    matches!(id, T::BOOL | T::INT2 | T::INT4 | T::INT8 | T::NUMERIC | T::FLOAT4 | T::FLOAT8)
        || matches!(id, T::DATE | T::TIME | T::TIMETZ | T::TIMESTAMP | T::TIMESTAMPTZ)
}
