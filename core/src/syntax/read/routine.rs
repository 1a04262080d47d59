//! CREATE FUNCTION, AGGREGATE, OPERATOR and CAST.

use sqlparser::tokenizer::Token;

use super::statement::definition;
use super::{Outcome, Parsed, Reader};
use crate::prelude::*;
use crate::span::Span;
use crate::syntax::ast::*;
use crate::syntax::grammar::Feature;
use crate::syntax::words::Reservation;

/// Properties of a routine that have no bearing on types, and take no value.
#[rustfmt::skip]
const ROUTINE_FLAGS: [&str; 13] = [
    "immutable", "stable", "volatile", "leakproof", "not leakproof", "called on null input", "external",
    "security definer", "security invoker", "parallel safe", "parallel restricted", "parallel unsafe", "from current",
];

/// The second words of types that have two.
const TYPE_CONTINUATIONS: [&str; 4] = ["precision", "varying", "with", "without"];

impl Reader<'_, '_> {
    pub fn routine(&mut self, or_replace: bool) -> Parsed<Definition> {
        let procedure = self.expect_any(&["function", "procedure"])? == "procedure";
        let mut routine = CreateRoutine { name: self.name()?, or_replace, procedure, ..CreateRoutine::default() };
        self.expect("(")?;
        routine.parameters = self.list_until(")", Self::parameter)?;
        if self.eat("returns table") {
            routine.returns_set = true;
            routine.parameters.extend(self.parenthesised(|reader| {
                Ok(Parameter {
                    mode: ParameterMode::Table,
                    name: Some(reader.label()?),
                    ty: reader.routine_type()?,
                    default: None,
                })
            })?);
        } else if !self.at("returns null on") && self.eat("returns") {
            routine.returns_set = self.eat("setof");
            routine.returns = Some(self.routine_type()?);
        }
        while !self.at_end() {
            self.routine_option(&mut routine)?;
        }
        Ok(Definition::Routine(routine))
    }

    fn routine_option(&mut self, routine: &mut CreateRoutine) -> Parsed<()> {
        if self.eat_any(&ROUTINE_FLAGS).is_some() {
            return Ok(());
        }
        let options = [
            "strict",
            "returns null on null input",
            "window",
            "language",
            "cost",
            "rows",
            "with",
            "support",
            "transform",
            "set",
        ];
        match self.eat_any(&options) {
            Some("strict" | "returns null on null input") => routine.strict = true,
            Some("window") => routine.window = true,
            Some("language") => routine.language = Some(self.word_or_string()?.to_ascii_lowercase()),
            Some("support") => drop(self.name()?),
            Some("transform") => drop(self.list(|reader| reader.expect("for type").and_then(|()| reader.type_name()))?),
            Some("set") => self.routine_setting()?,
            Some(_) => self.skip()?,
            None if routine.body.is_some() => return Err(self.unexpected()),
            None => routine.body = Some(self.routine_body()?),
        }
        Ok(())
    }

    fn word_or_string(&mut self) -> Parsed<String> {
        Ok(if self.is_string_at(0) { self.string()?.1 } else { self.label()?.text })
    }

    fn routine_setting(&mut self) -> Parsed<()> {
        if !self.eat("time zone") {
            self.dotted()?;
            if self.eat_any(&["to", "="]).is_none() {
                return Ok(());
            }
        }
        self.list(Self::setting_value).map(drop)
    }

    fn routine_body(&mut self) -> Parsed<RoutineBody> {
        match self.expect_any(&["as", "return", "begin atomic"])? {
            "as" if !self.has(Feature::FelderaDefinitions) => {
                let content = self.verbatim_content();
                self.list(Self::string)?;
                Ok(RoutineBody::Quoted(content))
            }
            "begin atomic" => {
                let start = self.span().start;
                while !matches!(self.token_at(1).token, Token::EOF) {
                    self.advance(1);
                }
                let statements = Span::new(start, self.span().start);
                self.expect("end").map(|()| RoutineBody::Atomic(statements))
            }
            _ => Ok(RoutineBody::Return(self.expr()?)),
        }
    }

