//! Feldera's rules, most of which it has from Calcite.

pub(super) const TYPES: &str = "https://docs.feldera.com/sql/types";
const NULLS: &str = "https://docs.feldera.com/sql/types#computations-on-nullable-types";
const CASTS: &str = "https://docs.feldera.com/sql/casts";
const DECIMALS: &str = "https://docs.feldera.com/sql/decimal";
const INTEGERS: &str = "https://docs.feldera.com/sql/integer";
const STRINGS: &str = "https://docs.feldera.com/sql/string";
const DATETIMES: &str = "https://docs.feldera.com/sql/datetime";
const COMPARISONS: &str = "https://docs.feldera.com/sql/comparisons";
const ARRAYS: &str = "https://docs.feldera.com/sql/array";
const AGGREGATES: &str = "https://docs.feldera.com/sql/aggregates";
const JSON: &str = "https://docs.feldera.com/sql/json";
const GRAMMAR: &str = "https://docs.feldera.com/sql/grammar";
const FUNCTIONS: &str = "https://docs.feldera.com/sql/udf";
const COERCION: &str = "https://calcite.apache.org/docs/reference.html#implicit-type-conversion";

rules! {
    NO_FLOAT = "no-float", "No FLOAT", TYPES,
        "SQL dialects disagree on how wide FLOAT is, so Feldera bans the name. `REAL` has 32 bits and `DOUBLE` has 64.";
    BARE_DECIMAL = "bare-decimal", "DECIMAL without a precision", DECIMALS,
        "DECIMAL with no precision is `DECIMAL(38, 0)`, which keeps no digit after the point.";
    FIXED_PRECISION = "fixed-precision", "Precision ignored", DATETIMES,
        "The precision written on {0} is ignored: a TIME always has 9 digits of a second, and a TIMESTAMP 6.";
    UNSIGNED = "unsigned", "Unsigned integer", INTEGERS,
        "{0} holds no negative number, and counts as having as many digits as the signed type of its width.";
    ZONED_TIMESTAMP = "zoned-timestamp", "TIMESTAMP WITH TIME ZONE", DATETIMES,
        "A TIMESTAMP WITH TIME ZONE is kept as UTC.";
    NUMBER = "number-alias", "NUMBER", TYPES,
        "NUMBER is another name for DECIMAL.";
    BARE_FIELD = "bare-field", "Field without its table", TYPES,
        "The field is reached through its column alone.";
    STORABLE = "storable-type", "Tables and output views", TYPES,
        "No column of a table or an output view can be an INTERVAL or have the type NULL. Cast it, or make the view LOCAL.";
    PRIMARY_KEY = "primary-key", "Primary key", GRAMMAR,
        "PRIMARY KEY does not imply NOT NULL in Feldera, so the column must say both.";
    ALIAS = "type-alias", "Type alias", TYPES,
        "An alias is only another name for its type: results show that type, and there is no constructor.";
    STRUCTURE = "structure", "Structure", TYPES,
        "A structure is a ROW type with a name. `{0}(…)` constructs one, and each field can be NULL unless it says NOT NULL.";

    NULL_LITERAL = "null-literal", "NULL", TYPES,
        "NULL has a type of its own, `NULL`, which fits wherever any other type does.";
    INTEGER_LITERAL = "integer-literal", "Whole number", INTEGERS,
        "A whole number is `INTEGER` if it fits, else `BIGINT`, else a DECIMAL. This one is {0}.";
    DECIMAL_LITERAL = "decimal-literal", "Decimal number", DECIMALS,
        "A number with a point is a DECIMAL of just the digits written, zeros included: {1} in all and {2} after the point make {0}.";
    EXPONENT_LITERAL = "exponent-literal", "Number with an exponent", TYPES,
        "A number with an exponent is {0}.";
    STRING_LITERAL = "string-literal", "Quoted string", STRINGS,
        "A quoted string is never untyped in Feldera. It is a CHAR of its own length, here {0}.";
    BINARY_LITERAL = "binary-literal", "Binary literal", TYPES,
        "Two hexadecimal digits make one byte, so this is {0}.";

    SAFE_CAST = "safe-cast", "SAFE_CAST", CASTS,
        "SAFE_CAST converts to {0} as CAST does, but gives NULL where CAST would fail on the value.";
    CUTS_DIGITS = "cast-cuts", "Digits are cut", CASTS,
        "Digits after the point that {0} has no room for are cut off, not rounded.";
    TRAILING_SPACES = "trailing-spaces", "Trailing spaces", TYPES,
        "A value that is converted to {0} loses its trailing spaces.";
    DIFFERENCE = "datetime-difference", "Difference of datetimes", DATETIMES,
        "Two datetimes of one kind are subtracted as `(a - b) DAY`, and the unit after them decides the interval's type.";

    FAMILY = "argument-family", "Argument families", COERCION,
        "Each parameter names a family of types, and its argument must be in it.",
        "Argument {0} is {1}, which is not in the family {2}.";
    FAMILY_OR_CONVERSION = "family-or-conversion", "Families, with conversion", COERCION,
        "No form takes the arguments as they are, so conversions are tried. Most lead from a string or to one.",
        "Argument {0} is {1}, which is not in the family {2} and is not converted to it.";
    FIRST_FORM = "first-form", "First form", COERCION,
        "Feldera does not rank the forms that fit. It takes the first.",
        "An earlier form fits too, where this one takes {2} at argument {0}.";
    BY_TYPE_NAME = "declared-parameter", "Declared parameters", FUNCTIONS,
        "An argument of a declared function must have its parameter's type, apart from length or precision.",
        "Argument {0} is {1}, not {2}, and nothing is converted for a declared function.";
    FAMILY_CONVERSION = "family-conversion", "Converted to the family", COERCION,
        "Argument {0} is {1}, which is not in the family {2}, so it is cast to {3}.";
    STRING_IN_ARITHMETIC = "string-in-arithmetic", "String beside a number", COERCION,
        "A string beside a number is cast to that number's type, or to `DECIMAL(38, 19)` beside a DECIMAL: here {0}. Its text is read only at run time.";
    SAME_FAMILY = "same-family", "One family", COERCION,
        "The arguments must be of one family. Characters do not mix with bytes, long intervals with short ones, or dates with times.";
    SAME_ELEMENTS = "same-elements", "Same elements", ARRAYS,
        "The two arrays must have elements of the same type, and neither is converted.";
    PRINTABLE_ELEMENTS = "printable-elements", "Elements as strings", ARRAYS,
        "The elements must be of a type that can be cast to a string.";
    MEMBER = "member", "Value and elements", ARRAYS,
        "The value and the collection's elements, or keys, must have a least restrictive type, so they must be of one family.";
    ARGUMENTS_SHARE = "arguments-share", "One type for the arguments", COMPARISONS,
        "The arguments must have a least restrictive type, so they must be of one family. No string is converted here.";
    UNIT_OF_TYPE = "unit-of-type", "Unit of time", DATETIMES,
        "A value of this type has no such field.";
    NEEDS_BOOLEAN = "needs-boolean", "Conditions", COERCION,
        "A condition must be `BOOLEAN`. Nothing is converted to one, not even a string.";

    RESULT_OF_ARGUMENT = "result-of-argument", "Type of an argument", TYPES,
        "The result has the type of argument {1}, which is {0}.";
    NO_WIDENING = "no-widening", "No wider type", INTEGERS,
        "The result stays {0}. Feldera does not widen it to make room, and an integer that overflows is an error at run time.";
    DECIMAL_OPERANDS = "decimal-operands", "Precision and scale", DECIMALS,
        "The result's precision and scale follow from the operands' types, not their values: {0} counts as {1}, and {2} as {3}.";
    DECIMAL_SUM = "decimal-sum", "DECIMAL sum", DECIMALS,
        "The scale is the larger one: `max({1}, {3}) = {5}`. The precision is the most digits before the point, the scale, and one to carry: `max({0} - {1}, {2} - {3}) + {5} + 1 = {4}`.";
    DECIMAL_PRODUCT = "decimal-product", "DECIMAL product", DECIMALS,
        "The scales add up: `{1} + {3} = {5}`. So do the precisions: `{0} + {2} = {4}`.";
    DECIMAL_QUOTIENT = "decimal-quotient", "DECIMAL quotient", DECIMALS,
        "The scale is `max(6, s1 + p2 + 1)`, at most 38: `max(6, {1} + {2} + 1)` gives {5}. The precision is `p1 - s1 + s2 + scale`: `{0} - {1} + {3} + {5} = {4}`.";
    DECIMAL_REMAINDER = "decimal-remainder", "DECIMAL remainder", DECIMALS,
        "The scale is the larger one: `max({1}, {3}) = {5}`. The precision is the fewest digits before the point, and the scale: `min({0} - {1}, {2} - {3}) + {5} = {4}`.";
    LONG_QUOTIENT = "long-quotient", "Long quotient", DECIMALS,
        "A quotient of more than 32 digits keeps only 6 of them after the point.";
    DECIMAL_CAP = "decimal-cap", "38 digits at most", DECIMALS,
        "A DECIMAL has at most 38 digits, so this is {0}, and a large value can overflow it.";
    WHOLE_DECIMAL = "whole-decimal", "Scale 0", DECIMALS,
        "A DECIMAL keeps its precision and loses its scale, so this is {0}.";
    DECIMAL_TOTAL = "decimal-total", "SUM of a DECIMAL", AGGREGATES,
        "The sum of a DECIMAL keeps the scale and takes the greatest precision, so this is {0}.";
    LENGTH_SUM = "length-sum", "Lengths add up", STRINGS,
        "The lengths add up: `{1} = {2}`. Only `||` of two fixed widths keeps a fixed width, so this is {0}.";
    UNBOUNDED_LENGTH = "unbounded-length", "No length", STRINGS,
        "A part has no length, or the lengths add up to more than 65536, so this is {0} with no length.";
    VARYING = "varying-length", "Varying length", STRINGS,
        "The result may be as long as the string, whatever the other arguments ask for, so it is {0}.";

    COMMON_FIRST = "common-first", "First candidate", COERCION,
        "{2} is the first candidate.";
    COMMON_SAME = "common-same", "Same type", COERCION,
        "{0} agrees with the candidate.";
    COMMON_NULL = "common-null", "NULL has no say", COERCION,
        "NULL has no say in the type.";
    COMMON_INTEGERS = "wider-integer", "More digits", INTEGERS,
        "Of {1} and {0}, the integer with more digits wins, or else the first: {2}.";
    COMMON_DECIMAL = "common-decimal", "DECIMAL for both", DECIMALS,
        "{1} and {0} give a DECIMAL with room for both: {2}.";
    COMMON_DIGITS = "common-digits", "Digits of both", DECIMALS,
        "Precisions and scales of {0} and {1} need {2} digits before the point and keep {3} after it: `{2} + {3}` digits make {4}.";
    COMMON_FLOAT = "float-wins", "The float wins", COERCION,
        "Of {1} and {0}, the float wins over the integer, however many digits that has: {2}.";
    COMMON_DOUBLE = "common-double", "DOUBLE for both", COERCION,
        "A float with a DECIMAL, or with a float of the other width, gives DOUBLE. So {1} and {0} give {2}.";
    COMMON_STRINGS = "common-length", "Longer string", STRINGS,
        "Unlike strings give the varying type with the greater length, so {1} and {0} give {2}.";
    COMMON_INTERVALS = "common-interval", "Fields of both", DATETIMES,
        "{1} and {0} give the interval that covers the fields of both: {2}.";
    COMMON_VARIANT = "common-variant", "VARIANT fits anything", JSON,
        "VARIANT is cast to and from every type, so of {1} and {0} the later one wins.";
    COMMON_PARTS = "common-parts", "Part by part", COERCION,
        "{1} and {0} are combined part by part, which gives {2}.";
    COMMON_NONE = "common-family", "Different families", COERCION,
        "{1} and {0} are of different families or shapes, so no type here holds both.";
    COMMON_NEIGHBOURS = "common-comparable", "Comparable neighbours", COMPARISONS,
        "Each input must be comparable with the one before it, and {0} is not comparable with {1}.";
    WIDER_STRING = "wider-string", "The string wins", COERCION,
        "A string beside a value of another family makes both strings, so {1} and {0} give {2}.";
    WIDER_TIMESTAMP = "wider-timestamp", "The timestamp wins", COERCION,
        "{1} and {0} give the wider of them, {2}.";
    WIDER_INSTEAD = "wider-type", "Wider type", COERCION,
        "The inputs are not of one family, so {0} looks for a wider type, starting from a string if it has one.";

    COMPARE_AS = "compare-as", "One type to compare in", COMPARISONS,
        "The operands are compared as {0}.";
    COMPARE_STRING = "compare-string", "String in a comparison", COERCION,
        "A string that is compared with another type is cast to it, so the operands are compared as {0}.";
    COMPARE_FLOAT = "compare-float", "Float in a comparison", COERCION,
        "An exact number that is compared with a float is cast to it, so the operands are compared as {0}.";
    COMPARE_TRUTH = "compare-truth", "Number as a truth value", COERCION,
        "A numeric literal that is tested against a BOOLEAN is FALSE if it is zero, and otherwise TRUE.";
    NOT_COMPARABLE = "not-comparable", "Not comparable", COMPARISONS,
        "Values are comparable within one family, part by part, or when one is a string. These are not, and no cast is inserted.";
    ROW_EQUALITY = "row-equality", "No equality of rows", COMPARISONS,
        "Feldera refuses `=` and `<>` on rows and structures, and whatever implies them. Use IS NOT DISTINCT FROM, or compare the fields.";

    MAP_ENTRIES = "map-entries", "Keys and values", TYPES,
        "The keys take their least restrictive type, {0}, and the values theirs, {1}.";
    SUBSCRIPT = "subscript", "Subscript", ARRAYS,
        "An entry of {0} is {1}.";
    INDEXING = "indexing", "What takes a subscript", ARRAYS,
        "An array takes an integer, a map a value of its key's family, and a VARIANT or row an integer or a string. Nothing else takes a subscript.";
}

