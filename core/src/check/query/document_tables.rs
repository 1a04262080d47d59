//! JSON_TABLE and XMLTABLE: the items of FROM that declare their own columns.

use alloc::collections::BTreeSet;

use crate::catalog::{Field, Type, TypeId};
use crate::check::expr::{because, form_node};
use crate::check::scope::Item;
use crate::check::{Checker, Clause, not_modelled};
use crate::phrases::{Rule, forms, syntax};
use crate::prelude::*;
use crate::problem::{Cause, Fact, Result, facts, problem};
use crate::syntax::ast::{self, ExprKind, JsonColumn, JsonFallback, XmlOption};
use crate::tree::{FormKind, NodeId, Reason};

const CLAUSE: Clause = Clause::plain("functions in FROM").with_sets();
const MAX_COLUMNS: usize = 1664;
const XMLTABLE: &str = "XMLTABLE";
const TEXT: Type = Type::of(TypeId::TEXT);

/// What has been checked of a table so far.
#[derive(Default)]
struct Parts {
    children: Vec<NodeId>,
    fields: Vec<Field>,
}

impl Checker<'_> {
    pub(super) fn json_table(&mut self, table: &ast::JsonTable, from: &ast::FromItem) -> Result<Item> {
        const KEYWORD: &str = "JSON_TABLE";
        self.require_forms(KEYWORD, from.span)?;
        if !matches!(table.source.path.kind, ExprKind::Literal(ast::Literal::String(_))) {
            return Err(problem!(forms::TABLE_PATH, table.source.path.span));
        }
        if let Some(behavior) = &table.on_error
            && !matches!(behavior.fallback, JsonFallback::Error | JsonFallback::EmptyArray)
        {
            return Err(problem!(forms::BEHAVIOR, behavior.span, "ON ERROR"));
        }
        require_distinct_names(&table.columns, &mut table.path_name.iter().map(|name| &*name.text).collect())?;
        let (outer, mut parts) = (self.level().last_set_call, Parts::default());
        self.in_clause(CLAUSE, |checker| {
            parts.children = checker.json_source(&table.source, KEYWORD, Reason::TABLE_PATH)?;
            checker.json_columns(&table.columns, &mut parts)
        })?;
        // The server fails on this only when it runs the statement.
        if let Some(call) = self.level().last_set_call.filter(|&call| Some(call) != outer) {
            return Err(not_modelled("a set-returning function in JSON_TABLE", self.span(call)));
        }
        self.declared_item(KEYWORD, &forms::TABLE, parts, from)
    }

    /// The columns of one path come before those that are nested in it, wherever they are written.
    fn json_columns(&mut self, columns: &[JsonColumn], parts: &mut Parts) -> Result<()> {
        let mut is_numbered = false;
        for column in columns {
            let (name, node) = match column {
                JsonColumn::Ordinality(name) => (name, self.ordinality(name, &forms::ORDINALITY, &mut is_numbered)?),
                JsonColumn::Typed(column) => (&column.name, self.json_column(column)?),
                JsonColumn::Nested { .. } => continue,
            };
            self.add_table_column(name, node, parts);
        }
        for column in columns {
            if let JsonColumn::Nested { path, columns, .. } = column {
                self.json_columns(columns, parts)?;
                parts.children.push(self.json_path(path, Reason::TABLE_PATH)?);
            }
        }
        Ok(())
    }

    pub(super) fn xml_table(&mut self, table: &ast::XmlTable, from: &ast::FromItem) -> Result<Item> {
        self.require_forms(XMLTABLE, from.span)?;
        table.columns.iter().try_for_each(require_distinct_options)?;
        let parts = self.in_clause(CLAUSE, |checker| checker.xml_parts(table))?;
        self.declared_item(XMLTABLE, &forms::XML_TABLE, parts, from)
    }

    fn xml_parts(&mut self, table: &ast::XmlTable) -> Result<Parts> {
        let mut parts = Parts::default();
        parts.children.push(self.xml_argument(&table.rows, TEXT, XMLTABLE)?);
        parts.children.push(self.xml_argument(&table.document, Type::of(TypeId::XML), XMLTABLE)?);
        let (mut is_numbered, mut names) = (false, BTreeSet::new());
        for column in &table.columns {
            let node = match &column.ty {
                Some(ty) => self.xml_column(column, ty)?,
                None => self.ordinality(&column.name, &forms::XML_ORDINALITY, &mut is_numbered)?,
            };
            if !names.insert(&*column.name.text) {
                return Err(problem!(forms::NOT_UNIQUE, column.name.span, "column", &column.name.text));
            }
            self.add_table_column(&column.name, node, &mut parts);
        }
        // No name is empty, so that one can stand for the default namespace.
        let mut prefixes = BTreeSet::new();
        for ast::XmlNamespace { span, uri, name } in &table.namespaces {
            parts.children.push(self.xml_argument(uri, TEXT, XMLTABLE)?);
            match (prefixes.insert(name.as_ref().map_or("", |name| &*name.text)), name) {
                (true, _) => {}
                (false, Some(name)) => return Err(problem!(forms::NOT_UNIQUE, *span, "namespace", &name.text)),
                (false, None) => return Err(problem!(forms::REPEATED_DEFAULT_NAMESPACE, *span)),
            }
        }
        Ok(parts)
    }

    fn xml_column(&mut self, column: &ast::XmlColumn, declared: &ast::TypeName) -> Result<NodeId> {
        if column.is_set {
            return Err(problem!(syntax::SETOF_COLUMN, column.name.span, &column.name.text));
        }
        let (ty, mut children) = (self.resolve_type(declared)?, Vec::new());
        // The path is checked first, wherever it is written.
        for (_, option) in &column.options {
            if let XmlOption::Path(path) = option {
                children.push(self.xml_argument(path, TEXT, XMLTABLE)?);
            }
        }
        for (_, option) in &column.options {
            if let XmlOption::Default(default) = option {
                children.push(self.xml_argument(default, ty, XMLTABLE)?);
            }
        }
        let why = because(&forms::XML_COLUMN, facts![&column.name.text, Fact::FullType(ty)]);
        self.add(form_node("column", FormKind::Column, ty, children, column.span, why))
    }

    fn ordinality(&mut self, name: &ast::Ident, rule: &'static Rule, is_numbered: &mut bool) -> Result<NodeId> {
        if core::mem::replace(is_numbered, true) {
            return Err(problem!(forms::REPEATED_ORDINALITY, name.span));
        }
        let why = because(rule, facts![&name.text]);
        self.add(form_node("column", FormKind::Column, Type::of(TypeId::INT4), Vec::new(), name.span, why))
    }

    fn add_table_column(&self, name: &ast::Ident, node: NodeId, parts: &mut Parts) {
        parts.children.push(node);
        parts.fields.push(Field::new(name.text.clone(), self.ty(node).nullable_if(true)));
    }

    fn declared_item(
        &mut self,
        keyword: &'static str,
        rule: &'static Rule,
        parts: Parts,
        from: &ast::FromItem,
    ) -> Result<Item> {
        let (Parts { children, fields }, span) = (parts, from.span);
        if fields.len() > MAX_COLUMNS {
            return Err(problem!(forms::TOO_MANY_COLUMNS, span, MAX_COLUMNS));
        }
        if let Some(alias) = from.alias.as_ref().filter(|alias| alias.columns.len() > fields.len()) {
            return Err(problem!(forms::TOO_MANY_ALIASES, span, keyword, fields.len(), alias.columns.len()));
        }
        let item = self.new_item(&keyword.to_ascii_lowercase(), &fields, None, span)?;
        let row = self.system.row_type(self.catalog, fields);
        self.add(form_node(keyword, FormKind::Table, row, children, span, because(rule, Vec::new())))?;
        Ok(item)
    }
}