    fn parameter_mode(&mut self) -> Option<ParameterMode> {
        Some(match self.eat_any(&["in out", "inout", "in", "out", "variadic"])? {
            "in" => ParameterMode::In,
            "out" => ParameterMode::Out,
            "variadic" => ParameterMode::Variadic,
            _ => ParameterMode::InOut,
        })
    }

    pub fn parameter(&mut self) -> Parsed<Parameter> {
        let mode = self.parameter_mode();
        let second = self.text_at(1);
        let continues_type =
            TYPE_CONTINUATIONS.contains(&second) || matches!(self.text(), "national" | "interval" | "setof");
        let named =
            self.reservation_at(1).is_some() && !continues_type && !matches!(second, "default" | "array" | "order");
        let named = named && self.reservation_at(0).is_some_and(Reservation::names_function);
        let name = if named { Some(self.label()?) } else { None };
        let mode = mode.or_else(|| self.parameter_mode()).unwrap_or(ParameterMode::In);
        let ty = self.routine_type()?;
        let default = if self.eat_any(&["default", "="]).is_some() { Some(self.expr()?) } else { None };
        Ok(Parameter { mode, name, ty, default })
    }

    /// A type, or `table.column%TYPE`.
    fn routine_type(&mut self) -> Parsed<TypeName> {
        let dots = (0..).take_while(|&part| self.text_at(2 * part + 1) == ".").count() as isize;
        if dots == 0 || self.text_at(2 * dots + 1) != "%" {
            return self.type_with_nullability();
        }
        let start = self.span();
        let mut parts = self.dotted()?;
        let column = parts.pop().unwrap_or_default().text;
        self.expect("% type")?;
        let kind = TypeKind::ColumnType { table: self.qualified(parts)?, column };
        Ok(TypeName { span: self.since(start), kind, nullable: None })
    }

    pub fn aggregate(&mut self, or_replace: bool) -> Parsed<Definition> {
        self.expect("aggregate")?;
        let name = self.name()?;
        // In the oldest form the only list is that of the options, and BASETYPE is the parameter.
        let (parameters, direct_parameters) =
            if self.text_at(2) == "=" { (Vec::new(), None) } else { self.aggregate_parameters()? };
        let options = self.parenthesised(Self::option)?;
        Ok(Definition::Aggregate(CreateAggregate { name, or_replace, parameters, direct_parameters, options }))
    }

    pub fn aggregate_parameters(&mut self) -> Parsed<(Vec<Parameter>, Option<usize>)> {
        self.expect("(")?;
        let mut parameters = if self.eat("*") || self.at("order") { Vec::new() } else { self.list(Self::parameter)? };
        let direct = self.eat("order by").then_some(parameters.len());
        if direct.is_some() {
            parameters.extend(self.list(Self::parameter)?);
        }
        self.expect(")")?;
        Ok((parameters, direct))
    }

    pub fn operator(&mut self) -> Parsed<Definition> {
        self.expect("operator")?;
        Ok(Definition::Operator(self.operator_name()?, self.parenthesised(Self::option)?))
    }

    pub fn operator_class(&mut self) -> Parsed<Outcome> {
        self.name()?;
        if !self.eat("default for type") {
            return self.ignore_rest();
        }
        let ty = self.type_name()?;
        self.expect("using")?;
        let method = self.identifier()?;
        self.skip_until(&[])?;
        Ok(definition(Definition::OperatorClass { ty, method }))
    }

    /// `(source AS target)`
    pub fn cast_types(&mut self) -> Parsed<(TypeName, TypeName)> {
        self.expect("(")?;
        let source = self.type_name()?;
        self.expect("as")?;
        let target = self.type_name()?;
        self.expect(")")?;
        Ok((source, target))
    }

    pub fn create_cast(&mut self) -> Parsed<Definition> {
        self.expect("cast")?;
        let (source, target) = self.cast_types()?;
        let method = self.expect_any(&["with function", "without function", "with inout"])?;
        let function = if method == "with function" { Some(self.object(ObjectKind::Function)?) } else { None };
        let context = self.eat_any(&["as assignment", "as implicit"]);
        let (assignment, implicit) = (context == Some("as assignment"), context == Some("as implicit"));
        Ok(Definition::Cast(CreateCast {
            source,
            target,
            function,
            inout: method == "with inout",
            assignment,
            implicit,
        }))
    }
}
