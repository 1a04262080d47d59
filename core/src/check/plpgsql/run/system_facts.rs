//! What the system's catalogs say of one object.

use super::known::{Entry, Known};
use crate::catalog::{
    Attachment, AttachmentId, AttachmentKind, Catalog, Field, Filled, IndexRole, Modifier, RelationKind, SchemaId,
    TypeId, TypeKind,
};
use crate::prelude::*;
use crate::syntax::ast::code::GAP;

/// What a row is about.
pub enum Subject {
    Entry(Entry),
    /// By its table and its position.
    Column(TypeId, usize),
    Label(TypeId, String),
    KeyColumn(AttachmentId, String),
    /// Only its name is known.
    Named(String),
    /// Something of the server's own, in the schema of this name.
    Builtin(&'static str),
    /// Something that the server adds to a table by itself.
    Implied,
}

/// `name`, `oid`, `schema` and `schema_oid` are the subject's own, and `table` and `table_oid` what it belongs to.
pub fn fact(catalog: &Catalog, subject: &Subject, wanted: &str) -> Known {
    let owned = |owner: TypeId, entry: Entry| match wanted {
        "table" => Some(Known::from(&*catalog.get(owner).name)),
        "table_oid" => Some(entry.into()),
        _ => placed(catalog, catalog.get(owner).schema, wanted),
    };
    let found = match (subject, wanted) {
        (_, "database") => Some(Entry::Database.into()),
        (Subject::KeyColumn(_, name), "column") => Some(Known::from(&**name)),
        (&Subject::KeyColumn(id, _), _) => Some(fact(catalog, &Subject::Entry(Entry::Attachment(id)), wanted)),
        (&Subject::Entry(entry), "oid") => Some(entry.into()),
        (&Subject::Entry(Entry::Schema(SchemaId::TEMPORARY)), "name") => placed(catalog, SchemaId::TEMPORARY, "schema"),
        (&Subject::Entry(Entry::Schema(schema)), "name") => Some(catalog.schema_name(schema).into()),
        (&Subject::Entry(Entry::Routine(id)), _) => match (catalog.routine(id), wanted) {
            (routine, "name") => Some(Known::from(&*routine.name)),
            (routine, "inputs") => Some(Known::Integer(routine.parameters.len() as i64)),
            (routine, _) => placed(catalog, routine.schema, wanted),
        },
        (&Subject::Entry(Entry::Type(id) | Entry::Relation(id)), "name") => Some(Known::from(&*catalog.get(id).name)),
        (&Subject::Entry(Entry::Type(id)), "kind") => type_kind(catalog.kind(id)).map(Known::from),
        (&Subject::Entry(Entry::Relation(id)), "kind") => relation_kind(catalog, id).map(Known::from),
        (&Subject::Entry(Entry::Relation(id)), "table_type") => Some(Known::from(match catalog.get(id).schema {
            SchemaId::TEMPORARY => "LOCAL TEMPORARY",
            _ if catalog.is_view(id) => "VIEW",
            _ => "BASE TABLE",
        })),
        (&Subject::Entry(Entry::Type(id) | Entry::Relation(id)), _) => placed(catalog, catalog.get(id).schema, wanted),
        (&Subject::Entry(Entry::Attachment(id)), "kind") => {
            Some(Known::from(if catalog.partition_key(id.table).is_some() { "I" } else { "i" }))
        }
        (&Subject::Entry(Entry::Attachment(id)), _) => {
            owned(id.table, Entry::Relation(id.table)).or_else(|| of_attachment(catalog.attachment(id)?, wanted))
        }
        (&Subject::Column(id, at), _) => {
            owned(id, Entry::Relation(id)).or_else(|| of_column(catalog, &catalog.columns(id)[at], wanted))
        }
        (Subject::Label(_, name) | Subject::Named(name), "name") => Some(Known::from(&**name)),
        (&Subject::Label(id, _), _) => owned(id, Entry::Type(id)),
        (&Subject::Builtin(schema), "schema") => Some(schema.into()),
        (&Subject::Builtin(schema), "schema_oid") => {
            Some(catalog.schema(schema).map_or(Entry::Builtin, Entry::Schema).into())
        }
        (Subject::Builtin(_), "oid" | "table_oid") => Some(Entry::Builtin.into()),
        (Subject::Implied, "position") => Some(Known::Integer(-1)),
        (Subject::Implied, "internal") => Some(Known::Bool(true)),
        (Subject::Implied, "contype") => Some("n".into()),
        (Subject::Implied, "constraint_type") => Some("CHECK".into()),
        _ => None,
    };
    found.unwrap_or(Known::Unknown)
}

fn placed(catalog: &Catalog, schema: SchemaId, wanted: &str) -> Option<Known> {
    match wanted {
        "schema" if schema == SchemaId::TEMPORARY => Some(Known::from(&*format!("pg_temp_{GAP}"))),
        "schema" => Some(catalog.schema_name(schema).into()),
        "schema_oid" => Some(Entry::Schema(schema).into()),
        _ => None,
    }
}

fn type_kind(kind: &TypeKind) -> Option<&'static str> {
    Some(match kind {
        TypeKind::Base | TypeKind::Array { .. } => "b",
        TypeKind::Composite { .. } => "c",
        TypeKind::Domain { .. } => "d",
        TypeKind::Enum { .. } => "e",
        TypeKind::Range { .. } => "r",
        _ => return None,
    })
}

