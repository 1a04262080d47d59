//! PostgreSQL 7.3's rules, how they differ from today's, and the first lines of its errors.

use crate::phrases::{Message, Rewording, Rule, errors, syntax};

const OVERVIEW: &str = "https://www.postgresql.org/docs/7.3/typeconv.html";
const OPERATORS: &str = "https://www.postgresql.org/docs/7.3/typeconv-oper.html";
const FUNCTIONS: &str = "https://www.postgresql.org/docs/7.3/typeconv-func.html";
const STORAGE: &str = "https://www.postgresql.org/docs/7.3/typeconv-query.html";
const COMMON: &str = "https://www.postgresql.org/docs/7.3/typeconv-union-case.html";
const CONDITIONALS: &str = "https://www.postgresql.org/docs/7.3/functions-conditional.html";
const EXPRESSIONS: &str = "https://www.postgresql.org/docs/7.3/sql-expressions.html";

rules! {
    MOST_EXACT = "most-exact-matches", "Most exact matches", OPERATORS,
        "The overloads with the most exact matches stay.",
        "It needs argument {0} converted from {1} to {2}, and another overload has more exact matches.";
    BINARY_COMPATIBLE = "binary-compatible", "Binary-compatible", OPERATORS,
        "The overloads with the most exact or binary-compatible matches stay. Today's PostgreSQL has no such step.",
        "At argument {0}, {1} is not stored like {2}, and another overload has more matches that need no conversion.";
    MOST_PREFERRED = "preferred-type", "Preferred types", OPERATORS,
        "Where a conversion is needed, the overloads that most often take a preferred type stay. In 7.3 that of any \
         category counts; today it must be of the argument's.",
        "At argument {0} it takes {2}, which is not a preferred type.";
    MANUAL_ONLY = "manual-only-cast", "Only in the manual", OPERATORS,
        "`text` becomes `double precision` implicitly only in 7.3's manual, which whycast follows. The released 7.3 needs \
         that cast written, as today's PostgreSQL does.";
    IMPLICIT_TEXT = "implicit-text", "Implicit cast to text", FUNCTIONS,
        "In 7.3, numbers, dates and times become `text` implicitly. PostgreSQL 8.3 removed these casts, so today this one \
         must be written.";
    KEEPS_PADDING = "keeps-padding", "Padding stays", STORAGE,
        "In 7.3 a `character` value keeps its trailing spaces as {0}. Since 7.4 they are dropped.";
    STAYS_UNKNOWN = "untyped-output", "Untyped output", OVERVIEW,
        "Unless a set operation or INSERT gives it a type, this output column stays `unknown` in 7.3. Today it would become `text`.";
    SIZING = "sizing-function", "Sizing function", STORAGE,
        "The column has a length or precision, so its type's sizing function `{0}` then fits the value to {1}.";
    LEFTMOST_BITS = "leftmost-bits", "Leftmost bits", EXPRESSIONS,
        "7.3 writes out all the bits of the integer and keeps the leftmost. Today's PostgreSQL keeps the rightmost.";
    POSTFIX = "postfix-operator", "Postfix operator", OPERATORS,
        "An operator may follow its one operand in 7.3. Today's PostgreSQL has no postfix operators.";
    AS_CASE = "rewritten-as-case", "Rewritten as CASE", CONDITIONALS,
        "7.3 rewrites {0} as a CASE, so it takes its type, and its errors, from that.";
    SET_MODIFIER = "common-modifier", "Modifier dropped", COMMON,
        "In 7.3 the result of {0} has no length or precision. Today it keeps one that all inputs share.";
    ROW_PAIRS = "row-as-pairs", "Field by field", EXPRESSIONS,
        "7.3 requires the comparison to hold for every pair of fields. Today the first unequal pair decides.";
    IS_OF = "is-of", "IS OF", EXPRESSIONS,
        "IS OF asks whether the expression's type, {0}, is in the list. Today `pg_typeof` has taken its place.";
}

