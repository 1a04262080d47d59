//! Lists of options, which many definitions share. Only `definition` has a bearing on types.

use sqlparser::keywords::Keyword as K;
use sqlparser::tokenizer::Token;

use crate::phrases::syntax as phrases;
use crate::prelude::*;
use crate::syntax::ast::{DefinitionOption, Name, SequenceOptions, TypeName};
use crate::syntax::grammar::{Addition, Feature};
use crate::syntax::parser::cursor::{DOT, EQUALS, OPEN, refuse};
use crate::syntax::parser::types::spelled_type;
use crate::syntax::parser::{Parsed, Parser};
use crate::syntax::words::Reservation;

impl Parser<'_> {
    /// `(name = value, …)`
    pub(super) fn definition(&mut self) -> Parsed<Vec<DefinitionOption>> {
        self.parenthesised_list(Self::def_elem)
    }

    fn def_elem(&mut self) -> Parsed<DefinitionOption> {
        Ok(DefinitionOption { name: self.col_label()?, value: self.after(EQUALS, Self::def_arg)?.flatten() })
    }

    /// The same, where the name is no keyword and the value is required.
    pub(super) fn old_aggr_elem(&mut self) -> Parsed<DefinitionOption> {
        let name = self.name_if(self.is_ident_at(0))?;
        self.expect(EQUALS)?;
        Ok(DefinitionOption { name, value: self.def_arg()? })
    }

    /// Strings and keywords read as types. `None` for a number or an operator.
    fn def_arg(&mut self) -> Parsed<Option<TypeName>> {
        if self.is_sconst_at(0) {
            return self.sconst().map(|(span, text)| Some(spelled_type(text, span)));
        }
        if self.at(K::NONE) || self.reservation_at(0) == Some(Reservation::Reserved) {
            return self.col_label().map(|word| Some(spelled_type(word.text, word.span)));
        }
        let is_number = |ahead| matches!(self.token_at(ahead), Token::Number(..));
        if is_number(0) || self.at_numeric_only() && is_number(1) {
            return self.numeric_only().map(|_| None);
        }
        if self.at_all_op() || self.at(K::OPERATOR) && self.token_at(1) == OPEN {
            return self.qual_all_op().map(|_| None);
        }
        self.func_type().map(Some)
    }

    /// Storage parameters: `(fillfactor = 70, toast.autovacuum_enabled)`
    pub(super) fn reloptions(&mut self) -> Parsed<()> {
        if self.has(Feature::OwnOptions) {
            return self.require(self.at(OPEN)).and_then(|()| self.skip());
        }
        let reloption_elem = |parser: &mut Self| {
            if parser.lacks(Addition::SecurityInvoker) && parser.at("security_invoker") {
                return refuse(parser.span(), &phrases::UNKNOWN_PARAMETER);
            }
            parser.col_label()?;
            parser.after(DOT, Self::col_label)?;
            parser.after(EQUALS, Self::def_arg).map(drop)
        };
        self.parenthesised_list(reloption_elem).map(drop)
    }

    pub(super) fn opt_reloptions(&mut self) -> Parsed<()> {
        self.after(K::WITH, Self::reloptions).map(drop)
    }

    /// A foreign table's `OPTIONS (name 'value', …)`, or nothing.
    pub(super) fn create_generic_options(&mut self) -> Parsed<()> {
        self.after(K::OPTIONS, |parser| parser.parenthesised_list(Self::generic_option_elem)).map(drop)
    }

    /// What follows OPTIONS in ALTER.
    pub(super) fn alter_generic_options(&mut self) -> Parsed<()> {
        let option = |parser: &mut Self| {
            let action = if parser.is_sconst_at(1) { None } else { parser.eat_one_of(&[K::SET, K::ADD, K::DROP]) };
            if action == Some(K::DROP) { parser.col_label().map(drop) } else { parser.generic_option_elem() }
        };
        self.parenthesised_list(option).map(drop)
    }

    fn generic_option_elem(&mut self) -> Parsed<()> {
        self.col_label()?;
        self.sconst().map(drop)
    }

    /// The options are kept only where they are checked.
    pub(super) fn opt_seq_opt_list(&mut self) -> Parsed<SequenceOptions> {
        let mut options = SequenceOptions::default();
        while self.seq_opt_elem(&mut options)? {}
        Ok(if self.has(Feature::Utilities) { options } else { SequenceOptions::default() })
    }

    /// One option or more.
    pub(super) fn seq_opt_list(&mut self) -> Parsed<SequenceOptions> {
        let start = self.span();
        let options = self.opt_seq_opt_list()?;
        self.require(self.span() != start).map(|()| options)
    }

    /// Returns whether there was one.
    pub(super) fn seq_opt_elem(&mut self, options: &mut SequenceOptions) -> Parsed<bool> {
        let flags = ["cycle", "no cycle", "no maxvalue", "no minvalue", "logged", "unlogged"];
        let numbers = [
            "cache",
            "increment by",
            "increment",
            "maxvalue",
            "minvalue",
            "start with",
            "start",
            "restart with",
            "restart",
        ];
        if self.eat(K::AS) {
            options.ty = Some(self.simple_typename()?);
        } else if self.eat("owned by") {
            options.owner = vec![self.col_id()?];
            while self.eat(DOT) {
                options.owner.push(self.col_label()?);
            }
        } else if self.eat("sequence name") {
            options.name = Some(self.any_name()?);
        } else if let Some(option) = self.eat_phrase(&numbers) {
            if option != "restart" || self.at_numeric_only() {
                let (start, number) = (self.span(), self.numeric_only()?);
                options.numbers.push((option, self.since(start), number));
            }
        } else {
            return Ok(self.eat_phrase(&flags).is_some());
        }
        Ok(true)
    }

    pub fn opt_collate_clause(&mut self) -> Parsed<Option<Name>> {
        self.after(K::COLLATE, Self::any_name)
    }

    /// Returns whether it says CASCADE.
    pub(super) fn opt_drop_behavior(&mut self) -> bool {
        self.eat_one_of(&[K::CASCADE, K::RESTRICT]) == Some(K::CASCADE)
    }

    /// A name, or DEFAULT.
    pub(super) fn col_id_or_default(&mut self) -> Parsed<()> {
        if self.eat(K::DEFAULT) { Ok(()) } else { self.col_id().map(drop) }
    }
}