/// The columns and the paths of a JSON_TABLE share one set of names.
fn require_distinct_names<'a>(columns: &'a [JsonColumn], taken: &mut BTreeSet<&'a str>) -> Result<()> {
    for column in columns {
        let (name, nested) = match column {
            JsonColumn::Ordinality(name) => (Some(name), &[][..]),
            JsonColumn::Typed(column) => (Some(&column.name), &[][..]),
            JsonColumn::Nested { name, columns, .. } => (name.as_ref(), &columns[..]),
        };
        if let Some(name) = name.filter(|name| !taken.insert(&name.text)) {
            return Err(problem!(forms::REPEATED_PATH_NAME, name.span, &name.text));
        }
        require_distinct_names(nested, taken)?;
    }
    Ok(())
}

fn require_distinct_options(column: &ast::XmlColumn) -> Result<()> {
    let mut seen = [false; 3];
    for (span, option) in &column.options {
        let (kind, message) = match option {
            XmlOption::Path(_) => (0, &forms::REPEATED_PATH),
            XmlOption::Default(_) => (1, &forms::REPEATED_DEFAULT),
            XmlOption::Nullability => (2, &forms::REPEATED_NULLABILITY),
        };
        if core::mem::replace(&mut seen[kind], true) {
            return Err(problem!(*message, *span, &column.name.text).because(Cause::Syntax));
        }
    }
    Ok(())
}