/// 7.3's page for a rule that it shares with today's PostgreSQL.
pub fn link(rule: &'static Rule) -> &'static str {
    let page = |link: &'static str| link.rsplit('/').next();
    let mut own = [OPERATORS, FUNCTIONS, STORAGE, COMMON, CONDITIONALS, EXPRESSIONS].into_iter();
    own.find(|&own| page(own) == page(rule.link)).unwrap_or(OVERVIEW)
}

/// Where today's PostgreSQL applies a shared rule differently.
pub fn remark(rule: &'static Rule) -> &'static str {
    match rule.name {
        "unknown-category-unsettled" => "Today's PostgreSQL would go on to try the type of the other arguments.",
        "in-one-by-one" => "Today's PostgreSQL first seeks one type for the whole list.",
        _ => "",
    }
}

messages! {
    NO_BINARY_OPERATOR = "" "Unable to identify an operator '{1}' for types '{2}' and '{3}'";
    NO_PREFIX_OPERATOR = "" "Unable to identify a prefix operator '{1}' for type '{2}'";
    NO_POSTFIX_OPERATOR = "" "Unable to identify a postfix operator '{1}' for type '{2}'";
    ROW_OPERATOR = "" "Operator '{0}' not implemented";
    WHOLE_ROW = "" "You can't use relation names alone in the target list, try relation.*.";
    NEEDS_ALIAS = "" "sub-SELECT in FROM must have an alias";
    NUMERIC_SCALE = "" "NUMERIC scale {0} must be between 0 and precision {1}";
    SECOND_DIGITS = "" "{0} precision must be between 0 and 6";
    NOT_A_BASE_TYPE = "" "DefineDomain: {0} is not a basetype";
    DOMAIN_CHECK = "" "DefineDomain: CHECK Constraints not supported";
    LATER_SYNTAX = "" "parser: parse error: PostgreSQL 7.3 has no {0}";
    IMPLICIT_FROM = "" "7.3 would add \"{0}\" to FROM by itself, which is not modelled";

    BAD_INTEGER = "" "pg_atoi: error in \"{0}\": can't parse \"{1}\"";
    EMPTY_INTEGER = "" "pg_atoi: zero-length string";
    INTEGER_RANGE = "" "pg_atoi: error reading \"{0}\": Numerical result out of range";
    INT8_RANGE = "" "int8 value out of range: \"{0}\"";
    BAD_FORMAT = "" "Bad {0} input format '{1}'";
    BAD_BYTES = "" "Bad input string for type bytea";
    FLOAT4_LIMIT = "" "Bad float4 input format -- {0}";
    INT4_TO_INT2 = "" "i4toi2: '{0}' causes int2 overflow";
    NARROWING = "" "{0} conversion to {1} is out of range";
    FLOAT_TO_INTEGER = "" "{0}: integer out of range";
    NUMERIC_FIELD = "" "overflow on numeric ABS(value) >= 10^{0} for field with precision {1} scale {2}";
    INTEGER_DIVISION = "" "floating point exception! The last floating point operation either exceeded legal ranges or was a divide by zero";
    FLOAT_DIVISION = "" "{0}div: divide by zero error";
    NUMERIC_DIVISION = "" "division by zero on numeric";
    FIELD_POSITION = "" "field position must be > 0";

    BAD_REPRESENTATION = "" "Bad {0} external representation '{1}'";
    FLOAT_RANGE = "" "Input '{0}' is out of range for {1}";
    FLOAT_LIMIT = "" "the result is out of range for {0}";
    BIT_LENGTH = "" "Bit string length {0} does not match type BIT({1})";
}

const fn said(template: &'static str) -> Message {
    Message { code: "", template }
}

/// No candidate and a tie are one error in 7.3.
pub static REWORDED: &Rewording = &[
    (&errors::NO_FUNCTION, said("Function {0} does not exist")),
    (&errors::AMBIGUOUS_FUNCTION, said("Function {0} does not exist")),
    (&errors::NO_CAST, said("Cannot cast type {0} to {1}")),
    (&errors::NO_CONVERSION, said("coerce_type: no conversion function from {0} to {1}")),
    (&errors::TYPES_DO_NOT_MATCH, said("{0} types '{1}' and '{2}' not matched")),
    (&errors::COULD_NOT_CONVERT, said("{0} unable to convert to type {2}")),
    (&errors::SET_OPERATION_WIDTH, said("Each {0} query must have the same number of columns")),
    (&errors::CLAUSE_TYPE, said("Argument of {0} must be type {1}, not type {2}")),
    (&errors::NO_EQUALITY, said("Unable to identify an ordering operator '<' for type '{0}'")),
    (&errors::NO_ORDERING, said("Unable to identify an ordering operator '<' for type '{0}'")),
    (&errors::NO_TYPE, said("Type \"{0}\" does not exist")),
    (&errors::NO_COLUMN, said("Attribute \"{0}\" not found")),
    (&errors::NO_RELATION, said("Relation \"{0}\" does not exist")),
    (&errors::NO_PARAMETER, said("Parameter '${0}' is out of range")),
    (&errors::UNGROUPED, said("Attribute {0}.{1} must be GROUPed or used in an aggregate function")),
    (&syntax::SYNTAX_ERROR_NEAR, said("parser: parse error at or near \"{0}\"")),
    (&syntax::SYNTAX_ERROR_AT_END, said("parser: parse error at end of input")),
    (&syntax::FLOAT_PRECISION_LOW, said("precision for FLOAT must be at least 1")),
    (&syntax::FLOAT_PRECISION_HIGH, said("precision for FLOAT must be less than 16")),
];
