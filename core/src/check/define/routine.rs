//! CREATE FUNCTION and CREATE PROCEDURE, and finding a routine by its signature.

use super::behaviour::as_declared;
use super::columns::is_pseudo;
use crate::catalog::{
    Details, Field, Namespace, Object, Routine, RoutineId, RoutineKind, SchemaId, Type, TypeId, Volatility,
};
use crate::check::{Checker, qualified};
use crate::phrases::{Message, definitions as phrases, errors};
use crate::prelude::*;
use crate::problem::{Fact, Problem, Result, problem};
use crate::span::Span;
use crate::syntax::ast::{self, ParameterMode};
use crate::tree::Created;

const MAX_PARAMETERS: usize = 100;

/// A parameter list, taken apart.
#[derive(Default)]
pub(super) struct Signature {
    /// Each input's name, empty if it has none, and type.
    pub inputs: Vec<(String, Type)>,
    pub outputs: Vec<Field>,
    pub defaults: Vec<TypeId>,
    pub modes: Vec<ParameterMode>,
    pub variadic: bool,
}

impl Signature {
    pub fn input_types(&self) -> Vec<TypeId> {
        self.inputs.iter().map(|(_, ty)| ty.id).collect()
    }

    pub fn routine(&self, schema: SchemaId, name: &str, result: TypeId, direct_arguments: u8) -> Routine {
        let is_named = self.inputs.iter().any(|(name, _)| !name.is_empty());
        let names = self.inputs.iter().filter(|_| is_named).map(|(name, _)| name.clone().into()).collect();
        let details = Details {
            names,
            defaults: self.defaults.clone().into(),
            outputs: self.outputs.clone().into(),
            modes: self.modes.clone().into(),
            direct_arguments,
            ..Details::NONE
        };
        let details = Box::new(details);
        Routine { variadic: self.variadic, details, ..plain_routine(schema, name, self.input_types(), result) }
    }
}

pub(super) fn plain_routine(schema: SchemaId, name: &str, parameters: Vec<TypeId>, result: TypeId) -> Routine {
    Routine {
        name: String::from(name).into(),
        schema,
        kind: RoutineKind::Function,
        parameters: parameters.into(),
        result,
        returns_set: false,
        variadic: false,
        strict: false,
        btree: false,
        commutative: false,
        volatility: Volatility::Immutable,
        tag: 0,
        details: Box::new(Details::NONE),
    }
}

