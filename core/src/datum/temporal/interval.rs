//! Intervals, and the arithmetic between them and timestamps.

use super::calendar::Civil;
use super::zone::Zone;
use super::{DAY, EARLIEST, HOUR, LATEST, MINUTE, SECOND, checked_timestamp, date_of, is_finite, round_micros};
use crate::datum::Fault;

pub const DAYS_PER_MONTH: i64 = 30;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Unit {
    Microsecond,
    Millisecond,
    Second,
    Minute,
    Hour,
    Day,
    Week,
    Month,
    Quarter,
    Year,
    Decade,
    Century,
    Millennium,
}

impl Unit {
    pub const ALL: [Unit; 13] = {
        use Unit::*;
        [Microsecond, Millisecond, Second, Minute, Hour, Day, Week, Month, Quarter, Year, Decade, Century, Millennium]
    };

    pub fn named(word: &str) -> Option<Unit> {
        super::words::unit(&word.to_ascii_lowercase())
    }

    /// In microseconds up to an hour, in days up to a week, and in months above.
    pub fn size(self) -> i64 {
        const SIZES: [i64; 13] = [1, 1000, SECOND, MINUTE, HOUR, 1, 7, 1, 3, 12, 120, 1200, 12_000];
        SIZES.get(self as usize).copied().unwrap_or(1)
    }
}

/// The three parts are independent: a month is not a number of days, nor a day a number of hours.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Interval {
    pub months: i32,
    pub days: i32,
    pub micros: i64,
}

impl Interval {
    /// `moment` is [`LATEST`] or [`EARLIEST`].
    pub fn infinite(moment: i64) -> Interval {
        let part = (moment >> 32) as i32;
        Interval { months: part, days: part, micros: moment }
    }

    pub fn of_micros(micros: i64) -> Interval {
        Interval { months: 0, days: 0, micros }
    }

    pub fn checked(months: i64, days: i64, micros: Option<i64>) -> Result<Interval, Fault> {
        match (i32::try_from(months), i32::try_from(days), micros) {
            (Ok(months), Ok(days), Some(micros)) if (Interval { months, days, micros }).is_finite() => {
                Ok(Interval { months, days, micros })
            }
            _ => Err(Fault::IntervalRange),
        }
    }

    pub fn is_finite(self) -> bool {
        is_finite(self.micros) || self != Interval::infinite(self.micros)
    }

    /// What comparisons use: a month counts as 30 days and a day as 24 hours.
    pub fn span(self) -> i128 {
        i128::from(i64::from(self.months) * DAYS_PER_MONTH + i64::from(self.days)) * i128::from(DAY)
            + i128::from(self.micros)
    }

    pub fn negated(self) -> Result<Interval, Fault> {
        if !self.is_finite() {
            return Ok(Interval::infinite(!self.micros));
        }
        Interval::checked(-i64::from(self.months), -i64::from(self.days), self.micros.checked_neg())
    }

    /// Adds `other` when `sign` is 1, and subtracts it when `sign` is -1.
    pub fn plus(self, other: Interval, sign: i64) -> Result<Interval, Fault> {
        if !other.is_finite() {
            let other = if sign < 0 { other.negated()? } else { other };
            return if self.is_finite() || self == other { Ok(other) } else { Err(Fault::IntervalRange) };
        } else if !self.is_finite() {
            return Ok(self);
        }
        let part = |left: i32, right: i32| i64::from(left) + sign * i64::from(right);
        let micros =
            if sign < 0 { self.micros.checked_sub(other.micros) } else { self.micros.checked_add(other.micros) };
        Interval::checked(part(self.months, other.months), part(self.days, other.days), micros)
    }

    pub fn times(self, factor: f64) -> Result<Interval, Fault> {
        if self.is_finite() && factor.is_finite() {
            return self.scaled(&|part| part * factor);
        }
        Interval::infinite_toward(self.span().signum() as f64 * factor)
    }

    pub fn divided(self, divisor: f64) -> Result<Interval, Fault> {
        if divisor == 0.0 {
            Err(Fault::DivisionByZero)
        } else if self.is_finite() {
            self.scaled(&|part| part / divisor)
        } else {
            Interval::infinite_toward(self.span().signum() as f64 / divisor)
        }
    }

    fn infinite_toward(direction: f64) -> Result<Interval, Fault> {
        match direction.partial_cmp(&0.0) {
            Some(core::cmp::Ordering::Greater) => Ok(Interval::infinite(LATEST)),
            Some(core::cmp::Ordering::Less) => Ok(Interval::infinite(EARLIEST)),
            _ => Err(Fault::IntervalRange),
        }
    }