fn relation_kind(catalog: &Catalog, id: TypeId) -> Option<&'static str> {
    Some(match catalog.get(id).relation {
        Some(RelationKind::Table) if catalog.partition_key(id).is_some() => "p",
        Some(RelationKind::Table) => "r",
        Some(RelationKind::View) => "v",
        Some(RelationKind::MaterializedView) => "m",
        Some(RelationKind::Sequence) => "S",
        None => return type_kind(catalog.kind(id)).filter(|&kind| kind == "c"),
    })
}

fn of_column(catalog: &Catalog, column: &Field, wanted: &str) -> Option<Known> {
    let base = catalog.base_type(column.ty);
    let definition = catalog.get(base.id);
    Some(match wanted {
        "name" => Known::from(&*column.name),
        // The numbers of dropped columns stay taken.
        "position" => Known::Positive,
        "dropped" => Known::Bool(false),
        _ if catalog.rests_on_unmodelled(column.ty.id) => return None,
        "type_oid" => Entry::Type(column.ty.id).into(),
        "modifier" if column.ty.modifier == Modifier::None => Known::Integer(-1),
        "not_null" => Known::Bool(!column.ty.nullable),
        // A domain over a domain shows the inner one, and a domain may be NOT NULL.
        _ if base.id != column.ty.id => return None,
        "is_nullable" => Known::from(if column.ty.nullable { "YES" } else { "NO" }),
        "udt_name" => Known::from(&*definition.name),
        "data_type" => Known::from(match definition.spelling {
            _ if catalog.element(base.id).is_some() => "ARRAY",
            _ if definition.schema != SchemaId::BUILTIN => "USER-DEFINED",
            "" => &definition.name,
            spelling => spelling,
        }),
        "length" => match base.modifier {
            Modifier::Length(length) if catalog.element(base.id).is_none() => Known::Integer(length.into()),
            _ => Known::Null,
        },
        "default" if column.filled == Filled::Null => Known::Null,
        _ => return None,
    })
}

fn of_attachment(attachment: &Attachment, wanted: &str) -> Option<Known> {
    let role = attachment.index().map(|index| index.role);
    let kinds = match (&attachment.kind, role) {
        (_, Some(IndexRole::PrimaryKey)) => Some(("p", "PRIMARY KEY")),
        (_, Some(IndexRole::UniqueConstraint)) => Some(("u", "UNIQUE")),
        (AttachmentKind::ForeignKey(_), _) => Some(("f", "FOREIGN KEY")),
        (AttachmentKind::Check { .. }, _) => Some(("c", "CHECK")),
        (AttachmentKind::NotNull { .. }, _) => Some(("n", "CHECK")),
        _ => None,
    };
    Some(match (wanted, &attachment.kind) {
        ("name", _) => Known::from(&*attachment.name),
        ("contype", _) => kinds?.0.into(),
        ("constraint_type", _) => kinds?.1.into(),
        ("primary", _) => Known::Bool(role? == IndexRole::PrimaryKey),
        ("unique", _) => Known::Bool(role?.is_unique()),
        ("internal", _) => Known::Bool(false),
        ("target_oid", AttachmentKind::ForeignKey(key)) => Entry::Relation(key.target).into(),
        ("target_oid", _) => Entry::Builtin.into(),
        _ => return None,
    })
}
