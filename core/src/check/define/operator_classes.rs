//! Access methods, and the operator class that a key of an index, a constraint or a partitioned table is given.

use crate::catalog::{AccessMethod, Catalog, Object, OperatorClass, SchemaId, Type, TypeId, in_release};
use crate::check::{CallSite, Checker, not_modelled, qualified};
use crate::phrases::{definitions, operator_classes as phrases};
use crate::prelude::*;
use crate::problem::{Cause, Fact, Problem, Result, facts, problem};
use crate::resolve::casts::is_binary_coercible;
use crate::resolve::comparable::{self, Need};
use crate::resolve::polymorphism::is_right_kind;
use crate::span::Span;
use crate::syntax::ast;
use crate::tree::{CallForm, NodeId, Resolution};

impl Checker<'_> {
    /// `None` is btree.
    pub(super) fn access_method(&self, name: Option<&ast::Ident>) -> Result<AccessMethod> {
        let (text, span) = name.map_or(("btree", Span::default()), |name| (&name.text, name.span));
        if !self.system.policy().knows_volatility {
            return Ok(AccessMethod::unlimited(text));
        }
        let found = self.catalog.access_method(text).or(self.catalog.access_method("gist").filter(|_| text == "rtree"));
        if let Some(method) = found {
            return Ok(method.clone());
        }
        if text == "heap" {
            return Err(not_modelled("a table's access method in place of an index's", span));
        }
        let mut refusal = problem!(phrases::NO_METHOD, span, text);
        for extension in self.catalog.builtins.extensions {
            if in_release(extension.methods, self.catalog.builtins.release).any(|method| method.name == text) {
                refusal = refusal.hinting(&phrases::COMES_WITH, facts![extension.name]);
            }
        }
        Err(self.unless_classes_changed(refusal))
    }

    /// The written class if it takes the key's type, or else the method's default for it.
    pub(super) fn operator_class(
        &mut self,
        key: NodeId,
        method: &AccessMethod,
        written: Option<&ast::Name>,
    ) -> Result<OperatorClass> {
        let (ty, span, method) = (self.ty(key), self.span(key), &*method.name);
        self.require_modelled(ty.id, span)?;
        if !self.system.policy().knows_volatility {
            return self.assumed_class(ty, method, span);
        }
        let found = match written {
            Some(name) => self.written_class(key, method, name),
            None => default_class(self.catalog, ty.id, method).ok_or_else(|| self.no_default_class(key, method)),
        };
        let class = found.map_err(|refusal| self.unless_classes_changed(refusal))?;
        if let (Some(element), "gin", TypeId::ANYARRAY) =
            (self.catalog.element(self.catalog.base(ty.id)), method, class.ty)
        {
            self.require_modelled(element, span)?;
            if !comparable::supports(self.catalog, element, Need::Ordering) {
                return Err(problem!(phrases::NO_COMPARISON, span, element).because(Cause::NotComparable(key)));
            }
        }
        if class.excludes.is_none() && self.catalog.are_classes_in_doubt() {
            self.not_checked(problem!(phrases::CLASSES_CHANGED, span));
        }
        let why = match class.ty {
            own if own == ty.id => Vec::new(),
            base if base == self.catalog.base(ty.id) => facts![", the base type of ", ty],
            generic if generic.is_polymorphic() || generic == TypeId::RECORD => facts![", which covers ", ty],
            _ => facts![", which is stored just as ", ty, " is"],
        };
        let rule = if written.is_some() { &phrases::WRITTEN_CLASS } else { &phrases::DEFAULT_CLASS };
        self.note(key, rule, facts![&*class.name, method, class.ty, Fact::Phrase(why)]);
        Ok(class)
    }

    /// Where the classes are not known, only btree's is asked for.
    fn assumed_class(&self, ty: Type, method: &str, span: Span) -> Result<OperatorClass> {
        if method == "btree" {
            self.require_btree(ty, span)?;
        }
        Ok(OperatorClass::new(SchemaId::BUILTIN, "", method, self.catalog.base(ty.id), true))
    }

    fn written_class(&self, key: NodeId, method: &str, name: &ast::Name) -> Result<OperatorClass> {
        let (qualifier, ty) = (self.qualifier(name)?, self.ty(key));
        let named = self.catalog.classes_named(method, &name.name);
        let ranked = named.iter().rev().filter_map(|it| Some((self.catalog.search_rank(it.schema, qualifier)?, it)));
        let Some((_, class)) = ranked.min_by_key(|&(rank, _)| rank) else {
            return Err(self.no_class(method, name, named.first()));
        };
        self.require_modelled(class.ty, name.span)?;
        if takes(self.catalog, class.ty, ty.id) {
            return Ok(class.clone());
        }
        let facts = facts![&*class.name, class.ty, Fact::Source(self.span(key)), ty];
        let refusal = problem!(phrases::CLASS_TYPE, name.span, qualified(name), ty);
        Err(refusal.because(Cause::At(key)).hinting(&phrases::CLASS_IS_FOR, facts))
    }

    fn no_class(&self, method: &str, name: &ast::Name, elsewhere: Option<&OperatorClass>) -> Problem {
        let refusal = problem!(phrases::NO_CLASS, name.span, qualified(name), method);
        if let Some(class) = elsewhere {
            return refusal.hinting(&phrases::OFF_THE_PATH, facts![self.catalog.schema_name(class.schema), &name.name]);
        }
        let lacking = self.uninstalled_classes(&|class| class.name == name.name && class.method == method);
        if let Some(extension) = lacking.first().and_then(|class| class.extension) {
            return refusal.hinting(&phrases::COMES_WITH, facts![extension]);
        }
        match self.catalog.shipped_classes(&|class| class.name == name.name).first() {
            Some(class) => refusal.hinting(&phrases::CLASS_OF_METHOD, facts![&name.name, &*class.method]),
            None => refusal,
        }
    }

    fn no_default_class(&self, key: NodeId, method: &str) -> Problem {
        let (catalog, ty, span) = (&*self.catalog, self.ty(key), self.span(key));
        let mut refusal = problem!(definitions::NO_OPERATOR_CLASS, span, ty, method)
            .because(Cause::At(key))
            .hinting(&phrases::NO_DEFAULT, facts![Fact::Source(span), ty, method]);
        let fits = |class: &OperatorClass| class.method == method && takes(catalog, class.ty, ty.id);
        let quoted = |class: &OperatorClass| Fact::from(format!("`{}`", class.name));
        let at_hand = catalog.shipped_classes(&fits);
        if !at_hand.is_empty() {
            return refusal.hinting(&phrases::NAME_ONE, vec![Fact::List(at_hand.iter().map(quoted).collect())]);
        }
        // The other types of an extension that is not installed mean nothing to this catalog.
        let lacking = self.uninstalled_classes(&|class| catalog.is_builtin(class.ty) && fits(class));
        for classes in lacking.chunk_by(|a, b| a.extension == b.extension) {
            let added = match classes.iter().any(|class| class.is_default) {
                true => "a default one".into(),
                false => Fact::Phrase(facts![quoted(&classes[0]), ", to be named after the key"]),
            };
            refusal = refusal.hinting(&phrases::EXTENSION_HAS, facts![classes[0].extension.unwrap_or(""), added]);
        }
        if catalog.base(ty.id) == TypeId::JSON && default_class(catalog, TypeId::JSONB, method).is_some() {
            return refusal.hinting(&phrases::JSONB_HAS, facts![TypeId::JSON, TypeId::JSONB]);
        }
        let others = in_release(catalog.builtins.methods, catalog.builtins.release).map(|other| &*other.name);
        let others: Vec<Fact> =
            others.filter(|it| default_class(catalog, ty.id, it).is_some()).map(Fact::from).collect();
        if others.is_empty() {
            refusal
        } else {
            refusal.hinting(&phrases::OTHER_METHODS, facts![ty, Fact::List(others)])
        }
    }

    fn uninstalled_classes(&self, passes: &dyn Fn(&OperatorClass) -> bool) -> Vec<OperatorClass> {
        let builtins = self.catalog.builtins;
        let lacking = builtins.extensions.iter().filter(|extension| self.catalog.installed(extension.name).is_none());
        lacking.flat_map(|extension| extension.classes(builtins.release)).filter(passes).collect()
    }

    fn unless_classes_changed(&self, refusal: Problem) -> Problem {
        match self.catalog.are_classes_in_doubt() {
            true => Problem::unsupported(&phrases::CLASSES_CHANGED, refusal.span, Vec::new()),
            false => refusal,
        }
    }

    /// Resolves the operator for two values of the key. It must be its own commutator, and in the class's family.
    pub(super) fn require_exclusion_operator(
        &mut self,
        key: NodeId,
        operator: &ast::Name,
        class: &OperatorClass,
    ) -> Result<()> {
        if !self.system.policy().knows_volatility {
            return Ok(());
        }
        let (start, ty, span) = (self.next_node(), self.ty(key), self.span(key).to(operator.span));
        let operands = vec![self.reference(key)?, self.reference(key)?];
        let call = self.call(CallSite::new(operator, CallForm::Infix, operands, span))?;
        let Some(id) = self.analysis[call].resolution().and_then(Resolution::routine) else { return Ok(()) };
        self.forget_since(start);

        let (catalog, routine) = (&*self.catalog, self.catalog.routine(id));
        if !routine.parameters.iter().all(|&parameter| takes(catalog, parameter, ty.id)) {
            return Err(problem!(phrases::NEEDS_COERCION, span, ty, qualified(operator)));
        }
        let (left, right) = (routine.parameters[0], routine.parameters[1]);
        let signature = Fact::Phrase(facts![&*routine.name, "(", left, ",", right, ")"]);
        let is_own = !catalog.is_builtin_routine(id) && catalog.extension_of(&Object::Routine(id)).is_none();
        // ALTER OPERATOR can give one of the script's a commutator.
        let Some(excludes) = class.excludes.filter(|_| !is_own) else {
            self.not_checked(problem!(phrases::MEMBERS_UNCHECKED, span));
            return Ok(());
        };
        let is_member = excludes.split(',').any(|name| name == routine.name) && takes(catalog, left, class.ty);
        let refusal = match (routine.commutative, is_member) {
            (true, true) => {
                self.note(key, &phrases::EXCLUSION_OPERATOR, facts![signature, &*class.name]);
                return Ok(());
            }
            (false, _) => problem!(phrases::NOT_COMMUTATIVE, span, signature),
            (true, false) => {
                self.unless_classes_changed(problem!(phrases::NOT_IN_FAMILY, span, signature, class.family))
            }
        };
        if excludes.is_empty() || refusal.is_declined() {
            return Err(refusal);
        }
        let usable = Fact::List(excludes.split(',').map(|name| format!("`{name}`").into()).collect());
        Err(refusal
            .because(Cause::At(key))
            .hinting(&phrases::EXCLUDES_WITH, facts![&*class.name, &*class.method, usable]))
    }

    pub(super) fn create_access_method(&mut self, name: &ast::Ident, span: Span) -> Result<()> {
        if self.catalog.access_method(&name.text).is_some() && !self.catalog.are_classes_in_doubt() {
            return Err(problem!(phrases::METHOD_EXISTS, name.span, &name.text));
        }
        self.catalog.add_access_method(AccessMethod::unlimited(&name.text));
        self.pass_over(span);
        Ok(())
    }

    pub(super) fn create_operator_class(
        &mut self,
        name: &ast::Name,
        is_default: bool,
        ty: &ast::TypeName,
        method: &ast::Ident,
        span: Span,
    ) -> Result<()> {
        let (schema, id) = (self.target_schema(name)?, self.declared_type(ty)?.id);
        self.unless_unmodelled(&mut |checker| checker.access_method(Some(method)))?;
        self.catalog.add_operator_class(OperatorClass::new(schema, &name.name, &method.text, id, is_default));
        self.not_checked(problem!(phrases::MEMBERS_UNCHECKED, span));
        // A default class makes a type sortable or hashable, and the catalog's built-in types cannot be changed.
        let (btree, hash) = (is_default && method.text == "btree", is_default && method.text == "hash");
        if (btree || hash) && self.catalog.is_builtin(id) {
            return Err(not_modelled("a default operator class for a built-in type", ty.span));
        }
        self.catalog.edit_type(id, &mut |ty| (ty.btree, ty.hash) = (ty.btree || btree, ty.hash || hash));
        Ok(())
    }
}

