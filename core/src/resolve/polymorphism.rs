//! Binding the two families of polymorphic types (manual, "Polymorphic Types").

use super::Resolver;
use crate::catalog::{Catalog, Type, TypeId};
use crate::phrases::{Message, errors};
use crate::prelude::*;
use crate::problem::{Fact, facts};
use crate::span::Span;
use crate::tree::{Binding, CommonType, Construct};

/// What the arguments of one call make of the type variables.
#[derive(Default)]
pub struct Bound {
    pub bindings: Vec<Binding>,
    pub compatible: Option<CommonType>,
}

/// Why the variables cannot be bound.
pub struct Conflict {
    pub argument: usize,
    pub message: &'static Message,
    pub facts: Vec<Fact>,
}

type Outcome<T> = Result<T, Conflict>;

/// Whether the argument, looked at alone, is the kind of type that the parameter asks for.
pub fn is_right_kind(catalog: &Catalog, argument: TypeId, parameter: TypeId) -> bool {
    let base = catalog.base(argument);
    match parameter {
        _ if argument == TypeId::UNKNOWN || argument == parameter => true,
        TypeId::ANYARRAY | TypeId::ANYCOMPATIBLEARRAY => catalog.element(base).is_some(),
        TypeId::ANYRANGE | TypeId::ANYCOMPATIBLERANGE => catalog.range_subtype(base).is_some(),
        TypeId::ANYMULTIRANGE | TypeId::ANYCOMPATIBLEMULTIRANGE => catalog.multirange_range(base).is_some(),
        TypeId::ANYNONARRAY | TypeId::ANYCOMPATIBLENONARRAY => catalog.element(base).is_none(),
        TypeId::ANYENUM => catalog.is_enum(argument),
        _ => true,
    }
}

/// The argument at which the polymorphic parameters stop agreeing, if they do.
pub fn misfit(resolver: Resolver, arguments: &[Type], parameters: &[TypeId]) -> Option<usize> {
    if !parameters.iter().any(|parameter| parameter.is_polymorphic()) {
        return None;
    }
    bind(resolver, arguments, parameters, &[]).err().map(|conflict| conflict.argument)
}

/// Binds what the typed arguments determine. `spans` place the arguments in the record of the common type.
pub fn bind(resolver: Resolver, arguments: &[Type], parameters: &[TypeId], spans: &[Span]) -> Outcome<Bound> {
    let mut bound = Bound::default();
    let mut compatible = Vec::new();
    for (at, (argument, &parameter)) in arguments.iter().zip(parameters).enumerate() {
        if argument.is_unknown() || !parameter.is_polymorphic() {
            continue;
        }
        let Some(element) = bound.take_apart(resolver.catalog, parameter, argument.id, at)? else { continue };
        if parameter.is_compatible_family() {
            compatible.push((at, element));
        } else {
            bound.assign(TypeId::ANYELEMENT, element, at, parameter)?;
        }
    }
    bound.unify_compatible(resolver, &compatible, spans)?;
    for (at, &parameter) in parameters.iter().enumerate() {
        bound.check_constraint(resolver.catalog, parameter, at)?;
    }
    Ok(bound)
}

impl Bound {
    /// The concrete type for a declared one, deriving it from the other variables where no argument gave it.
    pub fn concrete(&mut self, catalog: &Catalog, declared: TypeId, at: usize) -> Outcome<TypeId> {
        if !declared.is_polymorphic() {
            return Ok(declared);
        }
        let variable = variable(declared);
        let (element, range) = match declared.is_compatible_family() {
            true => (TypeId::ANYCOMPATIBLE, TypeId::ANYCOMPATIBLERANGE),
            false => (TypeId::ANYELEMENT, TypeId::ANYRANGE),
        };
        let conflict = |message, facts| Conflict { argument: at, message, facts };
        let id = match (self.get(variable), variable) {
            (Some(id), _) => id,
            (None, TypeId::ANYCOMPATIBLE) => TypeId::TEXT,
            (None, TypeId::ANYELEMENT) if self.get(TypeId::ANYARRAY).is_some() => {
                return Err(conflict(&errors::ANYARRAY_ELEMENT, Vec::new()));
            }
            (None, TypeId::ANYELEMENT) => return Err(conflict(&errors::UNKNOWN_POLYMORPHIC, Vec::new())),
            (None, TypeId::ANYARRAY | TypeId::ANYCOMPATIBLEARRAY) => {
                let element = self.concrete(catalog, element, at)?;
                catalog.array_of(element).ok_or_else(|| conflict(&errors::NO_ARRAY_TYPE, facts![element]))?
            }
            // Several ranges can share a subtype, so only a range determines its multirange, and nothing else a range.
            (None, _) => {
                self.concrete(catalog, element, at)?;
                let multirange = self.get(range).and_then(|range| catalog.multirange_of(range));
                multirange.ok_or_else(|| conflict(&errors::UNKNOWN_POLYMORPHIC_AT, facts![declared]))?
            }
        };
        if self.get(variable).is_none() {
            self.bindings.push(Binding { variable, ty: Type::of(id), argument: None });
        }
        self.check_constraint(catalog, declared, at)?;
        Ok(id)
    }

    fn get(&self, variable: TypeId) -> Option<TypeId> {
        self.bindings.iter().find(|binding| binding.variable == variable).map(|binding| binding.ty.id)
    }

