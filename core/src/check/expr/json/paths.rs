//! JSON_EXISTS, JSON_VALUE and JSON_QUERY, and the columns of JSON_TABLE that stand for them.
//!
//! No cast takes an item to the RETURNING type, so any type is allowed, and a misfit is found only with a document.

use super::{BOOLEAN, JSONB, TEXT, Wanted, because, form_node};
use crate::catalog::{CastContext, Category, Modifier, SchemaId, Type, TypeId};
use crate::check::{Checker, not_modelled};
use crate::phrases::forms;
use crate::prelude::*;
use crate::problem::{Cause, Fact, Result, facts, problem};
use crate::span::Span;
use crate::syntax::ast::{self, JsonFallback, JsonFunction, JsonWrapper};
use crate::tree::{Extraction, FormKind, Node, NodeId, Note, Reason};

impl Checker<'_> {
    pub(super) fn json_path_function(
        &mut self,
        keyword: &'static str,
        source: &ast::JsonSource,
        returning: Option<&ast::JsonReturning>,
        written: &ast::JsonExtraction,
        span: Span,
    ) -> Result<NodeId> {
        let function = written.function;
        if let Some(format) = returning.and_then(|returning| returning.format.as_ref())
            && function != JsonFunction::Query
        {
            return Err(problem!(forms::RETURNING_FORMAT, format.span, keyword));
        }
        check_clauses(function, written, None, span)?;
        let children = self.json_source(source, keyword, keyword)?;
        let (ty, why) = match (returning, function) {
            (Some(returning), _) => {
                let ty = self.path_returning_type(returning)?;
                (ty, because(&forms::RETURNED, facts![keyword, Fact::FullType(ty)]))
            }
            (None, JsonFunction::Exists) => (BOOLEAN, because(&forms::EXISTS, Vec::new())),
            (None, JsonFunction::Value) => (TEXT, because(&forms::VALUE_IS_TEXT, Vec::new())),
            (None, JsonFunction::Query) => (JSONB, because(&forms::QUERY_IS_JSONB, Vec::new())),
        };
        let variables = source.passing.iter().map(|(_, name)| name.text.clone()).collect();
        let kind = FormKind::Path(Extraction { variables, ..extraction(function, written) });
        self.add_extraction(form_node(keyword, kind, ty, children, span, why), function, written)
    }

    /// The document, the path and the variables. `path_clause` is named as asking for the path's type.
    pub(in crate::check) fn json_source(
        &mut self,
        source: &ast::JsonSource,
        keyword: &'static str,
        path_clause: &'static str,
    ) -> Result<Vec<NodeId>> {
        let mut nodes = vec![self.json_input(&source.document, Wanted::Document, keyword)?];
        nodes.push(self.json_path(&source.path, path_clause)?);
        for (value, _) in &source.passing {
            nodes.push(self.json_input(value, Wanted::Variable, "PASSING")?);
        }
        Ok(nodes)
    }

    pub(in crate::check) fn json_path(&mut self, path: &ast::Expr, clause: &'static str) -> Result<NodeId> {
        let node = self.expr(path)?;
        let jsonpath = self.catalog.find_type(Some(SchemaId::BUILTIN), "jsonpath");
        let to = Type::of(jsonpath.ok_or_else(|| not_modelled("jsonpath", path.span))?);
        let context = CastContext::Explicit;
        self.convert(node, to, context, Reason::Clause(clause))?.ok_or_else(|| {
            problem!(forms::PATH_TYPE, path.span, self.ty(node)).because(Cause::Cast { node, to, context })
        })
    }

    pub(in crate::check) fn json_column(&mut self, column: &ast::JsonTypedColumn) -> Result<NodeId> {
        let (written, name) = (&column.extraction, &column.name.text);
        let formatting = if written.function == JsonFunction::Exists { None } else { self.formatting(column)? };
        let function = if formatting.is_some() { JsonFunction::Query } else { written.function };
        check_clauses(function, written, Some(name), column.span)?;
        let path = column.path.as_ref().map(|path| self.json_path(path, Reason::TABLE_PATH)).transpose()?;
        let ty = self.path_returning_type(&column.ty)?;
        let rule = match function {
            JsonFunction::Exists => &forms::EXISTS_COLUMN,
            JsonFunction::Value => &forms::VALUE_COLUMN,
            JsonFunction::Query => &forms::QUERY_COLUMN,
        };
        let why = because(rule, facts![name, Fact::FullType(ty), formatting.unwrap_or_default()]);
        let node = form_node("column", FormKind::Column, ty, path.into_iter().collect(), column.span, why);
        self.add_extraction(node, function, written)
    }

    /// What makes a column hold any item, and not only a scalar.
    fn formatting(&mut self, column: &ast::JsonTypedColumn) -> Result<Option<&'static str>> {
        if column.ty.format.is_some() {
            return Ok(Some("FORMAT JSON"));
        }
        let declared = self.resolve_type(&column.ty.ty)?;
        let base = self.catalog.base(declared.id);
        let has_parts = matches!(base, TypeId::JSON | TypeId::JSONB | TypeId::RECORD)
            || self.catalog.element(base).is_some()
            || self.catalog.is_composite(base);
        let causes = [
            (has_parts, "that type"),
            (column.extraction.wrapper.is_some(), "its WRAPPER clause"),
            (column.extraction.omits_quotes.is_some(), "its QUOTES clause"),
        ];
        Ok(causes.into_iter().find_map(|(holds, cause)| holds.then_some(cause)))
    }

    /// Adds the node, with its defaults and the way that an item takes to its type.
    fn add_extraction(
        &mut self,
        mut node: Node,
        function: JsonFunction,
        written: &ast::JsonExtraction,
    ) -> Result<NodeId> {
        node.notes.extend(self.item_conversion(&extraction(function, written), node.ty));
        if function != JsonFunction::Exists && written.on_error.is_none() {
            let several = if is_wrapped(written) { "" } else { ", and so do several items" };
            node.notes.push(because(&forms::ERRORS_ARE_NULL, facts![several]));
        }
        for behavior in [&written.on_empty, &written.on_error].into_iter().flatten() {
            if let Some(default) = &behavior.default {
                self.json_default(default, &mut node)?;
            }
        }
        self.add(node)
    }

    fn item_conversion(&self, extraction: &Extraction, to: Type) -> Vec<Note> {
        let (base, target) = (self.catalog.base_type(to), Fact::FullType(to));
        let is_json = matches!(base.id, TypeId::JSON | TypeId::JSONB);
        let mut notes = Vec::new();
        let mut say = |rule, facts| notes.push(because(rule, facts));
        match extraction.wrapper {
            None | Some(JsonWrapper::Without) => {}
            Some(JsonWrapper::Conditional) => say(&forms::WRAPPED, facts![", if there are several"]),
            Some(JsonWrapper::Unconditional) => say(&forms::WRAPPED, facts![", even if there is only one"]),
        }
        match extraction.function {
            JsonFunction::Exists => {}
            JsonFunction::Value if matches!(to.id, TypeId::JSON | TypeId::JSONB) => {
                say(&forms::SCALAR_AS_JSON, Vec::new())
            }
            JsonFunction::Value
                if self.catalog.category(to.id) == Category::STRING && base.modifier == Modifier::None =>
            {
                say(&forms::SCALAR_AS_STRING, Vec::new());
            }
            JsonFunction::Value => {
                say(&forms::SCALAR_THROUGH_TEXT, vec![target]);
                if matches!(base.id, TypeId::INT2 | TypeId::INT4 | TypeId::INT8) {
                    say(&forms::NOT_ROUNDED, facts![base]);
                }
            }
            JsonFunction::Query => {
                match () {
                    () if is_json => say(&forms::ITEM_AS_JSON, Vec::new()),
                    () if self.catalog.element(base.id).is_some() => {
                        say(&forms::ITEM_BY_STRUCTURE, facts![target.clone(), "array", "element by element"]);
                    }
                    () if self.catalog.is_composite(base.id) => {
                        say(&forms::ITEM_BY_STRUCTURE, facts![target.clone(), "object", "by the names of its fields"]);
                    }
                    () => say(&forms::ITEM_THROUGH_TEXT, vec![target.clone()]),
                }
                if extraction.omits_quotes {
                    say(&forms::QUOTES_OMITTED, vec![target]);
                }
            }
        }
        notes
    }
}

