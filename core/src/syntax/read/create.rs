//! CREATE: telling its kinds apart, and types, domains and views.

use sqlparser::tokenizer::Token;

use super::query::plain_query;
use super::statement::definition;
use super::{Outcome, Parsed, Reader};
use crate::prelude::*;
use crate::syntax::ast::*;
use crate::syntax::error::Refusal;
use crate::syntax::grammar::Feature;

/// Kinds of object that have no bearing on types, by their first words.
#[rustfmt::skip]
pub(super) const IGNORED_OBJECTS: [&str; 37] = [
    "access method", "cluster", "collation", "connection", "constraint trigger", "conversion", "database",
    "default conversion", "default index", "default privileges", "event trigger", "foreign data wrapper", "group",
    "index", "language", "large object", "operator class", "operator family", "policy", "procedural language",
    "publication", "role", "rule", "secret", "server", "sink", "statistics", "subscription", "system", "tablespace",
    "text search", "transform", "trigger", "trusted", "unique index", "user", "extension",
];

impl Reader<'_, '_> {
    pub fn create(&mut self) -> Parsed<Outcome> {
        let or_replace = self.eat("or replace");
        if self.has(Feature::FelderaDefinitions) && self.eat("local view") {
            return self.view(false, ViewKind::Local, or_replace);
        }
        self.eat_any(&["global", "local"]);
        let temporary = self.eat_any(&["temporary", "temp", "unlogged"]).is_some_and(|word| word != "unlogged");
        if !or_replace && self.eat_any(&["table", "foreign table"]).is_some() {
            return self.table(temporary);
        }
        if let Some(view) = self.eat_any(&["view", "recursive view", "materialized view"]) {
            let kind = if view == "materialized view" { ViewKind::Materialized } else { ViewKind::View };
            return self.view(temporary, kind, or_replace);
        }
        self.require(!temporary || self.at("sequence"))?;
        if self.eat("operator class") {
            return self.operator_class();
        }
        let extensible = self.has(Feature::Extensibility);
        if extensible && matches!((self.text(), self.text_at(2)), ("trigger", "instead") | ("rule", "as")) {
            return self.interception();
        }
        if !self.at("extension") && self.eat_any(&IGNORED_OBJECTS).is_some() {
            return self.ignore_rest();
        }
        let created = match self.text() {
            "function" | "procedure" if self.has(Feature::Functions) => self.routine(or_replace)?,
            "aggregate" if extensible => self.aggregate(or_replace)?,
            "aggregate" | "linear" if self.has(Feature::FelderaDefinitions) => {
                return self.unmodelled_rest("CREATE AGGREGATE");
            }
            "source" if self.has(Feature::ListsAndMaps) => return self.unmodelled_rest("CREATE SOURCE"),
            _ if or_replace => return Err(self.unexpected()),
            "sequence" => self.sequence(temporary)?,
            "extension" => self.extension()?,
            "type" => self.create_type()?,
            "domain" if extensible => self.domain()?,
            "operator" if extensible => self.operator()?,
            "cast" if extensible => self.create_cast()?,
            "schema" => return self.schema(),
            _ => return Err(self.unexpected()),
        };
        Ok(definition(created))
    }

    pub fn new_relation(&mut self, temporary: bool) -> Parsed<NewRelation> {
        let if_not_exists = self.eat("if not exists");
        Ok(NewRelation { name: self.relation_name()?, temporary, if_not_exists })
    }

    fn sequence(&mut self, temporary: bool) -> Parsed<Definition> {
        self.expect("sequence")?;
        let relation = self.new_relation(temporary)?;
        self.skip_until(&[])?;
        Ok(Definition::Sequence(relation))
    }

    fn extension(&mut self) -> Parsed<Definition> {
        self.expect("extension")?;
        self.eat("if not exists");
        let name = self.identifier()?;
        self.skip_until(&[])?;
        Ok(Definition::Extension(name))
    }

    /// `TRIGGER name INSTEAD OF events ON relation …` or `RULE name AS ON event TO relation …`
    fn interception(&mut self) -> Parsed<Outcome> {
        self.advance(4);
        let mut events = Vec::new();
        while !self.at_end() && self.eat_any(&["on", "to"]).is_none() {
            match self.text() {
                "insert" => events.push(Event::Insert),
                "update" => events.push(Event::Update),
                "delete" => events.push(Event::Delete),
                _ => {}
            }
            self.skip()?;
        }
        if !self.at_identifier() {
            return self.ignore_rest();
        }
        let relation = self.relation_name()?;
        self.skip_until(&[])?;
        Ok(definition(Definition::Interception(relation, events)))
    }

    fn schema(&mut self) -> Parsed<Outcome> {
        self.expect("schema")?;
        let if_not_exists = self.eat("if not exists");
        self.eat("authorization");
        let name = self.label()?;
        if self.eat("authorization") {
            self.label()?;
        }
        let elements =
            if self.at_any(&["create", "grant"]) { self.skip_until(&[]).map(|()| Some(Vec::new()))? } else { None };
        Ok(definition(Definition::Schema { name, if_not_exists, elements }))
    }

    fn view(&mut self, temporary: bool, kind: ViewKind, or_replace: bool) -> Parsed<Outcome> {
        let recursive = self.text_at(-2) == "recursive";
        let relation = self.new_relation(temporary)?;
        let columns = self.optional_columns()?;
        let mut view = self.query_of(relation, kind, columns)?;
        view.or_replace = or_replace;
        if recursive {
            view.query = recursive_query(&view.relation.name, view.columns.clone(), view.query);
        }
        Ok(definition(Definition::View(view)))
    }