    /// Every use of one variable must be the very same type.
    fn assign(&mut self, variable: TypeId, id: TypeId, at: usize, declared: TypeId) -> Outcome<()> {
        match self.get(variable) {
            None => self.bindings.push(Binding { variable, ty: Type::of(id), argument: Some(at) }),
            Some(held) if held == id => {}
            Some(_) if self::variable(declared) == variable => {
                return Err(Conflict { argument: at, message: &errors::POLYMORPHIC_UNALIKE, facts: facts![variable] });
            }
            Some(_) => {
                let facts = facts![declared, variable];
                return Err(Conflict { argument: at, message: &errors::POLYMORPHIC_INCONSISTENT, facts });
            }
        }
        Ok(())
    }

    /// Binds the container variables that the argument determines, and returns the element type inside them.
    fn take_apart(
        &mut self,
        catalog: &Catalog,
        declared: TypeId,
        argument: TypeId,
        at: usize,
    ) -> Outcome<Option<TypeId>> {
        let base = catalog.base(argument);
        let (inner, kind) = match declared {
            // A column of a system catalog can be `anyarray` itself, and says nothing of its elements.
            TypeId::ANYARRAY if base == TypeId::ANYARRAY => {
                return self.assign(declared, base, at, declared).map(|()| None);
            }
            TypeId::ANYARRAY | TypeId::ANYCOMPATIBLEARRAY => (catalog.element(base), "an array"),
            TypeId::ANYRANGE | TypeId::ANYCOMPATIBLERANGE => (catalog.range_subtype(base), "a range type"),
            TypeId::ANYMULTIRANGE | TypeId::ANYCOMPATIBLEMULTIRANGE => {
                (catalog.multirange_range(base), "a multirange type")
            }
            _ => return Ok(Some(argument)),
        };
        let Some(inner) = inner else {
            return Err(Conflict {
                argument: at,
                message: &errors::POLYMORPHIC_WRONG_KIND,
                facts: facts![declared, kind, base],
            });
        };
        if declared != TypeId::ANYCOMPATIBLEARRAY {
            self.assign(declared, base, at, declared)?;
        }
        match declared {
            TypeId::ANYMULTIRANGE => self.take_apart(catalog, TypeId::ANYRANGE, inner, at),
            TypeId::ANYCOMPATIBLEMULTIRANGE => self.take_apart(catalog, TypeId::ANYCOMPATIBLERANGE, inner, at),
            _ => Ok(Some(inner)),
        }
    }

    /// The `anycompatible` family takes the common type, which a range's subtype must already be.
    fn unify_compatible(&mut self, resolver: Resolver, elements: &[(usize, TypeId)], spans: &[Span]) -> Outcome<()> {
        let Some(&(last, _)) = elements.last() else { return Ok(()) };
        let span = |at: usize| spans.get(at).copied().unwrap_or_default();
        let inputs: Vec<(Span, Type)> = elements.iter().map(|&(at, id)| (span(at), Type::of(id))).collect();
        let common = resolver.system.common_type(resolver, Construct::Arguments, &inputs);
        let no_common = |argument| Conflict { argument, message: &errors::POLYMORPHIC_NO_COMMON, facts: Vec::new() };
        let Some(ty) = common.result else {
            let facts = common.steps.last().map(|step| facts!["argument", step.before, step.ty]).unwrap_or_default();
            let argument = elements.get(common.steps.len().wrapping_sub(1)).map_or(last, |element| element.0);
            return Err(Conflict { argument, message: &errors::TYPES_DO_NOT_MATCH, facts });
        };
        if let Some(&(at, _)) = elements.iter().find(|&&(_, id)| !resolver.casts_implicitly(Type::of(id), ty)) {
            return Err(no_common(at));
        }
        if let Some(range) = self.get(TypeId::ANYCOMPATIBLERANGE)
            && resolver.catalog.range_subtype(range) != Some(ty.id)
        {
            return Err(Conflict { argument: last, message: &errors::POLYMORPHIC_RANGE, facts: facts![range, ty] });
        }
        let supplier = elements.iter().find(|&&(_, id)| id == ty.id || resolver.catalog.base(id) == ty.id);
        self.bindings.push(Binding {
            variable: TypeId::ANYCOMPATIBLE,
            ty,
            argument: supplier.map(|element| element.0),
        });
        self.compatible = Some(common);
        Ok(())
    }

    /// `anyenum` and the two `nonarray` types are the element variable with a further condition.
    fn check_constraint(&self, catalog: &Catalog, declared: TypeId, at: usize) -> Outcome<()> {
        let bound = self.get(variable(declared)).unwrap_or(TypeId::UNKNOWN);
        match declared {
            TypeId::ANYENUM if !catalog.is_enum(bound) => {
                Err(Conflict { argument: at, message: &errors::POLYMORPHIC_NOT_ENUM, facts: facts![bound] })
            }
            TypeId::ANYNONARRAY | TypeId::ANYCOMPATIBLENONARRAY if !is_right_kind(catalog, bound, declared) => {
                Err(Conflict { argument: at, message: &errors::POLYMORPHIC_IS_ARRAY, facts: facts![declared, bound] })
            }
            _ => Ok(()),
        }
    }
}

pub fn variable(declared: TypeId) -> TypeId {
    match declared {
        TypeId::ANYNONARRAY | TypeId::ANYENUM => TypeId::ANYELEMENT,
        TypeId::ANYCOMPATIBLENONARRAY => TypeId::ANYCOMPATIBLE,
        _ => declared,
    }
}
