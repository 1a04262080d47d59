//! Which losing overloads came closest. This only orders what is shown and tried; it decides no type.

use super::Checked;
use crate::catalog::{CastContext, Category, Type, TypeId};
use crate::phrases::rules;
use crate::prelude::*;
use crate::resolve::polymorphism;
use crate::tree::{Candidate, Resolution};

/// The types that people most often mean, by catalog name, likeliest first.
pub(crate) const FAMILIAR: [&str; 20] = [
    "int4",
    "numeric",
    "text",
    "int8",
    "float8",
    "timestamptz",
    "timestamp",
    "date",
    "interval",
    "bool",
    "jsonb",
    "uuid",
    "varchar",
    "int2",
    "float4",
    "time",
    "json",
    "bytea",
    "bpchar",
    "point",
];

/// The distance from which an argument does not fit a parameter unless it is cast.
pub const BLOCKING: u32 = 100;
/// The distance at which an argument has no cast to a parameter.
pub const NO_CAST: u32 = 900;

/// Each candidate's distance and index, nearest first.
pub(super) type Ranked = Vec<(u64, u32)>;

fn candidates_at<'r>(resolution: &'r Resolution, ranked: &Ranked) -> Vec<&'r Candidate> {
    ranked.iter().filter_map(|&(_, index)| resolution.candidates.get(index as usize)).collect()
}

impl Checked<'_> {
    /// The candidates that pass `keep`, nearest to the arguments first.
    pub fn nearest<'r>(&self, resolution: &'r Resolution, keep: &dyn Fn(&Candidate) -> bool) -> Vec<&'r Candidate> {
        candidates_at(resolution, &self.ranked(resolution, keep))
    }

    /// For the statement's failed call: the overloads that take its arguments in number and name, and lost on their types.
    pub fn near_misses<'r>(&self, resolution: &'r Resolution) -> Vec<&'r Candidate> {
        let fits = |candidate: &Candidate| candidate.parameters(self.catalog).len() == resolution.arguments.len();
        let keep = |candidate: &Candidate| fits(candidate) && !candidate.fell_to(&rules::ARGUMENT_NAMES);
        let ranked = self.near_misses.get_or_init(|| self.ranked(resolution, &keep));
        candidates_at(resolution, ranked)
    }

    fn ranked(&self, resolution: &Resolution, keep: &dyn Fn(&Candidate) -> bool) -> Ranked {
        let kept = resolution.candidates.iter().enumerate().filter(|(_, candidate)| keep(candidate));
        let mut ranked: Ranked =
            kept.map(|(index, candidate)| (self.distance(resolution, candidate).into(), index as u32)).collect();
        ranked.sort_unstable();
        ranked
    }

    pub(super) fn familiarity(&self, id: TypeId) -> u32 {
        let name = &self.catalog.get(id).name;
        FAMILIAR.iter().position(|familiar| familiar == name).unwrap_or(FAMILIAR.len() + 10) as u32
    }

    /// Whether it is a built-in type that few people mean, such as `xid`.
    pub fn is_obscure(&self, id: TypeId) -> bool {
        let id = self.catalog.element(id).unwrap_or(id);
        self.catalog.is_builtin(id) && !FAMILIAR.contains(&&*self.catalog.get(id).name)
    }

    fn distance(&self, resolution: &Resolution, candidate: &Candidate) -> u32 {
        let (arguments, parameters) = (&resolution.arguments, candidate.parameters(self.catalog));
        if parameters.len() != arguments.len() {
            return 1_000 * NO_CAST + parameters.len().abs_diff(arguments.len()) as u32;
        }
        let gaps = arguments.iter().zip(parameters).map(|(&argument, &parameter)| self.gap(argument, parameter));
        // A polymorphic overload that every argument suits alone still failed on their disagreement.
        let at_family = self.blocked(resolution, candidate).is_some_and(|(.., parameter)| self.is_family(parameter));
        let disagreement = (at_family || candidate.fell_to(&rules::POLYMORPHIC_FIT)).then_some(BLOCKING);
        // One blocked argument is nearer than two, whatever casts exist.
        gaps.chain(disagreement).map(|gap| if gap >= BLOCKING { NO_CAST + gap } else { gap }).sum()
    }

    /// How far one argument is from one parameter.
    pub fn gap(&self, argument: Type, parameter: TypeId) -> u32 {
        if argument.id == parameter {
            return 0;
        }
        if parameter.is_polymorphic() || parameter == TypeId::ANY || self.is_family(parameter) {
            let suits = |id| polymorphism::is_right_kind(self.catalog, id, parameter);
            return match () {
                () if suits(argument.id) => 35,
                () if suits(self.base(argument)) => BLOCKING,
                () => NO_CAST,
            };
        }
        let (from, to) = (self.category(argument), self.catalog.category(parameter));
        let context = || self.cast(argument, Type::of(parameter)).map(|(context, _)| context);
        let gap = match if argument.is_unknown() { Some(CastContext::Implicit) } else { context() } {
            Some(CastContext::Implicit) => 5,
            None => NO_CAST,
            Some(_) if from == to => BLOCKING,
            // Text that is compared with another type usually holds a value of that type.
            Some(_) if from == Category::STRING => 170,
            Some(_) if to == Category::STRING => 200,
            Some(_) => 240,
        };
        gap + self.familiarity(parameter)
    }
}
