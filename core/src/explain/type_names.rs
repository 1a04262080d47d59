//! From a type's name, as a person or a report spells it, back to the type.

use super::Wording;
use crate::catalog::{Type, TypeDef, TypeId};
use crate::prelude::*;

impl Wording<'_> {
    /// The type that has this spelling, catalog name or alias, in any letter case.
    pub(crate) fn type_named(&self, name: &str) -> Option<TypeId> {
        let name = name.split_whitespace().collect::<Vec<_>>().join(" ");
        let element = name.trim_end_matches("[]");
        let named = self.scalar_named(element)?;
        if element.len() < name.len() { self.catalog.array_of(named) } else { Some(named) }
    }

    fn scalar_named(&self, name: &str) -> Option<TypeId> {
        let (catalog, builtin) = (self.catalog, self.catalog.builtins.types_by_name);
        let is = |spelling: &str| !name.is_empty() && spelling.eq_ignore_ascii_case(name);
        let is_named =
            |ty: &TypeDef| is(ty.spelling) || ty.aliases.len() >= name.len() && ty.aliases.split(',').any(is);
        let spelled = builtin.iter().find(|&&id| is_named(catalog.get(id)));
        spelled.copied().or_else(|| catalog.find_type(None, &name.to_ascii_lowercase())).or_else(|| {
            let qualified = Some(name).filter(|name| name.contains(['.', '"']))?;
            let last = qualified.rsplit('.').next()?;
            let mut all = catalog.defined_types().chain(builtin.iter().copied());
            all.find(|&id| {
                (catalog.get(id).name == last || qualified.contains('"')) && self.name(Type::of(id)) == qualified
            })
        })
    }

    /// Whether `guess` names the type that a report spells `actual`. A guess may leave the modifiers out.
    pub(crate) fn names_same_type(&self, guess: &str, actual: &str) -> bool {
        let squeezed = |text: &str| text.replace(' ', "").to_ascii_lowercase();
        let ((guess, guessed_modifier), (actual, modifier)) = (split_modifier(guess.trim()), split_modifier(actual));
        let same_name = squeezed(&guess) == squeezed(&actual)
            || self.type_named(&guess).is_some_and(|id| self.type_named(&actual) == Some(id));
        same_name && (guessed_modifier.is_empty() || squeezed(guessed_modifier) == squeezed(modifier))
    }
}

/// A type's name without its parentheses, and what they held.
pub(crate) fn split_modifier(name: &str) -> (String, &str) {
    let parts = name.split_once('(').and_then(|(before, rest)| Some((before, rest.rsplit_once(')')?)));
    parts.map_or((name.into(), ""), |(before, (modifier, after))| ([before.trim_end(), after].concat(), modifier))
}
