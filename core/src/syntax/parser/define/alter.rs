//! ALTER: what every kind of object can have done to it, and the changes to types, domains and routines.

use sqlparser::keywords::Keyword as K;
use sqlparser::tokenizer::Token;

use crate::phrases::syntax as phrases;
use crate::prelude::*;
use crate::syntax::ast::*;
use crate::syntax::grammar::{Addition, Feature};
use crate::syntax::parser::cursor::refuse;
use crate::syntax::parser::statement::definition;
use crate::syntax::parser::{Parsed, Parser};

impl Parser<'_> {
    pub fn alter(&mut self) -> Parsed<StatementKind> {
        self.advance();
        self.require(!self.at(K::CAST))?;
        if self.eat_if(Feature::Extensions, K::EXTENSION) {
            return self.alter_extension_stmt().map(definition);
        }
        if let Some(change) = self.class_change()? {
            return Ok(change);
        }
        if self.eat_if(Feature::Utilities, "publication") {
            return self.publication_stmt();
        }
        if self.eat_if(Feature::Utilities, K::STATISTICS) {
            self.if_exists();
            return self.any_name().and_then(|name| self.alter_observer(false, name));
        }
        let others = ["default privileges", "extension", "large object", "system"];
        let Some(kind) = self.object_kind(&others)? else { return self.pass_over() };
        let is_stored = matches!(kind, ObjectKind::Table | ObjectKind::MaterializedView | ObjectKind::Index);
        let is_relation = is_stored || matches!(kind, ObjectKind::View | ObjectKind::Sequence);
        if is_stored && self.eat([K::ALL, K::IN, K::TABLESPACE]) {
            return self.pass_over();
        }
        let (if_exists, only) = (is_relation && self.if_exists(), self.at(K::ONLY));
        let object = match kind {
            ObjectKind::Table => Object::named(kind, self.relation_expr()?),
            _ if is_relation => Object::named(kind, self.qualified_name()?),
            _ => self.object(kind)?,
        };
        if let (ObjectKind::Policy, Some(table), false) = (kind, &object.table, self.at(K::RENAME)) {
            let name = Ident { span: object.name.span, text: object.name.name, quoted: false };
            return self.policy_clauses(name, table.clone(), None).map(definition);
        }

        if kind == ObjectKind::Sequence {
            let (start, options) = (self.span(), self.opt_seq_opt_list()?);
            if self.span() != start {
                let altered = definition(Definition::AlterSequence { name: object.name, if_exists, options });
                return Ok(if self.has(Feature::Utilities) { altered } else { StatementKind::Ignored });
            }
        }
        let changes = self.changes(kind)?;
        let cascades =
            matches!(&self.cursor.get_current_token().token, Token::Word(word) if word.keyword == K::CASCADE);
        let only = only || kind == ObjectKind::Type && !cascades;
        Ok(if changes.is_empty() {
            StatementKind::Ignored
        } else {
            definition(Definition::Alter { object, if_exists, only, changes })
        })
    }

    /// Those that have a bearing on types.
    fn changes(&mut self, kind: ObjectKind) -> Parsed<Vec<Change>> {
        use ObjectKind::*;
        if kind != Operator && self.eat(K::RENAME) {
            return self.rename_stmt(kind).map(|change| vec![change]);
        }
        // SET SCHEMA and then a string sets a function's search path.
        let is_setting = kind.is_callable() && self.keyword_at(1) == K::SCHEMA && self.is_sconst_at(2);
        if kind != Schema && !kind.is_attachment() && !is_setting && self.eat([K::SET, K::SCHEMA]) {
            return self.col_id().map(|schema| vec![Change::SetSchema(schema)]);
        }
        if (matches!(kind, MaterializedView | Index | Trigger) || kind.is_callable())
            && self.eat_phrase(&["depends on extension", "no depends on extension"]).is_some()
        {
            return self.col_id().map(|_| Vec::new());
        }
        let changes = match kind {
            Table if matches!(self.keyword(), K::ATTACH | K::DETACH) => vec![Some(self.partition_cmd()?)],
            Index if self.eat([K::ATTACH, K::PARTITION]) => vec![Some(Change::AttachIndex(self.qualified_name()?))],
            Index => self.list(Self::alter_table_cmd).map(|_| Vec::new())?,
            Table | View | MaterializedView | Sequence => return self.alter_table_cmds(),
            Policy | Trigger | Rule => return Err(self.unexpected()),
            _ if self.eat([K::OWNER, K::TO]) => self.role_spec().map(|_| Vec::new())?,
            Type => self.alter_type()?,
            Domain => vec![self.alter_domain_stmt()?],
            Function | Procedure | Routine => vec![self.alterfunc_opt_list()?],
            Operator => self.expect(K::SET).and_then(|()| self.definition()).map(|_| Vec::new())?,
            Collation => self.expect_phrase(&["refresh version"]).map(|_| Vec::new())?,
            Aggregate | Cast | Schema => return Err(self.unexpected()),
        };
        Ok(changes.into_iter().flatten().collect())
    }

    /// What follows RENAME.
    fn rename_stmt(&mut self, kind: ObjectKind) -> Parsed<Change> {
        use ObjectKind::*;
        if let Some(name) = self.after(K::TO, Self::col_id)? {
            return Ok(Change::Rename(name));
        }
        match kind {
            Table | Domain if self.eat(K::CONSTRAINT) => {
                self.renaming(Self::col_id).map(|(old, new)| Change::RenameConstraint(old, new))
            }
            Table | View | MaterializedView => {
                self.eat(K::COLUMN);
                self.renaming(Self::col_id).map(|(old, new)| Change::RenameColumn(old, new))
            }
            Type if self.eat(K::VALUE) => self.renaming(Self::sconst).map(|(old, new)| Change::RenameLabel(old, new)),
            Type if self.eat("attribute") => {
                let (old, new) = self.renaming(Self::col_id)?;
                self.opt_drop_behavior();
                Ok(Change::RenameColumn(old, new))
            }
            _ => Err(self.unexpected()),
        }
    }

    /// `old TO new`
    fn renaming<T>(&mut self, name: fn(&mut Self) -> Parsed<T>) -> Parsed<(T, T)> {
        let old = name(self)?;
        self.expect(K::TO)?;
        Ok((old, name(self)?))
    }

    /// `AlterEnumStmt`, `AlterTypeStmt` and `AlterCompositeTypeStmt`.
    fn alter_type(&mut self) -> Parsed<Vec<Option<Change>>> {
        if self.eat([K::ADD, K::VALUE]) {
            let (if_not_exists, label) = (self.if_not_exists(), self.sconst()?);
            let side = self.eat_one_of(&[K::BEFORE, K::AFTER]);
            let neighbour = side.map(|_| self.sconst()).transpose()?;
            return Ok(vec![Some(Change::AddLabel {
                label,
                if_not_exists,
                neighbour,
                before: side == Some(K::BEFORE),
            })]);
        }
        let start = self.span();
        if !self.lacks(Addition::DropValue) && self.after([K::DROP, K::VALUE], Self::sconst)?.is_some() {
            return refuse(start, &phrases::DROP_LABEL);
        }
        if self.after(K::SET, Self::definition)?.is_some() {
            return Ok(Vec::new());
        }
        self.list(|parser| parser.alter_type_cmd().map(Some))
    }

    fn alter_type_cmd(&mut self) -> Parsed<Change> {
        let verb = self.expect_one_of(&[K::ADD, K::DROP, K::ALTER])?;
        self.expect("attribute")?;
        let change = match verb {
            K::ADD => Change::AddColumn { column: self.field()?, if_not_exists: false },
            K::DROP => return self.drop_column(),
            _ => {
                let name = self.col_id()?;
                self.expect_phrase(&["type", "set data type"])?;
                let ty = self.typename()?;
                Change::ColumnType { name, ty, collation: self.opt_collate_clause()?, using: None }
            }
        };
        self.opt_drop_behavior();
        Ok(change)
    }

    fn alter_domain_stmt(&mut self) -> Parsed<Option<Change>> {
        if self.eat(K::ADD) {
            return self.domain_constraint().map(|constraint| Some(Change::AddConstraint(constraint)));
        }
        if self.eat([K::DROP, K::CONSTRAINT]) {
            return self.drop_constraint().map(Some);
        }
        if self.eat([K::DROP, K::DEFAULT]) || self.after([K::VALIDATE, K::CONSTRAINT], Self::col_id)?.is_some() {
            return Ok(None);
        }
        self.value_rule(Vec::new()).map(Some)
    }

    fn alterfunc_opt_list(&mut self) -> Parsed<Option<Change>> {
        let mut behaviour = Behaviour::UNSTATED;
        self.common_func_opt_item(&mut behaviour)?.ok_or_else(|| self.unexpected())?;
        while self.common_func_opt_item(&mut behaviour)?.is_some() {}
        self.eat(K::RESTRICT);
        Ok((behaviour != Behaviour::UNSTATED).then_some(Change::Behaviour(behaviour)))
    }
}
