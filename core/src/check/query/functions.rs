//! Functions in FROM, and the columns that they give.

use crate::catalog::{Field, Type, TypeId, TypeKind};
use crate::check::expr::column_name;
use crate::check::scope::Item;
use crate::check::{CallSite, Checker, Clause};
use crate::phrases::{definitions, errors};
use crate::prelude::*;
use crate::problem::{Result, problem};
use crate::span::Span;
use crate::syntax::ast::{self, ExprKind};
use crate::tree::{CallForm, Collated, NodeId, NodeKind, Plan, Resolution};

const CLAUSE: Clause = Clause::plain("functions in FROM").with_sets();

impl Checker<'_> {
    pub(super) fn function_item(
        &mut self,
        functions: &[ast::FromFunction],
        rows_from: bool,
        ordinality: bool,
        alias: Option<&ast::Alias>,
        span: Span,
    ) -> Result<Item> {
        let mut calls = Vec::new();
        for function in functions {
            if ordinality && !rows_from && !function.columns.is_empty() {
                return Err(problem!(errors::COLUMN_LIST_WITH_ORDINALITY, span));
            }
            for node in self.in_clause(CLAUSE, |checker| checker.table_calls(function))? {
                calls.push((node, function));
            }
        }
        let alias = alias.and_then(|alias| alias.name.as_ref()).filter(|_| calls.len() == 1);
        let (mut fields, mut scalars) = (Vec::new(), Vec::new());
        for &(node, function) in &calls {
            scalars.extend(self.is_collatable(self.ty(node).id).then_some((fields.len(), node)));
            for mut field in self.table_fields(node, function)? {
                if field.name.is_empty() {
                    field.name = alias.map_or(column_name(&function.call), |alias| &alias.text).to_owned().into();
                }
                fields.push(field);
            }
        }
        let is_shaped = matches!(calls[..], [(call, _)] if self.fills_listed_columns(call));
        if is_shaped {
            self.analysis[calls[0].0].ty = self.catalog.record(fields.clone());
        }
        if ordinality {
            fields.push(Field::new("ordinality".into(), Type::of(self.system.policy().ordinality)));
        }
        let source = match calls[..] {
            [(call, function)] if function.columns.is_empty() || is_shaped => {
                let fields = self.catalog.fields(self.ty(call)).map(<[Field]>::len);
                Some(self.plan(Plan::Call { call, fields, ordinality }))
            }
            _ => None,
        };
        let mut item =
            self.new_item(functions.first().map_or("", |first| column_name(&first.call)), &fields, source, span)?;
        for (position, call) in scalars {
            item.columns.iter_mut().skip(position).take(1).for_each(|column| column.collation = Collated::Like(call));
        }
        if let ([(only, _)], false) = (&calls[..], ordinality) {
            item.row_type = Some(self.ty(*only)).filter(|ty| ty.id != TypeId::RECORD);
        }
        Ok(item)
    }

    /// `json_to_record` and its like have nothing but a document, and make their rows to fit the column list.
    fn fills_listed_columns(&self, call: NodeId) -> bool {
        let routine = self.analysis[call].resolution().and_then(Resolution::routine);
        let routine = routine.filter(|&id| self.catalog.is_builtin_routine(id)).map(|id| self.catalog.routine(id));
        self.ty(call).id == TypeId::RECORD
            && self.catalog.fields(self.ty(call)).is_none()
            && routine.is_some_and(|routine| matches!(routine.parameters[..], [TypeId::JSON | TypeId::JSONB]))
    }

    /// One call, but `unnest(a, b)` stands for `unnest(a), unnest(b)`.
    fn table_calls(&mut self, function: &ast::FromFunction) -> Result<Vec<NodeId>> {
        let (start, outer) = (self.next_node(), self.level().last_set_call);
        let nodes = match &function.call.kind {
            ExprKind::Call(call)
                if call.name.name == "unnest" && call.name.schema.is_none() && call.arguments.len() > 1 =>
            {
                if !function.columns.is_empty() {
                    return Err(problem!(errors::COLUMN_LIST_WITH_UNNEST, function.call.span));
                }
                let mut nodes = Vec::new();
                for argument in &call.arguments {
                    let array = self.expr(&argument.value)?;
                    nodes.push(self.call(CallSite::new(
                        &call.name,
                        CallForm::Function,
                        vec![array],
                        function.call.span,
                    ))?);
                }
                nodes
            }
            _ => vec![self.expr(&function.call)?],
        };
        self.level().last_set_call = outer;
        let returns_set = |id: NodeId| {
            self.analysis[id]
                .resolution()
                .and_then(Resolution::routine)
                .is_some_and(|id| self.catalog.routine(id).returns_set)
        };
        let mut pending: Vec<NodeId> =
            nodes.iter().flat_map(|&node| self.analysis[node].children.iter().copied()).collect();
        while let Some(inner) = pending.pop().filter(|&inner| inner >= start) {
            if returns_set(inner) {
                return Err(problem!(errors::NESTED_SET_IN_FROM, self.span(inner)));
            }
            if !matches!(self.analysis[inner].kind, NodeKind::Subquery(..)) {
                pending.extend(&self.analysis[inner].children);
            }
        }
        Ok(nodes)
    }

    /// A column without a name is named after the alias or the function.
    fn table_fields(&mut self, call: NodeId, function: &ast::FromFunction) -> Result<Vec<Field>> {
        if let Some(fields) = self.system.table_columns(self, call)? {
            return Ok(fields);
        }
        let (ty, span, listed) = (self.ty(call), function.call.span, !function.columns.is_empty());
        match self.catalog.fields(ty) {
            Some(_) if listed && ty.id == TypeId::RECORD => Err(problem!(errors::COLUMN_LIST_WITH_OUT, span)),
            Some(_) if listed => Err(problem!(errors::COLUMN_LIST_WITH_COMPOSITE, span)),
            Some(fields) => Ok(fields.to_vec()),
            None if ty.id == TypeId::RECORD && listed => self.listed_fields(&function.columns),
            None if ty.id == TypeId::RECORD => Err(problem!(errors::NEEDS_COLUMN_LIST, span)),
            None if listed => Err(problem!(errors::COLUMN_LIST_WITH_SCALAR, span)),
            None if *self.catalog.kind(ty.id) == TypeKind::Pseudo
                && !matches!(ty.id, TypeId::VOID | TypeId::CSTRING) =>
            {
                Err(problem!(errors::UNSUPPORTED_RETURN, span, column_name(&function.call), ty))
            }
            None => {
                let routine =
                    self.analysis[call].resolution().and_then(Resolution::routine).map(|id| self.catalog.routine(id));
                let name =
                    routine.and_then(|routine| routine.details.outputs.first()).map(|output| output.name.to_string());
                Ok(vec![Field::new(name.unwrap_or_default(), ty)])
            }
        }
    }

    fn listed_fields(&mut self, columns: &[ast::ListedColumn]) -> Result<Vec<Field>> {
        let mut fields: Vec<Field> = Vec::with_capacity(columns.len());
        for ast::ListedColumn { name, ty, collation } in columns {
            self.spend(fields.len() / 16, name.span)?;
            if fields.iter().any(|field| field.name == name.text) {
                return Err(problem!(errors::DUPLICATE_COLUMN_NAME, name.span, &name.text));
            }
            let ty = self.resolve_type(ty)?;
            if *self.catalog.kind(ty.id) == TypeKind::Pseudo && ty.id != TypeId::RECORD {
                return Err(problem!(definitions::PSEUDO_COLUMN, name.span, &name.text, ty));
            }
            let collation = self.declared_collation(ty, collation.as_ref())?;
            fields.push(Field { collation, ..Field::new(name.text.clone(), ty.nullable_if(true)) });
        }
        Ok(fields)
    }
}
