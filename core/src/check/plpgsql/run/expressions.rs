//! Computes the expressions that guards and commands are usually made of. Any other is unknown.

use super::Run;
use super::known::{Entry, Known};
use crate::catalog::{Type, TypeId};
use crate::datum::Value;
use crate::prelude::*;
use crate::span::Span;
use crate::syntax::ast::code::GAP;
use crate::syntax::ast::{self, Choice, Collection, Expr, ExprKind, IsTest, Literal, SqlValue, StepKind, SubqueryKind};
use crate::tree::CallForm;
use crate::value::{Call, Context};

/// The functions on text in whose results a gap of an argument stays a gap.
const KEEPING_GAPS: [&str; 7] = ["||", "format", "concat", "quote_ident", "quote_literal", "lower", "upper"];
#[rustfmt::skip]
const ON_WHOLE_TEXT: [&str; 17] = [
    "~~", "!~~", "~~*", "!~~*", "~", "!~", "replace", "regexp_replace", "split_part", "substr", "substring", "left",
    "right", "btrim", "lpad", "length", "starts_with",
];

impl Run<'_, '_> {
    pub(super) fn value(&mut self, expr: &Expr) -> Known {
        self.deeper(&mut |run| run.computed(expr)).unwrap_or(Known::Unknown)
    }

    /// For operands that the server may pass over, where a call is not sure to run.
    fn optional_values(&mut self, exprs: &mut dyn Iterator<Item = &Expr>) -> Vec<Known> {
        let outer = core::mem::replace(&mut self.frame.runs_calls, false);
        let values = exprs.map(|expr| self.value(expr)).collect();
        self.frame.runs_calls = outer;
        values
    }

    fn computed(&mut self, expr: &Expr) -> Known {
        match &expr.kind {
            ExprKind::Literal(Literal::Null) => Known::Null,
            ExprKind::Literal(Literal::Boolean(truth)) => Known::Bool(*truth),
            ExprKind::Literal(Literal::Integer(digits)) => digits.parse().map_or(Known::Unknown, Known::Integer),
            ExprKind::Literal(Literal::String(text)) => Known::from(&**text),
            ExprKind::Parameter(number) => {
                self.named_value(&[ast::Ident { text: format!("${number}"), ..Default::default() }])
            }
            ExprKind::Column(path) => self.named_value(path),
            ExprKind::Operator(_) => self.chain(expr),
            ExprKind::And(operands) | ExprKind::Or(operands) => {
                Known::connect(&self.optional_values(&mut operands.iter()), matches!(expr.kind, ExprKind::And(_)))
            }
            ExprKind::Not(operand) => self.value(operand).negated_if(true),
            ExprKind::Is { operand, test, negated } => {
                let operand = self.value(operand);
                let truth = match test {
                    IsTest::Null => operand.is_null(),
                    IsTest::True => operand.holds(),
                    IsTest::False => operand.negated_if(true).holds(),
                    _ => None,
                };
                Known::from(truth).negated_if(*negated)
            }
            ExprKind::In { operand, list, negated } => {
                let list = self.optional_values(&mut list.iter());
                self.is_among(operand, &list).negated_if(*negated)
            }
            ExprKind::Quantified(any) if any.operator.name == "=" && !any.all => match self.collection(&any.right) {
                Known::Array(items) => self.is_among(&any.left, &items),
                _ => Known::Unknown,
            },
            ExprKind::Choice(Choice::Coalesce, operands) => {
                let mut operands = self.optional_values(&mut operands.iter()).into_iter();
                match operands.find(|operand| *operand != Known::Null) {
                    Some(first) if first.is_null().is_none() => Known::Unknown,
                    first => first.unwrap_or(Known::Null),
                }
            }
            ExprKind::Array(items) => Known::Array(self.optional_values(&mut items.iter()).into()),
            ExprKind::Indirection(base, steps) => match (self.value(base), &steps[..]) {
                (Known::Array(items), [ast::Step { kind: StepKind::Subscript(index), .. }]) => {
                    let Known::Integer(index @ 1..=0xffff) = self.value(index) else { return Known::Unknown };
                    items
                        .get(index as usize - 1)
                        .filter(|item| !matches!(item, Known::Array(_)))
                        .cloned()
                        .unwrap_or(Known::Unknown)
                }
                _ => Known::Unknown,
            },
            ExprKind::Cast(cast) => {
                let operand = self.value(&cast.operand);
                let Ok(to) = self.checker.resolve_type(&cast.target) else { return Known::Unknown };
                // A literal is read when the statement is planned, wherever it stands.
                let outer = self.frame.runs_calls;
                self.frame.runs_calls |= matches!(cast.operand.kind, ExprKind::Literal(_));
                let value = self.convert(operand, to, expr.span);
                self.frame.runs_calls = outer;
                value
            }
            ExprKind::Subquery(SubqueryKind::Exists, query) => self.rows(query).has_any().into(),
            ExprKind::Subquery(SubqueryKind::Scalar, query) => self.rows(query).only_value(),
            ExprKind::Subquery(SubqueryKind::Array, query) => {
                let rows = self.rows(query);
                if rows.0.iter().all(|row| row.is_sure) { rows.first_column() } else { Known::Unknown }
            }
            ExprKind::Case(case) => self.case(case),
            ExprKind::SqlValue(SqlValue::CurrentCatalog, _) => Entry::Database.into(),
            ExprKind::SqlValue(SqlValue::CurrentSchema, _) => self.current_schema(),
            ExprKind::Call(call) => self.call(call, expr.span),
            _ => Known::Unknown,
        }
    }

