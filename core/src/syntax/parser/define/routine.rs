//! CREATE FUNCTION, AGGREGATE and OPERATOR.

use sqlparser::keywords::Keyword as K;

use crate::phrases::syntax as phrases;
use crate::prelude::*;
use crate::syntax::ast::*;
use crate::syntax::grammar::Feature;
use crate::syntax::parser::cursor::{CLOSE, COMMA, EQUALS, OPEN, STAR, refuse};
use crate::syntax::parser::statement::definition;
use crate::syntax::parser::{Parsed, Parser};
use crate::syntax::words::Reservation;

/// The first words of each option of a routine, and the property that it sets. Only SET may be repeated.
#[rustfmt::skip]
const COMMON_OPTIONS: [(&str, &str); 18] = [
    ("strict", "strict"), ("returns null on null input", "strict"), ("called on null input", "strict"),
    ("immutable", "volatility"), ("stable", "volatility"), ("volatile", "volatility"),
    ("external security definer", "security"), ("external security invoker", "security"),
    ("security definer", "security"), ("security invoker", "security"),
    ("leakproof", "leakproof"), ("not leakproof", "leakproof"),
    ("cost", "cost"), ("rows", "rows"), ("support", "support"), ("parallel", "parallel"),
    ("set", "set"), ("reset", "set"),
];

