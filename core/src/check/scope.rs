//! What names mean at a position in a query, and what the current clause allows.

use super::Checker;
use super::query::{CommonTable, WindowSummary};
use crate::catalog::{Field, RelationKind, Type, TypeId};
use crate::phrases::{Rule, errors};
use crate::prelude::*;
use crate::problem::{Problem, Result, problem};
use crate::span::Span;
use crate::syntax::ast;
use crate::tree::{Collated, ColumnRef, NodeId, NodeKind, PlanId};

/// The clause being checked, named as the server's messages name it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Clause {
    pub name: &'static str,
    pub aggregates: bool,
    pub windows: bool,
    pub sets: bool,
    /// If subqueries are forbidden, the clause's name in that message.
    pub no_subqueries: Option<&'static str>,
}

impl Clause {
    pub const SELECT: Clause = Clause { aggregates: true, windows: true, sets: true, ..Clause::plain("SELECT") };
    pub const WHERE: Clause = Clause::plain("WHERE");

    /// Allows no aggregate, window function or set-returning function.
    pub const fn plain(name: &'static str) -> Clause {
        Clause { name, aggregates: false, windows: false, sets: false, no_subqueries: None }
    }

    /// Allows no subquery either. The server names such a clause in the plural, but for subqueries in the singular.
    pub const fn standalone(plural: &'static str, singular: &'static str) -> Clause {
        Clause { no_subqueries: Some(singular), ..Clause::plain(plural) }
    }

    pub const fn with_sets(self) -> Clause {
        Clause { sets: true, ..self }
    }
}

impl Default for Clause {
    fn default() -> Clause {
        Clause::SELECT
    }
}

/// One query.
#[derive(Default)]
pub struct Level {
    pub items: Vec<Item>,
    pub common_tables: Vec<CommonTable>,
    pub windows: Vec<WindowSummary>,
    /// The select items so far, where the system lets later ones use them.
    pub aliases: Vec<(String, NodeId)>,
    pub clause: Clause,
    pub has_aggregates: bool,
    /// Some aggregate has DISTINCT, ORDER BY or FILTER, or is written in a subquery.
    pub has_modified_aggregate: bool,
    /// Some group is certain to have a row: there is a GROUP BY, and no empty grouping set.
    pub groups_have_rows: bool,
    pub window_calls: Vec<NodeId>,
    /// Each column that USING computes, by its origin, with a column that it is computed from.
    pub merged: Vec<((u32, usize), NodeId)>,
    pub last_set_call: Option<NodeId>,
    pub is_merge: bool,
}

/// Something in FROM, or the table that a statement modifies.
#[derive(Clone)]
pub struct Item {
    pub id: u32,
    /// Empty for a join or subquery without an alias.
    pub name: String,
    /// The table or view.
    pub relation: Option<TypeId>,
    /// The type of the whole row, where it is not an anonymous record.
    pub row_type: Option<Type>,
    pub aliased: bool,
    pub columns: Vec<Column>,
    /// How many of the last columns `*` leaves out: those of SEARCH and CYCLE, seen from a subquery.
    pub hidden_from_star: usize,
    /// Its name can qualify a column.
    pub name_visible: bool,
    /// Its columns can be named alone. Those of a joined table are seen through the join instead.
    pub columns_visible: bool,
    pub access: Access,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Access {
    Open,
    /// Out of sight from here: an earlier FROM item, seen from a subquery that is not LATERAL.
    Hidden,
    /// In sight, but an error to use: the left of a RIGHT JOIN, seen from a LATERAL on its right.
    Forbidden,
}

#[derive(Clone)]
pub struct Column {
    pub name: String,
    pub ty: Type,
    /// The item and position that it is at bottom, under any joins.
    pub origin: (u32, usize),
    pub relation: Option<TypeId>,
    pub source: Option<PlanId>,
    /// Why it can be NULL here although it cannot where it is stored.
    pub made_nullable_by: Option<&'static Rule>,
    pub collation: Collated,
}

const SYSTEM_COLUMNS: [(&str, TypeId); 6] = [
    ("ctid", TypeId::TID),
    ("xmin", TypeId::XID),
    ("cmin", TypeId::CID),
    ("xmax", TypeId::XID),
    ("cmax", TypeId::CID),
    ("tableoid", TypeId::OID),
];

pub fn is_system_column(name: &str) -> bool {
    SYSTEM_COLUMNS.iter().any(|column| column.0 == name)
}

/// An item, by its level and its place there.
pub type Place = (usize, usize);

impl Checker<'_> {
    pub(super) fn depth(&self) -> usize {
        self.levels.len() - 1
    }

    pub(super) fn level(&mut self) -> &mut Level {
        let depth = self.depth();
        &mut self.levels[depth]
    }

    pub(super) fn item(&self, (level, index): Place) -> &Item {
        &self.levels[level].items[index]
    }