fn extraction(function: JsonFunction, written: &ast::JsonExtraction) -> Extraction {
    let unwritten = if function == JsonFunction::Exists { JsonFallback::False } else { JsonFallback::Null };
    let fallback = |behavior: &Option<Box<ast::JsonBehavior>>| behavior.as_ref().map_or(unwritten, |it| it.fallback);
    Extraction {
        function,
        variables: Vec::new(),
        wrapper: written.wrapper,
        omits_quotes: written.omits_quotes == Some(true),
        on_empty: fallback(&written.on_empty),
        on_error: fallback(&written.on_error),
    }
}

fn is_wrapped(written: &ast::JsonExtraction) -> bool {
    written.wrapper.is_some_and(|wrapper| wrapper != JsonWrapper::Without)
}

/// The grammar lets each function have every clause and behaviour.
fn check_clauses(
    function: JsonFunction,
    written: &ast::JsonExtraction,
    column: Option<&String>,
    span: Span,
) -> Result<()> {
    use JsonFallback as F;
    if written.omits_quotes == Some(true) && is_wrapped(written) {
        return Err(problem!(forms::QUOTES_WITH_WRAPPER, span));
    }
    let allowed: &[JsonFallback] = match function {
        JsonFunction::Exists => &[F::Error, F::True, F::False, F::Unknown],
        JsonFunction::Value => &[F::Error, F::Null, F::Default],
        JsonFunction::Query => &[F::Error, F::Null, F::Default, F::EmptyArray, F::EmptyObject],
    };
    for (behavior, clause) in [(&written.on_empty, "ON EMPTY"), (&written.on_error, "ON ERROR")] {
        if let Some(behavior) = behavior.as_ref().filter(|behavior| !allowed.contains(&behavior.fallback)) {
            return Err(match column {
                Some(name) => problem!(forms::COLUMN_BEHAVIOR, behavior.span, clause, name),
                None => problem!(forms::BEHAVIOR, behavior.span, clause),
            });
        }
    }
    Ok(())
}
