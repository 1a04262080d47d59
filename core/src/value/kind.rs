//! How the values of a type behave.

use crate::catalog::{Type, TypeId};
use crate::datum::number::float::{self, Width};
use crate::datum::number::integer::Bounds;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Bool,
    Integer(Bounds),
    /// An `oid`: unsigned, but a negative number wraps.
    Identifier(u8),
    Float(Width),
    Numeric,
    Money,
    /// `text`, `varchar` and `unknown`.
    Text,
    /// `char(n)`
    Padded,
    Name,
    /// `"char"`, a single byte.
    Byte,
    Bytes,
    Bit,
    VaryingBit,
    Uuid,
    Date,
    Time,
    TimeTz,
    Timestamp,
    TimestampTz,
    Interval,
    Json,
    Jsonb,
    JsonPath,
    Point,
    Enum,
    /// With its element type, which carries the array's modifier.
    Array(Type),
    /// With its subtype.
    Range(TypeId),
    /// With its range type.
    Multirange(TypeId),
    Record,
    /// With its element type.
    List(Type),
    /// With its key and value types.
    Map(Type, Type),
    /// Not evaluated, unless the system does it itself.
    Other,
}

impl Kind {
    /// Of the built-in type with this catalog name.
    pub fn named(name: &str) -> Kind {
        match name {
            "bool" => Kind::Bool,
            "int2" => Kind::Integer(Bounds::signed(16)),
            "int4" => Kind::Integer(Bounds::signed(32)),
            "int8" => Kind::Integer(Bounds::signed(64)),
            "oid" => Kind::Identifier(32),
            "oid8" => Kind::Identifier(64),
            "float4" => Kind::Float(float::SINGLE),
            "float8" => Kind::Float(float::DOUBLE),
            "numeric" => Kind::Numeric,
            "money" => Kind::Money,
            "text" | "varchar" | "unknown" => Kind::Text,
            "bpchar" => Kind::Padded,
            "name" => Kind::Name,
            "char" => Kind::Byte,
            "bytea" => Kind::Bytes,
            "bit" => Kind::Bit,
            "varbit" => Kind::VaryingBit,
            "uuid" => Kind::Uuid,
            "date" => Kind::Date,
            "time" => Kind::Time,
            "timetz" => Kind::TimeTz,
            "timestamp" => Kind::Timestamp,
            "timestamptz" => Kind::TimestampTz,
            "interval" => Kind::Interval,
            "json" => Kind::Json,
            "jsonb" => Kind::Jsonb,
            "jsonpath" => Kind::JsonPath,
            "point" => Kind::Point,
            "record" => Kind::Record,
            _ => Kind::Other,
        }
    }

    pub fn is_string(self) -> bool {
        matches!(self, Kind::Text | Kind::Padded | Kind::Name)
    }

    pub fn is_number(self) -> bool {
        matches!(self, Kind::Integer(_) | Kind::Float(_) | Kind::Numeric)
    }

    pub fn is_temporal(self) -> bool {
        matches!(self, Kind::Date | Kind::Time | Kind::TimeTz | Kind::Timestamp | Kind::TimestampTz | Kind::Interval)
    }

    /// Whether no setting or catalog bears on its text form, so that the planner may convert it to and from text.
    pub(super) fn has_fixed_text(self) -> bool {
        self.is_number()
            || self.is_string()
            || matches!(
                self,
                Kind::Bool | Kind::Bytes | Kind::Bit | Kind::VaryingBit | Kind::Uuid | Kind::Json | Kind::Jsonb
            )
    }
}
