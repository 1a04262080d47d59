//! What a call or a cast that is not immutable depends on. The catalog says only that it is not, so these words come
//! from the name and the types, and no verdict rests on them.

use crate::catalog::{Catalog, Object, Routine, RoutineId, Type, TypeId, TypeKind, Volatility};
use crate::prelude::*;
use crate::problem::{Fact, facts};

const CLOCK: &str = "it reads the clock";
const TIME_ZONE: &str = "it depends on the TimeZone setting";
const MONETARY: &str = "it depends on the lc_monetary setting";
const SEARCH_PATH: &str = "it looks a name up in the catalog, along the search_path";
const LABELS: &str = "it reads the enum's labels, which ALTER TYPE can change";
pub const ENCODINGS: &str = "it depends on the conversions between encodings";
pub const PRINTS: &str = "it prints values of any type, and the text of some types depends on settings";
const READS: &str = "it reads values of any type, and how some types are read depends on settings";
const UNSAID: &str = "it can depend on a setting, the session or the database";

/// By the first letters of a function's name. The first that fits counts.
#[rustfmt::skip]
const BY_NAME: [(&str, &str); 12] = [
    ("now current_date current_time local clock_timestamp statement_timestamp transaction_timestamp timeofday age", CLOCK),
    ("random gen_random gen_salt uuidv uuid_generate array_s", "it gives another value at each call"),
    ("nextval currval lastval setval", "it uses a sequence"),
    ("current_setting", "it reads a setting"),
    ("current_ user session_user system_user", "it depends on the session"),
    ("to_tsvector to_tsquery plainto_ phraseto_ websearch_ ts_ json_to_tsv jsonb_to_tsv @@",
        "with no configuration named, it uses the default_text_search_config setting"),
    ("unaccent", "it uses a dictionary, whose rules can change"),
    ("to_char to_number to_date to_timestamp", "its template can depend on the lc_time, lc_numeric and TimeZone settings"),
    ("concat format array_to_ to_json row_to_json json_build jsonb_build quote_", PRINTS),
    ("json_populate jsonb_populate json_to_ jsonb_to_", READS),
    ("convert length", ENCODINGS),
    ("enum_", LABELS),
];

pub fn of_name(name: &str) -> &'static str {
    by_name(name).unwrap_or(UNSAID)
}

fn by_name(name: &str) -> Option<&'static str> {
    let fits = |starts: &str| starts.split(' ').any(|start| name.starts_with(start));
    BY_NAME.iter().find(|(starts, _)| fits(starts)).map(|&(_, because)| because)
}

pub fn of_routine(catalog: &Catalog, id: RoutineId, arguments: &[Type]) -> &'static str {
    let routine = catalog.routine(id);
    if !catalog.is_builtin_routine(id) && catalog.extension_of(&Object::Routine(id)).is_none() {
        return match routine.details.stated.volatility {
            Some(_) => "it is declared so",
            None => "its definition does not say IMMUTABLE, and VOLATILE is the default",
        };
    }
    let mut types: Vec<TypeId> = arguments.iter().map(|ty| catalog.base(ty.id)).collect();
    types.push(routine.result);
    match by_name(&routine.name) {
        Some(because) => because,
        None if routine.name.ends_with("_tz") => TIME_ZONE,
        None if routine.volatility == Volatility::Volatile => "it can give another value at each call",
        None if routine.name.contains('%') => "it depends on a threshold that is a setting",
        None if matches!(&*routine.name, "+" | "-") => "the length of a day or a month depends on the TimeZone setting",
        None => of_types(&types),
    }
}

/// For what takes or gives these types.
pub fn of_types(types: &[TypeId]) -> &'static str {
    let has = |wanted: &[TypeId]| types.iter().any(|ty| wanted.contains(ty));
    match () {
        () if has(&[TypeId::TIMESTAMPTZ, TypeId::TIMETZ]) => TIME_ZONE,
        () if has(&[TypeId::MONEY]) => MONETARY,
        () if has(&[TypeId::REGCLASS, TypeId::REGTYPE]) => SEARCH_PATH,
        () if has(&[TypeId::XML]) => "it depends on the xmloption setting",
        () => UNSAID,
    }
}

/// Whether the type's input function, or else its output function, is not immutable.
pub fn is_text_stable(catalog: &Catalog, id: TypeId, is_read: bool) -> bool {
    let id = catalog.base(id);
    let definition = catalog.get(id);
    match definition.kind {
        TypeKind::Base if is_read => definition.has_stable_input,
        TypeKind::Base => definition.has_stable_output,
        _ => !matches!(id, TypeId::UNKNOWN | TypeId::INT2VECTOR | TypeId::OIDVECTOR | TypeId::VOID | TypeId::CSTRING),
    }
}

/// For reading or printing a value of the type.
pub fn of_text(catalog: &Catalog, id: TypeId) -> &'static str {
    let id = catalog.base(id);
    match (id, catalog.kind(id)) {
        (TypeId::TIMESTAMPTZ, _) => "its text depends on the DateStyle and TimeZone settings",
        (TypeId::DATE | TypeId::TIMESTAMP, _) => "its text depends on the DateStyle setting",
        (TypeId::TIME | TypeId::TIMETZ, _) => "the text may be `now`, or name a time zone",
        (TypeId::INTERVAL, _) => "its text depends on the IntervalStyle setting",
        (_, TypeKind::Enum { .. }) => LABELS,
        (_, TypeKind::Base) if catalog.get(id).name.starts_with("reg") => SEARCH_PATH,
        (_, TypeKind::Base) => of_types(&[id]),
        _ => {
            "all arrays, rows and ranges share the functions for their text, and the text of some elements depends on settings"
        }
    }
}

pub fn conversion(from: TypeId, to: TypeId) -> Fact {
    Fact::Phrase(facts!["the conversion from ", from, " to ", to])
}

pub fn signature(routine: &Routine) -> Fact {
    let parameters = Fact::List(routine.parameters.iter().map(|&id| id.into()).collect());
    Fact::Code(Box::new(Fact::Phrase(match routine.parameters[..] {
        [left, right] if routine.kind.is_operator() => facts![left, " ", &*routine.name, " ", right],
        _ => facts![&*routine.name, "(", parameters, ")"],
    })))
}
