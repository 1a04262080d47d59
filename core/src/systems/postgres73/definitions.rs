//! What 7.3 refuses to define, and the category that it gives the types that it does.

use super::later_syntax;
use crate::catalog::{Category, TypeKind};
use crate::check::{Checker, define};
use crate::problem::{Result, problem};
use crate::span::Span;
use crate::syntax::ast::{Change, Constraint, ConstraintKind, Definition, ParameterMode, RoutineBody, TableElement};
use crate::systems::postgres73::phrases as says;
use crate::tree::Created;

pub fn apply(checker: &mut Checker, definition: &Definition, span: Span) -> Result<()> {
    if let Some(what) = later_feature(definition) {
        return Err(later_syntax(what, span));
    }
    if let Definition::Domain { base, constraints, .. } = definition {
        let ty = checker.resolve_type(base)?;
        if matches!(checker.catalog.kind(ty.id), TypeKind::Domain { .. } | TypeKind::Composite { .. }) {
            return Err(problem!(says::NOT_A_BASE_TYPE, base.span, ty));
        }
        if let Some(check) = constraints.iter().find(|constraint| matches!(constraint.kind, ConstraintKind::Check(_))) {
            return Err(problem!(says::DOMAIN_CHECK, check.span));
        }
    }
    define::apply(checker, definition, span)?;
    // Even a domain is in the user-defined category, where each type is preferred.
    for created in &checker.analysis.created {
        if let &Created::Type(id) = created {
            checker.catalog.edit_type(id, &mut |ty| (ty.category, ty.preferred) = (Category::USER, true));
        }
    }
    Ok(())
}

/// A part of the definition that came after 7.3.
fn later_feature(definition: &Definition) -> Option<&'static str> {
    let is_generated = |constraint: &Constraint| {
        matches!(constraint.kind, ConstraintKind::Identity { .. } | ConstraintKind::Generated { .. })
    };
    let has_generated = |element: &TableElement| matches!(element, TableElement::Column(column) if column.constraints.iter().any(is_generated));
    Some(match definition {
        Definition::Table(table) if table.elements.iter().any(has_generated) => "generated columns",

        Definition::Routine(routine) if routine.procedure => "procedures",
        Definition::Routine(routine) if !matches!(routine.body, None | Some(RoutineBody::Quoted(_))) => {
            "unquoted function bodies"
        }
        Definition::Routine(routine)
            if routine
                .parameters
                .iter()
                .any(|p| p.name.is_some() || p.default.is_some() || p.mode != ParameterMode::In) =>
        {
            "parameter names, defaults or modes"
        }
        Definition::Cast(cast) if cast.inout => "WITH INOUT",

        Definition::Drop { if_exists: true, .. } | Definition::Alter { if_exists: true, .. } => "IF EXISTS",
        Definition::Alter { changes, .. }
            if changes.iter().any(|change| matches!(change, Change::ColumnType { .. })) =>
        {
            "ALTER COLUMN TYPE"
        }
        _ => return None,
    })
}
