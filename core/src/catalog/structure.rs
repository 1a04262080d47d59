//! Taking types apart, and building the anonymous ones.

use core::hash::{Hash, Hasher};

use super::{Catalog, Category, Field, Modifier, Object, RelationKind, SchemaId, Type, TypeDef, TypeId, TypeKind};
use crate::prelude::*;

impl Catalog {
    pub fn kind(&self, id: TypeId) -> &TypeKind {
        &self.get(id).kind
    }

    pub fn category(&self, id: TypeId) -> Category {
        self.get(id).category
    }

    /// The type under any domains, with the modifier that the innermost one declares.
    pub fn base_type(&self, mut ty: Type) -> Type {
        while let TypeKind::Domain { base, .. } = self.kind(ty.id) {
            ty = base.nullable_if(ty.nullable);
        }
        ty
    }

    pub fn base(&self, id: TypeId) -> TypeId {
        self.base_type(Type::of(id)).id
    }

    /// The element of an array type. A domain over an array has none.
    pub fn element(&self, id: TypeId) -> Option<TypeId> {
        if let TypeKind::Array { element } = self.kind(id) { Some(element.id) } else { None }
    }

    pub fn array_of(&self, id: TypeId) -> Option<TypeId> {
        self.get(id).array
    }

    pub fn range_subtype(&self, id: TypeId) -> Option<TypeId> {
        if let TypeKind::Range { subtype } = self.kind(id) { Some(*subtype) } else { None }
    }

    pub fn multirange_range(&self, id: TypeId) -> Option<TypeId> {
        if let TypeKind::Multirange { range } = self.kind(id) { Some(*range) } else { None }
    }

    pub fn multirange_of(&self, range: TypeId) -> Option<TypeId> {
        let own = self.holders_of(range).filter_map(Object::ty);
        self.builtins.types_by_name.iter().copied().chain(own).find(|&id| self.multirange_range(id) == Some(range))
    }

    pub fn is_enum(&self, id: TypeId) -> bool {
        matches!(self.kind(id), TypeKind::Enum { .. })
    }

    /// Whether this is a composite type, or a domain over one. `record` is not.
    pub fn is_composite(&self, id: TypeId) -> bool {
        matches!(self.kind(self.base(id)), TypeKind::Composite { .. })
    }

    /// The fields of a composite type, a domain over one, or a `record` whose shape is known.
    pub fn fields(&self, ty: Type) -> Option<&[Field]> {
        let id = match ty.modifier {
            Modifier::Shape(shape) if ty.id == TypeId::RECORD => shape,
            _ => self.base(ty.id),
        };
        if let TypeKind::Composite { fields } = self.kind(id) { Some(fields) } else { None }
    }

    /// The columns of a relation, or the fields of a composite type. Any other type has none.
    pub fn columns(&self, id: TypeId) -> &[Field] {
        self.fields(Type::of(id)).unwrap_or_default()
    }

    pub fn is_view(&self, id: TypeId) -> bool {
        self.get(id).relation == Some(RelationKind::View)
    }

    /// The types that this one is directly made of.
    pub fn components(&self, id: TypeId) -> Vec<TypeId> {
        match self.kind(id) {
            TypeKind::Array { element: part }
            | TypeKind::List { element: part }
            | TypeKind::Domain { base: part, .. } => {
                vec![part.id]
            }
            TypeKind::Range { subtype: part } | TypeKind::Multirange { range: part } => vec![*part],
            TypeKind::Map { key, value } => vec![key.id, value.id],
            TypeKind::Composite { fields } => fields.iter().map(|field| field.ty.id).collect(),
            _ => Vec::new(),
        }
    }

    /// Whether the type, or what it is an array of or a domain over, is not modelled.
    pub fn rests_on_unmodelled(&self, mut id: TypeId) -> bool {
        loop {
            match self.kind(id) {
                TypeKind::Array { element: inner } | TypeKind::Domain { base: inner, .. } => id = inner.id,
                kind => return matches!(kind, TypeKind::Unmodelled),
            }
        }
    }

    /// The one anonymous type with this structure.
    pub fn anonymous(&mut self, category: Category, kind: TypeKind) -> TypeId {
        let mut hasher = Fnv::default();
        kind.hash(&mut hasher);
        let alike = self.anonymous.get(&hasher.finish()).map_or(&[][..], Vec::as_slice);
        if let Some(&existing) = alike.iter().find(|&&id| *self.kind(id) == kind) {
            return existing;
        }
        let mut alike = alike.to_vec();
        let id = self.add_type(TypeDef::new(SchemaId::BUILTIN, String::new(), category, kind));
        alike.push(id);
        self.anonymous.insert_mut(hasher.finish(), alike);
        id
    }

    /// PostgreSQL's `record`, remembering its fields.
    pub fn record(&mut self, fields: Vec<Field>) -> Type {
        let shape = self.anonymous(Category::COMPOSITE, TypeKind::Composite { fields: fields.into() });
        Type::of(TypeId::RECORD).with(Modifier::Shape(shape))
    }
}

#[derive(Default)]
struct Fnv(u32);

impl Hasher for Fnv {
    fn finish(&self) -> u64 {
        self.0.into()
    }

    fn write(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            self.0 = (self.0 ^ u32::from(byte)).wrapping_mul(0x0100_0193).wrapping_add(1);
        }
    }
}
