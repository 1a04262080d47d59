//! What is known of a value while a block runs.

use alloc::borrow::Cow;
use alloc::rc::Rc;
use core::cmp::Ordering;

use crate::catalog::{AttachmentId, Catalog, Modifier, RoutineId, SchemaId, Type, TypeId};
use crate::prelude::*;
use crate::syntax::ast::code::{GAP, fits};

/// A longer text is cut, and ends in a gap.
const LONGEST_TEXT: usize = 20_000;
const MOST_PARTS: usize = 2_000;

#[derive(Clone, PartialEq)]
pub enum Known {
    Unknown,
    Null,
    Bool(bool),
    Integer(i64),
    /// Some integer above zero.
    Positive,
    /// It has a gap for each part that is not known.
    Text(Rc<str>),
    /// An `oid` or, if `is_named`, a `regclass` or the like.
    Oid {
        entry: Entry,
        is_named: bool,
    },
    Array(Rc<[Known]>),
    Record(Cells),
}

/// The columns of a row. With none, it may have any.
pub type Cells = Rc<[(Cow<'static, str>, Known)]>;

/// What an oid stands for.
#[derive(Clone, Copy, PartialEq)]
pub enum Entry {
    Schema(SchemaId),
    Relation(TypeId),
    Type(TypeId),
    Routine(RoutineId),
    Attachment(AttachmentId),
    /// The one that the script runs in, whose name is not known.
    Database,
    /// Something that the server has from the start.
    Builtin,
}

impl Entry {
    fn is_own(self, catalog: &Catalog) -> bool {
        match self {
            Entry::Relation(id) | Entry::Type(id) => !catalog.is_builtin(id),
            Entry::Routine(id) => !catalog.is_builtin_routine(id),
            Entry::Schema(schema) => schema >= SchemaId::PUBLIC,
            Entry::Attachment(_) | Entry::Database => true,
            Entry::Builtin => false,
        }
    }
}

impl From<Option<bool>> for Known {
    fn from(truth: Option<bool>) -> Known {
        truth.map_or(Known::Unknown, Known::Bool)
    }
}

impl From<&str> for Known {
    fn from(text: &str) -> Known {
        match text.char_indices().nth(LONGEST_TEXT) {
            Some((end, _)) => Known::Text(format!("{}{GAP}", &text[..end]).into()),
            None => Known::Text(text.into()),
        }
    }
}

impl From<Entry> for Known {
    fn from(entry: Entry) -> Known {
        Known::Oid { entry, is_named: false }
    }
}

impl Known {
    /// Whether it passes as a condition, which NULL does not.
    pub fn holds(&self) -> Option<bool> {
        match self {
            Known::Bool(truth) => Some(*truth),
            Known::Null => Some(false),
            _ => None,
        }
    }

    /// A text with a gap may have been made of a NULL.
    pub fn is_null(&self) -> Option<bool> {
        match self {
            Known::Unknown | Known::Record(_) => None,
            Known::Text(text) if text.contains(GAP) => None,
            known => Some(*known == Known::Null),
        }
    }

    /// The text, if all of it is known.
    pub fn whole_text(&self) -> Option<&str> {
        if let Known::Text(text) = self { Some(&**text).filter(|text| !text.contains(GAP)) } else { None }
    }

    /// As an item of an array: how many further dimensions it has. An unknown one is taken to have none.
    pub fn dimensions(&self) -> Option<i32> {
        if let Known::Array(items) = self { Some(items.first()?.dimensions()? + 1) } else { Some(0) }
    }

    /// Whether a variable may keep it. Otherwise a loop could make one that doubles in size with each round.
    pub fn is_small(&self) -> bool {
        let (mut pending, mut seen) = (vec![(self, 0)], 0);
        while let Some((value, depth)) = pending.pop() {
            match value {
                _ if depth > 2 || seen > MOST_PARTS => return false,
                Known::Array(items) => pending.extend(items.iter().map(|item| (item, depth + 1))),
                Known::Record(cells) => pending.extend(cells.iter().map(|cell| (&cell.1, depth + 1))),
                _ => {}
            }
            seen += 1;
        }
        true
    }

    pub fn field(&self, name: &str) -> Known {
        let Known::Record(cells) = self else { return Known::Unknown };
        cells.iter().find(|cell| cell.0 == name).map_or(Known::Unknown, |cell| cell.1.clone())
    }

    /// What is known of a value that is one of the two. Texts keep the start that they share.
    pub fn either(&self, other: &Known) -> Known {
        match (self, other) {
            _ if self == other => self.clone(),
            (Known::Text(own), Known::Text(other)) => {
                let shared = own.chars().zip(other.chars()).take_while(|(a, b)| a == b).map(|pair| pair.0);
                Known::from(&*format!("{}{GAP}", shared.collect::<String>().trim_end_matches(GAP)))
            }
            _ => Known::Unknown,
        }
    }

    /// AND of them all, or else OR.
    pub fn connect(operands: &[Known], is_and: bool) -> Known {
        let (neutral, deciding) = (Known::Bool(is_and), Known::Bool(!is_and));
        match operands.contains(&deciding) {
            true => deciding,
            false if operands.iter().all(|operand| *operand == neutral) => neutral,
            false if operands.iter().all(|operand| *operand == neutral || *operand == Known::Null) => Known::Null,
            false => Known::Unknown,
        }
    }

    pub fn negated_if(self, is_negated: bool) -> Known {
        if let Known::Bool(truth) = self { Known::Bool(truth != is_negated) } else { self }
    }

    pub fn equals(&self, other: &Known, catalog: &Catalog) -> Known {
        Known::from(match (self, other) {
            (Known::Null, _) | (_, Known::Null) => return Known::Null,
            (Known::Bool(a), Known::Bool(b)) => Some(a == b),
            (Known::Text(a), Known::Text(b)) => match (a.contains(GAP), b.contains(GAP)) {
                (false, false) => Some(a == b),
                (true, true) => None,
                _ => (!fits(a, b) && !fits(b, a)).then_some(false),
            },
            (&Known::Oid { entry: a, .. }, &Known::Oid { entry: b, .. }) => match (a, b) {
                (Entry::Builtin, other) | (other, Entry::Builtin) => other.is_own(catalog).then_some(false),
                _ => Some(a == b),
            },
            _ => self.order(other).map(Ordering::is_eq),
        })
    }

    pub fn order(&self, other: &Known) -> Option<Ordering> {
        match (self, other) {
            (Known::Integer(a), Known::Integer(b)) => Some(a.cmp(b)),
            (Known::Positive, Known::Integer(..=0)) => Some(Ordering::Greater),
            _ => None,
        }
    }

    /// As a cast or an assignment gives it. The caller reads a text as a `regclass` or the like.
    pub fn converted(self, to: Type, catalog: &Catalog) -> Known {
        let to = catalog.base_type(to);
        let name = if catalog.is_builtin(to.id) { &*catalog.get(to.id).name } else { "" };
        match (self, name) {
            (Known::Null, _) => Known::Null,
            (Known::Array(items), _) => catalog.element(to.id).map_or(Known::Unknown, |id| {
                let of_item = |item: &Known| if let Known::Array(_) = item { to } else { Type { id, ..to } };
                Known::Array(items.iter().map(|item| item.clone().converted(of_item(item), catalog)).collect())
            }),
            (record @ Known::Record(_), "record") => record,
            (Known::Text(text), "text" | "varchar" | "name" | "char") => {
                let room = match (name, to.modifier) {
                    ("name", _) => 63,
                    ("char", _) => 1,
                    (_, Modifier::Length(length)) => length as usize,
                    _ => usize::MAX,
                };
                if text.len() <= room { Known::Text(text) } else { Known::Unknown }
            }
            (Known::Integer(number), "text" | "varchar") => Known::from(&*number.to_string()).converted(to, catalog),
            (Known::Text(text), "int2" | "int4" | "int8") => text.parse().map_or(Known::Unknown, Known::Integer),
            (number @ Known::Integer(_), "int2" | "int4" | "int8") => number,
            (truth @ Known::Bool(_), "bool") => truth,
            (Known::Oid { entry, .. }, "oid" | "regclass" | "regtype" | "regnamespace") => {
                Known::Oid { entry, is_named: name != "oid" }
            }
            _ => Known::Unknown,
        }
    }
}