impl Checker<'_> {
    pub(super) fn create_routine(&mut self, written: &ast::CreateRoutine) -> Result<()> {
        let (name, span) = (&written.name, written.name.span);
        let schema = self.target_schema(name)?;
        let signature = self.signature(&written.parameters)?;
        if written.procedure {
            require_callable(&written.parameters)?;
        }
        let result = self.result_type(written, &signature)?;
        let inputs = signature.input_types();
        for output in signature.outputs.iter().map(|output| output.ty.id).chain([result]) {
            require_determined(output, &inputs, &phrases::UNDETERMINED_RESULT, span)?;
        }
        self.check_language(written, &inputs, result)?;
        let kind = match (written.procedure, written.window) {
            (true, _) => RoutineKind::Procedure,
            (_, true) => RoutineKind::Window,
            _ => RoutineKind::Function,
        };
        let routine = signature.routine(schema, &name.name, result, 0);
        let routine = as_declared(Routine { kind, returns_set: written.returns_set, ..routine }, written);
        // The routine must exist while its body is checked, since that may call it.
        let id = self.install(routine, written.or_replace, span)?;
        self.keep_defaults(id, written, &signature);
        self.check_body(id, written, &signature)
    }

    pub(super) fn signature(&mut self, parameters: &[ast::Parameter]) -> Result<Signature> {
        let mut signature = Signature::default();
        for (position, parameter) in parameters.iter().enumerate() {
            let span = parameter.ty.span;
            let ty = Type::of(self.parameter_type(&parameter.ty)?).nullable_if(true);
            let name = parameter.name.as_ref().map_or_else(String::new, |name| name.text.clone());
            signature.modes.push(parameter.mode);
            if parameter.mode.is_input() {
                if signature.variadic {
                    return Err(problem!(phrases::VARIADIC_NOT_LAST, span));
                }
                signature.variadic = parameter.mode == ParameterMode::Variadic;
                let takes_many = matches!(ty.id, TypeId::ANY | TypeId::ANYARRAY | TypeId::ANYCOMPATIBLEARRAY);
                if signature.variadic && !takes_many && self.catalog.element(ty.id).is_none() {
                    return self.require_modelled(ty.id, span).and(Err(problem!(phrases::VARIADIC_NOT_ARRAY, span)));
                }
                signature.inputs.push((name.clone(), ty));
            }
            if parameter.mode.is_output() {
                signature.outputs.push(Field::new(name, ty));
            }
            if signature.inputs.len() > MAX_PARAMETERS {
                return Err(problem!(phrases::TOO_MANY_PARAMETERS, span, MAX_PARAMETERS));
            }
            super::columns::require_few(&signature.outputs, span)?;
            require_new_name(parameter, &parameters[..position])?;
            match &parameter.default {
                Some(_) if !parameter.mode.is_input() => return Err(problem!(phrases::OUTPUT_DEFAULT, span)),
                Some(default) => signature.defaults.push(self.default_type(default, ty.id)?),
                None if parameter.mode.is_input() && !signature.defaults.is_empty() => {
                    return Err(problem!(phrases::DEFAULT_MISSING, span));
                }
                None => {}
            }
        }
        Ok(signature)
    }

    fn parameter_type(&mut self, name: &ast::TypeName) -> Result<TypeId> {
        self.declared_type(name).map(|ty| ty.id).map_err(|mut problem| {
            if problem.is(&errors::NO_TYPE) {
                problem.message = &phrases::NO_PARAMETER_TYPE;
            }
            problem
        })
    }

    /// A polymorphic parameter's default keeps its own type, which then takes part in each call that omits it.
    fn default_type(&mut self, default: &ast::Expr, parameter: TypeId) -> Result<TypeId> {
        if !parameter.is_polymorphic() {
            self.unless_unmodelled(&mut |checker| {
                let node = checker.expr_in(super::constraints::DEFAULT, default)?;
                checker.demand(node, parameter, "DEFAULT")
            })?;
            return Ok(parameter);
        }
        let node = self.expr_in(super::constraints::DEFAULT, default)?;
        let ty = self.ty(node);
        if !ty.is_unknown() && !crate::resolve::polymorphism::is_right_kind(self.catalog, ty.id, parameter) {
            return Err(problem!(errors::CLAUSE_TYPE, default.span, "DEFAULT", parameter, ty));
        }
        Ok(ty.id)
    }

    fn result_type(&mut self, routine: &ast::CreateRoutine, signature: &Signature) -> Result<TypeId> {
        let has = |wanted: fn(ParameterMode) -> bool| routine.parameters.iter().any(|parameter| wanted(parameter.mode));
        if has(|mode| mode == ParameterMode::Table)
            && has(|mode| matches!(mode, ParameterMode::Out | ParameterMode::InOut))
        {
            return Err(problem!(phrases::OUT_WITH_TABLE, routine.name.span));
        }
        let implied = match &signature.outputs[..] {
            [] => routine.procedure.then_some(TypeId::VOID),
            [only] if !routine.procedure => Some(only.ty.id),
            _ => Some(TypeId::RECORD),
        };
        let Some(written) = &routine.returns else {
            return implied.ok_or_else(|| problem!(phrases::NO_RESULT_TYPE, routine.name.span));
        };
        let declared = match (self.declared_type(written), &written.kind) {
            // The input function of a new base type makes its shell.
            (Err(problem), ast::TypeKind::Named(named))
                if problem.is(&errors::NO_TYPE) && matches!(routine.language.as_deref(), Some("c" | "internal")) =>
            {
                self.stand_in(self.target_schema(&named.name)?, &named.name.name)
            }
            (declared, _) => declared?.id,
        };
        match implied.filter(|&implied| implied != declared) {
            Some(implied) => Err(problem!(phrases::RESULT_AGAINST_OUTPUTS, written.span, implied)),
            None => Ok(declared),
        }
    }

    /// SQL and PL/pgSQL take only some of the pseudo-types.
    fn check_language(&self, routine: &ast::CreateRoutine, inputs: &[TypeId], result: TypeId) -> Result<()> {
        let span = routine.name.span;
        let quoted = match routine.body {
            Some(ast::RoutineBody::Quoted(_)) => true,
            Some(_) => false,
            None => return Err(problem!(phrases::NO_BODY, span)),
        };
        let (is_sql, result_refusal, input_refusal) = match routine.language.as_deref() {
            None if quoted => return Err(problem!(phrases::NO_LANGUAGE, span)),
            None | Some("sql") => (true, &phrases::SQL_RESULT, &phrases::SQL_PARAMETER),
            Some("plpgsql") => (false, &phrases::PLPGSQL_RESULT, &phrases::PLPGSQL_PARAMETER),
            Some(_) => return Ok(()),
        };
        if !quoted && inputs.iter().any(|input| input.is_polymorphic()) {
            return Err(problem!(phrases::POLYMORPHIC_BODY, span));
        }
        let is_special = |id: TypeId| is_pseudo(self.catalog, id) && !id.is_polymorphic();
        let is_trigger = !is_sql && self.catalog.get(result).name.ends_with("trigger");
        if is_special(result) && !matches!(result, TypeId::RECORD | TypeId::VOID) && !is_trigger {
            return Err(problem!(*result_refusal, span, result));
        }
        match inputs.iter().find(|&&input| is_special(input) && (is_sql || input != TypeId::RECORD)) {
            Some(&input) => Err(problem!(*input_refusal, span, input)),
            None => Ok(()),
        }
    }

    /// Adds the routine, or replaces the one with its signature.
    pub(super) fn install(&mut self, routine: Routine, or_replace: bool, span: Span) -> Result<RoutineId> {
        let id = match self.twin_of(&routine) {
            None => self.catalog.add_routine(routine),
            Some(id) => {
                let old = self.catalog.routine(id).clone();
                let is_known = !self.catalog.is_unmodelled(Namespace::Routines, &old.name);
                if self.catalog.is_builtin_routine(id) || is_known && !or_replace {
                    let message =
                        if old.kind.is_operator() { &phrases::OPERATOR_EXISTS } else { &phrases::FUNCTION_EXISTS };
                    return Err(problem!(*message, span, &*old.name));
                }
                if is_known {
                    require_compatible(&old, &routine, span)?;
                }
                self.catalog.replace_routine(id, routine);
                self.catalog.forget_declared(&Object::Routine(id));
                id
            }
        };
        self.analysis.created.push(Created::Routine(id));
        Ok(id)
    }

    /// The routine that has this one's schema, name and parameters.
    pub(super) fn twin_of(&self, routine: &Routine) -> Option<RoutineId> {
        let alike = self.catalog.find_routines(Some(routine.schema), &routine.name, Some(&routine.parameters));
        alike.into_iter().find(|&id| {
            let other = self.catalog.routine(id).kind;
            other == routine.kind || !other.is_operator() && !routine.kind.is_operator()
        })
    }

    /// The overloads that the name can mean, earliest on the search path first. `parameters` must match exactly.
    pub(super) fn visible_routines(&self, name: &ast::Name, parameters: Option<&[TypeId]>) -> Result<Vec<RoutineId>> {
        self.require_modelled_name(Namespace::Routines, name)?;
        Ok(self.catalog.find_routines(self.qualifier(name)?, &name.name, parameters))
    }

    /// The function with exactly these parameters.
    pub(super) fn function_taking(&self, name: &ast::Name, parameters: &[TypeId]) -> Result<RoutineId> {
        let found = self.visible_routines(name, Some(parameters))?;
        found.first().copied().ok_or_else(|| self.no_function(name, parameters))
    }

    pub(super) fn no_function(&self, name: &ast::Name, parameters: &[TypeId]) -> Problem {
        self.missing(name, problem!(errors::NO_FUNCTION, name.span, call_shape(name, parameters)))
    }
}

