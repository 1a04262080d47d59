//! CREATE POLICY and ALTER POLICY.

use crate::catalog::{Attachment, AttachmentId, AttachmentKind, Object, Register, RelationKind, TypeId};
use crate::check::{Checker, Clause};
use crate::phrases::{attachments as phrases, definitions};
use crate::prelude::*;
use crate::problem::{Result, problem};
use crate::syntax::ast::{self, PolicyCommand};

impl Checker<'_> {
    pub(super) fn define_policy(&mut self, policy: &ast::Policy) -> Result<()> {
        if let Some(command) = policy.command {
            require_fitting_clauses(policy, command)?;
        }
        let table = self.own_relation(&policy.table)?;
        if self.catalog.get(table).relation != Some(RelationKind::Table) {
            return Err(problem!(definitions::WRONG_KIND, policy.table.span, &policy.table.name, "a table"));
        }
        let mut clauses = Vec::new();
        for (keyword, condition) in [("USING", &policy.using), ("WITH CHECK", &policy.check)] {
            if let Some(condition) = condition {
                clauses.push((keyword, self.policy_clause(table, keyword, condition)?));
            }
        }
        let (name, span) = (&policy.name.text, policy.name.span);
        let id = match policy.command {
            Some(command) => {
                self.require_unused(table, &[Register::Policy], &policy.name)?;
                self.catalog.attach(
                    table,
                    Attachment { name: name.clone(), kind: AttachmentKind::Policy(command) },
                    &[],
                )
            }
            None => match self.named_attachment(table, Register::Policy, name, span) {
                Ok(id) => id,
                Err(missing) => return self.refuse_unless_in_doubt(missing),
            },
        };
        if let Some(Attachment { kind: AttachmentKind::Policy(command), .. }) = self.catalog.attachment(id) {
            require_fitting_clauses(policy, *command)?;
        }
        clauses.into_iter().for_each(|(keyword, used)| self.set_policy_clause(id, keyword, used));
        Ok(())
    }

    /// Returns what the condition uses.
    fn policy_clause(&mut self, table: TypeId, keyword: &'static str, condition: &ast::Expr) -> Result<Vec<Object>> {
        let start = self.next_node();
        self.relations.clear();
        self.unless_unmodelled(&mut |checker| {
            checker.after_keyword(keyword, |checker| {
                let node = checker.expr_on(table, Clause::plain("policy expressions"), condition)?;
                checker.demand(node, TypeId::BOOL, "POLICY")
            })
        })?;
        Ok(self.used_since(start).into_iter().collect())
    }

    /// The policy owns the clause and also uses it, so that CASCADE goes on from the clause to the whole policy.
    fn set_policy_clause(&mut self, policy: AttachmentId, keyword: &'static str, used: Vec<Object>) {
        let whole = Object::Attachment(policy);
        let is_replaced = |&id: &AttachmentId| matches!(self.catalog.attachment(id), Some(Attachment { kind: AttachmentKind::PolicyClause(own), .. }) if *own == keyword);
        let existing = self.catalog.parts_of(&whole).filter_map(|part| part.attachment()).find(is_replaced);
        let clause = existing.unwrap_or_else(|| {
            let attachment = Attachment { name: String::new(), kind: AttachmentKind::PolicyClause(keyword) };
            let clause = self.catalog.attach(policy.table, attachment, &[]);
            self.catalog.add_owner(Object::Attachment(clause), whole.clone());
            self.catalog.add_use(whole, Object::Attachment(clause));
            clause
        });
        self.catalog.forget_uses(clause);
        used.into_iter().for_each(|used| self.catalog.add_use(Object::Attachment(clause), used));
    }

    pub(super) fn policy_of(&self, clause: AttachmentId) -> Option<AttachmentId> {
        self.catalog.users_of(&Object::Attachment(clause)).find_map(Object::attachment)
    }
}

/// USING filters the rows that exist, and WITH CHECK those that are written.
fn require_fitting_clauses(policy: &ast::Policy, command: PolicyCommand) -> Result<()> {
    match (command, &policy.using, &policy.check) {
        (PolicyCommand::Reads, _, Some(check)) if policy.command.is_some() => {
            Err(problem!(phrases::POLICY_CHECK_ON_READ, check.span))
        }
        (PolicyCommand::Reads, _, Some(check)) => Err(problem!(phrases::POLICY_ONLY_USING, check.span)),
        (PolicyCommand::Insert, Some(using), _) => Err(problem!(phrases::POLICY_ONLY_CHECK, using.span)),
        _ => Ok(()),
    }
}