const GENERIC: [TypeId; 5] =
    [TypeId::ANYARRAY, TypeId::ANYENUM, TypeId::ANYRANGE, TypeId::ANYMULTIRANGE, TypeId::RECORD];

/// Whether what is declared for one type takes a value of another as it is.
fn takes(catalog: &Catalog, declared: TypeId, given: TypeId) -> bool {
    let base = catalog.base(given);
    match declared {
        TypeId::RECORD => base == TypeId::RECORD || catalog.is_composite(base),
        _ if declared.is_polymorphic() => base != TypeId::UNKNOWN && is_right_kind(catalog, base, declared),
        _ => is_binary_coercible(catalog, given, declared),
    }
}

/// The class for the type itself; or else the only one that takes it as it is, where a preferred type's comes first.
fn default_class(catalog: &Catalog, id: TypeId, method: &str) -> Option<OperatorClass> {
    let base = catalog.base(id);
    if let Some(exact) = catalog.default_classes(method, &[base]).pop() {
        return Some(exact);
    }
    let others = catalog.casts_from(base).map(|cast| cast.target).chain(GENERIC).chain([TypeId::ANYELEMENT]);
    let others: Vec<TypeId> = others.filter(|&other| takes(catalog, other, base)).collect();
    let mut classes = catalog.default_classes(method, &others);
    let is_preferred =
        |it: &OperatorClass| catalog.get(it.ty).preferred && catalog.category(it.ty) == catalog.category(base);
    if classes.iter().any(is_preferred) {
        classes.retain(is_preferred);
    }
    classes.pop().filter(|_| classes.is_empty())
}
