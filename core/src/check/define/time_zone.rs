//! Follows the session's time zone through SET and `set_config`.

use alloc::rc::Rc;

use crate::catalog::{Catalog, IntervalUnit, Modifier, Settings, Type, TypeId};
use crate::check::{Checker, Policy};
use crate::datum::cursor::{Cursor, is_space};
use crate::datum::number::float;
use crate::datum::temporal::zone::{Zone, Zones};
use crate::datum::temporal::{SECOND, output};
use crate::datum::{Fault, Value};
use crate::phrases::{Message, definitions as phrases};
use crate::prelude::*;
use crate::problem::{Problem, Result, facts, problem};
use crate::span::Span;
use crate::syntax::ast::{self, ExprKind, Literal, QueryBody, StatementKind};
use crate::value::{self, Stop};

/// The name of a zone, `None` if it is not known, or why the server refuses it.
type Chosen = core::result::Result<Option<Rc<str>>, &'static Message>;

impl Checker<'_> {
    pub(super) fn set_time_zone(
        &mut self,
        setting: &str,
        values: &[String],
        interval: Option<&ast::TypeName>,
        is_local: bool,
        span: Span,
    ) -> Result<()> {
        let zone = match (values, interval) {
            ([], _) => Some(Settings::DEFAULT_ZONE.into()),
            _ if !self.system.policy().follows_time_zones => only_utc(values),
            ([text], Some(ty)) => {
                let ty = self.resolve_type(ty)?;
                self.interval_zone(text, ty, None, span)?
            }
            ([text], None) => match quoted_interval(text) {
                Some(inside) => self.interval_zone(inside, Type::of(TypeId::INTERVAL), Some(text), span)?,
                None => choose(text, self.catalog).map_err(|message| Problem::new(message, span, facts![text]))?,
            },
            _ => return Err(problem!(phrases::ONE_ARGUMENT, span, setting)),
        };
        assign(self.catalog, zone, is_local);
        Ok(())
    }

    /// `written` is the whole value, if it was a string.
    fn interval_zone(&self, text: &str, ty: Type, written: Option<&str>, span: Span) -> Result<Option<Rc<str>>> {
        if let Modifier::Interval { fields: Some(fields), .. } = ty.modifier
            && ![fields.0, fields.1].iter().all(|field| matches!(field, IntervalUnit::Hour | IntervalUnit::Minute))
        {
            return Err(problem!(phrases::ZONE_FIELDS, span));
        }
        let interval = match value::input(self.system.values(), self.catalog, text, ty) {
            Ok(Value::Interval(interval)) => interval,
            Err(Stop::Failed(mut problem)) => {
                problem.span = span;
                return Err(problem);
            }
            _ => return Ok(None),
        };
        match Zone::of_offset(interval.micros / SECOND).filter(|_| interval.months == 0 && interval.days == 0) {
            Some(zone) => Ok(Some(zone.name.into())),
            None => {
                let shown = format!("INTERVAL '{}'", output::interval(interval));
                Err(problem!(phrases::BAD_TIME_ZONE, span, written.unwrap_or(&shown)))
            }
        }
    }
}

fn only_utc(values: &[String]) -> Option<Rc<str>> {
    let is_utc = |value: &String| ["utc", "gmt", "etc/utc", "0"].iter().any(|name| name.eq_ignore_ascii_case(value));
    values.iter().all(is_utc).then(|| Settings::DEFAULT_ZONE.into())
}

/// What is between the quotes of `INTERVAL '…'`.
fn quoted_interval(text: &str) -> Option<&str> {
    let mut cursor = Cursor(text);
    (cursor.eat_word("interval") && cursor.skip_spaces().eat('\'')).then_some(())?;
    cursor.0.strip_suffix('\'').filter(|inside| !inside.contains('\''))
}

/// A number is hours east of UTC. Anything else is a zone's name, and never an abbreviation.
fn choose(text: &str, catalog: &Catalog) -> Chosen {
    let zone = match float::parse(text, float::DOUBLE) {
        _ if Cursor(text).eat_word("interval") => None,
        Ok(hours) if !text.ends_with(is_space) => Zone::of_offset((hours * 3600.0) as i64).filter(|_| !hours.is_nan()),
        Err(Fault::Unknown | Fault::FloatInputRange) => return Ok(None),
        _ => match Zones::find(text, catalog.builtins.release) {
            // The server tests for leap seconds by looking at the clock on 2000-01-01.
            Ok(Some(zone)) if zone.offset_at(0).is_ok_and(|offset| offset % 60 != 0) => {
                return Err(&phrases::LEAP_SECONDS);
            }
            Ok(zone) => zone,
            Err(_) => return Ok(None),
        },
    };
    zone.map(|zone| Some(zone.name.into())).ok_or(&phrases::BAD_TIME_ZONE)
}

fn assign(catalog: &mut Catalog, name: Option<Rc<str>>, is_local: bool) {
    catalog.change_settings(is_local, &|settings| settings.time_zone = name.clone());
}

fn string(argument: &ast::Argument) -> Option<&str> {
    if let ExprKind::Literal(Literal::String(text)) = &argument.value.kind { Some(text) } else { None }
}

/// The items of a SELECT that are `set_config('timezone', …)`, each with whether it surely runs.
pub fn set_config_calls(statement: &StatementKind) -> impl Iterator<Item = (&ast::Call, bool)> {
    let (items, runs) = match statement {
        StatementKind::Query(query) => match &query.body {
            QueryBody::Select(select) => {
                let clauses = [&select.filter, &select.having, &query.limit, &query.offset];
                (&select.items[..], select.from.is_empty() && clauses.iter().all(|clause| clause.is_none()))
            }
            _ => (&[][..], false),
        },
        _ => (&[][..], false),
    };
    items.iter().filter_map(move |item| {
        let ExprKind::Call(call) = &item.expr.kind else { return None };
        let setting = call.arguments.first().and_then(string).filter(|_| call.name.name == "set_config")?;
        ["timezone", "search_path"].iter().any(|name| setting.eq_ignore_ascii_case(name)).then_some((&**call, runs))
    })
}

pub fn follow_set_config(policy: &Policy, catalog: &mut Catalog, statement: &StatementKind) {
    for (call, runs) in set_config_calls(statement) {
        let [setting, zone, is_local] = &call.arguments[..] else { continue };
        if string(setting).is_some_and(|name| name.eq_ignore_ascii_case("search_path")) {
            // pg_dump empties the path, and the queries that people put after a dump are meant for another session.
            if let (Some(path), &ExprKind::Literal(Literal::Boolean(is_local))) = (string(zone), &is_local.value.kind)
                && runs
                && !path.is_empty()
            {
                super::settings::set_path_from_text(catalog, path, is_local);
            }
            continue;
        }
        let is_plain = |text: &&str| runs && policy.follows_time_zones && quoted_interval(text).is_none();
        match (string(zone).filter(is_plain), &is_local.value.kind) {
            (Some(text), &ExprKind::Literal(Literal::Boolean(is_local))) => {
                if let Ok(name) = choose(text, catalog) {
                    assign(catalog, name, is_local);
                }
            }
            _ => assign(catalog, None, false),
        }
    }
}
