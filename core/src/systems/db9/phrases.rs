//! db9's rules, and the errors that its page describes. The page gives no error texts, so these are whycast's.

pub const PAGE: &str = "https://db9.ai/docs/sql/data-types";

rules! {
    TEXT_WINS = "text-wins", "Text wins", PAGE,
        "When `text` is mixed with other types here, text wins: the result is {2}. PostgreSQL rejects such a mix.";
    STRING_IS_TEXT = "string-is-text", "String as text", PAGE,
        "In UNION, CASE, COALESCE and VALUES a quoted string counts as `text`. PostgreSQL would read it as the other inputs' type.";
    BECOMES_TEXT = "text-wins-cast", "Text wins", PAGE,
        "Because text wins, {0} becomes `text` here with no cast written.";
    LIKE_UNION = "like-union", "As in UNION", "",
        "db9's page names only UNION; {0} is taken to choose its types in the same way.";
    NON_TEXT_WINS = "non-text-wins", "Non-text wins", PAGE,
        "In a comparison the side that is not text wins, so the text is read as {0}.",
        "The side that is not text decides the type, whereas this overload takes {2} at argument {0}.";
    PROMOTES_NUMBER = "numeric-promotion", "Numeric promotion", PAGE,
        "Of two numeric types the later one wins, in the order `integer`, `bigint`, `double precision`, `numeric`: here {2}.",
        "Both operands are promoted to one type, whereas this overload takes {2} at argument {0}.";
    PROMOTES_TIME = "temporal-promotion", "Temporal promotion", PAGE,
        "Of two types for a moment the later one wins, in the order `date`, `timestamp`, `timestamptz`: here {2}.",
        "Both operands are promoted to one type, whereas this overload takes {2} at argument {0}.";
    NUMERIC_OVER_FLOAT = "numeric-over-float", "Numeric promotion", PAGE,
        "Of two numeric types the later one wins, in the order `integer`, `bigint`, `double precision`, `numeric`: here {2}. \
         PostgreSQL has the last two the other way round.",
        "Both operands are promoted to one type, whereas this overload takes {2} at argument {0}.";
    PROMOTED = "promoted", "Promotion", PAGE,
        "{1} comes after {0} in db9's order of promotion.";
    NO_DEMOTION = "no-demotion", "Promotion order", "",
        "The overloads that move the fewest arguments down db9's promotion order stay.",
        "It would move argument {0} down from {1} to {2}.";

    ROUNDS = "explicit-cast-rounds", "Explicit cast", PAGE,
        "A written cast to {0} rounds a fraction. Storing the same value would be rejected.";
    WHOLE_ONLY = "assignment-needs-whole", "Assignment cast", PAGE,
        "Whether {0} can be stored as {1} depends on the value: db9 rejects a fraction, where PostgreSQL rounds it.";
    BOOLEAN_CAST = "boolean-integer", "Explicit cast", PAGE,
        "Booleans and integers convert into each other only when the cast is written.";
    TRUNCATES = "explicit-cast-truncates", "Explicit cast", PAGE,
        "A written cast to {0} cuts a longer string short. Storing it would be rejected.";
    MUST_FIT = "assignment-must-fit", "Assignment cast", PAGE,
        "A string that is longer than {0} allows is rejected, not cut short.";
    NULL_CASTS = "null-casts", "NULL", PAGE,
        "NULL converts to any type, in every context.";
    MILLISECONDS = "milliseconds", "Milliseconds", PAGE,
        "db9 keeps {0} to the millisecond, whatever precision is written. PostgreSQL keeps microseconds.";
    MONTHS = "month-arithmetic", "Months", PAGE,
        "An interval keeps its months apart from the rest, so adding one follows the calendar and stops at the end of a shorter month.";
}

messages! {
    REFUSED_TYPE = "" "{0} is not supported; use {1} instead";
    PRECISION = "" "timestamp precision must be between 0 and 6";
    FRACTION = "" "{1} has a fraction, so it does not become {0} unless the cast is written";
    DIMENSIONS = "" "expected {0} dimensions, not {1}";
    BAD_DIMENSIONS = "" "vector takes one number of dimensions, of at least 1";
    UNDOCUMENTED = "" "db9's page does not say whether it has {0}";
}
