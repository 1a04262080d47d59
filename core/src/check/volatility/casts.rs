//! What a conversion runs: a cast function, the two types' output and input functions, or nothing.

use super::folded::{Constant, Folded};
use super::folding::Folder;
use super::sources;
use crate::catalog::{
    CastContext, CastMethod, Implementation, Implemented, Object, RoutineId, Type, TypeId, TypeKind, Volatility,
};
use crate::datum::Value;
use crate::resolve::casts;
use crate::tree::{Cast, NodeId};

impl Folder<'_> {
    pub fn cast(&self, id: NodeId, cast: &Cast, operand: &Folded) -> Folded {
        let (from, to) = (self.analysis[self.analysis[id].children[0]].ty, self.analysis[id].ty);
        // A literal is read when the statement is parsed, whatever that depends on.
        let converted = match cast.method {
            CastMethod::Adopt | CastMethod::Modifier | CastMethod::Fields => None,
            _ => self.conversion(id, from.id, to.id, operand),
        };
        let is_checked = from.id != to.id && self.has_constraints(to.id);
        match converted {
            Some(converted) if is_checked => Folded { constant: Constant::No, ..converted },
            Some(converted) => converted,
            None if is_checked => Folded::of(core::slice::from_ref(operand)),
            None if operand.is_null() => operand.clone(),
            None if cast.method == CastMethod::Binary && operand.varies() => operand.clone(),
            None => self.computed(id, core::slice::from_ref(operand)),
        }
    }

    /// `None` if nothing runs but what is built in and immutable.
    pub fn conversion(&self, id: NodeId, from: TypeId, to: TypeId, operand: &Folded) -> Option<Folded> {
        let catalog = self.context.catalog;
        let (from, to) = (catalog.base(from), catalog.base(to));
        let (volatility, because) = match casts::pathway(catalog, from, to, CastContext::Explicit)? {
            CastMethod::Elements => {
                let (from, to) = (catalog.element(from)?, catalog.element(to)?);
                // The function of an element's cast is never inlined.
                let each = Folder { may_inline: false, ..*self }.conversion(id, from, to, &Folded::VARYING)?;
                let whole = Folded::of(&[operand.clone(), each.clone()]);
                let may_fold = !operand.varies() && each.as_written == Volatility::Immutable;
                return Some(if may_fold { whole.or_constant() } else { whole });
            }
            CastMethod::Text if sources::is_text_stable(catalog, from, false) => {
                (Volatility::Stable, sources::of_text(catalog, from))
            }
            CastMethod::Text if sources::is_text_stable(catalog, to, true) => {
                (Volatility::Stable, sources::of_text(catalog, to))
            }
            CastMethod::Function => match catalog.implementation(Implemented::Cast { source: from, target: to }) {
                Some(&Implementation::Calls(function)) => {
                    return Some(self.cast_function(id, function, [from, to], operand));
                }
                _ => {
                    let declared = catalog.cast(from, to).filter(|cast| cast.volatility != Volatility::Immutable)?;
                    if catalog.own_cast(from, to).is_some() && catalog.extension_of(&Object::Cast(from, to)).is_none() {
                        return Some(operand.or_dropped().and(&Folded::unknown()));
                    }
                    (declared.volatility, sources::of_types(&[from, to]))
                }
            },
            _ => return None,
        };
        let whole = operand.clone().under(self.culprit(id, sources::conversion(from, to), volatility, because));
        Some(whole.unless_null(core::slice::from_ref(operand)))
    }

    fn cast_function(&self, id: NodeId, function: RoutineId, [from, to]: [TypeId; 2], operand: &Folded) -> Folded {
        // It may take the modifier, and whether the cast is written.
        let count = self.context.catalog.routine(function).parameters.len();
        let further = Folded::VARYING.becoming(Constant::Is(Value::Opaque));
        let arguments = [operand.clone(), further.clone(), further];
        let types = [from, TypeId::INT4, TypeId::BOOL].map(Type::of);
        self.invocation(id, function, &arguments[..count], &types[..count], Type::of(to), &|| {
            Folded::of(&arguments).or_constant()
        })
    }

    fn has_constraints(&self, mut id: TypeId) -> bool {
        while let TypeKind::Domain { base, not_null } = self.context.catalog.kind(id) {
            if *not_null || !self.context.catalog.particulars(id).domain_checks.is_empty() {
                return true;
            }
            id = base.id;
        }
        false
    }
}