    /// Reads from the storage options before AS to the end.
    pub fn query_of(&mut self, relation: NewRelation, kind: ViewKind, columns: Vec<Ident>) -> Parsed<CreateView> {
        if matches!(self.text(), "with" | "without" | "using" | "tablespace" | "on" | "in") {
            self.skip_until(&["as"])?;
        }
        self.expect("as")?;
        let query = self.select_query()?;
        self.eat_any(&[
            "with data",
            "with no data",
            "with check option",
            "with cascaded check option",
            "with local check option",
        ]);
        Ok(CreateView { relation, kind, or_replace: false, columns, query })
    }

    fn domain(&mut self) -> Parsed<Definition> {
        self.expect("domain")?;
        let name = self.relation_name()?;
        self.eat("as");
        Ok(Definition::Domain { name, base: self.type_name()?, constraints: self.column_constraints()? })
    }

    fn create_type(&mut self) -> Parsed<Definition> {
        self.expect("type")?;
        let name = self.relation_name()?;
        if self.has(Feature::Extensibility) && (self.at_end() || self.at("(")) {
            let options = if self.at_end() { Vec::new() } else { self.parenthesised(Self::option)? };
            return Ok(Definition::Type(name, TypeBody::Base(options)));
        }
        self.expect("as")?;
        let forms: &[_] = match (self.has(Feature::EnumsAndRanges), self.has(Feature::ListsAndMaps)) {
            (true, _) => &["(", "enum (", "range"],
            (_, true) => &["(", "list", "map"],
            _ => &["("],
        };
        let body = match self.eat_any(forms) {
            Some("(") => TypeBody::Composite(self.list_until(")", Self::field)?),
            Some("enum (") => TypeBody::Enum(self.list_until(")", Self::string)?),
            Some("range") => TypeBody::Range(self.parenthesised(Self::option)?),
            Some("list") => TypeBody::List(self.parenthesised(|reader| reader.type_option(&["element"], "ELEMENT"))?),
            Some(_) => TypeBody::Map(
                self.parenthesised(|reader| reader.type_option(&["key", "value"], "one of KEY or VALUE"))?,
            ),
            None if self.has(Feature::CalciteTypes) => TypeBody::Alias(self.type_with_nullability()?),
            None => return Err(self.unexpected()),
        };
        Ok(Definition::Type(name, body))
    }

    /// A field of a composite type.
    pub fn field(&mut self) -> Parsed<Column> {
        // Materialize reserves no word in this place.
        let name = if self.has(Feature::ListsAndMaps) { self.label()? } else { self.identifier()? };
        let ty = self.type_with_nullability()?;
        if self.eat("collate") {
            self.name()?;
        }
        Ok(Column { name, ty: Some(ty), serial: false, constraints: Vec::new() })
    }

    /// `ELEMENT TYPE = t`, or the older `element_type = t`.
    fn type_option(&mut self, parts: &[&'static str], expected: &'static str) -> Parsed<DefinitionOption> {
        let start = self.span();
        let older = self.text().strip_suffix("_type");
        let Some(part) = parts.iter().find(|&&part| older.unwrap_or(self.text()) == part) else {
            return Err(self.refuse(start, Refusal::TypeOption(expected)));
        };
        let older = older.is_some();
        self.advance(1);
        if !older {
            self.expect("type")?;
        }
        let name = Ident { span: self.since(start), text: format!("{part} type"), quoted: false };
        self.eat("=");
        Ok(DefinitionOption { name, value: Some(self.type_name()?) })
    }

    pub fn option(&mut self) -> Parsed<DefinitionOption> {
        let name = self.label()?;
        let mut value = None;
        if self.eat("=") {
            self.eat("setof");
            if self.is_string_at(0) {
                let (span, text) = self.string()?;
                value = Some(super::types::spelled_type(text, span));
            } else if matches!(self.text(), "true" | "false" | "none") {
                let word = self.label()?;
                value = Some(super::types::spelled_type(word.text, word.span));
            } else if matches!(self.token(), Token::Word(_)) && !self.at("operator") {
                value = Some(self.type_name()?);
            } else {
                self.require(!self.at_any(&[",", ")"]))?;
                self.skip_until(&[",", ")"])?;
            }
        }
        Ok(DefinitionOption { name, value })
    }
}

/// A recursive view is `WITH RECURSIVE name (columns) AS (query) SELECT * FROM name`.
fn recursive_query(name: &Name, columns: Vec<Ident>, query: Query) -> Query {
    let (span, table) = (query.span, Name { schema: None, ..name.clone() });
    let from = FromItem { span, kind: FromKind::Table { name: table, sample: None }, alias: None };
    let star = SelectItem { expr: Expr { span, kind: ExprKind::Star(Vec::new()) }, alias: None };
    let select = Select { items: vec![star], from: vec![from], ..Select::default() };
    let name = Ident { span: name.span, text: name.name.clone(), quoted: false };
    let tables = vec![CommonTable { name, columns, query, search: None, cycle: None }];
    Query { with: Some(With { recursive: true, tables }), ..plain_query(span, QueryBody::Select(Box::new(select))) }
}
