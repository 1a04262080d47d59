//! Types as they are written.

use super::{Ident, Name};
use crate::handles::IntervalUnit;
use crate::prelude::*;
use crate::span::Span;

#[derive(Clone, Debug, PartialEq)]
pub struct TypeName {
    pub span: Span,
    pub kind: TypeKind,
    /// A `NULL` (true) or `NOT NULL` (false) suffix, where the grammar makes it part of the type.
    pub nullable: Option<bool>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum TypeKind {
    Named(NamedType),
    /// `T[]`, `T[3]` or `T ARRAY`: one layer per suffix, though PostgreSQL gives them all one type.
    Array(Box<TypeName>),
    /// `T list`
    List(Box<TypeName>),
    /// `map[K => V]` or `MAP<K, V>`
    Map(Box<TypeName>, Box<TypeName>),
    /// `ROW(name T, …)`
    Row(Vec<(Ident, TypeName)>),
    /// `table.column%TYPE`, in a routine's signature.
    ColumnType {
        table: Name,
        column: String,
    },
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct NamedType {
    /// Keyword spellings are normalised as gram.y does: `double precision` is `pg_catalog.float8`.
    pub name: Name,
    /// The words as written, in lower case with single spaces and without modifiers or interval fields:
    /// `double precision`, `timestamp with time zone`, `int unsigned`. `None` if the name is quoted or qualified.
    pub spelling: Option<String>,
    /// For `interval`, the precision of the seconds.
    pub modifiers: Vec<i32>,
    /// The modifiers were not written: bare `char` and `bit` have length 1.
    pub default_modifiers: bool,
    /// The modifiers that are words or strings, not integers, as in `geometry(Point, 4326)`, each with its position.
    pub word_modifiers: Vec<(usize, String)>,
    /// A modifier is an expression, which no type takes. `word_modifiers` holds its text.
    pub computed_modifier: bool,
    pub interval: Option<IntervalFields>,
    pub unsigned: bool,
}

impl NamedType {
    pub fn word_at(&self, position: usize) -> Option<&str> {
        self.word_modifiers.iter().find(|(at, _)| *at == position).map(|(_, word)| word.as_str())
    }
}

/// `DAY TO SECOND`. A single field has `from == to`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct IntervalFields {
    pub from: IntervalUnit,
    pub to: IntervalUnit,
    /// The standard's `DAY(3)`, which PostgreSQL lacks.
    pub leading_precision: Option<i32>,
}
