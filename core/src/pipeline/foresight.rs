//! For a system that compiles a script's types before its other statements.
//!
//! whycast checks statements in order, so there a use of a type before its declaration has no verdict.

use alloc::rc::Rc;

use super::{Engine, Parsed};
use crate::catalog::Namespace;
use crate::check::define;
use crate::prelude::*;
use crate::span::Span;
use crate::syntax::ast::{Definition, Statement, StatementKind, SubjectKind};

/// A name that bears on the statements before the one that defines it.
#[derive(Clone, PartialEq)]
pub(crate) enum Foreseen {
    Type(String),
    /// The statement could not be read, or is not modelled, so this may be a type.
    Suspected(String),
}

impl Engine {
    pub fn foreseen_in(&self, sql: &str, span: Span) -> Vec<Foreseen> {
        // The grammar decides. This only spares a second parse to statements that cannot hold the keyword.
        let may_declare = || span.text(sql).as_bytes().windows(4).any(|letters| letters.eq_ignore_ascii_case(b"type"));
        if !self.system.rules.policy().declares_types_first || !may_declare() {
            return Vec::new();
        }
        let subjects = match self.parse(sql, span).map(|statement| statement.kind) {
            Ok(StatementKind::Definition(definition)) => match *definition {
                Definition::Type(name, _) => return vec![Foreseen::Type(name.name)],
                Definition::Unmodelled(_, subjects) => subjects,
                _ => Vec::new(),
            },
            Ok(_) => Vec::new(),
            Err(error) => error.defines,
        };
        subjects
            .into_iter()
            .filter(|subject| subject.kind == SubjectKind::Type)
            .map(|subject| Foreseen::Suspected(subject.name))
            .collect()
    }

    pub fn foresee_among(&mut self, sql: &str, spans: &[Span]) {
        self.foresee(&spans.iter().flat_map(|&span| self.foreseen_in(sql, span)).collect::<Vec<_>>());
    }

    pub fn foresee(&mut self, foreseen: &[Foreseen]) {
        for entry in foreseen {
            let (Foreseen::Type(name) | Foreseen::Suspected(name)) = entry;
            self.catalog.set_unmodelled(Namespace::Types, name, true);
            if let Foreseen::Suspected(name) = entry {
                Rc::make_mut(&mut self.suspected).insert(name.clone());
            }
        }
    }

    /// Frees the names that this statement defines. A mere suspicion ends at any definition of the name, so that a
    /// bad statement does not spoil an earlier good one.
    pub(super) fn arrive_at(&mut self, parsed: &Parsed) {
        if !self.system.rules.policy().declares_types_first {
            return;
        }
        let (subjects, is_type) = match parsed {
            Ok(Statement { kind: StatementKind::Definition(definition), .. }) => {
                (define::subjects(definition), matches!(**definition, Definition::Type(..)))
            }
            Ok(_) => return,
            Err(error) => (error.defines.clone(), false),
        };
        for subject in subjects.iter().filter(|subject| subject.kind == SubjectKind::Type) {
            let was_suspected =
                self.suspected.contains(&subject.name) && Rc::make_mut(&mut self.suspected).remove(&subject.name);
            if is_type || was_suspected {
                self.catalog.set_unmodelled(Namespace::Types, &subject.name, false);
            }
        }
    }
}
