//! The rows of `pg_class`, `information_schema.columns` and the like, as far as the catalog knows them.

use super::known::{Entry, Known};
use super::queries::Row;
use super::system_facts::{Subject, fact};
use crate::catalog::{AttachmentKind, Catalog, Namespace, Register, RelationKind, SchemaId, TypeId, TypeKind};
use crate::prelude::*;
use crate::syntax::ast::code::{Affected, Effect, GAP, fits};

/// What a table has one row for.
#[derive(Clone, Copy, PartialEq)]
enum Listing {
    Schemas,
    Extensions,
    Routines,
    Types,
    /// Those of these `relkind`s.
    Relations(&'static str),
    Columns(&'static str),
    Labels,
    Attachments(Register),
    KeyColumns,
    /// Any number of rows for each constraint.
    OfConstraints,
}

use Listing::*;

/// Each table, with the fact that each of its known columns holds. The facts are those of [`fact`].
#[rustfmt::skip]
const TABLES: [(&str, Listing, &str); 29] = [
    ("pg_namespace", Schemas, "oid=oid nspname=name"),
    ("schemata", Schemas, "schema_name=name"),
    ("pg_extension", Extensions, "extname=name"),
    ("pg_proc", Routines, "oid=oid proname=name pronamespace=schema_oid pronargs=inputs"),
    ("routines", Routines, "routine_name=name routine_schema=schema"),
    ("pg_type", Types, "oid=oid typname=name typnamespace=schema_oid typtype=kind"),
    ("pg_enum", Labels, "enumtypid=table_oid enumlabel=name"),
    ("pg_class", Relations("rpvmSciI"), "oid=oid relname=name relnamespace=schema_oid relkind=kind"),
    ("pg_tables", Relations("rp"), "tablename=name schemaname=schema"),
    ("pg_views", Relations("v"), "viewname=name schemaname=schema"),
    ("pg_matviews", Relations("m"), "matviewname=name schemaname=schema"),
    ("pg_sequences", Relations("S"), "sequencename=name schemaname=schema"),
    ("tables", Relations("rpv"), "table_name=name table_schema=schema table_type=table_type"),
    ("views", Relations("v"), "table_name=name table_schema=schema"),
    ("pg_attribute", Columns("rpvmSc"),
        "attrelid=table_oid attname=name atttypid=type_oid atttypmod=modifier attnum=position \
        attnotnull=not_null attisdropped=dropped"),
    ("columns", Columns("rpv"), "table_name=table table_schema=schema column_name=name data_type=data_type \
        udt_name=udt_name is_nullable=is_nullable character_maximum_length=length column_default=default"),
    ("pg_indexes", Attachments(Register::Index), "indexname=name tablename=table schemaname=schema"),
    ("pg_index", Attachments(Register::Index), "indexrelid=oid indrelid=table_oid indisprimary=primary indisunique=unique"),
    ("pg_constraint", Attachments(Register::Constraint),
        "oid=oid conname=name connamespace=schema_oid conrelid=table_oid contype=contype confrelid=target_oid"),
    ("table_constraints", Attachments(Register::Constraint),
        "constraint_name=name constraint_schema=schema table_schema=schema table_name=table constraint_type=constraint_type"),
    ("key_column_usage", KeyColumns,
        "constraint_name=name constraint_schema=schema table_schema=schema table_name=table column_name=column"),
    ("constraint_column_usage", OfConstraints, "constraint_name=name"),
    ("referential_constraints", OfConstraints, "constraint_name=name"),
    ("check_constraints", OfConstraints, "constraint_name=name"),
    ("pg_policy", Attachments(Register::Policy), "polname=name polrelid=table_oid"),
    ("pg_policies", Attachments(Register::Policy), "policyname=name tablename=table schemaname=schema"),
    ("pg_trigger", Attachments(Register::Trigger), "tgname=name tgrelid=table_oid tgisinternal=internal"),
    ("triggers", Attachments(Register::Trigger),
        "trigger_name=name event_object_table=table trigger_schema=schema event_object_schema=schema"),
    ("pg_stat_user_tables", Relations("rpm"), "relid=oid relname=name schemaname=schema"),
];

/// A fact that the wanted rows have, by which they can be found without a search.
pub struct Key(&'static str, Known);

fn table(catalog: &Catalog, relation: TypeId) -> Option<(Listing, &'static str)> {
    let found = TABLES.iter().find(|table| catalog.is_builtin(relation) && table.0 == catalog.get(relation).name)?;
    Some((found.1, found.2))
}

fn fact_in(columns: &'static str, column: &str) -> Option<&'static str> {
    if matches!(column, "table_catalog" | "constraint_catalog" | "catalog_name") {
        return Some("database");
    }
    columns.split(' ').find_map(|pair| pair.strip_prefix(column)?.strip_prefix('='))
}

pub fn key(catalog: &Catalog, relation: TypeId, column: &str, value: Known) -> Option<Key> {
    let fact = fact_in(table(catalog, relation)?.1, column)?;
    let is_key = match (fact, &value) {
        ("name" | "table", text) => text.whole_text().is_some(),
        ("oid" | "table_oid", Known::Oid { entry, .. }) => *entry != Entry::Builtin,
        _ => false,
    };
    is_key.then_some(Key(fact, value))
}

/// At least the rows that have the keys. `None` if it is no table whose rows are known.
pub fn rows(catalog: &Catalog, relation: TypeId, keys: &[Key]) -> Option<Vec<Row>> {
    let (listing, columns) = table(catalog, relation)?;
    let search = Search { catalog, listing, keys };
    let row = |(subject, is_sure): (Subject, bool)| {
        let cell = |name: &str| fact_in(columns, name).map_or(Known::Unknown, |wanted| fact(catalog, &subject, wanted));
        Row {
            cells: catalog.columns(relation).iter().map(|field| (field.name.clone(), cell(&field.name))).collect(),
            is_sure,
        }
    };
    let listed = search.subjects().into_iter().map(|subject| {
        let is_sure = listing != OfConstraints && !search.may_be_gone(&subject);
        (subject, is_sure)
    });
    Some(listed.chain(search.unlisted().into_iter().map(|subject| (subject, false))).map(row).collect())
}

struct Search<'a> {
    catalog: &'a Catalog,
    listing: Listing,
    keys: &'a [Key],
}

impl Search<'_> {
    fn text(&self, fact: &str) -> Option<&str> {
        self.keys.iter().find(|key| key.0 == fact)?.1.whole_text()
    }

    fn entry(&self, fact: &str) -> Option<Entry> {
        self.keys.iter().find_map(|key| match key.1 {
            Known::Oid { entry, .. } if key.0 == fact => Some(entry),
            _ => None,
        })
    }

    /// The facts that name the type or relation which a row is, or belongs to.
    fn owner_facts(&self) -> (&'static str, &'static str) {
        if matches!(self.listing, Types | Relations(_)) { ("oid", "name") } else { ("table_oid", "table") }
    }

    fn owners(&self) -> Vec<TypeId> {
        let (catalog, (oid, name)) = (self.catalog, self.owner_facts());
        match (self.entry(oid), self.text(name)) {
            (Some(Entry::Relation(id) | Entry::Type(id)), _) => vec![id],
            (Some(_), _) => Vec::new(),
            (None, Some(name)) => {
                let builtin =
                    [SchemaId::BUILTIN, SchemaId::INFORMATION].map(|schema| catalog.find_type(Some(schema), name));
                let builtin = builtin.into_iter().flatten().filter(|&id| catalog.is_builtin(id));
                builtin.chain(catalog.own_types_named(name)).collect()
            }
            (None, None) => catalog.defined_types().collect(),
        }
    }

    fn is_of_kinds(&self, subject: &Subject, kinds: &str) -> bool {
        fact(self.catalog, subject, "kind").whole_text().is_some_and(|kind| kinds.contains(kind))
    }

    fn subjects(&self) -> Vec<Subject> {
        let (catalog, name) = (self.catalog, self.text("name"));
        let entries: Vec<Entry> = match (self.listing, self.entry("oid")) {
            (Schemas | Routines | Attachments(_), Some(entry)) => vec![entry],
            (Schemas, _) => {
                let all = || (0..catalog.schema_count()).map(|at| catalog.schema_name(SchemaId(at as u16)));
                let names: Vec<&str> = name.map_or_else(|| all().collect(), |name| vec![name]);
                names.into_iter().filter_map(|name| catalog.schema(name)).map(Entry::Schema).collect()
            }
            (Extensions, _) => {
                let known = catalog.builtins.extensions.iter();
                let present = known.filter(|it| it.is_preinstalled || catalog.installed(it.name).is_some());
                return present.map(|extension| Subject::Named(extension.name.into())).collect();
            }
            (Routines, _) => {
                let ids: Vec<_> = name
                    .map_or_else(|| catalog.defined_routines().collect(), |it| catalog.routines_named(it).collect());
                ids.into_iter().filter(|&id| !catalog.routine(id).kind.is_operator()).map(Entry::Routine).collect()
            }
            (Types, _) => {
                let has_type = |&id: &TypeId| catalog.get(id).relation != Some(RelationKind::Sequence);
                self.owners().into_iter().filter(has_type).map(Entry::Type).collect()
            }
            (Relations(kinds), oid) => {
                let indexes = match oid {
                    None if kinds.contains('i') => self.attachments(Register::Index),
                    _ => oid.into_iter().filter(|oid| matches!(oid, Entry::Attachment(_))).collect(),
                };
                let all = self.owners().into_iter().map(Entry::Relation).chain(indexes);
                all.filter(|&entry| self.is_of_kinds(&Subject::Entry(entry), kinds)).collect()
            }
            (Columns(kinds), _) => {
                let mut tables = self.owners();
                tables.retain(|&id| self.is_of_kinds(&Subject::Entry(Entry::Relation(id)), kinds));
                let columns = |id| (0..catalog.columns(id).len()).map(move |at| Subject::Column(id, at));
                return tables.into_iter().flat_map(columns).collect();
            }
            (Labels, _) => {
                let labels = |id| if let TypeKind::Enum { labels } = catalog.kind(id) { &labels[..] } else { &[] };
                let of = |id| labels(id).iter().map(move |label| Subject::Label(id, label.clone()));
                return self.owners().into_iter().flat_map(of).collect();
            }
            (Attachments(register), _) => self.attachments(register),
            (KeyColumns, _) => {
                let keys = |entry| {
                    let Entry::Attachment(id) = entry else { return None };
                    let names: Vec<&str> = match &catalog.attachment(id)?.kind {
                        AttachmentKind::ForeignKey(key) => key.columns.iter().map(String::as_str).collect(),
                        AttachmentKind::Index(index) if index.role.is_unique() => index.columns()?,
                        _ => return None,
                    };
                    Some(names.into_iter().map(move |name| Subject::KeyColumn(id, name.into())))
                };
                return self.attachments(Register::Constraint).into_iter().filter_map(keys).flatten().collect();
            }
            (OfConstraints, _) => self.attachments(Register::Constraint),
        };
        entries.into_iter().map(Subject::Entry).collect()
    }

    fn attachments(&self, register: Register) -> Vec<Entry> {
        let catalog = self.catalog;
        if let Some(name) = self.text("name") {
            return catalog.attachments_named(register, name).map(Entry::Attachment).collect();
        }
        let all = self.owners().into_iter().flat_map(|table| catalog.attachments_of(table));
        all.filter(|(_, it)| it.registers().contains(&register)).map(|(id, _)| Entry::Attachment(id)).collect()
    }

    /// Whether something of the name, or of any, may have come or gone. What dynamic SQL of which nothing shows may have
    /// done is left aside: a guard nearly always leads to the same catalog either way.
    fn is_in_doubt(&self, effect: Effect, affected: Affected, name: Option<&str>) -> bool {
        let is_marked = |namespace| name.is_some_and(|name| self.catalog.is_unmodelled(namespace, name));
        let mut doubts =
            self.catalog.doubts().iter().filter(|it| it.affected == affected && it.effect != Effect::Loosens);
        match affected {
            Affected::Type if is_marked(Namespace::Types) => true,
            Affected::Function if is_marked(Namespace::Routines) => true,
            _ => doubts.any(|doubt| {
                // The mark of a type goes when it is defined again, and its doubt does not.
                let is_stale = affected == Affected::Type && name.is_some() && !doubt.name.contains(GAP);
                let is_vague = doubt.name == GAP && name.is_some();
                (doubt.effect == Effect::Drops) == (effect == Effect::Drops)
                    && !is_stale
                    && !is_vague
                    && name.is_none_or(|name| fits(&doubt.name, name))
            }),
        }
    }

    fn affected(&self) -> Affected {
        match self.listing {
            Schemas => Affected::Schema,
            Extensions => Affected::Extension,
            Routines => Affected::Function,
            Labels => Affected::Label,
            Types | Relations(_) => Affected::Type,
            Columns(_) => Affected::Column,
            Attachments(_) | KeyColumns | OfConstraints => Affected::Attachment,
        }
    }

    fn may_be_gone(&self, subject: &Subject) -> bool {
        let [name, table] = ["name", "table"].map(|wanted| fact(self.catalog, subject, wanted));
        let is_gone = |affected, name: &Known| {
            name.whole_text().is_some_and(|it| self.is_in_doubt(Effect::Drops, affected, Some(it)))
        };
        match *subject {
            Subject::Column(id, at) => {
                self.catalog.is_uncertain(self.catalog.columns(id)[at].ty.id) || is_gone(Affected::Type, &table)
            }
            Subject::Named(ref name) => self.catalog.is_unknown_extension(name),
            _ => is_gone(self.affected(), &name) || is_gone(Affected::Type, &table),
        }
    }

    /// Rows that the catalog does not list, and that the server may have.
    fn unlisted(&self) -> Vec<Subject> {
        let (catalog, name, (oid, owner)) = (self.catalog, self.text("name"), self.owner_facts());
        let has_oid = self.entry("oid").or(self.entry(oid)).is_some();
        let mut subjects = Vec::new();
        let is_unknown = match self.listing {
            Extensions => name.map_or(catalog.unknown_extension().is_some(), |name| catalog.is_unknown_extension(name)),
            Schemas | Routines => {
                catalog.unknown_extension().is_some() || self.is_in_doubt(Effect::Adds, self.affected(), name)
            }
            Labels if self.is_in_doubt(Effect::Adds, Affected::Label, name) => true,
            Attachments(_) | KeyColumns | OfConstraints if name.is_some() => {
                self.is_in_doubt(Effect::Adds, Affected::Attachment, name)
            }
            _ => !has_oid && self.is_in_doubt(Effect::Adds, Affected::Type, self.text(owner)),
        };
        if is_unknown && self.entry("oid").is_none() {
            subjects.push(Subject::Named(name.unwrap_or(GAP).into()));
        }
        let named = if matches!(self.listing, Columns(_)) { self.text(owner) } else { name.or(self.text(owner)) };
        let is_on_builtin = matches!(self.entry("table_oid"), Some(Entry::Relation(id)) if catalog.is_builtin(id));
        let may_be_builtin = named.map_or(!has_oid, |name| name.starts_with("pg_"));
        if (may_be_builtin || is_on_builtin) && !matches!(self.listing, Extensions | Labels) {
            subjects.extend(["pg_catalog", "information_schema", "pg_toast"].map(Subject::Builtin));
        }
        // System columns, a foreign key's triggers, and NOT NULL as a check.
        let has_implied =
            matches!(self.listing, Columns("rpvmSc") | Attachments(Register::Trigger | Register::Constraint));
        if has_implied && name.is_none() && self.entry("oid").is_none() {
            subjects.push(Subject::Implied);
        }
        subjects
    }
}