    /// Whether an aggregate here always has a row to work on.
    pub fn groups_have_rows(&self) -> bool {
        self.levels[self.depth()].groups_have_rows
    }

    pub(super) fn in_clause<T>(&mut self, clause: Clause, check: impl FnOnce(&mut Self) -> T) -> T {
        let outer = core::mem::replace(&mut self.level().clause, clause);
        let outcome = check(self);
        self.level().clause = outer;
        outcome
    }

    pub fn expr_in(&mut self, clause: Clause, expr: &ast::Expr) -> Result<NodeId> {
        self.in_clause(clause, |checker| checker.expr(expr))
    }

    /// Checks an expression that can name the given columns, as a table's CHECK does.
    pub fn expr_over(&mut self, table: &str, fields: &[Field], clause: Clause, expr: &ast::Expr) -> Result<NodeId> {
        let item = self.new_item(table, fields, None, expr.span)?;
        self.level().items.push(item);
        let outcome = self.expr_in(clause, expr);
        self.level().items.pop();
        outcome
    }

    /// Checks an expression of an index, a constraint or a policy, which reads a row of its table.
    pub(super) fn expr_on(&mut self, table: TypeId, clause: Clause, expr: &ast::Expr) -> Result<NodeId> {
        let item = self.own_item(table, None, expr.span)?;
        self.level().items.push(item);
        let outcome = self.expr_in(clause, expr);
        self.level().items.pop();
        outcome
    }

    /// The same, for a condition.
    pub(super) fn condition_on(
        &mut self,
        table: TypeId,
        clause: Clause,
        keyword: &'static str,
        expr: &ast::Expr,
    ) -> Result<NodeId> {
        self.after_keyword(keyword, |checker| {
            let node = checker.expr_on(table, clause, expr)?;
            checker.demand(node, TypeId::BOOL, keyword)
        })
    }

    /// The table that a definition is attached to.
    pub(super) fn own_item(&mut self, table: TypeId, alias: Option<&str>, span: Span) -> Result<Item> {
        self.spend(self.catalog.columns(table).len() / 16, span)?;
        self.items_made += 1;
        let name = alias.unwrap_or(&self.catalog.get(table).name);
        Ok(Item {
            aliased: alias.is_some(),
            ..Item::new(self.items_made, name, self.catalog.columns(table), None, Some(table))
        })
    }

    pub(super) fn new_item(
        &mut self,
        name: &str,
        fields: &[Field],
        source: Option<PlanId>,
        span: Span,
    ) -> Result<Item> {
        self.spend(fields.len(), span)?;
        self.items_made += 1;
        Ok(Item::new(self.items_made, name, fields, source, None))
    }

    pub(super) fn table_item(&mut self, name: &ast::Name) -> Result<Item> {
        let relation = self.relation(name)?;
        self.relations.push(relation);
        self.items_made += 1;
        let fields = self.catalog.columns(relation);
        let item = Item::new(self.items_made, &name.name, fields, None, Some(relation));
        self.spend(item.columns.len(), name.span)?;
        Ok(item)
    }

    /// The item that a qualifier such as `t` or `schema.t` names, searching outwards.
    pub(super) fn find_item(&self, path: &[ast::Ident]) -> Result<Option<Place>> {
        let (name, schema) = match path {
            [name] => (name, None),
            [.., schema, name] => (name, Some(schema.text.as_str())),
            [] => return Ok(None),
        };
        let in_schema = |item: &Item, schema| {
            !item.aliased
                && item.relation.is_some_and(|id| self.catalog.schema_name(self.catalog.get(id).schema) == schema)
        };
        for (depth, level) in self.levels.iter().enumerate().rev() {
            let mut named = level.items.iter().enumerate().filter(|(_, item)| {
                item.name_visible
                    && item.access != Access::Hidden
                    && item.name == name.text
                    && schema.is_none_or(|schema| in_schema(item, schema))
            });
            let Some((index, item)) = named.next() else { continue };
            if named.next().is_some() {
                return Err(problem!(errors::AMBIGUOUS_TABLE, name.span, &name.text));
            }
            item.require_open(name.span)?;
            return Ok(Some((depth, index)));
        }
        Ok(None)
    }

    /// The error for a qualifier that names nothing in sight.
    pub(super) fn missing_item(&self, name: &ast::Ident) -> Problem {
        let is_meant = |item: &Item| {
            item.name == name.text || item.relation.is_some_and(|id| self.catalog.get(id).name == name.text)
        };
        match self.levels.iter().flat_map(|level| &level.items).any(is_meant) {
            true => problem!(errors::INVALID_FROM, name.span, &name.text),
            false => problem!(errors::MISSING_FROM, name.span, &name.text),
        }
    }

