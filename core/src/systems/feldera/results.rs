//! The result type of a call, once its form is chosen. The catalog names the rule with a pseudo-type.

use super::common::{self, counted_as, least_restrictive};
use super::spelling::{Style, spell};
use super::type_names::builtin_named;
use super::types::*;
use super::{builtins, refusal};
use crate::catalog::{Field, Modifier, RoutineId, RoutineKind, Type, TypeId};
use crate::check::{CallSite, Checker, not_modelled};
use crate::phrases::Rule;
use crate::prelude::*;
use crate::problem::{Fact, Result, facts, problem};
use crate::systems::feldera::phrases::{messages, rules};
use crate::tree::{Construct, Literal, NodeId, NodeKind, Note, Resolution};

pub struct Derivation<'a, 'c, 's> {
    pub checker: &'a mut Checker<'c>,
    pub site: &'a CallSite<'s>,
    pub resolution: Resolution,
    pub routine: RoutineId,
    /// The parameter at each argument.
    pub parameters: Vec<TypeId>,
    /// The type that each argument is given, which the rules may change further.
    pub types: Vec<Type>,
    pub notes: Vec<Note>,
}

impl Derivation<'_, '_, '_> {
    /// Whether it can be NULL is settled afterwards, but for a function of the script's, which declares that.
    pub fn result(&mut self) -> Result<Type> {
        let routine = self.checker.catalog.routine(self.routine);
        if let Some((result, parameters)) = routine.details.outputs.split_last() {
            let (result, declared) = (result.ty, parameters.iter().map(|parameter| parameter.ty).collect());
            self.types = declared;
            return Ok(result);
        }
        let (name, rule, kind) = (routine.name.to_string(), routine.result, routine.kind);
        self.check_arguments(&name, kind)?;
        let first = self.types.first().copied().unwrap_or(NULL_TYPE);
        Ok(match rule {
            builtins::FIRST => self.noted(&rules::RESULT_OF_ARGUMENT, first, facts![1usize]),
            builtins::LAST => self.noted(&rules::RESULT_OF_ARGUMENT, self.types[1], facts![2usize]),
            builtins::ARITHMETIC => self.arithmetic(&name),
            builtins::COMMON => self.common(&name)?,
            builtins::VARYING => self.noted(&rules::VARYING, varying(first, length(first)), Vec::new()),
            builtins::JOINED => self.joined(&name),
            builtins::ELEMENT => self.part(0)?,
            builtins::DERIVED => self.derived(&name, first)?,
            TypeId::BPCHAR => Type::of(rule).with(Modifier::Length(1)),
            _ => Type::of(rule),
        })
    }

    /// Records the rule that gave `ty`, which is its first fact.
    fn noted(&mut self, rule: &'static Rule, ty: Type, mut facts: Vec<Fact>) -> Type {
        facts.insert(0, Fact::FullType(ty));
        self.notes.push(Note { rule, facts });
        ty
    }

    /// What the families alone do not settle.
    fn check_arguments(&mut self, name: &str, kind: RoutineKind) -> Result<()> {
        let (catalog, span) = (&*self.checker.catalog, self.site.span);
        let classes: Vec<Classes> = self.types.iter().map(|&ty| catalog.class(ty)).collect();
        let differ = |a: Classes, b: Classes| a != b && (a | b) & NULL == 0;
        if kind == RoutineKind::Aggregate && classes.first() == Some(&NULL) && name != "COUNT" {
            return Err(problem!(messages::AGGREGATE_OF_NULL, span));
        }
        match (name, &self.parameters[..]) {
            (_, [_, builtins::LIKE_STRING | builtins::LIKE_INTERVAL, ..]) if differ(classes[0], classes[1]) => {
                Err(self.misapplied(&rules::SAME_FAMILY))
            }
            (_, [_, builtins::PERIOD_END, ..]) => {
                match classes.iter().any(|&class| class & INTERVAL == 0 && differ(class, classes[0])) {
                    true => Err(self.misapplied(&rules::SAME_FAMILY)),
                    false => Ok(()),
                }
            }
            ("NULLIF", _) => {
                // Its result is its first argument, so nothing is cast.
                let written = self.types.clone();
                self.compare(name).map(|()| self.types = written)
            }
            (_, [builtins::COMPARABLE, builtins::COMPARABLE]) if kind == RoutineKind::Operator => self.compare(name),
            (_, [.., builtins::MEMBER]) => self.check_member(name),
            ("MODE", _) if self.site.syntax.is_some_and(|call| call.distinct) => {
                Err(problem!(messages::MODE_DISTINCT, span))
            }
            ("ARRAYS_OVERLAP", _) => {
                let (left, right) =
                    (self.part(0)?, self.checker.catalog.parts(self.types[1]).pop().unwrap_or(NULL_TYPE));
                let catalog = &*self.checker.catalog;
                let alike =
                    left.id == right.id || catalog.is(right, NULL | (catalog.class(left) & (CHARACTER | COMPOUND)));
                if alike || catalog.is(left, NULL) { Ok(()) } else { Err(self.misapplied(&rules::SAME_ELEMENTS)) }
            }
            ("ARRAY_TO_STRING" | "ARRAY_JOIN", _)
                if catalog.parts(self.types[0]).iter().any(|&part| catalog.is(part, COMPOUND)) =>
            {
                Err(self.misapplied(&rules::PRINTABLE_ELEMENTS))
            }
            ("SORT_ARRAY", [_, _]) | ("LAG" | "LEAD", [_, _, ..])
                if matches!(self.checker.analysis[self.site.arguments[1]].kind, NodeKind::Column(_)) =>
            {
                Err(problem!(messages::NEEDS_LITERAL, span, name))
            }
            _ => self.check_unit(name),
        }
    }

    /// The part at this position of the first argument, which is an array or a map.
    fn part(&self, position: usize) -> Result<Type> {
        let part = self.checker.catalog.parts(self.types[0]).get(position).copied();
        part.ok_or_else(|| problem!(messages::ILLEGAL_NULL, self.site.span))
    }

    /// The last argument and the collection's elements, or keys, take their least restrictive type.
    fn check_member(&mut self, name: &str) -> Result<()> {
        let (element, last) = (self.part(0)?, self.types.len() - 1);
        let (catalog, member) = (&mut *self.checker.catalog, self.types[last]);
        let Some(shared) = least_restrictive(catalog, element, member).1 else {
            let [element, member] = [element, member].map(|ty| spell(catalog, ty, Style::Message));
            let problem = problem!(messages::NOT_COMPARABLE, self.site.span, element, member);
            return Err(refusal(self.checker, problem, &rules::MEMBER));
        };
        if matches!(name, "ARRAY_APPEND" | "ARRAY_PREPEND") {
            self.types[0] = catalog.array(shared.nullable_if(element.nullable || member.nullable));
        }
        self.types[last] = if name == "ARRAY_INSERT" { element } else { shared };
        Ok(())
    }

    fn arithmetic(&mut self, name: &str) -> Type {
        let (left, right, catalog) = (self.types[0], self.types[1], &mut *self.checker.catalog);
        let classes = catalog.class(left) | catalog.class(right);
        let ((p1, s1), (p2, s2)) = (digits(left), digits(right));
        if matches!(name, "%" | "MOD") && s1 + s2 == 0 {
            return self.noted(&rules::RESULT_OF_ARGUMENT, right, facts![2usize]);
        }
        if classes & !EXACT != 0 || classes & DECIMAL == 0 {
            let (rule, ty) = least_restrictive(catalog, left, right);
            let ty = ty.unwrap_or(left);
            self.types.fill(ty);
            if rule == &rules::COMMON_SAME {
                return self.noted(&rules::NO_WIDENING, ty, Vec::new());
            }
            self.notes.push(Note { rule, facts: [right, left, ty].map(Fact::FullType).into() });
            return ty;
        }
        let (w1, w2, most) = (p1 - s1, p2 - s2, s1.max(s2));
        let (rule, precision, mut scale): (&'static Rule, _, _) = match name {
            "+" | "-" => (&rules::DECIMAL_SUM, w1.max(w2) + most + 1, most),
            "*" => (&rules::DECIMAL_PRODUCT, p1 + p2, s1 + s2),
            "%" | "MOD" => (&rules::DECIMAL_REMAINDER, w1.min(w2) + most, most),
            _ => {
                let scale = (s1 + p2 + 1).clamp(6, MAX_PRECISION);
                (&rules::DECIMAL_QUOTIENT, w1 + s2 + scale, scale)
            }
        };
        let operands = facts![Fact::FullType(left), counted_as(left), Fact::FullType(right), counted_as(right)];
        self.notes.push(Note { rule: &rules::DECIMAL_OPERANDS, facts: operands });
        self.notes.push(Note {
            rule,
            facts: [p1, s1, p2, s2, precision, scale].map(|number| Fact::Number(number.into())).into(),
        });
        if rule == &rules::DECIMAL_QUOTIENT && precision > 32 {
            scale = 6;
            self.notes.push(Note { rule: &rules::LONG_QUOTIENT, facts: Vec::new() });
        }
        if precision > MAX_PRECISION {
            self.noted(&rules::DECIMAL_CAP, decimal(precision, scale), Vec::new());
        }
        decimal(precision, scale)
    }

    /// The least restrictive type of the arguments, but for IF's condition and LAG's offset.
    fn common(&mut self, name: &str) -> Result<Type> {
        let takes_part = |&at: &usize| match name {
            "LAG" | "LEAD" => at != 1,
            _ => name != "IF" || at > 0,
        };
        let positions: Vec<usize> = (0..self.types.len()).filter(takes_part).collect();
        let inputs: Vec<_> =
            positions.iter().map(|&at| (self.checker.span(self.site.arguments[at]), self.types[at])).collect();
        let mut walk = common::common_type(self.checker.catalog, Construct::Arguments, inputs.clone())?;
        let comparable = common::check_neighbours(self.checker.catalog, &mut walk, &inputs);
        let shifts_string =
            matches!(name, "LAG" | "LEAD") && inputs.iter().any(|input| self.checker.catalog.is(input.1, CHARACTER));
        let result = if shifts_string && comparable { Some(VARCHAR) } else { walk.result };
        self.resolution.compatible = Some(walk).filter(|_| !shifts_string);
        let Some(ty) = result else {
            let nodes: Vec<NodeId> = positions.iter().map(|&at| self.site.arguments[at]).collect();
            let problem = match comparable {
                true => common::no_result_type(self.checker, name, &nodes, self.site.span),
                false => problem!(messages::SAME_TYPE, self.site.span),
            };
            return Err(refusal(self.checker, problem, &rules::ARGUMENTS_SHARE));
        };
        positions.into_iter().for_each(|at| self.types[at] = ty);
        Ok(ty)
    }

    /// Lengths add up.
    fn joined(&mut self, name: &str) -> Type {
        let mut pieces = self.types.clone();
        match name {
            "OVERLAY" => pieces.truncate(2),
            "CONCAT_WS" => pieces = self.types[1..].iter().flat_map(|&part| [self.types[0], part]).skip(1).collect(),
            _ => {}
        }
        let lengths: Option<Vec<u32>> = pieces.iter().map(|&piece| length(piece)).collect();
        let total = lengths.iter().flatten().fold(0u32, |sum, &length| sum.saturating_add(length));
        let kind = pieces.iter().copied().find(|piece| piece.id != builtins::NULL).unwrap_or(VARCHAR);
        let Some(lengths) = lengths.filter(|_| total <= MAX_LENGTH) else {
            return self.noted(&rules::UNBOUNDED_LENGTH, varying(kind, None), Vec::new());
        };
        let is_fixed = name == "||" && pieces.iter().all(|&piece| is_fixed_width(piece));
        let ty = if is_fixed { kind.with(Modifier::Length(total)) } else { varying(kind, Some(total)) };
        let sum = lengths.iter().map(u32::to_string).collect::<Vec<_>>().join(" + ");
        self.noted(&rules::LENGTH_SUM, ty, facts![sum, i64::from(total)])
    }

    /// The functions whose rule is theirs alone.
    fn derived(&mut self, name: &str, first: Type) -> Result<Type> {
        let (class, (precision, scale)) = (self.checker.catalog.class(first), digits(first));
        let element = match name {
            "FLOOR" | "CEIL" if class == DECIMAL => {
                return Ok(self.noted(&rules::WHOLE_DECIMAL, decimal(precision, 0), Vec::new()));
            }
            "SUM" if class == DECIMAL => {
                return Ok(self.noted(&rules::DECIMAL_TOTAL, decimal(MAX_PRECISION, scale), Vec::new()));
            }
            "SUM" => return Ok(self.noted(&rules::NO_WIDENING, first, Vec::new())),
            "TRUNC" if class == SIGNED => return Ok(DOUBLE),
            "BROUND" if class == SIGNED => return Ok(decimal(MAX_PRECISION, 0)),
            "BROUND" if class != DECIMAL => return Err(not_modelled("BROUND of this type", self.site.span)),
            "TIMESTAMPADD" if self.types[2].id == TypeId::DATE && self.unit(name) > Some(super::units::DAY) => {
                return Ok(Type::of(TypeId::TIMESTAMP));
            }
            "TIMESTAMPADD" => return Ok(self.noted(&rules::RESULT_OF_ARGUMENT, self.types[2], facts![3usize])),
            "TIMESTAMPDIFF" if self.unit(name) == Some(super::units::NANOSECOND) => return Ok(Type::of(TypeId::INT8)),
            "TIMESTAMPDIFF" => return Ok(Type::of(TypeId::INT4)),
            "UNNEST" if class == MAP => {
                let (key, value) = (Field::new("KEY".into(), self.part(0)?), Field::new("VALUE".into(), self.part(1)?));
                return Ok(self.checker.catalog.row(vec![key, value]));
            }
            "UNNEST" => return self.part(0),
            "SEQUENCE" => Type::of(TypeId::INT4),
            "SPLIT" | "JSON_KEYS" | "JSON_OBJECT_KEYS" => VARCHAR,
            "ARRAY_REPEAT" | "ARRAY_AGG" => first,
            "ARRAY_INSERT" | "ARRAY_COMPACT" => self.part(0)?.nullable_if(name == "ARRAY_INSERT"),
            "MAP_KEYS" | "MAP_VALUES" => self.part(usize::from(name == "MAP_VALUES"))?,
            "TRANSFORM" => self.checker.analysis[self.site.arguments[1]]
                .children
                .first()
                .map_or(first, |&body| self.checker.ty(body)),
            _ => match name.strip_prefix("JSON_EACH_").and_then(|value| builtin_named(self.checker.catalog, value)) {
                Some(value) => return Ok(self.checker.catalog.map(VARCHAR, Type::of(value).nullable_if(true))),
                None => return Ok(self.noted(&rules::RESULT_OF_ARGUMENT, first, facts![1usize])),
            },
        };
        Ok(self.checker.catalog.array(element))
    }

    /// The unit of time that is written among the arguments.
    pub fn written_unit(&self) -> Option<&str> {
        let at = self.parameters.iter().position(|&parameter| parameter == builtins::UNIT)?;
        match &self.checker.analysis[self.site.arguments[at]].kind {
            NodeKind::Literal(Literal::Typed(word)) => Some(word),
            _ => None,
        }
    }
}
