//! What CREATE and ALTER FUNCTION say of how a call is planned: volatility, strictness, inlining and defaults.

use super::constraints::DEFAULT;
use super::routine::Signature;
use crate::catalog::{Implementation, Implemented, Object, Routine, RoutineId, Stored, Volatility};
use crate::check::Checker;
use crate::prelude::*;
use crate::syntax::ast::{self, Behaviour, QueryBody, RoutineBody};

pub(super) fn as_declared(mut routine: Routine, written: &ast::CreateRoutine) -> Routine {
    routine.details.is_expression = match (&written.body, &written.statements) {
        (Some(RoutineBody::Return(_)), _) => true,
        (_, Some(statements)) => matches!(&statements[..], [only] if only.kind.query().is_some_and(is_one_expression)),
        // The statements could not be read.
        (_, None) => written.language.as_deref().is_none_or(|language| language == "sql"),
    };
    restated(Routine { volatility: Volatility::Volatile, ..routine }, written.behaviour)
}

fn restated(mut routine: Routine, stated: Behaviour) -> Routine {
    let earlier = routine.details.stated;
    routine.details.stated = Behaviour {
        volatility: stated.volatility.or(earlier.volatility),
        is_strict: stated.is_strict.or(earlier.is_strict),
        is_definer: stated.is_definer.or(earlier.is_definer),
        has_settings: stated.has_settings.or(earlier.has_settings),
    };
    routine.volatility = stated.volatility.unwrap_or(routine.volatility);
    routine.strict = stated.is_strict.unwrap_or(routine.strict);
    routine
}

fn is_one_expression(query: &ast::Query) -> bool {
    let QueryBody::Select(select) = &query.body else { return false };
    let has_clause = query.with.is_some()
        || query.limit.is_some()
        || query.offset.is_some()
        || select.distinct.is_some()
        || select.filter.is_some()
        || select.having.is_some();
    let listed = query.order_by.len() + select.from.len() + select.group_by.len() + select.windows.len();
    select.items.len() == 1 && listed == 0 && !has_clause
}

impl Checker<'_> {
    pub(super) fn alter_behaviour(&mut self, id: RoutineId, stated: Behaviour) {
        self.catalog.replace_routine(id, restated(self.catalog.routine(id).clone(), stated));
        if stated.has_settings.is_some() {
            self.catalog.set_implementation(Implemented::Routine(id), None);
        }
        // An operator has a copy of its function's strictness.
        let users = self.catalog.users_of(&Object::Routine(id));
        let routines = users.filter_map(|user| if let Object::Routine(id) = user { Some(*id) } else { None });
        let operators: Vec<RoutineId> =
            routines.filter(|&user| user != id && self.catalog.function_behind(user) == id).collect();
        for operator in operators {
            let strict = self.catalog.routine(id).strict;
            self.catalog.replace_routine(operator, Routine { strict, ..self.catalog.routine(operator).clone() });
        }
    }

    pub(super) fn keep_defaults(&mut self, id: RoutineId, routine: &ast::CreateRoutine, signature: &Signature) {
        let written = routine.parameters.iter().filter_map(|parameter| parameter.default.as_ref());
        for (position, (default, &ty)) in written.zip(&signature.defaults).enumerate() {
            let check = |checker: &mut Checker| {
                let node = checker.expr_in(DEFAULT, default)?;
                if checker.ty(node).id == ty { Ok(node) } else { checker.demand(node, ty, "DEFAULT") }
            };
            let kept = self.stored_expression(&[], &check).map(Stored::new).map(Implementation::Body);
            self.catalog.set_implementation(Implemented::Default(id, position), kept);
        }
    }
}
