//! CREATE TABLE: its columns, parents, partitions and storage.

use sqlparser::keywords::Keyword as K;
use sqlparser::tokenizer::Token;

use crate::prelude::*;
use crate::syntax::ast::*;
use crate::syntax::grammar::{Addition, Feature, Place};
use crate::syntax::parser::cursor::OPEN;
use crate::syntax::parser::statement::definition;
use crate::syntax::parser::types::builtin_type;
use crate::syntax::parser::{Parsed, Parser};

/// What LIKE can copy that bears on types, and what else it can.
const TYPED_LIKE_OPTIONS: [&str; 5] = ["constraints", "defaults", "generated", "identity", "indexes"];
const OTHER_LIKE_OPTIONS: [&str; 5] = ["all", "comments", "compression", "statistics", "storage"];

impl Parser<'_> {
    pub(super) fn create_stmt(&mut self, temporary: bool) -> Parsed<StatementKind> {
        self.advance();
        let relation = self.new_relation(temporary)?;
        let has_columns = match self.token() {
            Token::LParen => {
                !self.reservation_at(1).is_some_and(|word| word.names_column())
                    || !matches!(self.token_at(2), Token::Comma | Token::RParen)
            }
            _ => matches!(self.keyword(), K::OF | K::PARTITION),
        };
        if !has_columns {
            return self.create_as_stmt(relation);
        }
        self.table_definition(relation)
    }

    /// What follows the name of a table that has no AS.
    pub(super) fn table_definition(&mut self, relation: NewRelation) -> Parsed<StatementKind> {
        let mut table = self.table_columns(relation)?;
        self.decline(Place::TableSource)?;
        if self.eat_if(Feature::Partitions, [K::PARTITION, K::BY]) {
            table.partitioning = Some(self.partition_spec()?);
        }
        if self.has(Feature::OwnOptions) { self.own_options() } else { self.storage_options(&mut table.relation) }?;
        Ok(definition(Definition::Table(table)))
    }

    /// What follows FOREIGN.
    pub(super) fn create_foreign_table_stmt(&mut self) -> Parsed<Definition> {
        self.advance();
        let relation = self.new_relation(false)?;
        self.require(!self.at(K::OF))?;
        let table = self.table_columns(relation)?;
        self.expect(K::SERVER)?;
        self.col_id()?;
        self.create_generic_options().map(|()| Definition::Table(table))
    }

    /// Whatever gives a table its columns: a list and any parents, a type, or a partitioned table.
    fn table_columns(&mut self, relation: NewRelation) -> Parsed<CreateTable> {
        let mut table = CreateTable { relation, ..CreateTable::default() };
        if self.eat(K::OF) {
            table.of_type = Some(self.any_name()?);
            table.elements = self.opt_typed_table_element_list()?;
        } else if self.eat_if(Feature::Partitions, [K::PARTITION, K::OF]) {
            table.parents.push(self.qualified_name()?);
            table.elements = self.opt_typed_table_element_list()?;
            table.bounds = Some(self.partition_bound_spec()?);
        } else {
            table.elements = self.parenthesised(|parser| parser.optional_list(Self::table_element))?;
            if self.eat_if(Feature::Inheritance, K::INHERITS) {
                table.parents = self.parenthesised_list(Self::qualified_name)?;
            }
        }
        Ok(table)
    }

    /// `table_access_method_clause OptWith OnCommitOption OptTableSpace`
    pub(super) fn storage_options(&mut self, relation: &mut NewRelation) -> Parsed<()> {
        if self.at_end() {
            return Ok(());
        }
        self.after(K::USING, Self::col_id)?;
        if !self.eat("without oids") {
            self.opt_reloptions()?;
        }
        let on_commit = self.eat_phrase(&["on commit drop", "on commit delete rows", "on commit preserve rows"]);
        relation.is_dropped_at_commit = relation.temporary && on_commit == Some("on commit drop");
        self.after(K::TABLESPACE, Self::col_id).map(drop)
    }

    /// Passes over a system's own options, up to AS or the end.
    pub(super) fn own_options(&mut self) -> Parsed<()> {
        if matches!(self.keyword(), K::WITH | K::WITHOUT | K::USING | K::TABLESPACE | K::ON | K::IN) {
            while !self.at_end() && !self.at(K::AS) {
                self.skip()?;
            }
        }
        Ok(())
    }

    fn table_element(&mut self) -> Parsed<TableElement> {
        if self.at_table_constraint() {
            self.table_constraint().map(TableElement::Constraint)
        } else if self.eat(K::LIKE) {
            self.table_like_clause()
        } else {
            self.column_def().map(TableElement::Column)
        }
    }

    fn opt_typed_table_element_list(&mut self) -> Parsed<Vec<TableElement>> {
        if self.at(OPEN) { self.parenthesised_list(Self::typed_table_element) } else { Ok(Vec::new()) }
    }

    fn typed_table_element(&mut self) -> Parsed<TableElement> {
        if self.at_table_constraint() {
            return self.table_constraint().map(TableElement::Constraint);
        }
        let name = self.col_id()?;
        self.eat([K::WITH, K::OPTIONS]);
        Ok(TableElement::Column(Column { name, ty: None, serial: false, constraints: self.col_qual_list()? }))
    }

    fn table_like_clause(&mut self) -> Parsed<TableElement> {
        let (table, mut including) = (self.qualified_name()?, Vec::new());
        while let Some(choice) = self.eat_one_of(&[K::INCLUDING, K::EXCLUDING]) {
            let word =
                self.eat_phrase(&TYPED_LIKE_OPTIONS).map_or_else(|| self.expect_phrase(&OTHER_LIKE_OPTIONS), Ok)?;
            let is_meant = |option: &&str| word == "all" || word == *option;
            including.retain(|option| !is_meant(option));
            if choice == K::INCLUDING {
                including.extend(TYPED_LIKE_OPTIONS.into_iter().filter(is_meant));
            }
        }
        Ok(TableElement::Like { table, including })
    }

    pub(super) fn column_def(&mut self) -> Parsed<Column> {
        let name = self.col_id()?;
        let mut ty = self.column_type(&name)?;
        let serial = serial_type(&ty).filter(|_| self.has(Feature::SerialsAndForeignKeys));
        if let Some(integer) = serial {
            ty = builtin_type(integer, ty.span);
        }
        self.forbid_without(Addition::ColumnStorage, K::STORAGE)?;
        self.after(K::STORAGE, Self::col_id_or_default)?;
        self.after(K::COMPRESSION, Self::col_id_or_default)?;
        self.create_generic_options()?;
        Ok(Column { name, ty: Some(ty), serial: serial.is_some(), constraints: self.col_qual_list()? })
    }
}

/// The integer type that `serial` or the like stands for.
fn serial_type(ty: &TypeName) -> Option<&'static str> {
    let TypeKind::Named(NamedType { name: Name { schema: None, name, .. }, modifiers, .. }) = &ty.kind else {
        return None;
    };
    match name.as_str() {
        _ if !modifiers.is_empty() => None,
        "smallserial" | "serial2" => Some("int2"),
        "serial" | "serial4" => Some("int4"),
        "bigserial" | "serial8" => Some("int8"),
        _ => None,
    }
}
