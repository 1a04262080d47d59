//! WITH queries. A recursive one takes its column types from its non-recursive term, and the whole must agree with them.

use super::{Rows, Untyped};
use crate::catalog::{CastContext, Field, Modifier, Type, TypeId};
use crate::check::Checker;
use crate::check::collation::RecursiveColumn;
use crate::check::scope::{Item, Level};
use crate::phrases::{errors, rules};
use crate::prelude::*;
use crate::problem::{Cause, Fact, Problem, Result, facts, problem};
use crate::resolve::comparable::Need;
use crate::span::Span;
use crate::syntax::ast::{self, QueryBody};
use crate::tree::{Construct, NodeId, NodeKind, PlanId};

pub struct CommonTable {
    name: ast::Ident,
    aliases: Vec<ast::Ident>,
    /// The columns that SEARCH and CYCLE add.
    extra: Vec<Field>,
    fields: Vec<Field>,
    /// The expressions that give `fields` their collations.
    fillers: Vec<NodeId>,
    state: State,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    /// Further on in WITH RECURSIVE, or set aside until what it uses is known.
    Waiting,
    /// Being checked, at a place where it cannot use itself.
    Started(Form),
    InRecursiveTerm,
    Done(Option<PlanId>),
    /// Changes data and has no RETURNING.
    Silent,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Form {
    Union,
    Modifying,
    Other,
}

/// A WITH query, by its level and its place there.
pub type Slot = (usize, usize);

pub struct SelfReference {
    slot: Slot,
    pub span: Span,
    /// The level whose FROM has it.
    pub user: usize,
}

impl Checker<'_> {
    pub(super) fn with(&mut self, with: &ast::With) -> Result<()> {
        let merge = with.tables.iter().find(|table| matches!(table.query.body, ast::QueryBody::Merge(_)));
        if let Some(table) = merge.filter(|_| !self.system.policy().merges_in_with) {
            return Err(problem!(errors::MERGE_IN_WITH, table.name.span));
        }
        let depth = self.depth();
        for (index, table) in with.tables.iter().enumerate() {
            self.spend(index / 16, table.name.span)?;
            if with.tables[..index].iter().any(|earlier| earlier.name.text == table.name.text) {
                return Err(problem!(errors::DUPLICATE_WITH, table.name.span, &table.name.text));
            }
            if form(&table.query) == Form::Modifying && depth > 1 {
                return Err(problem!(errors::NESTED_MODIFYING_WITH, table.name.span));
            }
        }
        if with.recursive {
            return self.recursive_with(&with.tables);
        }
        for table in &with.tables {
            forbid_search(table)?;
            let rows = self.query(&table.query)?;
            let fields = named_fields(&table.name, &table.columns, rows.fields())?;
            self.level().common_tables.push(CommonTable {
                fields,
                fillers: rows.nodes(),
                state: finished(table, &rows),
                ..CommonTable::new(table)
            });
        }
        Ok(())
    }

    /// The queries may use one another in any order, so one that meets a later one is tried again after it.
    fn recursive_with(&mut self, tables: &[ast::CommonTable]) -> Result<()> {
        let depth = self.depth();
        self.level().common_tables.extend(tables.iter().map(CommonTable::new));
        let mut waiting: Vec<usize> = (0..tables.len()).collect();
        while !waiting.is_empty() {
            let mut blocked = Vec::new();
            let mut obstacle = None;
            for &index in &waiting {
                let (start, references) = (self.next_node(), self.self_references.len());
                match self.recursive_table(&tables[index], (depth, index)) {
                    Err(problem)
                        if problem.is(&errors::MUTUAL_RECURSION)
                            && matches!(problem.facts[..], [Fact::Number(level)] if level == depth as i64) =>
                    {
                        self.forget_since(start);
                        self.self_references.truncate(references);
                        self.level().common_tables[index] = CommonTable::new(&tables[index]);
                        blocked.push(index);
                        obstacle.get_or_insert(problem);
                    }
                    outcome => outcome?,
                }
            }
            if let Some(mut problem) = obstacle.filter(|_| blocked.len() == waiting.len()) {
                problem.facts.clear();
                return Err(problem);
            }
            waiting = blocked;
        }
        Ok(())
    }

    fn recursive_table(&mut self, table: &ast::CommonTable, slot: Slot) -> Result<()> {
        let extra = self.search_columns(table)?;
        let form = form(&table.query);
        let entry = self.common_table(slot);
        (entry.state, entry.extra) = (State::Started(form), extra);
        let rows = self.nested_query(&table.query, Untyped::BecomesText, (form == Form::Union).then_some(slot))?;
        let user = self.self_references.iter().find(|reference| reference.slot == slot).map(|reference| reference.user);
        self.self_references.retain(|reference| reference.slot != slot);
        let state = if let Some(user) = user {
            self.check_recursive(table, slot, &rows)?;
            check_search(table, &self.common_table(slot).fields, user == slot.0 + 2)?;
            State::Done(None)
        } else {
            forbid_search(table)?;
            self.common_table(slot).fields = named_fields(&table.name, &table.columns, rows.fields())?;
            finished(table, &rows)
        };
        let entry = self.common_table(slot);
        (entry.state, entry.fillers) = (state, rows.nodes());
        Ok(())
    }

