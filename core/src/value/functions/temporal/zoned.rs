//! AT TIME ZONE, and the zones that functions are given.

use alloc::rc::Rc;

use super::{Answer, Refusal, unknown};
use crate::datum::temporal::zone::{Basis, Zone, shifted};
use crate::datum::temporal::{DAY, SECOND, is_finite, output};
use crate::datum::{Fault, Value};
use crate::value::Context;

/// The cost of finding a zone and unpacking its history.
const LOOKUP: u64 = 5_000;

pub fn basis(context: &Context, name: &str) -> Result<Basis, Refusal> {
    context.spend(LOOKUP)?;
    context.zones().argument(name).map_err(|fault| Refusal::about(fault, &[name]))
}

/// For calendar arithmetic, an abbreviation that follows a zone stands for all of that zone.
pub fn zone(context: &Context, name: &str) -> Result<Rc<Zone>, Refusal> {
    match basis(context, name)? {
        Basis::Offset(offset) => Ok(Rc::new(Zone::of_offset(offset).ok_or(Fault::Unknown)?)),
        Basis::Abbreviation(zone, _) | Basis::Zone(zone) => Ok(zone),
    }
}

pub fn at_time_zone(context: &Context, zone: &Value, value: &Value) -> Answer {
    let basis = match (zone, value) {
        // The zone is not even looked at.
        (_, Value::Timestamp(moment) | Value::TimestampTz(moment)) if !is_finite(*moment) => Basis::Offset(0),
        (Value::Text(name), _) => basis(context, name)?,
        (&Value::Interval(offset), _) if offset.months != 0 || offset.days != 0 => {
            let fault = if offset.is_finite() { Fault::ZoneWithDays } else { Fault::InfiniteZone };
            return Err(Refusal::about(fault, &[&output::interval(offset)]));
        }
        (Value::Interval(offset), _) => {
            Basis::Offset(i32::try_from(offset.micros / SECOND).or(Err(Fault::Unknown))?.into())
        }
        _ => return unknown(),
    };
    convert(&basis, value)
}

pub fn at_local(context: &Context, value: &Value) -> Answer {
    let session = &context.zones().session;
    match value {
        // This overload passes on the zone's name, which may be an abbreviation too.
        Value::TimeTz(..) => convert(&basis(context, &session.name)?, value),
        _ => convert(&Basis::Zone(session.clone()), value),
    }
}

fn convert(basis: &Basis, value: &Value) -> Answer {
    Ok(match *value {
        Value::Timestamp(wall) if !is_finite(wall) => Value::TimestampTz(wall),
        Value::TimestampTz(moment) if !is_finite(moment) => Value::Timestamp(moment),
        Value::Timestamp(wall) => Value::TimestampTz(shifted(wall, -basis.offset_of_wall(wall.div_euclid(SECOND))?)?),
        Value::TimestampTz(moment) => Value::Timestamp(shifted(moment, basis.offset_at(moment)?)?),
        Value::TimeTz(time, old) => {
            // The server takes the offset that the zone has today.
            let new = basis.constant_offset().ok_or(Fault::Unknown)?;
            Value::TimeTz((time + (new - old) * SECOND).rem_euclid(DAY), new)
        }
        _ => return unknown(),
    })
}
