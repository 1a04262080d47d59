//! What a type is, in any of the systems.

use alloc::borrow::Cow;

use super::SchemaId;
use crate::handles::{CollationId, Type, TypeId};
use crate::prelude::*;

/// A letter of PostgreSQL's `pg_type.typcategory`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Category(pub u8);

impl Category {
    pub const ARRAY: Category = Category(b'A');
    pub const BIT_STRING: Category = Category(b'V');
    pub const COMPOSITE: Category = Category(b'C');
    pub const DATETIME: Category = Category(b'D');
    pub const ENUM: Category = Category(b'E');
    pub const LIST: Category = Category(b'L');
    pub const NUMERIC: Category = Category(b'N');
    pub const PSEUDO: Category = Category(b'P');
    pub const RANGE: Category = Category(b'R');
    pub const STRING: Category = Category(b'S');
    pub const TIMESPAN: Category = Category(b'T');
    pub const USER: Category = Category(b'U');
}

/// A type. A table or view is its row type with `relation` set, since the two always share a name.
#[derive(Clone, Debug)]
pub struct TypeDef {
    /// The catalog name (`int4`, `_int4`). Empty for an anonymous type.
    pub name: Cow<'static, str>,
    pub schema: SchemaId,
    /// How a built-in type is printed, where that differs from its name.
    pub spelling: &'static str,
    /// Other spellings, separated by commas.
    pub aliases: &'static str,
    pub category: Category,
    pub preferred: bool,
    /// Has a default btree operator class of its own.
    pub btree: bool,
    /// Has a default hash operator class of its own.
    pub hash: bool,
    pub collatable: bool,
    /// The input function of this base type is not immutable.
    pub has_stable_input: bool,
    pub has_stable_output: bool,
    pub array: Option<TypeId>,
    /// What a subscript gives on a fixed-length type that is no array, such as `point`.
    pub raw_element: Option<TypeId>,
    pub relation: Option<RelationKind>,
    pub kind: TypeKind,
}

impl TypeDef {
    pub fn new(schema: SchemaId, name: String, category: Category, kind: TypeKind) -> TypeDef {
        TypeDef {
            name: name.into(),
            schema,
            spelling: "",
            aliases: "",
            category,
            preferred: false,
            btree: false,
            hash: false,
            collatable: false,
            has_stable_input: false,
            has_stable_output: false,
            array: None,
            raw_element: None,
            relation: None,
            kind,
        }
    }

    pub fn is_anonymous(&self) -> bool {
        self.name.is_empty()
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum TypeKind {
    Base,
    Pseudo,
    Array {
        element: Type,
    },
    Enum {
        labels: Vec<String>,
    },
    Composite {
        fields: Cow<'static, [Field]>,
    },
    Range {
        subtype: TypeId,
    },
    Multirange {
        range: TypeId,
    },
    Domain {
        base: Type,
        not_null: bool,
    },
    List {
        element: Type,
    },
    Map {
        key: Type,
        value: Type,
    },
    /// Another name for a type. It is replaced where it is written, so no expression has it.
    Alias {
        target: Type,
    },
    /// Defined in a way that is not modelled, or by an extension. A statement that touches it is unsupported.
    Unmodelled,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RelationKind {
    Table,
    View,
    MaterializedView,
    /// Can be selected from, but its name is no type.
    Sequence,
}

/// A column of a relation, a field of a composite type, or an OUT parameter.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Field {
    pub name: Cow<'static, str>,
    /// `nullable` is false on a column declared NOT NULL.
    pub ty: Type,
    pub primary_key: bool,
    /// Where it stands among the columns of the primary key, if it is one.
    pub key_position: u8,
    pub filled: Filled,
    /// `None` if it is the type's.
    pub collation: Option<CollationId>,
}

/// What a column holds when an INSERT gives it no value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Filled {
    Null,
    /// A DEFAULT or a serial type. Holds the type of the expression before it is cast to the column's.
    Default(TypeId),
    IdentityByDefault,
    IdentityAlways,
    /// GENERATED … STORED
    Generated,
    Virtual,
}

impl Filled {
    pub fn is_generated(self) -> bool {
        matches!(self, Filled::Generated | Filled::Virtual)
    }

    pub fn is_identity(self) -> bool {
        matches!(self, Filled::IdentityAlways | Filled::IdentityByDefault)
    }
}

impl Field {
    pub fn new(name: String, ty: Type) -> Field {
        Field { name: name.into(), ty, primary_key: false, key_position: 0, filled: Filled::Null, collation: None }
    }

    pub fn is_identity(&self) -> bool {
        matches!(self.filled, Filled::IdentityAlways | Filled::IdentityByDefault)
    }

    pub const fn builtin(name: &'static str, id: TypeId) -> Field {
        Field {
            name: Cow::Borrowed(name),
            ty: Type::of(id).nullable_if(true),
            primary_key: false,
            key_position: 0,
            filled: Filled::Null,
            collation: None,
        }
    }
}

pub fn position_of(fields: &[Field], name: &str) -> Option<usize> {
    fields.iter().position(|field| field.name == name)
}
