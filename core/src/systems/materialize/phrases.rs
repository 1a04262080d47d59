//! Materialize's own rules and messages, and where today's release differs from the "SQL data types" page.

use crate::datum::Fault;
use crate::phrases::{Message, Rewording, Rule, definitions, errors};

const TYPES: &str = "https://materialize.com/docs/sql/types/";
const CUSTOM_CASTS: &str = "https://materialize.com/docs/sql/types/#casts";
const EQUALITY: &str = "https://materialize.com/docs/sql/types/#equality";
const POLYMORPHISM: &str = "https://materialize.com/docs/sql/types/#polymorphism";
const LISTS: &str = "https://materialize.com/docs/sql/types/list/";
const MAPS: &str = "https://materialize.com/docs/sql/types/map/";
const RECORDS: &str = "https://materialize.com/docs/sql/types/record/";
const UNSIGNED: &str = "https://materialize.com/docs/sql/types/uint/";
const NUMERIC: &str = "https://materialize.com/docs/sql/types/numeric/";
const CREATE_TYPE: &str = "https://materialize.com/docs/sql/create-type/";
const FUNCTIONS: &str = "https://materialize.com/docs/sql/functions/";
const CASTS: &str = "https://materialize.com/docs/sql/functions/cast/";

rules! {
    ONE_TYPE = "polymorphic-fit", "Polymorphic types", POLYMORPHISM,
        "The arguments of `anyelement`, `anyarray`, `anylist`, `anyrange` and `record` must agree on exactly one type.",
        "Argument {0} is {1}, and as {2} it must agree exactly with the other polymorphic argument: no cast applies, even where one exists.";
    COMMON_TYPE = "polymorphic-fit", "Compatible types", POLYMORPHISM,
        "The arguments of the `anycompatible` parameters must have a common type. Beside a list, an element counts as a list of its own type.",
        "Argument {0} is {1}, and as {2} it has no common type with the other argument. A list needs elements that cast implicitly, a named list never widens, and maps never do.";
    RIGHT_KIND = "implicit-cast", "Kind of type", POLYMORPHISM,
        "A polymorphic parameter takes only its own kind of type: a list, a map, an array, a range or a record.",
        "Argument {0} is {1}, which is not the kind of type that {2} takes.";
    ONE_CUSTOM_TYPE = "one-custom-type", "One custom type", POLYMORPHISM,
        "Two different custom types never stand for the same type variable, however alike they are inside.",
        "Argument {0} is {1}, and another argument has put a different custom type in that place. The two have the same structure, but one custom type becomes another only where the cast is written.";
    CUSTOM_TYPES_APART = "custom-types-apart", "One custom type", POLYMORPHISM,
        "A type is custom if CREATE TYPE made it, or if it contains such a type. To use two together, cast one to the other.";
    MOST_EXACT = "most-exact-matches", "Most exact matches", FUNCTIONS,
        "The overloads with the most exact matches stay. A polymorphic parameter is never an exact match.",
        "It takes {2} at argument {0}, which is {1}, and another overload has more exact matches.";
    MOST_NEAR = "near-match", "Near matches", UNSIGNED,
        "The overloads with the most near matches stay. The near match of an unsigned type is the smallest signed type that holds all its values: `integer` for `uint2`, `bigint` for `uint4`, `numeric` for `uint8`.",
        "At argument {0} it takes {2}, which is not the near match of {1}.";
    MOST_PREFERRED = "preferred-type", "Preferred types", FUNCTIONS,
        "The overloads that most often take the preferred type of the argument's category stay: `double precision` for numbers, `text` for strings. For an untyped argument, any preferred type counts.",
        "At argument {0}, which is {1}, it takes {2}, and another overload takes a preferred type.";
    UNKNOWN_PREFERRED = "unknown-preferred-type", "Preferred for untyped", FUNCTIONS,
        "That category prefers {0}, so the overloads that would accept {0} there stay.",
        "Argument {0} is untyped, and {2} would not accept the preferred type of its category.";
    UNKNOWN_AS_KNOWN = "unknown-as-known", "Untyped as the rest", FUNCTIONS,
        "The typed arguments so far are all {0}, so the overloads that would accept {0} for the untyped ones too stay.",
        "It would not accept the call if the untyped arguments had the type of the others.";
    STANDS_FOR = "rewritten-call", "Rewritten call", FUNCTIONS,
        "Materialize rewrites `{0}` in terms of `{1}`, so it takes whatever `{1}` takes.";
    PREFIX_PLUS = "prefix-plus", "Prefix plus", FUNCTIONS,
        "Prefix `+` returns its operand, whatever the type. An untyped operand becomes `double precision`.";

    ANONYMOUS_LAYER = "least-custom-anonymous", "Least custom type", POLYMORPHISM,
        "Layer {0} of the least custom type is an anonymous list: no argument has a named type there, and Materialize neither makes one up nor looks for one.";
    NAMED_LAYER = "least-custom-named", "Least custom type", POLYMORPHISM,
        "Layer {0} of the least custom type is {1}, because argument {2} has that type there and a custom type is never given up. Its definition fixes the layers inside it.";
    LIST_WIDENS = "list-widens", "Lists widen", POLYMORPHISM,
        "The arguments differ in structure, so they are brought to {0} element by element.";
    COERCED_TO_CUSTOM = "custom-equality", "Custom types", EQUALITY,
        "A list or map of a custom type meets only that same type, or a built-in type of the same structure, which is coerced to {0}.";
    COMMON_NEAR = "common-near-match", "Near match", UNSIGNED,
        "Another input is a signed integer, so {0} counts as {2}, the smallest signed type that holds all its values.";
    COMMON_MORE_CUSTOM = "common-custom", "Custom type", POLYMORPHISM,
        "It calls for {2}, which has a name where {1} has none. A custom type is never given up, so that is the new candidate.";
    COMMON_STAYS_CUSTOM = "common-stays-custom", "Custom type", POLYMORPHISM,
        "{1} stays the candidate over {0}: a custom type is never given up.";
    COMMON_RECORD = "common-record-literal", "Record literal", RECORDS,
        "A record literal counts as untyped, unless every input is one with the same number of fields.";
    COMMON_BY_FIELD = "common-by-field", "Field by field", RECORDS,
        "Every input is a record literal of the same length, so each field finds its own common type: {0}.";
    COMMON_ALREADY_TEXT = "set-operation-typed", "Typed before they meet", TYPES,
        "Each branch is typed on its own first, so a bare string or NULL is already `text` here. PostgreSQL would let it take the other branch's type.";

    TO_CUSTOM = "cast-to-custom", "Built-in to custom", CUSTOM_CASTS,
        "{1} is a custom type, and the built-in {0} becomes it implicitly.";
    FROM_CUSTOM = "cast-from-custom", "Custom to built-in", CUSTOM_CASTS,
        "The custom {0} has the same structure as the built-in {1}, so it becomes that implicitly.";
    BETWEEN_CUSTOM = "cast-between-custom", "Custom to custom", CUSTOM_CASTS,
        "{0} and {1} are both custom types, so the cast applies only where it is written.";
    EXACT_TYPE = "exact-type-demanded", "No cast here", TYPES,
        "{0} gives an untyped value its type, and inserts no cast for a typed one.";

    LIST = "list-constructor", "List", LISTS,
        "A list of {0} is the anonymous type {1}. Unlike an array, each depth of nesting is a type of its own.";
    MAP = "map-constructor", "Map", MAPS,
        "The keys of a map are always `text`, and its values here are {0}, so this is the anonymous type {1}.";

    RECORD_SETTLED = "record-settled", "Record literal", RECORDS,
        "Nothing asks the record for a type, so any untyped field is `text`. Its type is unnameable: it cannot be written in a cast. In its spelling, `?` marks a field that can be NULL.";
    LIST_INDEX = "subscript", "Subscript", LISTS,
        "Each index removes one layer of a list, so {0} gives {1}. An index out of range gives NULL.";
    LIST_SLICE = "slice", "Slice", LISTS,
        "A slice of {0} is again {1}. Successive slices all cut the same layer.";
    NULLIF = "nullif", "NULLIF", FUNCTIONS,
        "`NULLIF(a, b)` is `CASE WHEN a = b THEN NULL ELSE a END`, so it has the type of `a`, whatever the comparison converts: {0}.";
    UINT_ALIAS = "uint-alias", "uint", TYPES, "`uint` is another name for `uint4`.";
    SCALE_ONLY = "numeric-scale", "Numeric precision", NUMERIC,
        "The precision of `numeric` is checked and then discarded: every `numeric` holds 39 digits, and only the scale belongs to the type.";
    NAMED_COLLECTION = "named-collection", "Custom type", CREATE_TYPE,
        "{0} is a named version of {1}. It is a custom type, and so is every type that contains it.";
    NAMED_ROW = "named-row", "Row type", CREATE_TYPE,
        "{0} is a row type. A record with as many fields becomes it implicitly, field by field.";
}

