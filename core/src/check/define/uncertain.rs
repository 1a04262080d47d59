//! What a definition that has no verdict leaves in doubt, and what a write to the server's own tables does.

use super::{mark_unmodelled, subjects};
use crate::catalog::{Catalog, Namespace};
use crate::phrases::blocks as phrases;
use crate::prelude::*;
use crate::problem::{Problem, facts};
use crate::syntax::ast::code::{Affected, Doubt, Effect, GAP};
use crate::syntax::ast::{Change, CreateTable, CreateView, Definition, ObjectKind, QueryBody, StatementKind};

/// Once the catalog has doubts, they make more changes uncertain, and each of those spoils only what it touches.
pub fn leave_in_doubt(catalog: &mut Catalog, definition: &Definition) {
    let has_doubts = !catalog.doubts().is_empty();
    let doubts = match definition {
        Definition::Alter { object, changes, .. }
            if has_doubts && matches!(object.kind, ObjectKind::Table | ObjectKind::Type) =>
        {
            changes.iter().map(|change| doubts_of(change, &object.name.name)).collect()
        }
        _ => None::<Vec<_>>,
    };
    match doubts {
        Some(doubts) => doubts.iter().flatten().for_each(|doubt| catalog.add_doubt(doubt)),
        None => mark_unmodelled(catalog, &subjects(definition)),
    }
}

/// There is no DROP VALUE, so migrations change an enum's labels in the server's own table.
pub fn writes_labels(statement: &StatementKind) -> bool {
    let table = match statement.query().map(|query| &query.body) {
        Some(QueryBody::Insert(insert)) => &insert.table,
        Some(QueryBody::Update(update)) => &update.table,
        Some(QueryBody::Delete(delete)) => &delete.table,
        _ => return false,
    };
    table.name.name == "pg_enum"
}

pub fn follow_label_writes(catalog: &mut Catalog, statement: &StatementKind) {
    for effect in [Effect::Adds, Effect::Drops].into_iter().filter(|_| writes_labels(statement)) {
        catalog.add_doubt(&Doubt::new(effect, Affected::Label, GAP));
    }
}

/// `None` for a change to the whole table or type.
fn doubts_of(change: &Change, table: &str) -> Option<Vec<Doubt>> {
    let column = |effect, name: &str| Doubt::of_column(effect, table, name);
    Some(match change {
        Change::AddColumn { column: added, .. } => vec![column(Effect::Adds, &added.name.text)],
        Change::DropColumn { name, .. } => vec![column(Effect::Drops, &name.text)],
        Change::RenameColumn(old, new) => vec![column(Effect::Drops, &old.text), column(Effect::Adds, &new.text)],
        // It may be a column that only dynamic SQL has added.
        Change::ColumnType { name, .. } => vec![column(Effect::Changes, &name.text), column(Effect::Adds, &name.text)],
        Change::AddLabel { label, .. } | Change::RenameLabel(_, label) => {
            vec![Doubt::new(Effect::Adds, Affected::Label, &label.1)]
        }
        Change::PassedOver(_) => Vec::new(),
        Change::Rename(_) | Change::SetSchema(_) => return None,
        _ => vec![Doubt::new(Effect::Adds, Affected::Attachment, GAP)],
    })
}

/// Why the definition may fail, if it creates or drops a name that may or may not be taken. It is taken to succeed.
pub(super) fn assumed_name(catalog: &Catalog, definition: &Definition) -> Option<Problem> {
    let name = match definition {
        _ if catalog.doubts().is_empty() => return None,
        Definition::Table(CreateTable { relation, .. })
        | Definition::View(CreateView { relation, or_replace: false, .. })
        | Definition::Sequence(relation, _) => Some(&relation.name).filter(|_| !relation.if_not_exists)?,
        Definition::Type(name, _) | Definition::Domain { name, .. } => name,
        Definition::Drop { objects, if_exists: false, .. } => objects
            .iter()
            .map(|object| &object.name)
            .find(|name| catalog.is_unmodelled(Namespace::Types, &name.name))?,
        _ => return None,
    };
    let reason = || Problem::unsupported(&phrases::PERHAPS_TAKEN, name.span, facts![&name.name]);
    catalog.is_unmodelled(Namespace::Types, &name.name).then(reason)
}
