//! Index access methods, and the operator classes that tell each how to handle a type.

use alloc::borrow::Cow;

use rpds::RedBlackTreeMap;

use super::packed::release_bit;
use super::{Catalog, SchemaId, TypeId, in_release};
use crate::prelude::*;

#[derive(Clone, Debug)]
pub struct AccessMethod {
    pub name: Cow<'static, str>,
    pub can_unique: bool,
    pub can_multi_column: bool,
    pub can_include: bool,
    pub can_order: bool,
    pub can_exclude: bool,
}

impl AccessMethod {
    /// One whose limits are not known.
    pub fn unlimited(name: &str) -> AccessMethod {
        AccessMethod {
            name: String::from(name).into(),
            can_unique: true,
            can_multi_column: true,
            can_include: true,
            can_order: true,
            can_exclude: true,
        }
    }
}

#[derive(Clone, Debug)]
pub struct OperatorClass {
    pub name: Cow<'static, str>,
    pub schema: SchemaId,
    pub method: Cow<'static, str>,
    /// The type that it is declared for.
    pub ty: TypeId,
    pub is_default: bool,
    /// Known only where `excludes` is.
    pub family: &'static str,
    /// The operators of its family that an exclusion constraint can use, between commas. `None` if they are not known.
    pub excludes: Option<&'static str>,
    pub extension: Option<&'static str>,
    pub(super) lacking_releases: u8,
}

impl OperatorClass {
    /// One whose members are not known, such as the script's.
    pub fn new(schema: SchemaId, name: &str, method: &str, ty: TypeId, is_default: bool) -> OperatorClass {
        let (name, method) = (String::from(name).into(), String::from(method).into());
        OperatorClass {
            name,
            schema,
            method,
            ty,
            is_default,
            family: "",
            excludes: None,
            extension: None,
            lacking_releases: 0,
        }
    }
}

#[derive(Clone, Default)]
pub(super) struct OwnClasses {
    methods: RedBlackTreeMap<String, AccessMethod>,
    /// By access method and name; and the default ones again, by access method and type.
    classes: RedBlackTreeMap<(String, String, TypeId), Vec<OperatorClass>>,
    are_in_doubt: bool,
}

impl Catalog {
    pub fn access_method(&self, name: &str) -> Option<&AccessMethod> {
        let added = self.all_installed().map(|installed| installed.extension.methods);
        let mut known = added.chain([self.builtins.methods]).flat_map(|all| in_release(all, self.builtins.release));
        known.find(|method| method.name == name).or_else(|| self.own_classes.methods.get(name))
    }

    pub fn add_access_method(&mut self, method: AccessMethod) {
        self.own_classes.methods.insert_mut(method.name.to_string(), method);
    }

    /// The built-in classes and those of the installed extensions that pass the test.
    pub fn shipped_classes(&self, passes: &dyn Fn(&OperatorClass) -> bool) -> Vec<OperatorClass> {
        let release = self.builtins.release;
        let builtin = self.builtins.classes.iter().filter(|class| class.lacking_releases & release_bit(release) == 0);
        let mut classes: Vec<OperatorClass> = builtin.filter(|class| passes(class)).cloned().collect();
        for installed in self.all_installed() {
            let placed =
                |it: OperatorClass| OperatorClass { schema: installed.schema, ty: self.renumbered(it.ty), ..it };
            classes.extend(installed.extension.classes(release).map(placed).filter(passes));
        }
        classes
    }

    /// In any schema.
    pub fn classes_named(&self, method: &str, name: &str) -> Vec<OperatorClass> {
        let mut classes = self.shipped_classes(&|class| class.name == name && class.method == method);
        classes.extend_from_slice(self.own_classes(method, name, TypeId::UNKNOWN));
        classes
    }

    /// The default classes that are declared for exactly one of these types.
    pub fn default_classes(&self, method: &str, types: &[TypeId]) -> Vec<OperatorClass> {
        let mut classes = self.shipped_classes(&|it| it.is_default && types.contains(&it.ty) && it.method == method);
        types.iter().for_each(|&ty| classes.extend_from_slice(self.own_classes(method, "", ty)));
        classes
    }

    pub fn add_operator_class(&mut self, class: OperatorClass) {
        let by_type = class.is_default.then_some(("", class.ty));
        for (name, ty) in [(&*class.name, TypeId::UNKNOWN)].into_iter().chain(by_type) {
            let mut classes = self.own_classes(&class.method, name, ty).to_vec();
            classes.push(class.clone());
            self.own_classes.classes.insert_mut((class.method.to_string(), name.into(), ty), classes);
        }
    }

    /// Whether the script has dropped or altered an access method, a class or a family, which is not followed.
    pub fn are_classes_in_doubt(&self) -> bool {
        self.own_classes.are_in_doubt
    }

    pub fn doubt_classes(&mut self) {
        self.own_classes.are_in_doubt = true;
    }

    fn own_classes(&self, method: &str, name: &str, ty: TypeId) -> &[OperatorClass] {
        let own = &self.own_classes.classes;
        if own.is_empty() { &[] } else { own.get(&(method.into(), name.into(), ty)).map_or(&[], Vec::as_slice) }
    }
}