/// What today's release does where it differs from the "SQL data types" page, which whycast follows.
static REMARKS: [(&Rule, &str); 11] = [
    (
        &FROM_CUSTOM,
        "That is the data types page's rule; today's release asks for assignment, and has no cast between maps.",
    ),
    (
        &BETWEEN_CUSTOM,
        "That is the data types page's rule; today's release also casts lists on assignment, and never maps.",
    ),
    (&TO_CUSTOM, "Today's release does so for lists, but not for maps."),
    (
        &CUSTOM_TYPES_APART,
        "Today's release makes one exception to the data types page: an anonymous list of a custom type becomes a named list of it.",
    ),
    (&COERCED_TO_CUSTOM, "That is the data types page's rule; today's release refuses a named list or map here."),
    (
        &LIST_WIDENS,
        "Today's release added this; the data types page asks `listany` and `listelementany` for the same structure.",
    ),
    (&UINT_ALIAS, "That is by the data types page; today's release does not know the name."),
    (&SCALE_ONLY, "The data types page still calls the precision user-defined."),
    (
        &NAMED_COLLECTION,
        "The data types page spells the options like `element_type`, and today's release only like `ELEMENT TYPE`; whycast reads both.",
    ),
    (&NAMED_ROW, "Today's release added row types; the data types page says that records cannot be named."),
    (&MAP, "Today's release added `MAP[…]`; the data types page writes a map as a cast string."),
];

