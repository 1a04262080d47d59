//! The definitions inside a CREATE SCHEMA.

use crate::check::Checker;
use crate::phrases::utilities as phrases;
use crate::prelude::*;
use crate::problem::{Result, problem};
use crate::syntax::ast::{self, Definition, StatementKind};

const TURNS: u8 = 5;

/// The server takes them kind by kind, whatever their written order. Also gives the relation that one creates.
fn turn_of(element: &ast::Statement) -> (u8, Option<&ast::NewRelation>) {
    let StatementKind::Definition(definition) = &element.kind else { return (4, None) };
    match &**definition {
        Definition::Sequence(relation, _) => (0, Some(relation)),
        Definition::Table(table) => (1, Some(&table.relation)),
        Definition::View(view) => (2, Some(&view.relation)),
        _ => (3, None),
    }
}

impl Checker<'_> {
    /// The new schema comes first on the search path meanwhile.
    pub(super) fn fill_schema(&mut self, schema: &str, elements: &[ast::Statement]) -> Result<()> {
        for relation in elements.iter().filter_map(|element| turn_of(element).1) {
            if let Some(other) = relation.name.schema.as_ref().filter(|&other| other != schema) {
                return Err(problem!(phrases::ELEMENT_ELSEWHERE, relation.name.span, other, schema));
            }
            if relation.temporary {
                return Err(problem!(phrases::ELEMENT_TEMPORARY, relation.name.span));
            }
        }
        let path = self.catalog.settings.search_path.clone();
        self.catalog.settings.search_path = [schema.to_owned()].into_iter().chain(path.iter().cloned()).collect();
        let mut in_order =
            (0..TURNS).flat_map(|turn| elements.iter().filter(move |element| turn_of(element).0 == turn));
        let outcome = in_order.try_for_each(|element| {
            self.relations.clear();
            self.statement(element)
        });
        self.catalog.settings.search_path = path;
        outcome
    }
}
