//! Relations whose columns come from a query: views, CREATE TABLE AS and SELECT INTO.

use super::columns::same_type;
use crate::catalog::{Field, Namespace, Object, Passage, RelationKind, SchemaId, TypeId, position_of};
use crate::check::scope::Level;
use crate::check::{Checker, Rows};
use crate::phrases::{collations, definitions as phrases, rules};
use crate::prelude::*;
use crate::problem::{Fact, Result, problem};
use crate::syntax::ast::{self, ViewKind};
use crate::tree::{Created, NodeId, NodeKind};

impl Checker<'_> {
    pub(super) fn create_view(&mut self, view: &ast::CreateView) -> Result<()> {
        let name = &view.relation.name;
        let kind = match view.kind {
            ViewKind::View | ViewKind::Local => RelationKind::View,
            ViewKind::Materialized => RelationKind::MaterializedView,
            ViewKind::Table => RelationKind::Table,
        };
        let start = self.next_node();
        let (rows, level) = self.query_and_level(&view.query)?;
        let fields = self.view_fields(view, kind, &rows, start)?;
        let Some(mut schema) = self.relation_schema(&view.relation)? else { return Ok(()) };
        if kind == RelationKind::View
            && self.relations.iter().any(|&id| self.catalog.get(id).schema == SchemaId::TEMPORARY)
        {
            schema = SchemaId::TEMPORARY;
        }
        let is_known = !self.catalog.is_unmodelled(Namespace::Types, &name.name);
        let id = match self.catalog.find_relation(Some(schema), &name.name) {
            Some(old) if view.or_replace && is_known => self.replace_view(old, kind, fields, name).map(|()| old)?,
            _ => self.add_named_type(self.row_definition(schema, name, Some(kind), fields)?, name.span)?,
        };
        if kind != RelationKind::Table {
            self.link_to_what_is_used(Object::Type(id), start);
        }
        if kind == RelationKind::View {
            let base = self.base_of_view(&view.query, &level);
            let columns = rows.columns.iter().map(|column| self.column_shown(column.node)).collect();
            self.catalog.edit_particulars(id, |view| view.passage = Some(Passage { base, columns }));
        }
        Ok(())
    }

    /// The name of the stored column that the expression is. The server drops a cast that changes nothing.
    fn column_shown(&self, node: NodeId) -> Option<String> {
        let node = &self.analysis[node];
        match (&node.kind, &node.children[..]) {
            (NodeKind::Cast(_), &[operand]) if same_type(self.ty(operand), node.ty) => self.column_shown(operand),
            (NodeKind::Column(column), _) => {
                Some(self.catalog.columns(column.relation?).get(column.position?)?.name.to_string())
            }
            _ => None,
        }
    }

    /// The relation whose rows are the query's rows, one for one.
    fn base_of_view(&self, query: &ast::Query, level: &Level) -> core::result::Result<TypeId, &'static str> {
        let ast::QueryBody::Select(select) = &query.body else { return Err(rules::NOT_ONE_TABLE) };
        if level.regrouping(select).is_some() {
            return Err(rules::ROWS_REGROUPED);
        }
        if query.with.is_some() || query.limit.is_some() || query.offset.is_some() {
            return Err(rules::WITH_OR_LIMIT);
        }
        let is_plain =
            matches!(select.from[..], [ast::FromItem { kind: ast::FromKind::Table { sample: None, .. }, .. }]);
        let takes_writes =
            |&id: &TypeId| matches!(self.catalog.get(id).relation, Some(RelationKind::Table | RelationKind::View));
        level
            .items
            .first()
            .filter(|_| is_plain)
            .and_then(|item| item.relation)
            .filter(takes_writes)
            .ok_or(rules::NOT_ONE_TABLE)
    }

    fn view_fields(
        &mut self,
        view: &ast::CreateView,
        kind: RelationKind,
        rows: &Rows,
        start: NodeId,
    ) -> Result<Vec<Field>> {
        self.check_collations(start)?;
        let mut fields = rows.fields();
        if let Some(extra) = view.columns.get(fields.len()) {
            let is_view = kind == RelationKind::View;
            return Err(problem!(*if is_view { &phrases::VIEW_NAMES } else { &phrases::TABLE_NAMES }, extra.span));
        }
        for (field, name) in fields.iter_mut().zip(&view.columns) {
            field.name = name.text.clone().into();
        }
        for (field, column) in fields.iter_mut().zip(&rows.columns) {
            field.ty.nullable |= !self.system.policy().nullability;
            if !field.ty.is_unknown() {
                self.require_storable(&field.name, field.ty, self.span(column.node))?;
            }
        }
        let refusal = |position: usize| {
            let (Field { name, ty, .. }, span) = (&fields[position], self.span(rows.columns[position].node));
            match kind {
                RelationKind::View => problem!(collations::UNDETERMINED, span, format!("view column \"{name}\"")),
                _ => problem!(collations::NOT_DERIVED, span, &**name, *ty),
            }
        };
        let collations = self.stored_collations(start, &rows.nodes(), &refusal)?;
        fields.iter_mut().zip(collations).for_each(|(field, collation)| field.collation = collation);
        Ok(fields)
    }

    /// A view can only gain columns, at the end.
    fn replace_view(&mut self, id: TypeId, kind: RelationKind, fields: Vec<Field>, name: &ast::Name) -> Result<()> {
        let (old, span) = (self.fields_of(id), name.span);
        if self.catalog.get(id).relation != Some(kind) {
            return Err(problem!(phrases::WRONG_KIND, span, &name.name, "a view"));
        }
        if fields.len() < old.len() {
            return Err(problem!(phrases::VIEW_LOSES_COLUMNS, span));
        }
        for (old, new) in old.iter().zip(&fields) {
            if old.name != new.name {
                return Err(problem!(phrases::VIEW_COLUMN_NAME, span, &*old.name, &*new.name));
            }
            if !same_type(old.ty, new.ty) {
                return Err(problem!(
                    phrases::VIEW_COLUMN_TYPE,
                    span,
                    &*old.name,
                    Fact::FullType(old.ty),
                    Fact::FullType(new.ty)
                ));
            }
            if old.collation != new.collation && self.system.policy().guards_view_collations {
                let (from, to) = (self.collation_name_of(old), self.collation_name_of(new));
                return Err(problem!(collations::VIEW_CHANGES, span, &*old.name, from, to));
            }
        }
        super::columns::require_few(&fields, span)?;
        if let Some(at) = (old.len()..fields.len()).find(|&at| position_of(&fields, &fields[at].name) != Some(at)) {
            return Err(problem!(phrases::COLUMN_EXISTS, span, &*fields[at].name, &name.name));
        }
        fields[old.len()..].iter().try_for_each(|field| self.require_finite(id, field.ty.id, span))?;
        self.catalog.set_columns(id, fields);
        self.catalog.forget_declared(&Object::Type(id));
        self.analysis.created.push(Created::Type(id));
        Ok(())
    }
}