    fn common_table(&mut self, (level, index): Slot) -> &mut CommonTable {
        &mut self.levels[level].common_tables[index]
    }

    /// Fixes the query's columns from its non-recursive term, whose untyped outputs count as text.
    pub(super) fn begin_recursive_term(&mut self, slot: Slot, rows: &Rows) -> Result<()> {
        let mut fields = rows.fields();
        for field in fields.iter_mut().filter(|field| field.ty.is_unknown()) {
            field.ty.id = TypeId::TEXT;
        }
        let table = self.common_table(slot);
        table.fields = named_fields(&table.name, &table.aliases, fields)?;
        (table.state, table.fillers) = (State::InRecursiveTerm, rows.nodes());
        Ok(())
    }

    fn check_recursive(&mut self, table: &ast::CommonTable, slot: Slot, rows: &Rows) -> Result<()> {
        let query = &table.query;
        let clauses = [
            (!query.order_by.is_empty(), "ORDER BY"),
            (query.offset.is_some(), "OFFSET"),
            (query.limit.is_some(), "LIMIT"),
        ];
        if let Some(&(_, clause)) = clauses.iter().find(|clause| clause.0) {
            return Err(problem!(errors::RECURSIVE_CLAUSE, query.span, clause));
        }
        let fields = self.common_table(slot).fields.clone();
        let visible = |ty: Type| (ty.id, if ty.id == TypeId::RECORD { Modifier::None } else { ty.modifier });
        for (position, (field, column)) in fields.iter().zip(&rows.columns).enumerate() {
            let (first, overall) = (Fact::FullType(field.ty), Fact::FullType(column.ty));
            self.note(column.node, &rules::RECURSIVE_COLUMN, facts![first.clone()]);
            if visible(field.ty) != visible(column.ty) {
                let node =
                    self.analysis.written(self.analysis[column.node].children.first().copied().unwrap_or(column.node));
                let cause = Cause::Cast { node, to: column.ty, context: CastContext::Implicit };
                return Err(problem!(
                    errors::RECURSIVE_TYPE,
                    self.span(node),
                    &table.name.text,
                    position + 1,
                    first,
                    overall
                )
                .because(cause));
            }
            if self.is_collatable(column.ty.id) {
                let query = table.name.text.clone();
                self.recursive_columns.push(RecursiveColumn { query, position, node: column.node });
            }
        }
        Ok(())
    }

    fn search_columns(&mut self, table: &ast::CommonTable) -> Result<Vec<Field>> {
        let (record, span) = (Type::of(TypeId::RECORD), table.name.span);
        let mut fields = Vec::new();
        if let Some(search) = &table.search {
            fields.push(Field::new(
                search.set.text.clone(),
                if search.breadth_first { record } else { self.array_type(record, span)? },
            ));
        }
        if let Some(cycle) = &table.cycle {
            let mut mark = Type::of(TypeId::BOOL);
            if let Some((marked, unmarked)) = &cycle.marks {
                let (inputs, span) = (vec![self.expr(marked)?, self.expr(unmarked)?], marked.span.to(unmarked.span));
                let node = self.unify(Construct::Cycle, inputs, span)?.into_node(span, NodeKind::Merged);
                let node = self.add(node)?;
                self.require_comparable(node, Need::Equality)?;
                mark = self.ty(node);
            }
            fields.push(Field::new(cycle.set.text.clone(), mark));
            fields.push(Field::new(cycle.using.text.clone(), self.array_type(record, span)?));
        }
        Ok(fields)
    }

    /// The FROM item for a name, if it is that of a WITH query.
    pub(super) fn common_table_item(&mut self, name: &ast::Name) -> Result<Option<Item>> {
        let named = |(depth, level): (usize, &Level)| {
            level.common_tables.iter().position(|table| table.name.text == name.name).map(|index| (depth, index))
        };
        let Some(slot) = self.levels.iter().enumerate().rev().find_map(named).filter(|_| name.schema.is_none()) else {
            return Ok(None);
        };
        let (span, user) = (name.span, self.depth());
        let misplaced = |place: &str| problem!(errors::RECURSIVE_REFERENCE, span, &name.name, place);
        let table = &self.levels[slot.0].common_tables[slot.1];
        let (mut fields, extra, fillers) = (table.fields.clone(), table.extra.clone(), table.fillers.clone());
        let (plan, shows_extra) = match table.state {
            State::Waiting => return Err(problem!(errors::MUTUAL_RECURSION, span, slot.0)),
            State::Started(Form::Union) => return Err(misplaced("within its non-recursive term")),
            State::Started(Form::Modifying) => return Err(problem!(errors::RECURSIVE_MODIFYING, span, &name.name)),
            State::Started(Form::Other) => return Err(problem!(errors::RECURSIVE_FORM, span, &name.name)),
            State::Silent => return Err(problem!(errors::WITH_WITHOUT_RETURNING, span, &name.name)),
            State::InRecursiveTerm if self.self_references.iter().any(|reference| reference.slot == slot) => {
                return Err(misplaced("more than once"));
            }
            State::InRecursiveTerm => {
                self.self_references.push(SelfReference { slot, span, user });
                (None, false)
            }
            State::Done(plan) => (plan, user == slot.0),
        };
        let hidden = if shows_extra { 0 } else { extra.len() };
        fields.extend(extra);
        Ok(Some(Item {
            hidden_from_star: hidden,
            ..self.new_item(&name.name, &fields, plan, span)?.filled_by(fillers)
        }))
    }

