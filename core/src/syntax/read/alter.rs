//! ALTER and DROP.

use super::create::IGNORED_OBJECTS;
use super::statement::definition;
use super::{Outcome, Parsed, Reader};
use crate::prelude::*;
use crate::syntax::ast::*;

const OBJECT_KINDS: [(&str, ObjectKind); 14] = [
    ("table", ObjectKind::Table),
    ("foreign table", ObjectKind::Table),
    ("view", ObjectKind::View),
    ("materialized view", ObjectKind::MaterializedView),
    ("sequence", ObjectKind::Sequence),
    ("type", ObjectKind::Type),
    ("domain", ObjectKind::Domain),
    ("function", ObjectKind::Function),
    ("procedure", ObjectKind::Function),
    ("routine", ObjectKind::Function),
    ("aggregate", ObjectKind::Aggregate),
    ("operator", ObjectKind::Operator),
    ("cast", ObjectKind::Cast),
    ("schema", ObjectKind::Schema),
];

/// How the changes to a table that have no bearing on types start.
#[rustfmt::skip]
const IGNORED_CHANGES: [&str; 21] = [
    "alter constraint", "validate constraint", "owner to", "set (", "set access method", "set logged", "set unlogged",
    "set tablespace", "set without", "reset (", "enable", "disable", "force", "no force", "cluster", "replica",
    "options (", "of", "not of", "depends", "no depends",
];

/// How the changes to a column that have no bearing on types start.
#[rustfmt::skip]
const IGNORED_COLUMN_CHANGES: [&str; 16] = [
    "set (", "set statistics", "set storage", "set compression", "set expression", "reset (", "options (", "restart",
    "set increment", "set start", "set minvalue", "set maxvalue", "set no", "set cache", "set cycle", "set sequence",
];

impl Reader<'_, '_> {
    /// `None` for a kind that has no bearing on types.
    fn object_kind(&mut self) -> Parsed<Option<ObjectKind>> {
        if self.eat_any(&IGNORED_OBJECTS).is_some() {
            return Ok(None);
        }
        let found = OBJECT_KINDS.iter().find(|(keywords, _)| self.eat(keywords));
        found.map(|&(_, kind)| Some(kind)).ok_or_else(|| self.unexpected())
    }

    pub fn object(&mut self, kind: ObjectKind) -> Parsed<Object> {
        let input_types = |parameters: Vec<Parameter>| {
            parameters
                .into_iter()
                .filter(|parameter| parameter.mode != ParameterMode::Out)
                .map(|input| input.ty)
                .collect()
        };
        let (name, arguments) = match kind {
            ObjectKind::Function => {
                let name = self.name()?;
                let parameters = if self.eat("(") { Some(self.list_until(")", Self::parameter)?) } else { None };
                (name, parameters.map(input_types))
            }
            ObjectKind::Aggregate => (self.name()?, Some(input_types(self.aggregate_parameters()?.0))),
            ObjectKind::Operator => {
                let name = self.operator_name()?;
                let operand =
                    |reader: &mut Self| if reader.eat("none") { Ok(None) } else { reader.type_name().map(Some) };
                (name, Some(self.parenthesised(operand)?.into_iter().flatten().collect()))
            }
            ObjectKind::Cast => {
                let start = self.span();
                let (source, target) = self.cast_types()?;
                (Name { span: self.since(start), ..Name::default() }, Some(vec![source, target]))
            }
            _ => (self.inherited_relation()?, None),
        };
        Ok(Object { kind, name, arguments })
    }

    pub fn drop(&mut self) -> Parsed<Outcome> {
        if self.at("owned") || self.at("source") {
            return self.unmodelled_rest("DROP OWNED or DROP SOURCE");
        }
        let Some(kind) = self.object_kind()? else { return self.ignore_rest() };
        let if_exists = self.eat("if exists");
        let mut objects = vec![self.object(kind)?];
        while self.eat(",") {
            objects.push(self.object(kind)?);
        }
        Ok(definition(Definition::Drop { objects, if_exists, cascade: self.cascade() }))
    }

    fn cascade(&mut self) -> bool {
        self.eat_any(&["cascade", "restrict"]) == Some("cascade")
    }

    pub fn alter(&mut self) -> Parsed<Outcome> {
        let Some(kind) = self.object_kind()?.filter(|_| !self.at("all in")) else { return self.ignore_rest() };
        let (if_exists, only) = (self.eat("if exists"), self.at("only"));
        let object = self.object(kind)?;
        let mut changes = Vec::new();
        loop {
            changes.extend(self.change(kind)?);
            if !self.eat(",") {
                break;
            }
        }
        if changes.is_empty() {
            return self.ignore_rest();
        }
        Ok(definition(Definition::Alter { object, if_exists, only, changes }))
    }