    /// The column that an unqualified name means, searching outwards as far as level `outermost`.
    pub(super) fn find_column(&self, name: &ast::Ident, outermost: usize) -> Result<Option<(Place, usize)>> {
        for (depth, level) in self.levels.iter().enumerate().skip(outermost).rev() {
            let mut found = None;
            for (index, item) in
                level.items.iter().enumerate().filter(|(_, item)| item.columns_visible && item.access != Access::Hidden)
            {
                let Some(position) = self.position_in(item, name)? else { continue };
                if found.is_some() {
                    return Err(problem!(errors::AMBIGUOUS_COLUMN, name.span, &name.text));
                }
                item.require_open(name.span)?;
                found = Some(((depth, index), position));
            }
            if found.is_some() {
                return Ok(found);
            }
        }
        Ok(None)
    }

    /// System columns are numbered after the item's own.
    pub(super) fn position_in(&self, item: &Item, name: &ast::Ident) -> Result<Option<usize>> {
        let mut positions = (0..item.columns.len()).filter(|&position| item.columns[position].name == name.text);
        let first = positions.next();
        if positions.next().is_some() {
            return Err(problem!(errors::AMBIGUOUS_COLUMN, name.span, &name.text));
        }
        let is_stored = |id| !self.catalog.is_view(id);
        if first.is_some() || !self.system.policy().system_columns || !item.relation.is_some_and(is_stored) {
            return Ok(first);
        }
        Ok(SYSTEM_COLUMNS.iter().position(|column| column.0 == name.text).map(|index| item.columns.len() + index))
    }

    pub(super) fn column_node(&mut self, place: Place, position: usize, span: Span) -> Result<NodeId> {
        let item = self.item(place);
        let column = item.columns.get(position).cloned().unwrap_or_else(|| {
            let (name, id) = SYSTEM_COLUMNS[position - item.columns.len()];
            Column {
                name: name.into(),
                ty: Type::of(id),
                origin: (item.id, position),
                relation: item.relation,
                source: None,
                made_nullable_by: None,
                collation: Collated::ByType,
            }
        });
        self.node_for_column(column, place.0, span)
    }

    pub(super) fn node_for_column(&mut self, column: Column, level: usize, span: Span) -> Result<NodeId> {
        let Column { name, ty, origin: (item, position), relation, source, made_nullable_by, collation } = column;
        let source = source.map(|plan| (plan, position));
        let reference =
            ColumnRef { name, relation, source, item, position: Some(position), level: level as u32, collation };
        let node = self.node(span, ty, NodeKind::Column(reference), Vec::new())?;
        if let Some(rule) = made_nullable_by.filter(|_| self.system.policy().nullability) {
            self.note(node, rule, Vec::new());
        }
        Ok(node)
    }

    pub(super) fn whole_row_node(&mut self, place: Place, span: Span) -> Result<NodeId> {
        let item = self.item(place);
        let reference = ColumnRef {
            name: String::new(),
            relation: item.relation,
            source: None,
            item: item.id,
            position: None,
            level: place.0 as u32,
            collation: Collated::ByType,
        };
        if item.relation.is_some_and(|id| self.catalog.get(id).relation == Some(RelationKind::Sequence)) {
            return Err(problem!(errors::NO_ROW_TYPE, span, &item.name));
        }
        let ty = match item.row_type {
            Some(ty) => ty,
            None => {
                let fields = item.columns.iter().map(|column| Field::new(column.name.clone(), column.ty)).collect();
                self.system.row_type(self.catalog, fields)
            }
        };
        self.node(span, ty, NodeKind::Column(reference), Vec::new())
    }
}

impl Item {
    fn new(id: u32, name: &str, fields: &[Field], source: Option<PlanId>, relation: Option<TypeId>) -> Item {
        let column = |(position, field): (usize, &Field)| Column {
            name: String::from(&*field.name),
            ty: field.ty,
            origin: (id, position),
            relation,
            source,
            made_nullable_by: None,
            collation: field.collation.map_or(Collated::ByType, Collated::Declared),
        };
        Item {
            id,
            name: name.into(),
            relation,
            row_type: relation.map(Type::of),
            aliased: false,
            columns: fields.iter().enumerate().map(column).collect(),
            hidden_from_star: 0,
            name_visible: !name.is_empty(),
            columns_visible: true,
            access: Access::Open,
        }
    }

    /// Its first columns take their collations from these expressions.
    pub fn filled_by(mut self, nodes: impl IntoIterator<Item = NodeId>) -> Item {
        self.columns.iter_mut().zip(nodes).for_each(|(column, node)| column.collation = Collated::Like(node));
        self
    }

    fn require_open(&self, span: Span) -> Result<()> {
        if self.access == Access::Forbidden {
            return Err(problem!(errors::INVALID_LATERAL, span, &self.name));
        }
        Ok(())
    }
}

impl Column {
    pub fn make_nullable(&mut self, rule: &'static Rule) {
        if !self.ty.nullable {
            self.ty.nullable = true;
            self.made_nullable_by = Some(rule);
        }
    }
}
