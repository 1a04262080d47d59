//! Type names that a person writes outside a statement: in an `-- expect` comment, an exercise or a link.
//!
//! The system's own grammar reads them. What a report has printed is only compared with, and never taken apart.

use super::Engine;
use crate::answer::Column;
use crate::catalog::{Type, TypeId};
use crate::check::{Checker, states_modifier};
use crate::prelude::*;
use crate::span::Span;
use crate::syntax::ast::{self, ExprKind, QueryBody, StatementKind};

/// How well a written name fits a type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Naming {
    /// It says all that is reported of the type.
    Whole,
    /// It leaves out the modifier.
    Bare,
    /// It names another type, or none.
    Other,
}

/// A type as a person wrote it.
struct Written {
    /// The engine that knows `ty`, which may have been made for it.
    engine: Engine,
    ty: Type,
    has_modifier: bool,
}

impl Engine {
    /// The type that this names, whatever its modifier. A type that is built as needed, such as a list, is not found.
    #[cfg(feature = "playground")]
    pub fn type_named(&self, name: &str) -> Option<TypeId> {
        let Written { engine, ty, .. } = self.read_type(name)?;
        (!engine.catalog.get(ty.id).is_anonymous()).then_some(ty.id)
    }

    pub fn names_column_type(&self, name: &str, column: &Column) -> Naming {
        if column.is_unnamed_row && ["row", "record"].iter().any(|word| is_spelled_alike(name, word)) {
            return Naming::Bare;
        }
        self.names_type(name, &column.r#type, &column.bare_type)
    }

    /// How `name` fits the type that a report spells `whole`, and that is `bare` without its modifier.
    pub fn names_type(&self, name: &str, whole: &str, bare: &str) -> Naming {
        if is_spelled_alike(name, whole) {
            return Naming::Whole;
        }
        let spelled = self.read_type(name).map(|Written { engine, ty, has_modifier }| {
            (engine.system.voice.spell(&engine.catalog, ty, has_modifier), has_modifier)
        });
        match spelled {
            Some((spelled, _)) if spelled == whole => Naming::Whole,
            Some((spelled, false)) if spelled == bare => Naming::Bare,
            _ if is_spelled_alike(name, bare) => Naming::Bare,
            _ => Naming::Other,
        }
    }

    fn read_type(&self, name: &str) -> Option<Written> {
        let name = name.trim();
        if let Some(id) = self.listed_type(name) {
            return Some(Written { engine: self.clone(), ty: Type::of(id), has_modifier: false });
        }
        let written = self.parse_type(name)?;
        let mut engine = self.clone();
        let mut checker = Checker::new(self.system.rules, &mut engine.catalog);
        let ty = checker.resolve_type(&written).ok().or_else(|| match &written.kind {
            // A table has a type, even in a system that lets no cast name it.
            ast::TypeKind::Named(named) if named.modifiers.is_empty() => {
                checker.named_type(&named.name).ok().map(Type::of)
            }
            _ => None,
        })?;
        Some(Written { engine, ty, has_modifier: states_modifier(&written) })
    }

    /// The type with just this spelling, alias or catalog name. Some of these, such as a pseudo-type's, no grammar reads.
    fn listed_type(&self, name: &str) -> Option<TypeId> {
        let is = |spelling: &str| !name.is_empty() && spelling.eq_ignore_ascii_case(name);
        let is_named = |&id: &TypeId| {
            let definition = self.catalog.get(id);
            is(definition.spelling) || definition.aliases.split(',').any(is)
        };
        let spelled = self.catalog.builtins.types_by_name.iter().copied().find(is_named);
        spelled.or_else(|| self.catalog.find_type(None, &name.to_ascii_lowercase()))
    }

    fn parse_type(&self, name: &str) -> Option<ast::TypeName> {
        const LEAD: &str = "SELECT CAST(NULL AS ";
        let sql = format!("{LEAD}{name})");
        let &[statement] = &self.split(&sql, Span::new(0, sql.len() as u32))[..] else { return None };
        let StatementKind::Query(query) = self.parse(&sql, statement).ok()?.kind else { return None };
        let QueryBody::Select(select) = &query.body else { return None };
        let ExprKind::Cast(cast) = &select.items.first()?.expr.kind else { return None };
        let is_all_of_it = cast.target.span == Span::new(LEAD.len() as u32, (LEAD.len() + name.len()) as u32);
        is_all_of_it.then(|| cast.target.clone())
    }
}

fn is_spelled_alike(left: &str, right: &str) -> bool {
    let letters = |text: &str| text.replace(char::is_whitespace, "").to_ascii_lowercase();
    letters(left) == letters(right)
}
