//! PARTITION BY, FOR VALUES, and ATTACH and DETACH PARTITION.

use sqlparser::keywords::Keyword as K;

use crate::phrases::syntax as phrases;
use crate::syntax::ast::*;
use crate::syntax::parser::cursor::{OPEN, refuse, refuse_with};
use crate::syntax::parser::{Parsed, Parser};

impl Parser<'_> {
    /// What follows PARTITION BY.
    pub(super) fn partition_spec(&mut self) -> Parsed<PartitionSpec> {
        let written = self.col_id()?;
        let keys = self.parenthesised_list(|parser| {
            let is_enclosed = parser.at(OPEN);
            let key = parser.part_elem()?;
            let is_name = !is_enclosed && matches!(key.expr.kind, ExprKind::Column(_));
            Ok((key, is_name))
        })?;
        let all = [Strategy::List, Strategy::Range, Strategy::Hash];
        match all.into_iter().find(|known| written.text.eq_ignore_ascii_case(known.word())) {
            Some(strategy) => Ok(PartitionSpec { span: self.since(written.span), strategy, keys }),
            None => refuse(written.span, &phrases::PARTITION_STRATEGY),
        }
    }

    pub(super) fn partition_bound_spec(&mut self) -> Parsed<PartitionBound> {
        let start = self.span();
        if self.eat(K::DEFAULT) {
            return Ok(PartitionBound { span: start, kind: BoundKind::Default });
        }
        self.expect([K::FOR, K::VALUES])?;
        let kind = match self.expect_one_of(&[K::IN, K::FROM, K::WITH])? {
            K::IN => BoundKind::List(self.parenthesised(Self::expr_list)?),
            K::FROM => {
                let from = self.parenthesised(Self::expr_list)?;
                self.expect(K::TO)?;
                BoundKind::Range { from, to: self.parenthesised(Self::expr_list)? }
            }
            _ => self.hash_partbound()?,
        };
        Ok(PartitionBound { span: self.since(start), kind })
    }

    fn hash_partbound(&mut self) -> Parsed<BoundKind> {
        const NAMES: [&str; 2] = ["modulus", "remainder"];
        let (start, mut values) = (self.span(), [None; 2]);
        for (name, value) in self.parenthesised_list(|parser| Ok((parser.non_reserved_word()?, parser.iconst()?)))? {
            let Some(at) = NAMES.iter().position(|&known| known == name.text) else {
                return refuse(name.span, &phrases::HASH_BOUND);
            };
            if values[at].replace(value as u32).is_some() {
                return refuse_with(name.span, &phrases::HASH_BOUND_TWICE, NAMES[at]);
            }
        }
        match values {
            [Some(modulus), Some(remainder)] => Ok(BoundKind::Hash { modulus, remainder }),
            [modulus, _] => refuse_with(start, &phrases::HASH_BOUND_LACKING, NAMES[usize::from(modulus.is_some())]),
        }
    }

    pub(super) fn partition_cmd(&mut self) -> Parsed<Change> {
        let attach = self.at(K::ATTACH);
        self.advance();
        self.expect(K::PARTITION)?;
        let table = self.qualified_name()?;
        let bound = attach.then(|| self.partition_bound_spec()).transpose()?;
        if !attach {
            self.eat_phrase(&["concurrently", "finalize"]);
        }
        Ok(Change::Partition { table, bound })
    }
}