/// Functions and procedures
impl Parser<'_> {
    pub(super) fn create_function_stmt(&mut self, or_replace: bool) -> Parsed<Definition> {
        let procedure = self.at(K::PROCEDURE);
        self.advance();
        let mut routine = CreateRoutine { name: self.func_name()?, or_replace, procedure, ..CreateRoutine::default() };
        routine.parameters = self.parenthesised(|parser| parser.optional_list(Self::func_arg_with_default))?;
        if !procedure && self.keyword_at(1) != K::NULL && self.eat(K::RETURNS) {
            self.func_return(&mut routine)?;
        }
        let (mut properties, mut repeated, mut misplaced) = (Vec::new(), None, None);
        while let (start, Some(property)) = (self.span(), self.createfunc_opt_item(&mut routine)?) {
            if procedure && !["as", "language", "transform", "security", "set"].contains(&property) {
                misplaced.get_or_insert(start);
            }
            if !properties.contains(&property) {
                properties.push(property);
            } else if property != "set" {
                repeated.get_or_insert(start);
            }
        }
        let (start, has_definition) = (self.span(), routine.body.is_some());
        let has_body = self.opt_routine_body(&mut routine)?;
        // The server finds these only after it has read the whole statement.
        self.require(self.at_end())?;
        if let Some(option) = misplaced.filter(|_| self.has(Feature::CallAndShow)) {
            return refuse(option, &phrases::PROCEDURE_OPTION);
        }
        if let (Some(RoutineBody::Quoted(place)), Some("plpgsql")) = (&routine.body, routine.language.as_deref())
            && self.has(Feature::PlPgSql)
        {
            let content = routine.unescaped.as_deref().unwrap_or(place.unwrap_or_default().text(self.script));
            routine.is_plpgsql = true;
            routine.program = self.pl_function(routine.literal, content).map(alloc::rc::Rc::new);
        }
        if let (&Some(RoutineBody::Quoted(place)), Some("sql")) = (&routine.body, routine.language.as_deref())
            && self.has(Feature::Utilities)
        {
            self.quoted_sql_body(&mut routine, place);
        }
        match repeated {
            Some(option) => refuse(option, &phrases::REPEATED_OPTION),
            None if has_definition && has_body => refuse(start, &phrases::TWO_BODIES),
            None => Ok(Definition::Routine(routine)),
        }
    }

    fn func_return(&mut self, routine: &mut CreateRoutine) -> Parsed<()> {
        let returns_table = self.eat(K::TABLE);
        routine.returns_set = returns_table || self.eat(K::SETOF);
        if !returns_table {
            self.require(!self.at(K::SETOF))?;
            routine.returns = Some(self.func_type()?);
            return Ok(());
        }
        let table_func_column = |parser: &mut Self| {
            let name = Some(parser.type_function_name()?);
            Ok(Parameter {
                mode: ParameterMode::Table,
                states_mode: true,
                name,
                ty: parser.func_type()?,
                default: None,
            })
        };
        routine.parameters.extend(self.parenthesised_list(table_func_column)?);
        Ok(())
    }

    /// Returns the property that it sets, or `None` if no option comes next.
    fn createfunc_opt_item(&mut self, routine: &mut CreateRoutine) -> Parsed<Option<&'static str>> {
        if self.eat(K::SET) {
            routine.behaviour.has_settings = Some(true);
            if let StatementKind::Definition(definition) = self.set_rest_more()?
                && let Definition::Setting { name, values, .. } = *definition
            {
                routine.settings.push((name.to_ascii_lowercase(), values));
            }
            return Ok(Some("set"));
        }
        if let Some(property) = self.common_func_opt_item(&mut routine.behaviour)? {
            return Ok(Some(property));
        }
        let options = ["as", "language", "transform", "window", "with"];
        let option = self.eat_phrase(if self.has(Feature::OwnOptions) { &options } else { &options[..4] });
        match option {
            Some("as") if self.has(Feature::FelderaDefinitions) => {
                routine.body = Some(RoutineBody::Return(self.a_expr()?))
            }
            Some("as") => {
                routine.literal = self.span();
                let (place, content) = self.sconst_in_place()?;
                routine.code =
                    self.has(Feature::PlPgSql).then(|| crate::syntax::sketch::code(&content, self.grammar).into());
                (routine.body, routine.unescaped) =
                    (Some(RoutineBody::Quoted(place)), place.is_none().then_some(content));
                self.after(COMMA, Self::sconst)?;
            }
            Some("language") => routine.language = Some(self.non_reserved_word_or_sconst()?.to_ascii_lowercase()),
            Some("transform") => {
                drop(self.list(|parser| parser.expect([K::FOR, K::TYPE]).and_then(|()| parser.typename()))?)
            }
            Some("window") => routine.window = true,
            Some(_) => self.reloptions()?,
            None => {}
        }
        Ok(option)
    }

    /// Returns the property that it sets, or `None` if no option comes next.
    pub(super) fn common_func_opt_item(&mut self, behaviour: &mut Behaviour) -> Parsed<Option<&'static str>> {
        if self.at(K::RESET) {
            behaviour.has_settings = Some(false);
            return self.variable_reset_stmt().map(|_| Some("set"));
        }
        let found = COMMON_OPTIONS.into_iter().find(|&(option, _)| self.eat(option));
        match found {
            Some(("cost" | "rows", _)) => drop(self.numeric_only()?),
            Some(("support", _)) => drop(self.any_name()?),
            Some(("parallel", _)) => drop(self.col_id()?),
            Some(("set", _)) => behaviour.has_settings = self.set_rest_more().map(|_| Some(true))?,
            Some(("immutable", _)) => behaviour.volatility = Some(Volatility::Immutable),
            Some(("stable", _)) => behaviour.volatility = Some(Volatility::Stable),
            Some(("volatile", _)) => behaviour.volatility = Some(Volatility::Volatile),
            Some((option, "strict")) => behaviour.is_strict = Some(option != "called on null input"),
            Some((option, "security")) => behaviour.is_definer = Some(option.ends_with("definer")),
            _ => {}
        }
        Ok(found.map(|(_, property)| property))
    }

    fn arg_class(&mut self) -> Option<ParameterMode> {
        Some(match self.eat_one_of(&[K::IN, K::OUT, K::INOUT, K::VARIADIC])? {
            K::IN if !self.eat(K::OUT) => ParameterMode::In,
            K::OUT => ParameterMode::Out,
            K::VARIADIC => ParameterMode::Variadic,
            _ => ParameterMode::InOut,
        })
    }

    pub(super) fn func_arg(&mut self) -> Parsed<Parameter> {
        let mut mode = self.arg_class();
        let is_followed = matches!(self.keyword_at(1), K::IN | K::VARIADIC)
            || self.reservation_at(1).is_some_and(|word| word != Reservation::Reserved);
        let is_named = is_followed && self.at_type_function_name() && !self.is_type_of_several_words_at(0);
        let name = if is_named { Some(self.type_function_name()?) } else { None };
        if is_named && mode.is_none() {
            mode = self.arg_class();
        }
        let (is_set, ty) = (self.at(K::SETOF), self.func_type()?);
        if is_set {
            let goes_on = self.at(COMMA) || self.at(CLOSE) || self.at(EQUALS);
            self.require(goes_on || matches!(self.keyword(), K::DEFAULT | K::ORDER))?;
            return refuse(name.map_or(ty.span, |name| name.span), &phrases::SETOF_PARAMETER);
        }
        Ok(Parameter { mode: mode.unwrap_or(ParameterMode::In), states_mode: mode.is_some(), name, ty, default: None })
    }

    fn func_arg_with_default(&mut self) -> Parsed<Parameter> {
        let parameter = self.func_arg()?;
        let default = if self.eat(K::DEFAULT) || self.eat(EQUALS) { Some(self.a_expr()?) } else { None };
        Ok(Parameter { default, ..parameter })
    }
}

