//! CREATE TYPE and CREATE DOMAIN.

use alloc::collections::BTreeSet;

use super::columns::is_pseudo;
use super::constraints::CHECK;
use super::names::unused_name;
use super::routine::plain_routine;
use crate::catalog::{
    CastContext, CastDef, CastMethod, Category, DomainCheck, Implementation, Implemented, Object, Routine, SchemaId,
    Stored, Term, Type, TypeDef, TypeId, TypeKind, Volatility,
};
use crate::check::{Checker, not_modelled, qualified};
use crate::phrases::definitions as phrases;
use crate::prelude::*;
use crate::problem::{Result, problem};
use crate::span::Span;
use crate::syntax::ast::{self, ConstraintKind, TypeBody};
use crate::tree::{Created, Expression, NodeId};

const MAX_LABEL_BYTES: usize = 63;

const RANGE_OPTIONS: [&str; 6] =
    ["subtype", "subtype_opclass", "collation", "canonical", "subtype_diff", "multirange_type_name"];

impl Checker<'_> {
    pub(super) fn create_type(&mut self, name: &ast::Name, body: &TypeBody) -> Result<()> {
        let schema = self.target_schema(name)?;
        self.require_free(schema, &name.name, false, name.span)?;
        let definition = match body {
            TypeBody::Enum(labels) => TypeDef::new(schema, name.name.clone(), Category::ENUM, enumeration(labels)?),
            TypeBody::Composite(columns) => {
                if self.is_index_name(schema, &name.name) {
                    return Err(problem!(phrases::RELATION_EXISTS, name.span, &name.name));
                }
                let fields = columns.iter().map(|column| self.declared_field(column)).collect::<Result<_>>()?;
                self.row_definition(schema, name, None, fields)?
            }
            TypeBody::Range(options) => return self.create_range(schema, name, options),
            TypeBody::Base(options) => return self.create_base_type(schema, name, options),
            // The systems that have these define them themselves.
            TypeBody::List(_) | TypeBody::Map(_) | TypeBody::Alias(_) => {
                return Err(not_modelled("this form of CREATE TYPE", name.span));
            }
        };
        self.add_named_type(definition, name.span).map(drop)
    }

    /// The type takes its place in resolution, but its text cannot be read, since that is up to its own functions.
    fn create_base_type(
        &mut self,
        schema: SchemaId,
        name: &ast::Name,
        options: &[ast::DefinitionOption],
    ) -> Result<()> {
        let id = self.stand_in(schema, &name.name);
        if options.is_empty() {
            return Ok(());
        }
        if let Some(option) =
            options.iter().find(|option| matches!(&*option.name.text, "element" | "subscript" | "typmod_in"))
        {
            return Err(not_modelled("a base type with subscripts or modifiers", option.name.span));
        }
        let is_set = |flag: &str| {
            let switched_off = option_name(options, flag).is_some_and(|value| matches!(&*value.name, "false" | "off"));
            options.iter().any(|option| option.name.text == flag) && !switched_off
        };
        let category = option_name(options, "category")
            .and_then(|letter| letter.name.bytes().next())
            .map_or(Category::USER, Category);
        let (preferred, collatable) = (is_set("preferred"), is_set("collatable"));
        let [has_stable_input, has_stable_output] = ["input", "output"].map(|role| {
            let function = option_name(options, role).and_then(|name| self.visible_routines(name, None).ok()?.pop());
            function.is_some_and(|id| self.catalog.routine(id).volatility != Volatility::Immutable)
        });
        let definition = TypeDef {
            preferred,
            collatable,
            has_stable_input,
            has_stable_output,
            ..TypeDef::new(schema, name.name.clone(), category, TypeKind::Base)
        };
        // The shell keeps its id, which the input and output functions already have in their signatures.
        self.catalog.edit_type(id, &mut |shell| *shell = definition.clone());
        self.report_with_array(id);
        Ok(())
    }

    fn create_range(&mut self, schema: SchemaId, name: &ast::Name, options: &[ast::DefinitionOption]) -> Result<()> {
        if let Some(option) = options.iter().find(|option| !RANGE_OPTIONS.contains(&&*option.name.text)) {
            return Err(problem!(phrases::UNKNOWN_TYPE_ATTRIBUTE, option.name.span, &option.name.text));
        }
        let written = option(options, "subtype").ok_or_else(|| problem!(phrases::NO_SUBTYPE, name.span))?;
        let subtype = self.resolve_type(written)?;
        if is_pseudo(self.catalog, subtype.id) {
            return Err(problem!(phrases::PSEUDO_SUBTYPE, written.span, subtype));
        }
        self.require_shallow(subtype.id, 2, written.span)?;
        if option(options, "subtype_opclass").is_none() {
            self.require_btree(subtype, written.span)?;
        }
        if let Some(canonical) = option(options, "canonical") {
            return Err(not_modelled("a range type with a canonical function", canonical.span));
        }
        if let Some(collation) = option(options, "collation").filter(|_| !self.is_collatable(subtype.id)) {
            return Err(problem!(phrases::RANGE_COLLATION, collation.span));
        }
        if let Some(difference) = option_name(options, "subtype_diff") {
            let function = self.function_taking(difference, &[subtype.id, subtype.id])?;
            if self.catalog.routine(function).result != TypeId::FLOAT8 {
                return Err(problem!(phrases::RANGE_DIFFERENCE, difference.span, &difference.name, subtype));
            }
        }
        let (multi_schema, multi_name) = match option_name(options, "multirange_type_name") {
            Some(written) => (self.target_schema(written)?, written.name.clone()),
            None if name.name.contains("range") => (schema, name.name.replacen("range", "multirange", 1)),
            None => (schema, format!("{}_multirange", name.name)),
        };
        self.require_free(multi_schema, &multi_name, false, name.span)?;
        if (multi_schema, &multi_name) == (schema, &name.name) {
            return Err(problem!(phrases::TYPE_EXISTS, name.span, &multi_name));
        }
        let range = TypeDef::new(schema, name.name.clone(), Category::RANGE, TypeKind::Range { subtype: subtype.id });
        let range = self.add_named_type(range, name.span)?;
        let is_collated = option_name(options, "collation").is_some_and(|name| !matches!(&*name.name, "C" | "POSIX"));
        if is_collated || option(options, "subtype_opclass").is_some() {
            self.catalog.edit_particulars(range, |range| range.has_own_order = true);
        }
        let multirange = TypeDef::new(multi_schema, multi_name, Category::RANGE, TypeKind::Multirange { range });
        let multirange = self.add_named_type(multirange, name.span)?;
        self.add_constructors(subtype.id, range, multirange);
        Ok(())
    }

    fn add_constructors(&mut self, subtype: TypeId, range: TypeId, multirange: TypeId) {
        let ranges = self.catalog.array_of(range).unwrap_or(range);
        let signatures: [(TypeId, &[TypeId]); 5] = [
            (range, &[subtype, subtype]),
            (range, &[subtype, subtype, TypeId::TEXT]),
            (multirange, &[]),
            (multirange, &[range]),
            (multirange, &[ranges]),
        ];
        for (result, parameters) in signatures {
            let ty = self.catalog.get(result);
            let constructor = plain_routine(ty.schema, &ty.name, parameters.to_vec(), result);
            let constructor = Routine { strict: result == multirange, variadic: parameters == [ranges], ..constructor };
            let id = self.catalog.add_routine(constructor);
            self.catalog.set_implementation(Implemented::Routine(id), Some(Implementation::Constructs));
            self.analysis.created.push(Created::Routine(id));
            self.catalog.add_owner(Object::Routine(id), Object::Type(result));
        }
        let (source, target) = (range, multirange);
        self.catalog.add_cast(CastDef {
            source,
            target,
            context: CastContext::Explicit,
            method: CastMethod::Function,
            volatility: Volatility::Immutable,
        });
        self.catalog.set_implementation(Implemented::Cast { source, target }, Some(Implementation::Constructs));
        self.analysis.created.push(Created::Cast { source, target });
        self.catalog.add_owner(Object::Cast(source, target), Object::Type(range));
    }

    pub(super) fn create_domain(
        &mut self,
        name: &ast::Name,
        written: &ast::TypeName,
        constraints: &[ast::Constraint],
    ) -> Result<()> {
        let schema = self.target_schema(name)?;
        self.require_free(schema, &name.name, false, name.span)?;
        let base = self.declared_type(written)?;
        if is_pseudo(self.catalog, base.id) {
            let spelled =
                if let ast::TypeKind::Named(named) = &written.kind { qualified(&named.name) } else { String::new() };
            return Err(problem!(phrases::DOMAIN_BASE, written.span, spelled));
        }
        self.require_shallow(base.id, 1, written.span)?;
        let collation = self.declared_collation(base, constraints.iter().find_map(ast::Constraint::collation))?;
        let mut nullability = None;
        let mut checks = Vec::new();
        for constraint in constraints {
            if let ConstraintKind::Null | ConstraintKind::NotNull = constraint.kind {
                let not_null = matches!(constraint.kind, ConstraintKind::NotNull);
                if nullability.replace(not_null) == Some(!not_null) {
                    return Err(problem!(phrases::NULL_CONFLICT, constraint.span));
                }
            }
            checks.extend(self.domain_constraint(&name.name, base, constraint)?.map(|check| (constraint, check)));
        }
        let kind = TypeKind::Domain { base, not_null: nullability == Some(true) };
        let definition = TypeDef::new(schema, name.name.clone(), self.catalog.category(base.id), kind);
        let domain =
            self.add_named_type(TypeDef { collatable: self.is_collatable(base.id), ..definition }, name.span)?;
        if let Some(collation) = collation {
            self.catalog.edit_particulars(domain, |domain| domain.collation = Some(collation));
            self.catalog.add_use(Object::Type(domain), Object::Collation(collation));
        }
        for (constraint, check) in checks {
            self.add_domain_check(domain, constraint, check);
        }
        Ok(())
    }

    /// Checks one constraint. For a CHECK, returns its condition, which is `None` if it is not modelled.
    pub(super) fn domain_constraint(
        &mut self,
        domain: &str,
        base: Type,
        constraint: &ast::Constraint,
    ) -> Result<Option<Option<(Expression, Term)>>> {
        let impossible = |what| Err(problem!(phrases::DOMAIN_CONSTRAINT, constraint.span, what));
        match &constraint.kind {
            ConstraintKind::Check(condition) => {
                let arguments = [("value".into(), base.nullable_if(true))];
                let check = |checker: &mut Checker| {
                    let node = checker.expr_in(CHECK, condition)?;
                    checker.demand(node, TypeId::BOOL, "CHECK")
                };
                self.arguments = arguments.to_vec();
                let checked = self.unless_unmodelled(&mut |checker| checker.after_keyword("CHECK", check));
                self.arguments.clear();
                Ok(Some(checked?.and_then(|root| Some((self.stored_expression(&arguments, &check)?, self.term(root))))))
            }
            ConstraintKind::Default(value) => {
                self.unless_unmodelled(&mut |checker| checker.check_default(domain, base, value)).map(|_| None)
            }
            ConstraintKind::PrimaryKey => impossible("primary key"),
            ConstraintKind::Unique => impossible("unique"),
            ConstraintKind::References { .. } => impossible("foreign key"),
            _ => Ok(None),
        }
    }

    pub(super) fn add_domain_check(
        &mut self,
        domain: TypeId,
        constraint: &ast::Constraint,
        condition: Option<(Expression, Term)>,
    ) {
        let checks = &self.catalog.particulars(domain).domain_checks;
        let is_taken = |name: &str| checks.iter().any(|check| check.name == name);
        let usual = || unused_name(&self.catalog.get(domain).name, "", "check", &is_taken);
        let name = constraint.name.as_ref().map_or_else(usual, |name| name.text.clone());
        // The server tries a domain's checks in the order of their names.
        let later = checks.iter().position(|check| check.name > name).unwrap_or(checks.len());
        let term = condition.as_ref().map(|(_, term)| term.clone()).unwrap_or_default();
        for field in term.columns().filter_map(|field| self.catalog.field_object(domain, field)).collect::<Vec<_>>() {
            self.catalog.add_use(Object::Constraint(domain), field);
        }
        let check = DomainCheck { name, condition: condition.map(|(expression, _)| Stored::new(expression)), term };
        self.catalog.edit_particulars(domain, |domain| domain.domain_checks.insert(later, check));
        self.link_to_what_is_used(Object::Constraint(domain), NodeId(0));
    }

    pub(super) fn drop_domain_check(&mut self, domain: TypeId, name: &str) {
        let fields = |checker: &Self| {
            let checks = checker.catalog.particulars(domain).domain_checks.iter();
            set_of(
                checks
                    .flat_map(|check| check.term.columns())
                    .filter_map(|field| checker.catalog.field_object(domain, field)),
            )
        };
        let before = fields(self);
        self.catalog.edit_particulars(domain, |domain| domain.domain_checks.retain(|check| check.name != name));
        for freed in before.difference(&fields(self)) {
            self.catalog.remove_use(&Object::Constraint(domain), freed);
        }
    }

    /// Checks an expression again on its own, so that the catalog can keep its tree.
    pub(super) fn stored_expression(
        &mut self,
        arguments: &[(String, Type)],
        check: &dyn Fn(&mut Checker) -> Result<NodeId>,
    ) -> Option<Expression> {
        let mut checker = Checker::new(self.system, self.catalog);
        checker.arguments = arguments.to_vec();
        let root = check(&mut checker).ok()?;
        Some(Expression { analysis: checker.analysis, root })
    }
}

fn enumeration(labels: &[(Span, String)]) -> Result<TypeKind> {
    let mut seen = BTreeSet::new();
    for label in labels {
        require_short(label)?;
        if !seen.insert(&*label.1) {
            return Err(problem!(phrases::REPEATED_LABEL, label.0, &label.1));
        }
    }
    Ok(TypeKind::Enum { labels: labels.iter().map(|(_, label)| label.clone()).collect() })
}

pub(super) fn require_short((span, label): &(Span, String)) -> Result<()> {
    if label.len() > MAX_LABEL_BYTES { Err(problem!(phrases::LONG_LABEL, *span, label)) } else { Ok(()) }
}

pub fn option<'o>(options: &'o [ast::DefinitionOption], name: &str) -> Option<&'o ast::TypeName> {
    options.iter().find(|option| option.name.text == name)?.value.as_ref()
}

/// An option that names a function or a new type.
pub(super) fn option_name<'o>(options: &'o [ast::DefinitionOption], name: &str) -> Option<&'o ast::Name> {
    if let ast::TypeKind::Named(named) = &option(options, name)?.kind { Some(&named.name) } else { None }
}