/// `name(type, type)`
pub(super) fn call_shape(name: &ast::Name, parameters: &[TypeId]) -> Fact {
    let list = Fact::List(parameters.iter().map(|&id| id.into()).collect());
    Fact::Phrase(vec![qualified(name).into(), "(".into(), list, ")".into()])
}

/// CALL takes an argument for each output too, so none can follow what may be left out or repeated.
fn require_callable(parameters: &[ast::Parameter]) -> Result<()> {
    for (earlier, output) in parameters.iter().zip(parameters.iter().skip(1)).filter(|(_, next)| !next.mode.is_input())
    {
        if earlier.mode == ParameterMode::Variadic {
            return Err(problem!(phrases::OUTPUT_AFTER_VARIADIC, output.ty.span));
        }
        if earlier.default.is_some() {
            return Err(problem!(phrases::OUTPUT_AFTER_DEFAULT, output.ty.span));
        }
    }
    Ok(())
}

/// An input and an output may share a name, but two of a kind may not.
fn require_new_name(parameter: &ast::Parameter, earlier: &[ast::Parameter]) -> Result<()> {
    let Some(name) = &parameter.name else { return Ok(()) };
    let clashes = |other: &ast::Parameter| {
        let same_side =
            other.mode.is_input() && parameter.mode.is_input() || other.mode.is_output() && parameter.mode.is_output();
        same_side && other.name.as_ref().is_some_and(|other| other.text == name.text)
    };
    if earlier.iter().any(clashes) { Err(problem!(phrases::REPEATED_PARAMETER, name.span, &name.text)) } else { Ok(()) }
}

