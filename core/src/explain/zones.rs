//! Says where the session's time zone had a part in a value.

use super::{Checked, topics};
use crate::answer::Step;
use crate::catalog::{CastMethod, TypeId};
use crate::datum::Value;
use crate::datum::temporal::{input, is_finite, output};
use crate::prelude::*;
use crate::tree::NodeId;
use crate::value::Context;

impl Checked<'_> {
    pub(super) fn zone_step(&self, id: NodeId) -> Option<Step> {
        let evaluated = |id| self.findings.evaluation.value(id);
        let instant = |id| match evaluated(id) {
            Some(&Value::TimestampTz(moment)) if is_finite(moment) => Some(moment),
            _ => None,
        };
        evaluated(id).filter(|_| self.catalog.builtins.release != 0)?;
        let operands = &self[id].children;
        let moment = instant(id).or_else(|| operands.iter().find_map(|&operand| instant(operand)))?;
        let context = Context::new(self.system.values(), self.catalog);
        let zones = context.zones();
        let has = |ty| operands.iter().any(|&operand| self.base(self[operand].ty) == ty);
        let is_read = || has(TypeId::TIMESTAMP) || has(TypeId::DATE);
        let clause = match (self.cast_at(id), self[id].resolution().map(|call| call.name.as_str())) {
            (Some((cast, operand)), _) if cast.method == CastMethod::Adopt => {
                match input::states_zone(self.untyped_text(operand)?, false, zones) {
                    true => "The text's own zone fixes the instant, and is not kept. The instant is shown in",
                    false => "The text names no zone, so it is read in",
                }
            }
            (Some(_), _) if instant(id).is_none() => "The instant is taken as the clocks show it in",
            (Some(_), _) if !has(TypeId::TIMESTAMPTZ) => "The value has no zone, so it is read in",
            (_, Some("timezone" | "date_trunc" | "date_add" | "date_subtract" | "make_timestamptz"))
                if self.names_zone(id) =>
            {
                instant(id).and(Some("The zone that is given fixes the instant, which is then shown in"))?
            }
            (_, Some("+" | "-" | "date_add" | "date_subtract")) if has(TypeId::INTERVAL) => {
                "Hours are time that passes, but days and months move the clocks of"
            }
            (_, Some("extract" | "date_part" | "date_trunc" | "age" | "to_char")) => "Its fields are those of",
            (_, Some("timezone" | "make_timestamptz" | "to_timestamp")) => "This uses",
            (_, Some(_)) if has(TypeId::TIMESTAMPTZ) && is_read() => "The value that has no zone is read in",
            _ => return None,
        };
        let offset = output::zone(zones.session.offset_at(moment).ok()?);
        let name = zones.session.name.replace('`', "'");
        let text = format!("{clause} the session's time zone, `{name}`, where the offset is then {offset}.");
        Some(self.step(&topics::TIME_ZONE, text))
    }

    /// Whether the call is of the overload that takes a zone besides its other arguments.
    fn names_zone(&self, id: NodeId) -> bool {
        let is_timezone = self[id].resolution().is_some_and(|call| call.name == "timezone");
        matches!((is_timezone, self[id].children.len()), (true, 2) | (false, 3 | 7))
    }
}
