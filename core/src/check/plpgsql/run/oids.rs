//! Between the names of objects and their oids: `regclass` and its kin.

use super::Run;
use super::known::{Entry, Known};
use crate::catalog::{Namespace, SchemaId, Type, TypeId};
use crate::phrases::errors;
use crate::prelude::*;
use crate::problem::{Problem, Result, Sort};
use crate::span::Span;
use crate::syntax::ast::code::GAP;
use crate::syntax::ast::{self, Expr, ExprKind};
use crate::syntax::{self, needs_quotes};

impl Run<'_, '_> {
    /// As it is printed, with gaps for what is not known.
    pub(super) fn text_of(&self, value: &Known) -> String {
        let catalog = &*self.checker.catalog;
        let quoted = |name: &str| {
            let is_plain = name.bytes().all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'_'))
                && !name.starts_with(|first: char| first.is_ascii_digit())
                && !needs_quotes(name, self.grammar);
            if is_plain { name.into() } else { format!("\"{}\"", name.replace('"', "\"\"")) }
        };
        match *value {
            Known::Text(ref text) => text.to_string(),
            Known::Integer(number) => number.to_string(),
            Known::Oid { entry: Entry::Schema(schema), is_named: true } => quoted(catalog.schema_name(schema)),
            Known::Oid { entry: entry @ Entry::Relation(id), is_named: true } => {
                let (schema, name) = (catalog.schema_name(catalog.get(id).schema), quoted(&catalog.get(id).name));
                if self.is_visible(entry) == Some(true) { name } else { format!("{}.{name}", quoted(schema)) }
            }
            // These two are spelled by their modifiers.
            Known::Oid { entry: Entry::Type(TypeId::BPCHAR | TypeId::BIT), .. } => GAP.into(),
            Known::Oid { entry: entry @ Entry::Type(id), is_named: true }
                if catalog.element(id).is_none() && self.is_visible(entry) == Some(true) =>
            {
                let definition = catalog.get(id);
                if definition.spelling.is_empty() { quoted(&definition.name) } else { definition.spelling.into() }
            }
            _ => GAP.into(),
        }
    }

    pub(super) fn is_visible(&self, entry: Entry) -> Option<bool> {
        let catalog = &*self.checker.catalog;
        match entry {
            Entry::Relation(id) => Some(catalog.find_relation(None, &catalog.get(id).name) == Some(id)),
            Entry::Type(id) => Some(catalog.find_type(None, &catalog.get(id).name) == Some(id)),
            Entry::Attachment(id) => Some(catalog.find_index(None, &catalog.attachment(id)?.name) == Some(id)),
            _ => None,
        }
    }

    /// A name that is not there is an error, which the statement then raises.
    pub(super) fn convert(&mut self, value: Known, to: Type, span: Span) -> Known {
        let name = self.checker.catalog.get(to.id).name.clone();
        match (&value, &*name) {
            (Known::Text(_), "regclass" | "regtype" | "regnamespace") => {
                self.look_up(&name, &value).unwrap_or_else(|problem| {
                    if self.frame.runs_calls {
                        self.frame.failure.get_or_insert(super::moved(problem, span));
                    }
                    Known::Unknown
                })
            }
            (Known::Oid { is_named: true, .. }, "text" | "varchar") => Known::from(&*self.text_of(&value)),
            _ => value.converted(to, self.checker.catalog),
        }
    }

    /// Reads a text as a `regclass` or the like. The error is that of a name which is surely missing.
    pub(super) fn look_up(&mut self, ty: &str, text: &Known) -> Result<Known> {
        let Some(text) = text.whole_text() else { return Ok(Known::Unknown) };
        let sql = if ty == "regtype" { format!("SELECT NULL::{text}") } else { format!("TABLE {text}") };
        let parsed = syntax::parse(&sql, Span::new(0, sql.len() as u32), self.grammar).map(|statement| statement.kind);
        let Ok(ast::StatementKind::Query(query)) = parsed else { return Ok(Known::Unknown) };
        let ast::QueryBody::Select(select) = &query.body else { return Ok(Known::Unknown) };
        let found = match (&select.items[..], &select.from[..]) {
            ([ast::SelectItem { expr: Expr { kind: ExprKind::Cast(cast), .. }, .. }], []) => {
                self.checker.resolve_type(&cast.target).map(|ty| Some(Entry::Type(ty.id)))
            }
            (_, [ast::FromItem { kind: ast::FromKind::Table { name, .. }, .. }]) => self.entry_named(ty, name),
            _ => Ok(None),
        };
        match found {
            Ok(Some(entry)) => Ok(Known::Oid { entry, is_named: true }),
            Err(problem)
                if problem.missing.is_some() && !problem.is_declined() && !self.checker.is_named_in_doubt(&problem) =>
            {
                Err(problem)
            }
            _ => Ok(Known::Unknown),
        }
    }

    fn entry_named(&self, ty: &str, name: &ast::Name) -> Result<Option<Entry>> {
        let (checker, catalog) = (&*self.checker, &*self.checker.catalog);
        let missing = |message, sort| {
            Err(Problem::new(message, name.span, vec![name.name.clone().into()]).for_want_of(sort, &name.name))
        };
        match ty {
            // The server has more of its own than whycast lists.
            _ if name.name.starts_with("pg_") => Ok(None),
            "regnamespace" => match catalog.schema(&name.name) {
                Some(schema) => Ok(Some(Entry::Schema(schema))),
                None => missing(&errors::NO_SCHEMA, Sort::Schema),
            },
            "regproc" => {
                checker.require_modelled_name(Namespace::Routines, name)?;
                match catalog.find_routines(checker.qualifier(name)?, &name.name, None)[..] {
                    [id] => Ok(Some(Entry::Routine(id))),
                    [] if catalog.unknown_extension().is_none() => missing(&errors::NO_FUNCTION, Sort::Routine),
                    _ => Ok(None),
                }
            }
            _ => {
                let qualifier: Option<SchemaId> = checker.qualifier(name)?;
                match catalog.find_index(qualifier, &name.name) {
                    Some(index) => Ok(Some(Entry::Attachment(index))),
                    None => checker.relation(name).map(|id| Some(Entry::Relation(id))),
                }
            }
        }
    }
}
