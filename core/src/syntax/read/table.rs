//! CREATE TABLE, and the columns and constraints that ALTER and domains share with it.

use super::statement::definition;
use super::types::builtin_type;
use super::{Outcome, Parsed, Reader};
use crate::prelude::*;
use crate::syntax::ast::*;
use crate::syntax::grammar::Feature;

const SERIAL_TYPES: [(&str, &str); 6] = [
    ("smallserial", "int2"),
    ("serial2", "int2"),
    ("serial", "int4"),
    ("serial4", "int4"),
    ("bigserial", "int8"),
    ("serial8", "int8"),
];

/// What LIKE can copy that bears on types.
const LIKE_OPTIONS: [&str; 4] = ["defaults", "generated", "identity", "indexes"];

/// Words after a constraint that say only when and whether it is enforced.
#[rustfmt::skip]
const CONSTRAINT_ATTRIBUTES: [&str; 8] = [
    "deferrable", "not deferrable", "initially deferred", "initially immediate", "enforced", "not enforced",
    "no inherit", "not valid",
];

/// How the clauses after a table's columns may start.
const TABLE_OPTIONS: [&str; 6] = ["using", "with", "without", "on", "tablespace", "server"];

impl Reader<'_, '_> {
    pub fn table(&mut self, temporary: bool) -> Parsed<Outcome> {
        let relation = self.new_relation(temporary)?;
        let names_only = self.at("(") && matches!(self.text_at(2), "," | ")");
        if names_only || !matches!(self.text(), "(" | "of" | "partition") {
            let columns = self.optional_columns()?;
            if self.at("as execute") || self.at("from source") {
                return self.unmodelled_rest("CREATE TABLE from a prepared statement or a source");
            }
            return Ok(definition(Definition::View(self.query_of(relation, ViewKind::Table, columns)?)));
        }
        let mut table = CreateTable { relation, ..CreateTable::default() };
        if self.eat("of") {
            table.of_type = Some(self.name()?);
        } else if self.eat("partition of") {
            table.parents.push(self.relation_name()?);
        }
        if table.of_type.is_none() && table.parents.is_empty() {
            self.expect("(")?;
            table.elements = self.list_until(")", |reader| reader.table_element(true))?;
        } else if self.at("(") {
            table.elements = self.parenthesised(|reader| reader.table_element(false))?;
        }
        if !table.parents.is_empty() {
            table.bounds = Some(self.partition_bounds()?);
        } else if self.eat("inherits") {
            table.parents = self.parenthesised(Self::relation_name)?;
        }
        if self.eat("partition by") {
            self.identifier()?;
            table.partition_keys = self.parenthesised(Self::index_key)?;
        }
        if TABLE_OPTIONS.contains(&self.text()) {
            self.skip_until(&[])?;
        }
        Ok(definition(Definition::Table(table)))
    }

    fn partition_bounds(&mut self) -> Parsed<Vec<(usize, Expr)>> {
        if self.eat("default") {
            return Ok(Vec::new());
        }
        self.expect("for values")?;
        let mut bounds = Vec::new();
        match self.expect_any(&["in", "from", "with"])? {
            "in" => bounds.extend(self.parenthesised(Self::expr)?.into_iter().map(|value| (0, value))),
            "from" => {
                bounds.extend(self.parenthesised(Self::expr)?.into_iter().enumerate());
                self.expect("to")?;
                bounds.extend(self.parenthesised(Self::expr)?.into_iter().enumerate());
            }
            _ => self.skip()?,
        }
        // MINVALUE and MAXVALUE read as columns.
        bounds.retain(|(_, value)| !matches!(value.kind, ExprKind::Column(_)));
        Ok(bounds)
    }

    fn table_element(&mut self, typed: bool) -> Parsed<TableElement> {
        if self.at_table_constraint() {
            return self.table_constraint().map(TableElement::Constraint);
        }
        if !typed {
            let name = self.identifier()?;
            self.eat("with options");
            return Ok(TableElement::Column(Column {
                name,
                ty: None,
                serial: false,
                constraints: self.column_constraints()?,
            }));
        }
        if !self.eat("like") {
            return self.column().map(TableElement::Column);
        }
        let (table, mut including) = (self.relation_name()?, Vec::new());
        while let Some(choice) = self.eat_any(&["including", "excluding"]) {
            let word = self.label()?.text;
            including.retain(|&option| word != "all" && word != option);
            including.extend(
                LIKE_OPTIONS.iter().filter(|&&option| choice == "including" && (word == "all" || word == option)),
            );
        }
        Ok(TableElement::Like { table, including })
    }

    pub fn column(&mut self) -> Parsed<Column> {
        let name = self.identifier()?;
        let serial =
            SERIAL_TYPES.iter().find(|(serial, _)| self.has(Feature::SerialsAndForeignKeys) && self.eat(serial));
        let ty = match serial {
            Some((_, integer)) => builtin_type(integer, self.previous_span()),
            None => self.type_with_nullability()?,
        };
        while self.eat_any(&["storage", "compression", "options"]).is_some() {
            self.skip()?;
        }
        Ok(Column { name, ty: Some(ty), serial: serial.is_some(), constraints: self.column_constraints()? })
    }

