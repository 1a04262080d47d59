//! CREATE, ALTER and DROP EXTENSION.

use crate::catalog::{Catalog, Extension, Member, Object, Routine, RoutineId, SchemaId, TypeId};
use crate::check::{Checker, not_loaded, not_modelled};
use crate::phrases::{definitions, extensions as phrases};
use crate::prelude::*;
use crate::problem::{Fact, Problem, Result, facts, problem};
use crate::span::Span;
use crate::syntax::ast::{CreateExtension, Ident};
use crate::tree::{Created, Note};

impl Checker<'_> {
    pub(super) fn create_extension(&mut self, written: &CreateExtension) -> Result<()> {
        let (name, span) = (&written.name.text, written.name.span);
        let Some(extension) = self.catalog.known_extension(name) else {
            // Every system that has extensions has this one from the start.
            if name != "plpgsql" {
                self.doubt_extension(name, &phrases::UNKNOWN_EXTENSION, facts![name]);
                self.not_checked(problem!(phrases::NOT_KNOWN, span));
            }
            return Ok(());
        };
        if self.has_extension(extension) {
            return if written.if_not_exists { Ok(()) } else { Err(problem!(phrases::EXISTS, span, name)) };
        }
        if !extension.is_loaded() {
            self.doubt_extension(name, &phrases::UNKNOWN_EXTENSION, facts![name]);
            self.not_checked(not_loaded(span));
            return Ok(());
        }
        let version = self.install_extension(extension, written)?;
        if let Some(wanted) = written.version.as_ref().filter(|wanted| *wanted != version) {
            self.doubt_extension(name, &phrases::OTHER_VERSION, facts![name, version, wanted]);
        }
        Ok(())
    }

    fn has_extension(&self, extension: &Extension) -> bool {
        extension.is_preinstalled || self.catalog.installed(extension.name).is_some()
    }

    fn doubt_extension(&mut self, name: &str, rule: &'static crate::phrases::Rule, facts: Vec<Fact>) {
        self.catalog.set_unknown_extension(name, true);
        self.analysis.notes.push(Note { rule, facts });
    }

    /// Installs it, after what it requires if CASCADE allows. Returns its version.
    fn install_extension(&mut self, extension: &'static Extension, written: &CreateExtension) -> Result<&'static str> {
        let span = written.name.span;
        let version = extension.version(self.catalog.builtins.release);
        let version = version.ok_or_else(|| problem!(phrases::NOT_AVAILABLE, span, extension.name))?;
        let schema = self.extension_schema(extension, written)?;
        for required in
            extension.requires.iter().filter_map(|name| self.catalog.known_extension(name)).collect::<Vec<_>>()
        {
            match self.has_extension(required) {
                true => {}
                false if written.cascade => drop(self.install_extension(required, written)?),
                false => {
                    return Err(self.unless_extension(
                        required.name,
                        span,
                        problem!(phrases::REQUIRED, span, required.name),
                    ));
                }
            }
        }
        let system = self.system;
        self.catalog
            .install(extension, schema, &mut |catalog, member| Checker::new(system, catalog).admit(member, span))?;
        self.catalog.set_unknown_extension(extension.name, false);
        self.report_extension(extension.name, version);
        Ok(version)
    }

    fn extension_schema(&mut self, extension: &Extension, written: &CreateExtension) -> Result<SchemaId> {
        let span = written.name.span;
        let asked =
            written.schema.as_ref().map(|schema| self.existing_schema(&schema.text, schema.span)).transpose()?;
        let Some(own) = extension.schema else {
            let schema = asked.or(self.catalog.creation_schema());
            return schema.ok_or_else(|| problem!(definitions::NO_CREATION_SCHEMA, span));
        };
        if asked.is_some() && asked != self.catalog.schema(own) && !written.cascade {
            return Err(problem!(phrases::FIXED_SCHEMA, span, extension.name, own));
        }
        if self.catalog.schema(own).is_none() {
            self.create_schema(&Ident { span, text: own.into(), ..Ident::default() }, false)?;
        }
        self.existing_schema(own, span)
    }

    /// A member meets the same checks as a definition of the script's own.
    fn admit(&mut self, member: Member, span: Span) -> Result<()> {
        match member {
            Member::Type(ty) => {
                self.require_free(ty.schema, &ty.name, ty.relation.is_some(), span)?;
                self.vacate(ty.schema, &ty.name);
                Ok(())
            }
            Member::Routine(routine) => match self.twin_of(&routine) {
                Some(_) if routine.kind.is_operator() => {
                    Err(problem!(definitions::OPERATOR_EXISTS, span, &*routine.name))
                }
                Some(_) => Err(problem!(definitions::FUNCTION_EXISTS, span, &*routine.name)),
                None => Ok(()),
            },
            Member::Cast(cast) => match self.catalog.cast(cast.source, cast.target) {
                Some(_) => Err(problem!(definitions::CAST_EXISTS, span, cast.source, cast.target)),
                None => Ok(()),
            },
        }
    }

    fn report_extension(&mut self, name: &'static str, version: &'static str) {
        let catalog = &*self.catalog;
        let Some(installed) = catalog.installed(name) else { return };
        let types: Vec<TypeId> = installed.types().filter(|&id| catalog.element(id).is_none()).collect();
        let routines = installed.routines.clone().map(|id| catalog.routine(RoutineId(id)));
        let operators: Vec<&Routine> = routines.filter(|routine| routine.kind.is_operator()).collect();
        let counts = [
            (types.len(), "type"),
            (installed.casts.len(), "cast"),
            (operators.len(), "operator"),
            (installed.routines.len() - operators.len(), "function"),
        ];
        let counted =
            |(count, noun): (usize, &str)| format!("{count} {noun}{}", if count == 1 { "" } else { "s" }).into();
        let added: Vec<Fact> = counts.into_iter().filter(|&(count, _)| count > 0).map(counted).collect();
        let rule = if added.is_empty() { &phrases::ADDS_NOTHING } else { &phrases::ADDS };
        let facts = facts![name, version, Fact::List(added), catalog.schema_name(installed.schema)];
        self.analysis.notes.push(Note { rule, facts });
        // Most of the types that no operator takes are an index's own, or a function's result.
        let is_operand = |id: &TypeId| operators.iter().any(|operator| operator.parameters.contains(id));
        let shown = types.into_iter().filter(is_operand).map(Created::Type);
        self.analysis.created.extend([Created::Extension(name)].into_iter().chain(shown));
    }

    /// `None` if it is there, but whycast does not hold its contents.
    fn existing_extension(&self, name: &Ident) -> Result<Option<&'static Extension>> {
        match self.catalog.known_extension(&name.text) {
            Some(known) if self.catalog.installed(known.name).is_some() => Ok(Some(known)),
            Some(known) if known.is_preinstalled => Ok(None),
            _ if self.catalog.is_unknown_extension(&name.text) || self.catalog.builtins.extensions.is_empty() => {
                Ok(None)
            }
            _ => Err(self.unless_extension(
                &name.text,
                name.span,
                problem!(phrases::NO_EXTENSION, name.span, &name.text),
            )),
        }
    }

    pub(super) fn alter_extension(&mut self, name: &Ident, schema: Option<&Ident>) -> Result<()> {
        let (Some(extension), Some(schema)) = (self.existing_extension(name)?, schema) else { return Ok(()) };
        let (span, schema) = (schema.span, self.existing_schema(&schema.text, schema.span)?);
        let Some(installed) = self.catalog.installed(extension.name).filter(|it| it.schema != schema) else {
            return Ok(());
        };
        if !extension.is_relocatable {
            return Err(problem!(phrases::NOT_RELOCATABLE, name.span, extension.name));
        }
        // An array moves with its element, and a cast is in no schema.
        let moves = |member: &Object| match *member {
            Object::Type(id) => self.catalog.element(id).is_none(),
            _ => matches!(member, Object::Routine(_)),
        };
        for member in installed.members().filter(moves).collect::<Vec<_>>() {
            self.move_object(&member, Some(schema), None, span)?;
        }
        self.catalog.relocate(extension.name, schema);
        Ok(())
    }

    /// An unknown extension stays in doubt: whether it could be dropped, and what went with it, is not known either.
    pub(super) fn drop_extensions(&mut self, names: &[Ident], if_exists: bool, cascade: bool) -> Result<()> {
        let mut doomed = Vec::new();
        for name in names {
            if self.catalog.known_extension(&name.text).is_some_and(|known| known.is_preinstalled) {
                return Err(not_modelled("dropping an extension that every database has", name.span));
            }
            match self.existing_extension(name) {
                Err(_) if if_exists => {}
                found => doomed.extend(found?.map(|extension| Object::Extension(extension.name))),
            }
        }
        self.drop_with_dependents(doomed, cascade, names.first().map_or(Span::default(), |first| first.span))
    }

    /// The error for something that is not there, unless an unknown extension may have brought it.
    pub fn unless_extension(&self, name: &str, span: Span, error: Problem) -> Problem {
        match self.catalog.unknown_extension() {
            Some(unknown) => Problem::unsupported(&phrases::PERHAPS_EXTENSION, span, facts![name, unknown]),
            None => error,
        }
    }
}

/// For a statement that could not be followed, and that may have installed the extension.
pub(super) fn suspect(catalog: &mut Catalog, name: &str) {
    if catalog.installed(name).is_none() && name != "plpgsql" {
        catalog.set_unknown_extension(name, true);
    }
}
