//! What a definition that has no verdict leaves in doubt.

use super::{mark_unmodelled, subjects};
use crate::catalog::Catalog;
use crate::prelude::*;
use crate::syntax::ast::code::{Affected, Doubt, Effect, GAP};
use crate::syntax::ast::{Change, Definition, ObjectKind};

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
        Change::Rename(_) | Change::SetSchema(_) => return None,
        _ => vec![Doubt::new(Effect::Adds, Affected::Attachment, GAP)],
    })
}
