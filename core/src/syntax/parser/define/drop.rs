//! DROP, and how it and ALTER name an object.

use sqlparser::keywords::Keyword as K;

use super::PASSED_OVER_OBJECTS;
use crate::phrases::syntax as phrases;
use crate::prelude::*;
use crate::syntax::ast::*;
use crate::syntax::grammar::Feature;
use crate::syntax::parser::cursor::{CLOSE, COMMA, OPEN, refuse};
use crate::syntax::parser::statement::definition;
use crate::syntax::parser::{Parsed, Parser};

const OBJECT_KINDS: [(&str, ObjectKind); 14] = [
    ("table", ObjectKind::Table),
    ("foreign table", ObjectKind::Table),
    ("view", ObjectKind::View),
    ("materialized view", ObjectKind::MaterializedView),
    ("sequence", ObjectKind::Sequence),
    ("type", ObjectKind::Type),
    ("domain", ObjectKind::Domain),
    ("function", ObjectKind::Function),
    ("procedure", ObjectKind::Procedure),
    ("routine", ObjectKind::Routine),
    ("aggregate", ObjectKind::Aggregate),
    ("operator", ObjectKind::Operator),
    ("cast", ObjectKind::Cast),
    ("schema", ObjectKind::Schema),
];

const ATTACHMENT_KINDS: [(K, ObjectKind); 3] =
    [(K::INDEX, ObjectKind::Index), (K::POLICY, ObjectKind::Policy), (K::TRIGGER, ObjectKind::Trigger)];

fn input_types(parameters: Vec<Parameter>) -> Vec<TypeName> {
    parameters.into_iter().filter(|parameter| parameter.mode != ParameterMode::Out).map(|input| input.ty).collect()
}

impl Parser<'_> {
    /// Also `RemoveFuncStmt`, `RemoveAggrStmt`, `RemoveOperStmt` and `DropCastStmt`.
    pub fn drop_stmt(&mut self) -> Parsed<StatementKind> {
        self.advance();
        if self.eat([K::OWNED, K::BY]) {
            return self.unmodelled_rest("DROP OWNED");
        }
        if self.eat_if(Feature::Extensions, K::EXTENSION) {
            return self.drop_extension_stmt().map(definition);
        }
        if let Some(change) = self.class_change()? {
            return Ok(change);
        }
        if self.has(Feature::Utilities)
            && let Some(kind) = self.eat_phrase(&["statistics", "publication"])
        {
            return self.drop_observers(kind == "publication").map(definition);
        }
        let Some(kind) = self.object_kind(&["extension", "transform"])? else { return self.pass_over() };
        if kind == ObjectKind::Index {
            self.eat(K::CONCURRENTLY);
        }
        let if_exists = self.if_exists();
        let mut objects = Vec::new();
        loop {
            let Some(object) = self.dropped_object(kind)? else {
                return self.unmodelled_rest("DROP of a type with brackets or a modifier");
            };
            objects.push(object);
            if kind == ObjectKind::Cast || kind.is_on_table() || !self.eat(COMMA) {
                return Ok(definition(Definition::Drop { objects, if_exists, cascade: self.opt_drop_behavior() }));
            }
        }
    }

    /// `None` for a kind that has no bearing on types. `others` are those that only this statement has.
    pub(super) fn object_kind(&mut self, others: &[&'static str]) -> Parsed<Option<ObjectKind>> {
        if self.eat_if(Feature::Utilities, K::RULE) {
            return Ok(Some(ObjectKind::Rule));
        }
        if self.eat_if(Feature::Utilities, K::COLLATION) {
            return Ok(Some(ObjectKind::Collation));
        }
        if let Some((_, kind)) = ATTACHMENT_KINDS.into_iter().find(|&(word, _)| self.eat_if(Feature::Attachments, word))
        {
            return Ok(Some(kind));
        }
        if self.eat_phrase(&PASSED_OVER_OBJECTS).or_else(|| self.eat_phrase(others)).is_some() {
            return Ok(None);
        }
        self.require(!self.at(K::MATERIALIZED) || self.has(Feature::MaterializedViews))?;
        let found = OBJECT_KINDS.into_iter().find(|&(keywords, _)| self.eat(keywords));
        found.map(|(_, kind)| Some(kind)).ok_or_else(|| self.unexpected())
    }

    /// DROP names a type as a cast does. `None` if that is more than a name.
    fn dropped_object(&mut self, kind: ObjectKind) -> Parsed<Option<Object>> {
        if !matches!(kind, ObjectKind::Type | ObjectKind::Domain) {
            return self.object(kind).map(Some);
        }
        let TypeKind::Named(named) = self.typename()?.kind else { return Ok(None) };
        let is_plain = named.word_modifiers.is_empty() && (named.modifiers.is_empty() || named.default_modifiers);
        Ok(is_plain.then_some(Object::named(kind, named.name)))
    }

    pub(super) fn object(&mut self, kind: ObjectKind) -> Parsed<Object> {
        let (name, arguments) = match kind {
            _ if kind.is_callable() => {
                return Ok(Object { kind, ..self.function_with_argtypes()? });
            }
            ObjectKind::Aggregate => (self.func_name()?, Some(input_types(self.aggr_args()?.0))),
            ObjectKind::Operator => (self.any_operator()?, Some(self.parenthesised(Self::oper_argtypes)?)),
            ObjectKind::Cast => {
                let start = self.span();
                let (source, target) = self.cast_types()?;
                (Name { span: self.since(start), ..Name::default() }, Some(vec![source, target]))
            }
            ObjectKind::Schema | ObjectKind::Policy | ObjectKind::Trigger | ObjectKind::Rule => {
                (self.col_id().map(|name| Name { span: name.span, schema: None, name: name.text })?, None)
            }
            _ => (self.any_name()?, None),
        };
        let is_on_table = kind.is_on_table();
        let table = is_on_table.then(|| self.expect(K::ON).and_then(|()| self.any_name())).transpose()?;
        Ok(Object { arguments, table, ..Object::named(kind, name) })
    }

    pub(super) fn function_with_argtypes(&mut self) -> Parsed<Object> {
        // With no list, a word that names only columns will do.
        let name =
            if self.token_at(1) == OPEN || !self.at_col_id() { self.func_name()? } else { self.qualified_name()? };
        let parameters = self.at(OPEN).then(|| self.parenthesised(|parser| parser.optional_list(Self::func_arg)));
        let parameters = parameters.transpose()?;
        let may_list_outputs = parameters.as_ref().is_some_and(|list| list.iter().all(|it| !it.states_mode));
        let arguments = parameters.map(input_types);
        Ok(Object { arguments, may_list_outputs, ..Object::named(ObjectKind::Function, name) })
    }

    /// The operands, less the one that is NONE.
    fn oper_argtypes(&mut self) -> Parsed<Vec<TypeName>> {
        let left = if self.eat(K::NONE) { None } else { Some(self.typename()?) };
        if left.is_some() && self.at(CLOSE) {
            return refuse(self.span(), &phrases::MISSING_OPERAND);
        }
        self.expect(COMMA)?;
        let right = if left.is_some() && self.eat(K::NONE) { None } else { Some(self.typename()?) };
        Ok(left.into_iter().chain(right).collect())
    }
}