/// Aggregates and operators, which gram.y has in `DefineStmt`
impl Parser<'_> {
    pub(super) fn define_aggregate(&mut self, or_replace: bool) -> Parsed<Definition> {
        self.advance();
        let name = self.func_name()?;
        // In `old_aggr_definition` the only list is that of the options, and BASETYPE is the parameter.
        let is_old = self.at(OPEN) && self.token_at(2) == EQUALS && self.is_ident_at(1);
        let (parameters, direct_parameters) = if is_old { (Vec::new(), None) } else { self.aggr_args()? };
        let options = if is_old { self.parenthesised_list(Self::old_aggr_elem)? } else { self.definition()? };
        Ok(Definition::Aggregate(CreateAggregate { name, or_replace, parameters, direct_parameters, options }))
    }

    /// Also returns how many stand before ORDER BY, if there is one.
    pub(super) fn aggr_args(&mut self) -> Parsed<(Vec<Parameter>, Option<usize>)> {
        self.parenthesised(|parser| {
            if parser.eat(STAR) {
                return Ok((Vec::new(), None));
            }
            let mut parameters = if parser.at(K::ORDER) { Vec::new() } else { parser.list(Self::func_arg)? };
            let direct = parser.eat([K::ORDER, K::BY]).then_some(parameters.len());
            if direct.is_some() {
                parameters.extend(parser.list(Self::func_arg)?);
            }
            Ok((parameters, direct))
        })
    }

    pub(super) fn define_operator(&mut self) -> Parsed<Definition> {
        Ok(Definition::Operator(self.any_operator()?, self.definition()?))
    }

    /// Read only as far as its access method.
    pub(super) fn create_op_class_stmt(&mut self) -> Parsed<StatementKind> {
        self.expect([K::OPERATOR, K::CLASS])?;
        let (name, is_default) = (self.any_name()?, self.eat(K::DEFAULT));
        self.expect([K::FOR, K::TYPE])?;
        let ty = self.typename()?;
        self.expect(K::USING)?;
        let method = self.col_id()?;
        self.skip_rest().map(|()| definition(Definition::OperatorClass { name, is_default, ty, method }))
    }

    /// What follows ALTER or DROP, if that is of an access method, an operator class or a family.
    pub(super) fn class_change(&mut self) -> Parsed<Option<StatementKind>> {
        let kinds = ["access method", "operator class", "operator family"];
        if !self.has(Feature::Extensibility) || self.eat_phrase(&kinds).is_none() {
            return Ok(None);
        }
        self.pass_over().map(|_| Some(definition(Definition::ClassChange)))
    }

    pub(super) fn create_am_stmt(&mut self) -> Parsed<StatementKind> {
        let name = self.col_id()?;
        self.expect(K::TYPE)?;
        let is_for_indexes = self.expect_one_of(&[K::INDEX, K::TABLE])? == K::INDEX;
        self.expect("handler")?;
        self.any_name()?;
        Ok(if is_for_indexes { definition(Definition::AccessMethod(name)) } else { StatementKind::Ignored })
    }
}