    fn case(&mut self, case: &ast::Case) -> Known {
        let operand = self.optional_values(&mut case.operand.iter()).pop();
        let mut results = Vec::new();
        let is_decided = case.arms.iter().any(|(test, result)| {
            let [test, result] = &self.optional_values(&mut [test, result].into_iter())[..] else { return false };
            let holds =
                operand.as_ref().map_or(test.clone(), |operand| operand.equals(test, self.checker.catalog)).holds();
            results.extend((holds != Some(false)).then(|| result.clone()));
            holds == Some(true)
        });
        if !is_decided {
            results.push(self.optional_values(&mut case.otherwise.iter()).pop().unwrap_or(Known::Null));
        }
        results.into_iter().reduce(|one, other| one.either(&other)).unwrap_or(Known::Unknown)
    }

    fn collection(&mut self, collection: &Collection) -> Known {
        match collection {
            Collection::Array(array) => self.value(array),
            Collection::Subquery(query) => self.rows(query).first_column(),
        }
    }

    fn is_among(&mut self, operand: &Expr, list: &[Known]) -> Known {
        let operand = self.value(operand);
        Known::connect(&list.iter().map(|item| operand.equals(item, self.checker.catalog)).collect::<Vec<_>>(), false)
    }

    /// Operators nest to any depth on their left.
    fn chain(&mut self, mut expr: &Expr) -> Known {
        let mut steps = Vec::new();
        while let ExprKind::Operator(operator) = &expr.kind {
            let (Some(left), Some(right)) = (&operator.left, &operator.right) else { return Known::Unknown };
            steps.push((&operator.name.name, right));
            expr = left;
        }
        let mut left = self.value(expr);
        for (name, right) in steps.into_iter().rev() {
            let right = self.value(right);
            left = self.operate(name, left, right);
        }
        left
    }

    fn operate(&mut self, name: &str, left: Known, right: Known) -> Known {
        let ordered = |test: fn(core::cmp::Ordering) -> bool| Known::from(left.order(&right).map(test));
        match (name, &left, &right) {
            ("=" | "<>", ..) => left.equals(&right, self.checker.catalog).negated_if(name == "<>"),
            ("<", ..) => ordered(|order| order.is_lt()),
            ("<=", ..) => ordered(|order| order.is_le()),
            (">", ..) => ordered(|order| order.is_gt()),
            (">=", ..) => ordered(|order| order.is_ge()),
            ("+", Known::Integer(a), Known::Integer(b)) => a.checked_add(*b).map_or(Known::Unknown, Known::Integer),
            ("-", Known::Integer(a), Known::Integer(b)) => a.checked_sub(*b).map_or(Known::Unknown, Known::Integer),
            // Otherwise it may join arrays or documents.
            (_, Known::Text(_), _) | (_, _, Known::Text(_)) => self.on_text(name, CallForm::Infix, &[left, right]),
            _ => Known::Unknown,
        }
    }

