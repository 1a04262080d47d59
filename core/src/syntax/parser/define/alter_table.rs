//! `alter_table_cmd`: the changes to a relation and to its columns.

use sqlparser::keywords::Keyword as K;
use sqlparser::tokenizer::Token;

use crate::prelude::*;
use crate::span::Span;
use crate::syntax::ast::*;
use crate::syntax::grammar::Addition;
use crate::syntax::parser::{Parsed, Parser};

/// Whole changes that have no bearing on types.
#[rustfmt::skip]
const FIXED_CHANGES: [&str; 15] = [
    "set without oids", "set without cluster", "set logged", "set unlogged",
    "enable trigger all", "enable trigger user", "disable trigger all", "disable trigger user",
    "replica identity nothing", "replica identity full", "replica identity default",
    "enable row level security", "disable row level security", "force row level security",
    "no force row level security",
];

/// Those that end in a name.
#[rustfmt::skip]
const NAMED_CHANGES: [&str; 11] = [
    "cluster on", "set tablespace", "replica identity using index",
    "enable trigger", "enable always trigger", "enable replica trigger", "disable trigger",
    "enable rule", "enable always rule", "enable replica rule", "disable rule",
];

impl Parser<'_> {
    /// Empty if none has a bearing on types.
    pub(super) fn alter_table_cmds(&mut self) -> Parsed<Vec<Change>> {
        let changes = self.list(|parser| {
            let start = parser.span();
            Ok(parser.alter_table_cmd()?.unwrap_or_else(|| Change::PassedOver(parser.since(start))))
        })?;
        Ok(if changes.iter().all(|change| matches!(change, Change::PassedOver(_))) { Vec::new() } else { changes })
    }

    /// `None` for one that has no bearing on types.
    pub(super) fn alter_table_cmd(&mut self) -> Parsed<Option<Change>> {
        let change = match self.eat_one_of(&[K::ADD, K::DROP, K::ALTER, K::INHERIT]) {
            Some(K::ADD) if self.at_table_constraint() => Change::AddConstraint(self.table_constraint()?),
            Some(K::ADD) => {
                self.eat(K::COLUMN);
                Change::AddColumn { if_not_exists: self.if_not_exists(), column: self.column_def()? }
            }
            Some(K::DROP) if self.eat(K::CONSTRAINT) => self.drop_constraint()?,
            Some(K::DROP) => {
                self.eat(K::COLUMN);
                self.drop_column()?
            }
            Some(K::ALTER) if self.eat(K::CONSTRAINT) => self.alter_constraint()?,
            Some(K::ALTER) => return self.alter_column(),
            Some(_) => Change::Parent { table: self.qualified_name()?, attach: true },
            None if self.eat([K::NO, K::INHERIT]) => Change::Parent { table: self.qualified_name()?, attach: false },
            None if self.eat([K::VALIDATE, K::CONSTRAINT]) => Change::TouchConstraint(self.col_id()?),
            None if self.eat(K::OF) => Change::OfType(Some(self.any_name()?)),
            None if self.eat([K::NOT, K::OF]) => Change::OfType(None),
            None => return self.untyped_table_change().map(|()| None),
        };
        Ok(Some(change))
    }

    fn untyped_table_change(&mut self) -> Parsed<()> {
        if self.eat_phrase(&FIXED_CHANGES).is_some() {
            return Ok(());
        }
        if self.eat_phrase(&NAMED_CHANGES).is_some() {
            return self.col_id().map(drop);
        }
        if self.eat_added(Addition::SetAccessMethod, "set access method") {
            self.forbid_without(Addition::DefaultSettings, K::DEFAULT)?;
            return self.col_id_or_default();
        }
        match self.expect_phrase(&["owner to", "options", "set", "reset"])? {
            "owner to" => self.role_spec().map(drop),
            "options" => self.alter_generic_options(),
            _ => self.reloptions(),
        }
    }

    pub(super) fn drop_column(&mut self) -> Parsed<Change> {
        Ok(Change::DropColumn { if_exists: self.if_exists(), name: self.col_id()?, cascade: self.opt_drop_behavior() })
    }

    pub(super) fn drop_constraint(&mut self) -> Parsed<Change> {
        Ok(Change::DropConstraint {
            if_exists: self.if_exists(),
            name: self.col_id()?,
            cascade: self.opt_drop_behavior(),
        })
    }

    fn alter_constraint(&mut self) -> Parsed<Change> {
        let name = self.col_id()?;
        if !self.eat_added(Addition::NotNullConstraints, K::INHERIT) {
            self.constraint_attribute_spec(&mut ConstraintOptions::default());
        }
        Ok(Change::TouchConstraint(name))
    }

    fn alter_column(&mut self) -> Parsed<Option<Change>> {
        self.eat(K::COLUMN);
        if matches!(self.token(), Token::Number(..)) {
            self.iconst()?;
            self.expect([K::SET, K::STATISTICS])?;
            return self.set_statistics_value().map(|()| None);
        }
        let name = self.col_id()?;
        let start = self.span();
        let change = match self.eat_phrase(&[
            "type",
            "set data type",
            "drop default",
            "drop identity",
            "drop expression",
            "add generated",
        ]) {
            Some("type" | "set data type") => {
                let ty = self.typename()?;
                Change::ColumnType {
                    name,
                    ty,
                    collation: self.opt_collate_clause()?,
                    using: self.after(K::USING, Self::a_expr)?,
                }
            }
            Some("drop default") => Change::DropFilling { name, filling: Filling::Default, if_exists: false },
            Some("add generated") => {
                let always = self.generated_when()?;
                self.expect(K::AS)?;
                let kind = self.identity(always)?;
                self.add_constraint(start, vec![name], kind)
            }
            Some(dropped) => {
                let filling = if dropped == "drop identity" { Filling::Identity } else { Filling::Expression };
                Change::DropFilling { name, filling, if_exists: self.if_exists() }
            }
            None if self.eat_added(Addition::SetExpression, "set expression as") => {
                Change::SetExpression(name, self.parenthesised_expr()?)
            }
            None if matches!(self.keyword_at(1), K::DEFAULT | K::NOT) || self.at(K::DROP) => {
                self.value_rule(vec![name])?
            }
            None if self.untyped_column_change()? => return Ok(None),
            None => {
                let Some(always) = self.alter_identity_column_option_list()? else { return Ok(None) };
                self.add_constraint(
                    start,
                    vec![name],
                    ConstraintKind::Identity { is_new: false, always, sequence: None },
                )
            }
        };
        Ok(Some(change))
    }

    /// Returns whether there was one.
    fn untyped_column_change(&mut self) -> Parsed<bool> {
        if self.at("set (") || self.at(K::RESET) {
            self.advance();
            return self.reloptions().map(|()| true);
        }
        match self.eat_phrase(&["set statistics", "set storage", "set compression", "options"]) {
            Some("set statistics") => self.set_statistics_value()?,
            Some("set storage") if self.lacks(Addition::ColumnStorage) => drop(self.col_id()?),
            Some("options") => self.alter_generic_options()?,
            Some(_) => self.col_id_or_default()?,
            None => return Ok(false),
        }
        Ok(true)
    }

    fn set_statistics_value(&mut self) -> Parsed<()> {
        if self.eat_added(Addition::DefaultSettings, K::DEFAULT) { Ok(()) } else { self.signed_iconst().map(drop) }
    }

    /// Returns whether the last SET GENERATED in it says ALWAYS.
    fn alter_identity_column_option_list(&mut self) -> Parsed<Option<bool>> {
        let mut always = None;
        loop {
            if self.eat([K::SET, K::GENERATED]) {
                always = Some(self.generated_when()?);
            } else {
                let has_option =
                    (self.at(K::RESTART) || self.eat(K::SET)) && self.seq_opt_elem(&mut SequenceOptions::default())?;
                self.require(has_option)?;
            }
            if !matches!(self.keyword(), K::SET | K::RESTART) {
                return Ok(always);
            }
        }
    }

    /// The changes that a column and a domain have in common.
    pub(super) fn value_rule(&mut self, columns: Vec<Ident>) -> Parsed<Change> {
        let start = self.span();
        let kind = match self.expect_phrase(&["set not null", "drop not null", "set default"])? {
            "set not null" => ConstraintKind::NotNull,
            "drop not null" => ConstraintKind::Null,
            _ => ConstraintKind::Default(self.a_expr()?),
        };
        Ok(self.add_constraint(start, columns, kind))
    }

    fn add_constraint(&self, start: Span, columns: Vec<Ident>, kind: ConstraintKind) -> Change {
        let options = ConstraintOptions::default();
        Change::AddConstraint(Constraint { span: self.since(start), name: None, columns, kind, options })
    }
}
