//! An extension as the build script compiles it, before it is installed.
//!
//! Its types have ids of their own, after the built-in ones, which mean nothing to a catalog until it renumbers them.

use super::packed::{self, release_bit};
use super::{AccessMethod, CastDef, Filled, Modifier, OperatorClass, Routine, TypeDef, TypeId, TypeKind};
use crate::supplement::Data;

/// Each item comes with the set of releases in which the extension has it.
type ByRelease<T> = &'static [(u8, T)];

pub struct Extension {
    pub name: &'static str,
    pub requires: &'static [&'static str],
    /// The one schema that it can be installed in, if it insists.
    pub schema: Option<&'static str>,
    pub is_relocatable: bool,
    /// Every new database has it.
    pub is_preinstalled: bool,
    /// Its default version. A release that has none does not have the extension.
    pub versions: ByRelease<&'static str>,
    pub types: ByRelease<ExtensionType>,
    pub casts: ByRelease<CastDef>,
    /// Packed, a line for each.
    pub routines: Data,
    pub methods: ByRelease<AccessMethod>,
    /// Packed, a line for each.
    pub classes: Data,
    pub samplers: ByRelease<Sampler>,
}

pub struct ExtensionType {
    pub id: TypeId,
    /// Packed like a built-in type.
    pub line: &'static str,
    /// Those of its columns that have more than a name and a type.
    pub columns: &'static [ExtensionColumn],
    pub modifiers: ModifierForm,
    pub subscripts: SubscriptForm,
    /// A domain with a CHECK.
    pub is_checked: bool,
}

pub struct ExtensionColumn {
    pub name: &'static str,
    /// 0 if it has none.
    pub length: u32,
    /// Counted from 1; 0 if it is not in the primary key.
    pub key_position: u8,
    pub is_not_null: bool,
    pub has_default: bool,
}

/// What may follow a type's name in parentheses.
#[derive(Clone, Copy)]
pub enum ModifierForm {
    None,
    /// One number, from 1 to this.
    Dimensions(i32),
    /// A shape and a reference system.
    Geometry,
    /// The same, but the system must be of longitudes and latitudes.
    Geography,
    #[allow(dead_code, reason = "for an extension whose modifiers the dump cannot make out")]
    Other,
}

/// What may follow a value in brackets.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SubscriptForm {
    None,
    /// One text, giving text.
    TextKey,
    #[allow(dead_code, reason = "for an extension with a handler of its own")]
    Other,
}

/// A method of TABLESAMPLE.
pub struct Sampler {
    pub name: &'static str,
    pub argument: TypeId,
    pub is_repeatable: bool,
}

pub fn in_release<T>(items: ByRelease<T>, release: u8) -> impl Iterator<Item = &'static T> {
    items.iter().filter(move |(releases, _)| releases & release_bit(release) != 0).map(|(_, item)| item)
}

impl Extension {
    pub fn version(&self, release: u8) -> Option<&'static str> {
        in_release(self.versions, release).next().copied()
    }

    /// Until it is, it seems to have no routines and no classes, and must not be installed.
    pub fn is_loaded(&self) -> bool {
        self.routines.bytes().is_some()
    }

    pub fn classes(&self, release: u8) -> impl Iterator<Item = OperatorClass> + use<> {
        let lines = self.classes.text().split_terminator('\n').filter(move |line| packed::is_member_in(line, release));
        let extension = Some(self.name);
        lines.map(move |line| OperatorClass { extension, ..packed::unpack_class(line) })
    }

    pub fn routines(&self, release: u8) -> impl Iterator<Item = Routine> + use<> {
        self.lines_in(release).map(packed::unpack_member)
    }

    /// Those that it has in the release `to`, and not in `from`.
    pub(super) fn routines_gained(&self, from: u8, to: u8) -> impl Iterator<Item = Routine> + use<> {
        self.lines_in(to).filter(move |line| !packed::is_member_in(line, from)).map(packed::unpack_member)
    }

    fn lines_in(&self, release: u8) -> impl Iterator<Item = &'static str> + use<> {
        self.routines.text().split_terminator('\n').filter(move |line| packed::is_member_in(line, release))
    }
}

impl ExtensionType {
    /// As the extension names it.
    pub fn name(&self) -> &'static str {
        self.line.split_once('\t').map_or(self.line, |(name, _)| name)
    }

    /// Neither an array nor the row type of a table or view.
    #[cfg(feature = "playground")]
    pub fn is_plain(&self) -> bool {
        let definition = self.unpack();
        definition.relation.is_none() && !matches!(definition.kind, TypeKind::Array { .. })
    }

    pub(super) fn unpack(&self) -> TypeDef {
        let mut definition = packed::unpack_type(self.line);
        if let TypeKind::Composite { fields } = &mut definition.kind {
            for field in fields.to_mut() {
                let Some(column) = self.columns.iter().find(|column| column.name == field.name) else { continue };
                field.ty.modifier = if column.length > 0 { Modifier::Length(column.length) } else { Modifier::None };
                field.ty.nullable = !column.is_not_null;
                field.primary_key = column.key_position > 0;
                field.key_position = column.key_position.saturating_sub(1);
                field.filled = if column.has_default { Filled::Default(field.ty.id) } else { Filled::Null };
            }
        }
        definition
    }
}