    /// Fails if a recursive query has used itself since there were `count` such uses.
    pub(in crate::check) fn forbid_self_references(&self, count: usize, place: &str) -> Result<()> {
        self.self_references.get(count).map_or(Ok(()), |reference| {
            let name = &self.levels[reference.slot.0].common_tables[reference.slot.1].name.text;
            Err(Problem::new(&errors::RECURSIVE_REFERENCE, reference.span, facts![name, place]))
        })
    }
}

impl CommonTable {
    fn new(table: &ast::CommonTable) -> CommonTable {
        CommonTable {
            name: table.name.clone(),
            aliases: table.columns.clone(),
            extra: Vec::new(),
            fields: Vec::new(),
            fillers: Vec::new(),
            state: State::Waiting,
        }
    }
}

fn form(query: &ast::Query) -> Form {
    match &query.body {
        QueryBody::SetOperation(operation) if operation.operator == ast::SetOperator::Union => Form::Union,
        QueryBody::Select(_) | QueryBody::Values(_) | QueryBody::SetOperation(_) => Form::Other,
        _ => Form::Modifying,
    }
}

fn finished(table: &ast::CommonTable, rows: &Rows) -> State {
    if form(&table.query) == Form::Modifying && rows.columns.is_empty() {
        State::Silent
    } else {
        State::Done(Some(rows.plan))
    }
}

fn forbid_search(table: &ast::CommonTable) -> Result<()> {
    if table.search.is_some() || table.cycle.is_some() {
        return Err(problem!(errors::NOT_RECURSIVE, table.name.span));
    }
    Ok(())
}

fn named_fields(name: &ast::Ident, aliases: &[ast::Ident], mut fields: Vec<Field>) -> Result<Vec<Field>> {
    if aliases.len() > fields.len() {
        return Err(problem!(
            errors::TOO_MANY_ALIASES,
            name.span,
            "WITH query",
            &name.text,
            fields.len(),
            aliases.len()
        ));
    }
    for (field, alias) in fields.iter_mut().zip(aliases) {
        field.name = alias.text.clone().into();
    }
    Ok(fields)
}

/// `used_at_top` says that the query refers to itself straight from the FROM of its recursive term.
fn check_search(table: &ast::CommonTable, fields: &[Field], used_at_top: bool) -> Result<()> {
    let (QueryBody::SetOperation(union), true) = (&table.query.body, table.search.is_some() || table.cycle.is_some())
    else {
        return Ok(());
    };
    for (refusal, branch) in [(&errors::SEARCH_LEFT, &union.left), (&errors::SEARCH_RIGHT, &union.right)] {
        if matches!(branch.body, QueryBody::SetOperation(_)) && super::has_no_clauses(branch) {
            return Err(problem!(*refusal, branch.span));
        }
    }
    let mut names: Vec<(&str, &ast::Ident)> = Vec::new();
    let search = table.search.iter().map(|search| ("search", &search.by, vec![("search sequence", &search.set)]));
    let cycle = table
        .cycle
        .iter()
        .map(|cycle| ("cycle", &cycle.columns, vec![("cycle mark", &cycle.set), ("cycle path", &cycle.using)]));
    for (clause, keys, added) in search.chain(cycle) {
        let is_column = |name: &ast::Ident| fields.iter().any(|field| field.name == name.text);
        for (index, key) in keys.iter().enumerate() {
            if !is_column(key) {
                return Err(problem!(errors::SEARCH_COLUMN, key.span, clause, &key.text));
            }
            if keys[..index].iter().any(|earlier| earlier.text == key.text) {
                return Err(problem!(errors::SEARCH_COLUMN_REPEATED, key.span, clause, &key.text));
            }
        }
        if let Some((role, name)) = added.iter().find(|(_, name)| is_column(name)) {
            return Err(problem!(errors::SEARCH_NAME_TAKEN, name.span, *role, &name.text));
        }

        for (role, name) in added {
            if let Some(&(earlier, _)) = names.iter().find(|(_, earlier)| earlier.text == name.text) {
                return Err(problem!(errors::SEARCH_NAMES_SAME, name.span, earlier, role));
            }
            names.push((role, name));
        }
    }
    if !used_at_top {
        return Err(problem!(errors::SEARCH_REFERENCE, union.right.span, &table.name.text));
    }
    Ok(())
}
