//! Constants, and the keywords that stand for a value.

use crate::catalog::{Modifier, Type, TypeId};
use crate::check::Checker;
use crate::phrases::rules;
use crate::prelude::*;
use crate::problem::{Result, facts};
use crate::span::Span;
use crate::syntax::ast::{self, SqlValue};
use crate::tree::{Literal, NodeId, NodeKind};

/// No plain number shorter than this can overflow `numeric`.
const SAFE_DIGITS: usize = 1000;

impl Checker<'_> {
    pub(super) fn literal(&mut self, literal: &ast::Literal, span: Span) -> Result<NodeId> {
        match literal {
            ast::Literal::Null => self.untyped_literal(Literal::Null, span),
            ast::Literal::String(text) => self.untyped_literal(Literal::Untyped(text.clone()), span),
            ast::Literal::Boolean(value) => self.typed_literal(value.to_string(), Type::of(TypeId::BOOL), span),
            ast::Literal::Bits(digits) => self.typed_literal(format!("b{digits}"), Type::of(TypeId::BIT), span),
            ast::Literal::Hex(digits) => self.typed_literal(format!("x{digits}"), Type::of(TypeId::BIT), span),
            ast::Literal::Integer(digits) => {
                let id = match digits.parse::<i64>() {
                    Ok(number) if i32::try_from(number).is_ok() => TypeId::INT4,
                    Ok(_) => TypeId::INT8,
                    Err(_) => TypeId::NUMERIC,
                };
                let node = self.typed_literal(digits.clone(), Type::of(id), span)?;
                self.note(node, &rules::INTEGER_LITERAL, facts![id, TypeId::INT4, TypeId::INT8, TypeId::NUMERIC]);
                Ok(node)
            }
            ast::Literal::Decimal(digits) => {
                let node = self.typed_literal(digits.clone(), Type::of(TypeId::NUMERIC), span)?;
                self.note(node, &rules::DECIMAL_LITERAL, facts![TypeId::NUMERIC]);
                Ok(node)
            }
        }
    }

    pub fn untyped_literal(&mut self, literal: Literal, span: Span) -> Result<NodeId> {
        let ty = Type::UNKNOWN.nullable_if(matches!(literal, Literal::Null));
        let node = self.node(span, ty, NodeKind::Literal(literal), Vec::new())?;
        self.note(node, &rules::UNTYPED_LITERAL, Vec::new());
        Ok(node)
    }

    /// A literal with a type of its own. Text that the lexer cannot vouch for is read at once.
    pub fn typed_literal(&mut self, text: String, ty: Type, span: Span) -> Result<NodeId> {
        let doubtful = ty.id == TypeId::BIT
            || (ty.id == TypeId::NUMERIC && (text.len() > SAFE_DIGITS || text.contains(['e', 'E'])));
        let to_read = doubtful.then(|| text.clone());
        let node = self.node(span, ty, NodeKind::Literal(Literal::Typed(text)), Vec::new())?;
        if let Some(text) = to_read {
            self.read_literal(&text, node, ty)?;
        }
        Ok(node)
    }

    pub(super) fn sql_value(&mut self, value: SqlValue, precision: Option<i32>, span: Span) -> Result<NodeId> {
        let id = match value {
            SqlValue::CurrentDate => TypeId::DATE,
            SqlValue::CurrentTime => TypeId::TIMETZ,
            SqlValue::CurrentTimestamp => TypeId::TIMESTAMPTZ,
            SqlValue::LocalTime => TypeId::TIME,
            SqlValue::LocalTimestamp => TypeId::TIMESTAMP,
            _ => TypeId::NAME,
        };
        let modifier = precision.map_or(Modifier::None, |digits| Modifier::Precision(digits.clamp(0, 6) as u8));
        self.node(span, Type::of(id).with(modifier), NodeKind::Opaque(sql_value_name(value)), Vec::new())
    }
}

pub(super) fn sql_value_name(value: SqlValue) -> &'static str {
    match value {
        SqlValue::CurrentDate => "current_date",
        SqlValue::CurrentTime => "current_time",
        SqlValue::CurrentTimestamp => "current_timestamp",
        SqlValue::LocalTime => "localtime",
        SqlValue::LocalTimestamp => "localtimestamp",
        SqlValue::CurrentRole => "current_role",
        SqlValue::CurrentUser => "current_user",
        SqlValue::SessionUser => "session_user",
        SqlValue::User => "user",
        SqlValue::CurrentCatalog => "current_catalog",
        SqlValue::CurrentSchema => "current_schema",
    }
}