pub fn remark(rule: &Rule) -> &'static str {
    REMARKS.iter().find(|(known, _)| *known == rule).map_or("", |(_, remark)| remark)
}

/// A shared rule links to the nearest page of Materialize's documentation.
pub fn link(rule: &'static Rule) -> &'static str {
    let is_about = |words: &[&str]| words.iter().any(|word| rule.link.contains(word));
    match rule.link {
        own if own.starts_with("https://materialize.com") => own,
        _ if is_about(&["createcast", "typeconv-query"]) => CASTS,
        _ if is_about(&["POLYMORPHIC"]) => POLYMORPHISM,

        _ if is_about(&["typeconv-oper", "func"]) => FUNCTIONS,
        _ => TYPES,
    }
}

messages! {
    NOT_YET = "" "{0} not yet supported";
    FEATURE_FLAG = "" "{0} is behind a feature flag, and whycast cannot know whether that is on";
    LEFT_OUT = "" "\"{0}\" may belong to Materialize's system catalog, which is not modelled";
    TYPE_TOO_LARGE = "" "the type has more than {0} parts or {1} layers, which is whycast's limit";
    NO_SUCH_FUNCTION = "" "function \"{0}\" does not exist";
    NO_CAST = "" "{0} does not support casting from {1} to {2}";
    NO_IMPLICIT_CAST = "" "{0} does not support implicitly casting from {1} to {2}";
    WRONG_TYPE = "" "{0} must have type {1}, not type {2}";
    PSEUDO_TYPE = "" "cannot reference pseudo type {0}";
    NO_MODIFIER = "" "{0} does not support type modifiers";
    TOO_MANY_MODIFIERS = "" "type {0} supports at most {1}";
    MODIFIER_RANGE = "" "{0} for type {1} must be between 1 and {2}";
    SCALE_RANGE = "" "scale for type numeric must be between 0 and precision {0}";
    MAP_KEY = "" "map key type must be text, got {0}";
    EMPTY = "" "cannot determine type of empty {0}";
    SUBQUERY_WIDTH = "" "expected {0} subquery to return {1} columns, got {2} columns";
    MAP_SUBQUERY_KEY = "" "cannot build map from subquery because first column is not of type text";
    NOT_SUBSCRIPTABLE = "" "cannot subscript type {0}";
    NO_SLICES = "" "{0} subscript does not support slices";
    JSONB_SUBSCRIPT = "" "jsonb subscript type must be coercible to integer or text";
    TOO_DEEP = "" "cannot index into {0} layers; list only has {1} layer{2}";
    NEEDS_RECORD = "" "mz_row_size requires a record type";
    ODD_ARGUMENTS = "" "argument list must have even number of elements";
    RECORD_INPUT = "" "input of anonymous composite types is not implemented";
    OPTION_REQUIRED = "" "{0} option is required";
    OPTION_REPEATED = "" "{0} specified more than once";
    UNNAMED_PART = "" "CREATE TYPE ... AS {0} can only use named data types, but found unnamed data type {1}. Use CREATE TYPE to create a named type first";

    BAD_TEXT = "" "invalid input syntax for type {0}: {1}: \"{2}\"";
    NUMERIC_INPUT_RANGE = "" "\"{0}\" is out of range for type numeric: exceeds maximum precision 39";
    OUT_OF_RANGE = "" "\"{1}\" {0} out of range";
    INFINITE_NUMERIC = "" "function casting {0} to numeric is only defined for finite arguments";
    ARRAY_TO_LIST = "" "casting multi-dimensional array to list; got array with {0} dimensions";
    OUTSIDE_DOMAIN = "" "function {0} is not defined for {1}";
    COMPLEX_POWER = "" "function pow cannot return complex numbers";
    SEARCH_DIMENSIONS = "" "{0} multidimensional arrays is not supported";
    RANGE_GAP = "" "result of range {0} would not be contiguous";
}

const fn message(template: &'static str) -> Message {
    Message { code: "", template }
}

pub static REWORDING: &Rewording = &[
    (&errors::NO_CAST, message("CAST does not support casting from {0} to {1}")),
    (&errors::ARGUMENT_NOT_CONVERTED, message("{2} does not support implicitly casting from {0} to {1}")),
    (&errors::SET_OPERATION_WIDTH, message("each {0} query must have the same number of columns: {1} vs {2}")),
    (&errors::VALUES_WIDTH, message("VALUES expression has varying number of columns: {1} vs {0}")),
    (&definitions::DEFAULT_TYPE, message("DEFAULT expression does not support casting from {2} to {1}")),
    (&errors::NO_FIELD, message("field {0} not found in data type {1}")),
    (&errors::FIELD_OF_SCALAR, message("column notation applied to type {1}, which is not a composite type")),
    (&errors::NO_RELATION, message("unknown catalog item '{0}'")),
    (&errors::NO_SCHEMA, message("unknown schema '{0}'")),
    (&errors::UNDETERMINED_PARAMETER, message("unable to infer type for parameter ${0}")),
];

pub fn fault(fault: Fault) -> &'static Message {
    static SYNTAX: Message = message("invalid input syntax for type {0}: \"{1}\"");
    static NOT_NULL: Message = message("null value in column \"{1}\" violates not-null constraint");
    match fault {
        Fault::ArraySyntax | Fault::RangeSyntax | Fault::JsonSyntax | Fault::DateField => &SYNTAX,
        Fault::ColumnNull => &NOT_NULL,
        Fault::ComplexPower => &COMPLEX_POWER,
        Fault::NumericFormat => Fault::FloatOverflow.message(),
        _ => fault.message(),
    }
}