    fn change(&mut self, kind: ObjectKind) -> Parsed<Option<Change>> {
        let has_fields =
            matches!(kind, ObjectKind::Table | ObjectKind::View | ObjectKind::MaterializedView | ObjectKind::Type);
        let change = match kind {
            _ if self.eat("rename to") => Change::Rename(self.label()?),
            _ if self.eat("set schema") => Change::SetSchema(self.identifier()?),
            _ if self.eat("rename constraint") => {
                self.renaming().map(|(old, new)| Change::RenameConstraint(old, new))?
            }
            ObjectKind::Domain => return self.domain_change(),
            ObjectKind::Type if self.eat("add value") => self.add_label()?,
            ObjectKind::Type if self.eat("rename value") => {
                let old = self.string()?;
                self.expect("to")?;
                Change::RenameLabel(old, self.string()?)
            }
            _ if !has_fields => return self.skip_until(&[]).map(|()| None),
            _ if self.at_any(&IGNORED_CHANGES) => return self.skip_change(),
            _ => return self.table_change(),
        };
        Ok(Some(change))
    }

    fn renaming(&mut self) -> Parsed<(Ident, Ident)> {
        let old = self.identifier()?;
        self.expect("to")?;
        Ok((old, self.identifier()?))
    }

    fn skip_change(&mut self) -> Parsed<Option<Change>> {
        self.skip_until(&[","]).map(|()| None)
    }

    fn add_label(&mut self) -> Parsed<Change> {
        let (if_not_exists, label) = (self.eat("if not exists"), self.string()?);
        let side = self.eat_any(&["before", "after"]);
        let neighbour = if side.is_some() { Some(self.string()?) } else { None };
        Ok(Change::AddLabel { label, if_not_exists, neighbour, before: side == Some("before") })
    }

    fn table_change(&mut self) -> Parsed<Option<Change>> {
        let verbs = ["add", "drop", "alter", "rename", "inherit", "no inherit", "attach partition", "detach partition"];
        let verb = self.expect_any(&verbs)?;
        if verb == "add" && self.at_table_constraint() {
            return Ok(Some(Change::AddConstraint(self.table_constraint()?)));
        }
        if verb == "drop" && self.at("constraint") {
            return self.drop_constraint();
        }
        self.eat_any(&["column", "attribute"]);
        let change = match verb {
            "add" => Change::AddColumn { if_not_exists: self.eat("if not exists"), column: self.column()? },
            "drop" => Change::DropColumn {
                if_exists: self.eat("if exists"),
                name: self.identifier()?,
                cascade: self.cascade(),
            },
            "alter" => return self.column_change(),
            "rename" => self.renaming().map(|(old, new)| Change::RenameColumn(old, new))?,
            "inherit" | "no inherit" => Change::Parent { table: self.relation_name()?, attach: verb == "inherit" },
            _ => {
                let table = self.relation_name()?;
                self.skip_until(&[])?;
                Change::Partition { table, attach: verb == "attach partition" }
            }
        };
        self.cascade();
        Ok(Some(change))
    }

    fn drop_constraint(&mut self) -> Parsed<Option<Change>> {
        self.expect("constraint")?;
        self.eat("if exists");
        let name = self.identifier()?;
        self.cascade();
        Ok(Some(Change::DropConstraint(name)))
    }

    fn column_change(&mut self) -> Parsed<Option<Change>> {
        let name = self.identifier()?;
        if self.eat_any(&["type", "set data type"]).is_some() {
            let ty = self.type_name()?;
            if self.eat("collate") {
                self.name()?;
            }
            let using = self.clause("using")?;
            self.cascade();
            return Ok(Some(Change::ColumnType { name, ty, using }));
        }
        if self.eat_any(&["drop default", "drop identity", "drop expression"]).is_some() {
            self.eat("if exists");
            return Ok(Some(Change::DropDefault(name)));
        }
        if self.at_any(&IGNORED_COLUMN_CHANGES) { self.skip_change() } else { self.value_rule(vec![name]) }
    }

    fn domain_change(&mut self) -> Parsed<Option<Change>> {
        if self.eat("add") {
            return Ok(Some(Change::AddConstraint(self.table_constraint()?)));
        }
        if self.at("drop constraint") {
            self.advance(1);
            return self.drop_constraint();
        }
        if self.at_any(&["drop default", "owner to", "validate constraint"]) {
            self.skip_change()
        } else {
            self.value_rule(Vec::new())
        }
    }

    /// The changes that a column and a domain have in common.
    fn value_rule(&mut self, columns: Vec<Ident>) -> Parsed<Option<Change>> {
        let start = self.span();
        let rules =
            ["set not null", "drop not null", "set default", "set generated always", "set generated by default", "add"];
        let kind = match self.eat_any(&rules) {
            Some("set not null") => ConstraintKind::NotNull,
            Some("drop not null") => ConstraintKind::Null,
            Some("set default") => ConstraintKind::Default(self.expr()?),
            Some("add") => self.generated()?,
            Some(identity) => {
                self.skip_change()?;
                ConstraintKind::Identity { always: identity.ends_with("always") }
            }
            None => return Err(self.unexpected()),
        };
        Ok(Some(Change::AddConstraint(Constraint { span: self.since(start), name: None, columns, kind })))
    }
}
