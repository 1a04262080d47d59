//! The small values by which a record refers to a type or an expression. `catalog` and `tree` give them their meaning.

/// Indexes the built-in types, then the script's own. The constants mean the same in every system.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TypeId(pub u32);

mod known {
    #![allow(dead_code, reason = "generated from build/known-types.txt")]
    use super::TypeId;
    include!(concat!(env!("OUT_DIR"), "/known_types.rs"));
}

impl TypeId {
    /// Whether this is one of the constants, and so the same type in every system.
    pub fn is_shared(self) -> bool {
        self <= TypeId::ANYCOMPATIBLEMULTIRANGE
    }

    /// Whether this is one of PostgreSQL's eleven polymorphic pseudo-types.
    pub fn is_polymorphic(self) -> bool {
        (TypeId::ANYELEMENT..=TypeId::ANYCOMPATIBLEMULTIRANGE).contains(&self)
    }

    /// Whether this belongs to the `anycompatible` family.
    pub fn is_compatible_family(self) -> bool {
        (TypeId::ANYCOMPATIBLE..=TypeId::ANYCOMPATIBLEMULTIRANGE).contains(&self)
    }
}

/// Indexes the built-in collations, then those that the script has made or named.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CollationId(pub u32);

/// The type of an expression or column. An array's modifier applies to its elements.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Type {
    pub id: TypeId,
    pub modifier: Modifier,
    /// Meaningful only in systems whose types carry nullability.
    pub nullable: bool,
}

impl Type {
    pub const UNKNOWN: Type = Type::of(TypeId::UNKNOWN);

    pub const fn of(id: TypeId) -> Type {
        Type { id, modifier: Modifier::None, nullable: false }
    }

    pub const fn with(self, modifier: Modifier) -> Type {
        Type { modifier, ..self }
    }

    pub const fn nullable_if(self, nullable: bool) -> Type {
        Type { nullable, ..self }
    }

    pub fn is_unknown(self) -> bool {
        self.id == TypeId::UNKNOWN
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Modifier {
    None,
    /// Characters, bits, bytes or dimensions.
    Length(u32),
    /// Digits of a second.
    Precision(u8),
    Decimal {
        precision: u16,
        scale: i16,
    },
    /// `fields` is the first and last unit; they are equal for `INTERVAL DAY`.
    Interval {
        fields: Option<(IntervalUnit, IntervalUnit)>,
        precision: Option<u8>,
    },
    /// PostGIS's. `shape` indexes [`GEOMETRY_SHAPES`]; `ordinates` has 2 for Z and 1 for M; `srid` is 0 if unknown.
    Geometry {
        shape: u8,
        ordinates: u8,
        srid: u32,
    },
    /// On `record`: the anonymous composite type that lists its fields. Never printed.
    Shape(TypeId),
}

#[rustfmt::skip]
pub const GEOMETRY_SHAPES: [&str; 16] = [
    "Geometry", "Point", "LineString", "Polygon", "MultiPoint", "MultiLineString", "MultiPolygon", "GeometryCollection",
    "CircularString", "CompoundCurve", "CurvePolygon", "MultiCurve", "MultiSurface", "PolyhedralSurface", "Triangle", "Tin",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum IntervalUnit {
    Year,
    Month,
    Day,
    Hour,
    Minute,
    Second,
}

/// Ordered by how much is allowed: a cast serves in its own context and in every greater one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum CastContext {
    Implicit,
    Assignment,
    Explicit,
}

/// Indexes the nodes of one statement's tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct NodeId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    /// The second child is an array, a list or a subquery; the operator applies to each of its elements.
    Any,
    All,
    Distinct,
    NotDistinct,
    NullIf,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum IsTest {
    Null,
    True,
    False,
    Unknown,
}

impl IsTest {
    pub fn keywords(self, negated: bool) -> &'static str {
        let both = match self {
            IsTest::Null => ["IS NULL", "IS NOT NULL"],
            IsTest::True => ["IS TRUE", "IS NOT TRUE"],
            IsTest::False => ["IS FALSE", "IS NOT FALSE"],
            IsTest::Unknown => ["IS UNKNOWN", "IS NOT UNKNOWN"],
        };
        both[usize::from(negated)]
    }
}