    /// The fraction of each part spills into the next smaller one.
    fn scaled(self, scale: &dyn Fn(f64) -> f64) -> Result<Interval, Fault> {
        const SECONDS_PER_DAY: f64 = 86_400.0;
        let to_micros = |amount: f64| libm::rint(amount * 1e6) / 1e6;
        let rest = |amount: f64| amount - libm::trunc(amount);
        let (months, days) = (scale(self.months.into()), scale(self.days.into()));
        if !(months.abs() < 3e9 && days.abs() < 3e9) {
            return Err(Fault::IntervalRange);
        }
        let spilt_days = to_micros(rest(months) * DAYS_PER_MONTH as f64);
        let seconds = to_micros((rest(days) + spilt_days - libm::trunc(spilt_days)) * SECONDS_PER_DAY);
        let whole_days = libm::trunc(seconds / SECONDS_PER_DAY);
        let micros = libm::rint(scale(self.micros as f64) + (seconds - whole_days * SECONDS_PER_DAY) * 1e6);
        let micros = (i64::MIN as f64..i64::MAX as f64).contains(&micros).then_some(micros as i64);
        Interval::checked(months as i64, days as i64 + whole_days as i64 + spilt_days as i64, micros)
    }

    /// As a type whose smallest field is `last` stores it.
    pub fn fit(self, last: Unit, precision: Option<u32>) -> Result<Interval, Fault> {
        if !self.is_finite() {
            return Ok(self);
        }
        let mut kept = self.truncated(if last > Unit::Second { last } else { Unit::Microsecond });
        kept.micros = round_micros(kept.micros, precision.unwrap_or(6)).ok_or(Fault::IntervalRange)?;
        Ok(kept)
    }

    /// Without whatever is smaller than `unit`.
    pub fn truncated(self, unit: Unit) -> Interval {
        let cut = |part: i64| part / unit.size() * unit.size();
        match unit {
            Unit::Day | Unit::Week => Interval { micros: 0, ..self },
            _ if unit < Unit::Day => Interval { micros: cut(self.micros), ..self },
            _ => Interval { months: cut(self.months.into()) as i32, days: 0, micros: 0 },
        }
    }

    /// `later - earlier`, in days and time.
    pub fn between(later: i64, earlier: i64) -> Result<Interval, Fault> {
        if !is_finite(later) || !is_finite(earlier) {
            return Interval::infinite_toward(later.cmp(&earlier) as i8 as f64);
        }
        let micros = later.checked_sub(earlier).ok_or(Fault::IntervalRange)?;
        Interval::checked(0, micros / DAY, Some(micros % DAY))
    }

    /// The timestamp this long after `start`: months are added first, then days, then time.
    /// With a zone, months and days move its clocks, and only the time is time that passes.
    pub fn after(self, start: i64, zone: Option<&Zone>) -> Result<i64, Fault> {
        if !self.is_finite() {
            return if start == !self.micros { Err(Fault::TimestampRange) } else { Ok(self.micros) };
        } else if !is_finite(start) {
            return Ok(start);
        }
        let mut moment = start;
        for (months, days) in [(self.months, 0), (0, self.days)].into_iter().filter(|&step| step != (0, 0)) {
            let wall = zone.map_or(Ok(moment), |zone| zone.wall(moment))?;
            let date = Civil::from_date(date_of(wall)).plus_months(months.into()).date() + i64::from(days);
            let time = wall.rem_euclid(DAY);
            let offset = zone.map_or(Ok(0), |zone| zone.offset_of_wall(date * (DAY / SECOND) + time / SECOND))?;
            moment = checked_timestamp(date, time - offset * SECOND)?;
        }
        checked_timestamp(0, moment.checked_add(self.micros).ok_or(Fault::TimestampRange)?)
    }

    /// Carries 24 hours into a day, 30 days into a month, or both, and gives the parts concerned one sign.
    pub fn justified(self, hours: bool, days: bool) -> Result<Interval, Fault> {
        if !self.is_finite() {
            return Ok(self);
        }
        let micros = if hours { i128::from(self.micros) } else { 0 };
        let months = if days { i64::from(self.months) } else { 0 };
        let total = i128::from(months * DAYS_PER_MONTH + i64::from(self.days)) * i128::from(DAY) + micros;
        let (whole_days, rest) = ((total / i128::from(DAY)) as i64, (total % i128::from(DAY)) as i64);
        let (months, days) = if days {
            (whole_days / DAYS_PER_MONTH, whole_days % DAYS_PER_MONTH)
        } else {
            (self.months.into(), whole_days)
        };
        Interval::checked(months, days, Some(if hours { rest } else { self.micros }))
    }
}
