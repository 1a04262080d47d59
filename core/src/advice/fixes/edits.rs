//! Writing casts into the text.

use super::Proposal;
use crate::catalog::{CastContext, CastMethod, Category, Modifier, Type, TypeId, TypeKind};
use crate::explain::{Checked, listed};
use crate::prelude::*;
use crate::report::Edit;
use crate::span::Span;
use crate::tree::{Analysis, NodeId, NodeKind};

pub(crate) fn insertion(position: u32, text: impl Into<String>) -> Edit {
    Edit { span: Span::new(position, position), text: text.into() }
}

/// `x::type` where `::` would take all of `x`, and `CAST(x AS type)` elsewhere.
pub(crate) fn cast_edits(sql: &str, span: Span, type_name: &str) -> Vec<Edit> {
    let is_followed =
        sql.get(span.end as usize..).is_some_and(|rest| rest.starts_with(|next: char| next.is_alphanumeric()));
    let gap = if is_followed { " " } else { "" };
    if is_one_term(span.text(sql)) {
        return vec![insertion(span.end, format!("::{type_name}{gap}"))];
    }
    let follows_word = sql.get(..span.start as usize).is_some_and(|before| before.ends_with(char::is_alphanumeric));
    vec![
        insertion(span.start, if follows_word { " CAST(" } else { "CAST(" }),
        insertion(span.end, format!(" AS {type_name})")),
    ]
}

/// Whether the edits to the statement at `span` write a type that is read back with a length which they do not state.
/// Where a bare `bpchar` means one character, such a cast would cut the text.
pub(crate) fn imply_length(span: Span, edits: &[Edit], edited: &Analysis) -> bool {
    let (mut position, mut edited_position) = (span.start, 0);
    edits.iter().any(|edit| {
        let start = edited_position + (edit.span.start - position);
        (position, edited_position) = (edit.span.end, start + edit.text.len() as u32);
        edited.implied_lengths.iter().any(|&name| Span::new(start, edited_position).contains(name))
    })
}

/// Whether the text has no space or operator outside its brackets and quotes.
pub(super) fn is_one_term(text: &str) -> bool {
    let (mut depth, mut quote) = (0usize, None);
    text.chars().all(|character| {
        match (quote, character) {
            (Some(open), _) if open == character => quote = None,
            (Some(_), '\\') => return false,
            (Some(_), _) => {}
            (None, '\'' | '"') => quote = Some(character),
            (None, '(' | '[') => depth += 1,
            (None, ')' | ']') => depth = depth.saturating_sub(1),
            (None, _) => return depth > 0 || character.is_alphanumeric() || "_.$:".contains(character),
        }
        true
    })
}

impl Checked<'_> {
    /// Casts each expression to its type, if all those casts exist.
    pub(super) fn casting(&self, targets: &[(NodeId, Type)]) -> Option<Proposal> {
        let mut proposal = Proposal::default();
        let mut parts = Vec::new();
        for &(id, to) in targets {
            let id = self.castable(id)?;
            let from = self[id].ty;
            let exists =
                from.is_unknown() || self.system.find_cast(self.catalog, from, to, CastContext::Explicit).is_some();
            if !exists || from.id == to.id || matches!(self.catalog.kind(to.id), TypeKind::Pseudo) {
                return None;
            }
            // A written cast would cut a string to the length, where storing it checks the length.
            let to = if let Modifier::Length(_) = to.modifier { Type::of(to.id) } else { to };
            proposal.edits.extend(cast_edits(self.sql, self[id].span, &self.full_name(to)));
            if proposal.caution.is_none() && !self.fell_back(id) {
                proposal.caution = self.risk(from, to);
            }
            parts.push(format!("{} to {}", self.quoted(id), self.full_ty(to)));
        }
        if parts.len() > 3 {
            parts = vec![parts[0].clone(), format!("{} more likewise", parts.len() - 1)];
        }
        proposal.title = format!("Cast {}", listed(&parts));
        proposal.edits.is_sorted_by(|left, right| left.span.end <= right.span.start).then_some(proposal)
    }

    /// The expression to write a cast on, for the type of `id` to change. A merged column has no text of its own.
    fn castable(&self, id: NodeId) -> Option<NodeId> {
        let mut id = self.analysis.written(id);
        while matches!(self[id].kind, NodeKind::Merged) {
            id = self.operand(id, 0)?;
        }
        (!self.text(id).ends_with('*') && !self.text(id).is_empty()).then_some(id)
    }

    /// How a cast can lose data or fail.
    pub(super) fn risk(&self, from: Type, to: Type) -> Option<String> {
        let (source, target) = (self.base(from), self.base(to));
        if let (Some(source), Some(target)) = (self.catalog.element(source), self.catalog.element(target)) {
            return self.risk(Type::of(source), Type::of(target));
        }
        if from.is_unknown() || source == target {
            return None;
        }
        let (context, method) = self.cast(from, to)?;
        let is_integer = |id| matches!(id, TypeId::INT2 | TypeId::INT4 | TypeId::INT8);
        let ty = self.ty(to);
        Some(match (self.category(from), self.category(to)) {
            (Category::STRING, Category::STRING) if target != TypeId::CHAR && target != TypeId::NAME => return None,
            (Category::STRING, Category::STRING) => format!("{ty} cuts long text short."),
            (Category::STRING, _) => format!("It fails on any value that is not a valid {ty}."),
            (Category::NUMERIC, Category::STRING) => {
                "As text, numbers compare by their characters, so 10 comes before 9.".into()
            }
            (_, Category::STRING) => return None,
            _ if is_integer(source) && is_integer(target) && context != CastContext::Implicit => {
                format!("It fails on a value too large for {ty}.")
            }
            (Category::NUMERIC, _) if is_integer(target) && !is_integer(source) => "Any fraction is lost.".into(),
            _ if target == TypeId::NUMERIC && is_integer(source) || method == CastMethod::Binary => return None,
            _ if target == TypeId::NUMERIC && matches!(source, TypeId::FLOAT4 | TypeId::FLOAT8) => {
                "The last digits of a float may be rounded away.".into()
            }
            _ if matches!(target, TypeId::FLOAT4 | TypeId::FLOAT8) => format!("{ty} holds only an approximation."),
            _ if context == CastContext::Implicit => return None,
            _ => format!("{ty} may not keep all that {} holds.", self.ty(from)),
        })
    }

    /// The built-in type of this catalog name, if the system has it.
    pub(super) fn builtin(&self, name: &str) -> Option<Type> {
        self.catalog.find_type(None, name).map(Type::of)
    }
}
