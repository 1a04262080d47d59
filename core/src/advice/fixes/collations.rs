//! Two collations that clash: COLLATE chooses one.

use super::edits::is_one_term;
use super::{Proposal, Proposals, insertion};
use crate::explain::Checked;
use crate::handles::CollationId;
use crate::prelude::*;
use crate::tree::NodeId;

/// Each collation is tried on the expression that has the other.
pub(super) fn propose(checked: &Checked, [first, second]: [(NodeId, CollationId); 2], proposals: &mut Proposals) {
    for (node, collation) in [(second.0, first.1), (first.0, second.1)] {
        let span = checked[node].span;
        let clause = format!("COLLATE \"{}\"", checked.catalog.collation_name(collation).replace('"', "\"\""));
        let edits = match is_one_term(span.text(checked.sql)) {
            true if checked.sql.get(span.end as usize..).is_some_and(|rest| rest.starts_with([':', '['])) => {
                vec![insertion(span.start, "("), insertion(span.end, format!(" {clause})"))]
            }
            true => vec![insertion(span.end, format!(" {clause}"))],
            false => vec![insertion(span.start, "("), insertion(span.end, format!(") {clause}"))],
        };
        let title = format!("Add `{clause}` to {}", checked.quoted(node));
        proposals.add(Some(Proposal { title, edits, ..Proposal::default() }));
    }
}