    pub fn column_constraints(&mut self) -> Parsed<Vec<Constraint>> {
        let mut constraints = Vec::new();
        loop {
            let start = self.span();
            let name = if self.eat("constraint") { Some(self.identifier()?) } else { None };
            let Some(kind) = self.column_constraint()? else {
                return self.require(name.is_none()).map(|()| constraints);
            };
            constraints.push(Constraint { span: self.since(start), name, columns: Vec::new(), kind });
        }
    }

    fn column_constraint(&mut self) -> Parsed<Option<ConstraintKind>> {
        if self.eat_any(&CONSTRAINT_ATTRIBUTES).is_some() || self.feldera_column_option()? {
            return Ok(Some(ConstraintKind::Other));
        }
        let kind = match self.eat_any(&["not null", "null", "default", "check", "primary key", "unique", "collate"]) {
            Some("not null") => ConstraintKind::NotNull,
            Some("null") => ConstraintKind::Null,
            Some("default") => ConstraintKind::Default(self.restricted_expr()?),
            Some("check") => ConstraintKind::Check(self.parenthesised_expr()?),
            Some("primary key") => self.index_parameters().map(|()| ConstraintKind::PrimaryKey)?,
            Some("unique") => self.index_parameters().map(|()| ConstraintKind::Unique)?,
            Some(_) => self.name().map(|_| ConstraintKind::Collate)?,
            None if self.at("generated") => self.generated()?,
            None if self.at("references") => self.references()?,
            None => return Ok(None),
        };
        Ok(Some(kind))
    }

    fn feldera_column_option(&mut self) -> Parsed<bool> {
        if !self.has(Feature::FelderaDefinitions) {
            return Ok(false);
        }
        if self.eat_any(&["lateness", "watermark"]).is_some() {
            return self.restricted_expr().map(|_| true);
        }
        Ok(self.eat_any(&["interned", "foreign key"]).is_some())
    }

    pub fn generated(&mut self) -> Parsed<ConstraintKind> {
        self.expect("generated")?;
        let always = self.expect_any(&["always", "by default"])? == "always";
        self.expect("as")?;
        if self.eat("identity") {
            if self.at("(") {
                self.skip()?;
            }
            return Ok(ConstraintKind::Identity { always });
        }
        self.require(always)?;
        let expression = self.parenthesised_expr()?;
        self.eat_any(&["stored", "virtual"]);
        Ok(ConstraintKind::Generated(expression))
    }

    fn index_parameters(&mut self) -> Parsed<()> {
        self.eat_any(&["nulls distinct", "nulls not distinct"]);
        while self.eat_any(&["include", "with", "using index tablespace", "using index"]).is_some() {
            self.skip()?;
        }
        Ok(())
    }

    fn references(&mut self) -> Parsed<ConstraintKind> {
        self.expect("references")?;
        let (table, columns) = (self.relation_name()?, self.key_columns()?);
        self.eat_any(&["match full", "match partial", "match simple"]);
        while self.eat_any(&["on delete", "on update"]).is_some() {
            self.expect_any(&["no action", "restrict", "cascade", "set null", "set default"])?;
            self.optional_columns()?;
        }
        Ok(if self.has(Feature::SerialsAndForeignKeys) {
            ConstraintKind::References { table, columns }
        } else {
            ConstraintKind::Other
        })
    }

    /// The columns of a key, if a list comes next.
    fn key_columns(&mut self) -> Parsed<Vec<Ident>> {
        if !self.at("(") {
            return Ok(Vec::new());
        }
        self.parenthesised(|reader| {
            if !matches!(reader.text_at(1), "," | ")" | "without") {
                reader.eat("period");
            }
            let column = reader.identifier()?;
            reader.eat("without overlaps");
            Ok(column)
        })
    }

    pub fn at_table_constraint(&self) -> bool {
        let excludes = self.at("exclude (") || self.at("exclude using");
        excludes || matches!(self.text(), "constraint" | "check" | "not" | "unique" | "primary" | "foreign")
    }

    pub fn table_constraint(&mut self) -> Parsed<Constraint> {
        let start = self.span();
        let name = if self.eat("constraint") { Some(self.identifier()?) } else { None };
        let mut columns = Vec::new();
        let kind = match self.expect_any(&["check", "not null", "primary key", "unique", "foreign key", "exclude"])? {
            "check" => ConstraintKind::Check(self.parenthesised_expr()?),
            "not null" => {
                // A domain's names no column.
                if self.at_identifier() {
                    columns.push(self.identifier()?);
                }
                ConstraintKind::NotNull
            }
            "foreign key" => {
                columns = self.key_columns()?;
                self.references()?
            }
            "exclude" => self.skip_until(&[",", ")"]).map(|()| ConstraintKind::Other)?,
            key => {
                self.eat_any(&["nulls distinct", "nulls not distinct"]);
                self.require(self.at("(") || self.at("using index"))?;
                columns = self.key_columns()?;
                self.index_parameters()?;
                if key == "unique" { ConstraintKind::Unique } else { ConstraintKind::PrimaryKey }
            }
        };
        while self.eat_any(&CONSTRAINT_ATTRIBUTES).is_some() {}
        Ok(Constraint { span: self.since(start), name, columns, kind })
    }
}