/// A polymorphic result needs an input of its family to take its type from; a range result needs a range input.
pub(super) fn require_determined(
    result: TypeId,
    inputs: &[TypeId],
    message: &'static Message,
    span: Span,
) -> Result<()> {
    let is_range = |id| {
        matches!(
            id,
            TypeId::ANYRANGE | TypeId::ANYMULTIRANGE | TypeId::ANYCOMPATIBLERANGE | TypeId::ANYCOMPATIBLEMULTIRANGE
        )
    };
    let determines = |&input: &TypeId| {
        input.is_polymorphic()
            && input.is_compatible_family() == result.is_compatible_family()
            && (is_range(input) || !is_range(result))
    };
    if result.is_polymorphic() && !inputs.iter().any(determines) {
        return Err(problem!(*message, span));
    }
    Ok(())
}

/// What OR REPLACE may not change, since callers rely on it.
fn require_compatible(old: &Routine, new: &Routine, span: Span) -> Result<()> {
    let row = |routine: &Routine| Some(routine.details.outputs.clone()).filter(|_| routine.result == TypeId::RECORD);
    if old.kind != new.kind {
        return Err(problem!(phrases::CHANGED_KIND, span));
    }
    if (old.result, old.returns_set) != (new.result, new.returns_set) || row(old) != row(new) {
        return Err(problem!(phrases::CHANGED_RESULT, span));
    }
    let mut names = old.details.names.iter().enumerate();
    if let Some((_, name)) =
        names.find(|&(position, name)| !name.is_empty() && new.details.names.get(position) != Some(name))
    {
        return Err(problem!(phrases::CHANGED_PARAMETER, span, &**name));
    }
    if new.details.defaults.len() < old.details.defaults.len() {
        return Err(problem!(phrases::REMOVED_DEFAULTS, span));
    }
    Ok(())
}
