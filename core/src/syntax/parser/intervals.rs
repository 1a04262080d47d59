//! The fields and precision of an interval type.

use sqlparser::keywords::Keyword as K;

use super::cursor::{COMMA, OPEN};
use super::types::{builtin_type, spelled_type};
use super::{Parsed, Parser};
use crate::handles::IntervalUnit;
use crate::prelude::*;
use crate::span::Span;
use crate::syntax::ast::{IntervalFields, TypeKind, TypeName};
use crate::syntax::grammar::Feature;

impl Parser<'_> {
    /// The interval field that comes next.
    pub fn interval_field(&self) -> Option<IntervalUnit> {
        let (unit, is_plural) = match self.keyword() {
            keyword @ (K::YEAR | K::YEARS) => (IntervalUnit::Year, keyword == K::YEARS),
            keyword @ (K::MONTH | K::MONTHS) => (IntervalUnit::Month, keyword == K::MONTHS),
            keyword @ (K::DAY | K::DAYS) => (IntervalUnit::Day, keyword == K::DAYS),
            keyword @ (K::HOUR | K::HOURS) => (IntervalUnit::Hour, keyword == K::HOURS),
            keyword @ (K::MINUTE | K::MINUTES) => (IntervalUnit::Minute, keyword == K::MINUTES),
            keyword @ (K::SECOND | K::SECONDS) => (IntervalUnit::Second, keyword == K::SECONDS),
            _ => return None,
        };
        (!is_plural || self.has(Feature::CalciteTypes)).then_some(unit)
    }

    /// Reads what follows the word INTERVAL in a type, or the string in a literal.
    pub fn interval_type(&mut self, start: Span) -> Parsed<TypeName> {
        let mut ty = self.plain_interval(start);
        if let TypeKind::Named(named) = &mut ty.kind {
            match self.interval_field() {
                Some(from) => named.interval = Some(self.opt_interval(from, &mut named.modifiers)?),
                None => named.modifiers.extend(self.opt_precision()?),
            }
        }
        Ok(TypeName { span: self.since(start), ..ty })
    }

    pub fn plain_interval(&self, keyword: Span) -> TypeName {
        if self.has(Feature::CalciteTypes) {
            spelled_type("interval".into(), keyword)
        } else {
            builtin_type("interval", keyword)
        }
    }

    fn opt_interval(&mut self, from: IntervalUnit, precision: &mut Vec<i32>) -> Parsed<IntervalFields> {
        self.advance();
        let mut fields = IntervalFields { from, to: from, leading_precision: None };
        if self.has(Feature::CalciteTypes) && self.at(OPEN) {
            self.parenthesised(|parser| {
                fields.leading_precision = Some(parser.iconst()?);
                if from == IntervalUnit::Second {
                    precision.extend(parser.after(COMMA, Self::iconst)?);
                }
                Ok(())
            })?;
        }
        if !matches!(from, IntervalUnit::Month | IntervalUnit::Second) && self.eat(K::TO) {
            let follows =
                |to: &IntervalUnit| *to > from && (from == IntervalUnit::Year) == (*to == IntervalUnit::Month);
            fields.to = self.interval_field().filter(follows).ok_or_else(|| self.unexpected())?;
            self.advance();
        }
        if fields.to == IntervalUnit::Second {
            precision.extend(self.opt_precision()?);
        }
        Ok(fields)
    }
}