rules! {
    nullability:
    NULLABLE_COLUMN = "nullable-column", "Nullable column", NULLS,
        "It is not declared NOT NULL, so it can be NULL.";
    NOT_NULL_COLUMN = "not-null-column", "NOT NULL column", NULLS,
        "It is declared NOT NULL.";
    NULLABLE_IN_VIEW = "nullable-in-view", "Nullable in its view", NULLS,
        "The view's query can give NULL in this column.";
    NULLABLE_FIELD = "nullable-field", "Nullable field", NULLS,
        "It can be NULL because the field's type allows that.";
    NULLABLE_INPUT = "nullable-input", "Nullable input", NULLS,
        "It can be NULL because {0} can.";
    NO_NULLABLE_INPUT = "no-nullable-input", "No nullable input", NULLS,
        "It cannot be NULL, because no input can.";
    DECIDING_NOT_NULL = "deciding-input-not-null", "Deciding inputs", NULLS,
        "It cannot be NULL: only some inputs pass a NULL on here, and those cannot be NULL.";
    ALL_NULLABLE = "all-inputs-nullable", "All inputs nullable", NULLS,
        "It can be NULL because every input can.";
    ONE_NOT_NULL = "one-input-not-null", "One input not null", NULLS,
        "It cannot be NULL: that needs every input to be nullable, and {0} is not.";
    NEVER_NULL = "never-null", "Never NULL", NULLS,
        "It is never NULL, whatever its inputs are.";
    ALWAYS_NULLABLE = "always-nullable", "Always nullable", NULLS,
        "It can be NULL even when no input is.";
    NO_ELSE = "nullable-no-else", "No ELSE", NULLS,
        "It can be NULL because there is no ELSE.";
    GUARDED_BRANCH = "not-null-guarded", "Guarded branch", NULLS,
        "{0} counts as not null in its branch, because the WHEN tests just that.";
    MISSING_ENTRY = "nullable-missing-entry", "Missing entry", NULLS,
        "It can be NULL because there may be no such entry.";
    NO_ROW = "nullable-no-row", "No row", NULLS,
        "It can be NULL because the subquery may return no row.";
    VARIANT_CAST = "nullable-variant-cast", "Cast from VARIANT", JSON,
        "It can be NULL because a VARIANT whose content does not convert gives NULL instead of an error.";
    EMPTY_GROUP = "nullable-empty-group", "Empty group", AGGREGATES,
        "It can be NULL because there may be no row to aggregate: the query has no GROUP BY, or an empty grouping set.";
    EMPTY_FILTER = "nullable-empty-filter", "FILTER", AGGREGATES,
        "It can be NULL because FILTER may leave no row to aggregate.";
    EMPTY_FRAME = "nullable-empty-frame", "Empty frame", AGGREGATES,
        "It can be NULL because a frame with an offset counts as one that may be empty.";
}
