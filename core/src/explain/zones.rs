//! Says where the session's time zone had a part in a value.

use super::{Checked, topics};
use crate::answer::Step;
use crate::catalog::TypeId;
use crate::datum::Value;
use crate::datum::cursor::is_digit;
use crate::datum::temporal::{input, is_finite, output};
use crate::prelude::*;
use crate::tree::NodeId;
use crate::value::Context;

const SHOWN: &str = "The instant is shown in";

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
        let session = format!("the session's time zone, `{}`", zones.session.name.replace('`', "'"));
        let has = |ty| operands.iter().any(|&operand| self.base(self[operand].ty) == ty);
        let is_read = || has(TypeId::TIMESTAMP) || has(TypeId::DATE);
        let clause = match (self.cast_at(id), self[id].resolution().map(|call| call.name.as_str())) {
            (Some(_), _) if instant(id).is_none() => "The instant is taken as the clocks show it in",
            (Some(_), _) if is_read() => "The value has no zone, so it is read in",
            (Some((_, operand)), _) => match evaluated(operand)?.as_str()? {
                text if !text.contains(is_digit) => SHOWN,
                text if input::states_zone(text, false, zones) => {
                    "The text's own zone fixes the instant, and is not kept. The instant is shown in"
                }
                _ => "The text names no zone, so it is read in",
            },
            (_, Some("timezone" | "date_trunc" | "date_add" | "date_subtract" | "make_timestamptz"))
                if self.names_zone(id) =>
            {
                instant(id).and(Some("The zone that is given fixes the instant, which is then shown in"))?
            }
            (_, Some("+" | "-" | "date_add" | "date_subtract")) if has(TypeId::INTERVAL) => {
                "Hours are time that passes, but days and months move the clocks of"
            }
            (_, Some("extract" | "date_part" | "date_trunc" | "age" | "to_char")) => {
                "An instant has the date and time that the clocks show in"
            }
            (_, Some("timezone" | "make_timestamptz")) => "No zone is given, so this uses",
            (_, Some("to_timestamp")) => SHOWN,
            (_, Some(_)) if has(TypeId::TIMESTAMPTZ) && is_read() => {
                let text = format!("The value that has no zone is read in {session}.");
                return Some(self.step(&topics::TIME_ZONE, text));
            }
            _ => return None,
        };
        let offset = output::zone(zones.session.offset_at(moment).ok()?);
        let text = format!("{clause} {session}, where the offset is then {offset}.");
        Some(self.step(&topics::TIME_ZONE, text))
    }

    /// Whether the call is of the overload that takes a zone besides its other arguments.
    fn names_zone(&self, id: NodeId) -> bool {
        let is_timezone = self[id].resolution().is_some_and(|call| call.name == "timezone");
        matches!((is_timezone, self[id].children.len()), (true, 2) | (false, 3 | 7))
    }
}
