//! CREATE POLICY and ALTER POLICY.

use sqlparser::keywords::Keyword as K;

use crate::phrases::syntax as phrases;
use crate::syntax::ast::*;
use crate::syntax::parser::cursor::refuse_name;
use crate::syntax::parser::{Parsed, Parser};

impl Parser<'_> {
    pub(super) fn create_policy_stmt(&mut self) -> Parsed<Definition> {
        let name = self.col_id()?;
        self.expect(K::ON)?;
        let table = self.qualified_name()?;
        if let Some(mode) = self.after(K::AS, |parser| parser.name_if(parser.is_ident_at(0)))?
            && !matches!(&*mode.text, "permissive" | "restrictive")
        {
            return refuse_name(mode.span, &phrases::POLICY_MODE);
        }
        let commands = |parser: &mut Self| parser.expect_one_of(&[K::ALL, K::SELECT, K::INSERT, K::UPDATE, K::DELETE]);
        let command = match self.after(K::FOR, commands)? {
            Some(K::SELECT | K::DELETE) => PolicyCommand::Reads,
            Some(K::INSERT) => PolicyCommand::Insert,
            _ => PolicyCommand::Both,
        };
        self.policy_clauses(name, table, Some(command))
    }

    pub(super) fn policy_clauses(
        &mut self,
        name: Ident,
        table: Name,
        command: Option<PolicyCommand>,
    ) -> Parsed<Definition> {
        self.after(K::TO, |parser| parser.list(Self::role_spec))?;
        let using = self.after(K::USING, Self::parenthesised_expr)?;
        let check = self.after([K::WITH, K::CHECK], Self::parenthesised_expr)?;
        Ok(Definition::Policy(Policy { name, table, command, using, check }))
    }
}