    pub(super) fn call(&mut self, call: &ast::Call, span: Span) -> Known {
        let Some(id) = self.routine_of(call, span) else { return Known::Unknown };
        let name = &*call.name.name;
        let arguments: Vec<Known> = call.arguments.iter().map(|argument| self.value(&argument.value)).collect();
        if !self.checker.catalog.is_builtin_routine(id) {
            return self.call_own(id, call, &arguments, span);
        }
        match (name, &arguments[..]) {
            _ if call.variadic || call.distinct || call.filter.is_some() || call.over.is_some() => Known::Unknown,
            ("count" | "string_agg" | "array_agg", _) => self.frame.aggregate.clone(),
            ("set_config", [setting, ..]) => self.set_config(setting),
            ("current_database", []) => Entry::Database.into(),
            ("current_schemas", [Known::Bool(false)]) => {
                let catalog = &*self.checker.catalog;
                let existing = catalog.settings.search_path.iter().filter(|name| catalog.schema(name).is_some());
                Known::Array(existing.map(|name| Known::from(&**name)).collect())
            }
            ("format_type", [Known::Oid { entry, .. }, Known::Null | Known::Integer(-1)]) => {
                Known::from(&*self.text_of(&Known::Oid { entry: *entry, is_named: true }))
            }
            ("current_schema", []) => self.current_schema(),
            ("current_setting", [setting]) if setting.whole_text() == Some("server_version_num") => {
                // The minor version is not known, and is seldom asked for.
                Known::from(&*format!("{}0001", self.checker.catalog.builtins.release.max(14)))
            }
            ("to_regclass" | "to_regtype" | "to_regnamespace" | "to_regproc", [text]) => {
                self.look_up(&name[3..], text).unwrap_or(Known::Null)
            }
            ("pg_table_is_visible" | "pg_type_is_visible", [Known::Oid { entry, .. }]) => {
                self.is_visible(*entry).into()
            }
            ("array_length", [Known::Array(items), Known::Integer(1)]) if !items.is_empty() => {
                Known::Integer(items.len() as i64)
            }
            _ => self.on_text(name, CallForm::Function, &arguments),
        }
    }

    /// Inside a body, what it sets is not followed.
    fn set_config(&mut self, setting: &Known) -> Known {
        match setting.whole_text().filter(|_| self.checker.variables.is_some()).map(str::to_ascii_lowercase).as_deref()
        {
            Some("search_path") => self.checker.catalog.add_doubt(&ast::code::Doubt::anything()),
            Some("timezone") => self.checker.catalog.change_settings(false, &|settings| settings.time_zone = None),
            _ => {}
        }
        Known::Unknown
    }

    fn current_schema(&self) -> Known {
        let catalog = &*self.checker.catalog;
        catalog.creation_schema().map_or(Known::Null, |schema| catalog.schema_name(schema).into())
    }

    /// Hands a function on text to the evaluator of constants.
    fn on_text(&mut self, name: &str, form: CallForm, arguments: &[Known]) -> Known {
        if !KEEPING_GAPS.contains(&name) && !ON_WHOLE_TEXT.contains(&name) || !self.spend(20) {
            return Known::Unknown;
        }
        let (mut values, mut types) = (Vec::new(), Vec::new());
        for argument in arguments {
            let (value, ty) = match argument {
                Known::Null if matches!(name, "format" | "concat") => (Value::Null, TypeId::TEXT),
                Known::Null => return Known::Null,
                Known::Integer(number) if name != "||" => (Value::Integer((*number).into()), TypeId::INT4),
                _ => match self.text_of(argument) {
                    text if text.contains(GAP) && !KEEPING_GAPS.contains(&name) => return Known::Unknown,
                    text => (Value::text(&text), TypeId::TEXT),
                },
            };
            values.push(value);
            types.push(Type::of(ty));
        }
        let semantics = self.checker.system.values();
        let call = Call { name, form, arguments: &values, types: &types, result: Type::of(TypeId::TEXT) };
        let context = Context::new(semantics, self.checker.catalog);
        let outcome = semantics.call(&context, &call);
        let work = context.work_done() + values.iter().chain(&outcome).map(Value::size).sum::<u64>();
        self.spend((work / 50) as usize);
        match outcome {
            Ok(Value::Text(text)) => Known::from(&*text),
            Ok(Value::Bool(truth)) => Known::Bool(truth),
            Ok(Value::Integer(number)) => Known::Integer(number as i64),
            _ => Known::Unknown,
        }
    }
}
