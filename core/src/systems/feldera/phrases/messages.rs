//! The first lines of Feldera's errors, most of which are Calcite's. They have no SQLSTATE.

use crate::phrases::{Message, errors, syntax};

messages! {
    TYPE_TOO_LARGE = "" "the type passes whycast's limit of {0} parts or {1} levels";
    ENCOUNTERED = "" "Encountered \"{0}\"";
    NOT_SUPPORTED = "" "{0} is not supported";
    NOT_IMPLEMENTED = "" "Function '{0}' not yet implemented";

    FLOAT = "" "Do not use the FLOAT type, please use REAL or DOUBLE";
    TYPE_NOT_SUPPORTED = "" "Type {0} is not supported";
    BAD_MODIFIER = "" "Invalid length or precision for type {0}";
    ZERO_PRECISION = "" "DECIMAL precision 0 must be between 1 and 38";
    PRECISION_TOO_LARGE = "" "Maximum precision supported for DECIMAL is 38";
    SCALE_TOO_LARGE = "" "DECIMAL type must have scale <= precision";
    INTERVAL_QUALIFIER = "" "INTERVAL needs a unit, such as DAY or YEAR TO MONTH";
    MAP_KEY = "" "MAP key type cannot be {0}";

    NUMBER_RANGE = "" "Numeric literal '{0}' out of range";
    HEX_DIGITS = "" "Binary literal string must contain only characters '0' - '9', 'A' - 'F'";
    HEX_COUNT = "" "Binary literal string must contain an even number of hexits";
    BAD_LITERAL = "" "Illegal {0} literal '{1}'";
    BAD_INTERVAL = "" "Illegal interval literal format '{0}' for {1}";
    INTERVAL_PRECISION = "" "Interval field value {0} exceeds precision of {1}({2}) field";

    NO_CAST = "" "Cast function cannot convert value of type {0} to type {1}";
    CAST_REFUSED = "" "{0} cannot be used to convert {1} to {2}";

    CANNOT_APPLY = "" "Cannot apply '{0}' to arguments of type '{1}'. Supported form(s): '{2}'";
    ARGUMENT_COUNT = "" "Invalid number of arguments to function '{0}'. Was expecting {1} arguments";
    NO_CONSTRUCTOR = "" "Cannot apply '{0}': the type is not a structure";
    NO_RESULT_TYPE = "" "Cannot infer return type for {0}; operand types: [{1}]";
    NOT_COMPARABLE = "" "{0} is not comparable to {1}";
    ILLEGAL_NULL = "" "Illegal use of 'NULL'";
    NEEDS_LITERAL = "" "Argument to function '{0}' must be a literal";
    BAD_UNIT = "" "'{0}' is not a valid time frame";
    AGGREGATE_OF_NULL = "" "Argument of aggregate has NULL type";
    MODE_DISTINCT = "" "MODE does not support DISTINCT";
    NO_PARAMETER = "" "Param '{0}' not found";
    LAMBDA_PARAMETERS = "" "Cannot apply '{0}': its function argument must have {1} parameters";

    CASE_TYPES = "" "Illegal mixing of types in CASE or COALESCE statement";
    SAME_TYPE = "" "Parameters must be of the same type";
    SET_TYPES = "" "Type mismatch in column {0} of {1}";
    INCOMPATIBLE_VALUES = "" "Values passed to {0} operator must have compatible types";
    USING_TYPES = "" "A column matched using NATURAL keyword or USING clause has incompatible types";
    MIXED_TIMESTAMPS = "" "Comparison between TIMESTAMP and TIMESTAMP WITH TIME ZONE is not supported";
    ROW_EQUALITY = "" "ROW values cannot be compared using '{0}'";
    EXPECTED_BOOLEAN = "" "Expected a boolean type";
    NOT_A_CONDITION = "" "{0} clause must be a condition";

    EMPTY_CONSTRUCTOR = "" "Require at least 1 argument";
    MAP_ENTRIES = "" "Map requires an even number of arguments, and at least 2";
    MAP_QUERY = "" "MAP requires exactly two columns";
    NO_INDEXING = "" "Cannot apply indexing to arguments of type <{0}>[<{1}>]. Supported form(s): <ARRAY>[<INTEGER>]";
    UNKNOWN_FIELD = "" "Unknown field '{0}'";
    NO_FIELD_NAMED = "" "ROW type does not have a field named '{0}'";
    NO_FIELD_AT = "" "ROW type does not have a field with index {0}; legal range is 1 to {1}";
    ROW_INDEX = "" "Index in ROW type does not have a constant integer or string value";

    ALREADY_DEFINED = "" "'{0}' already defined";
    DUPLICATE_NAME = "" "Column with name '{0}' already defined";
    NOT_STORABLE = "" "Column '{0}' has type {1}, which is not supported in a table or output view";
    NULLABLE_KEY = "" "PRIMARY KEY column '{0}' has type {1}, which is nullable";
    NO_KEY_COLUMN = "" "Key field '{0}' does not correspond to a column";
    VIEW_COLUMNS = "" "View '{0}' specifies {1} columns but query computes {2} columns";
    ROW_ALIAS = "" "User-defined types cannot be defined to be ROW types";
    WRONG_RESULT = "" "Function '{0}' should return '{1}' but returns '{2}'";

    OVERFLOW = "" "'{0}' causes overflow for type {1}";
    DIVISION_BY_ZERO = "" "Attempt to divide by zero";
    NOT_CONVERTED = "" "Error converting {0} to {1}";
    NOT_PARSED = "" "Cannot convert string '{0}' to {1}";
    NOT_REPRESENTED = "" "Cannot represent {0} as {1}";
    SEVERAL_ELEMENTS = "" "'ELEMENT()' called on array that does not have exactly 1 element";
    SEVERAL_ROWS = "" "More than one value in subquery";
    COLUMN_NULL = "" "Column '{1}' does not allow NULLs";
}

const fn own(template: &'static str) -> Message {
    Message { code: "", template }
}

/// The shared checks that Feldera makes too.
pub static SHARED: [(&Message, Message); 38] = [
    (&syntax::SYNTAX_ERROR_NEAR, own("Encountered \"{0}\"")),
    (&syntax::SYNTAX_ERROR_AT_END, own("Encountered \"<EOF>\"")),
    (&errors::NO_TYPE, own("Unknown identifier '{0}'")),
    (&errors::NO_FUNCTION, own("No match found for function signature {1}({0})")),
    (&errors::NO_RELATION, own("Object '{0}' not found")),
    (&errors::NOT_A_TABLE, own("Object '{0}' not found")),
    (&errors::NO_COLUMN, own("Column '{0}' not found in any table")),
    (&errors::NO_QUALIFIED_COLUMN, own("Column '{1}' not found in table '{0}'")),
    (&errors::NO_COLUMN_OF, own("Unknown target column '{0}'")),
    (&errors::AMBIGUOUS_COLUMN, own("Column '{0}' is ambiguous")),
    (&errors::AMBIGUOUS_OUTPUT, own("Column '{1}' is ambiguous")),
    (&errors::MISSING_FROM, own("Table '{0}' not found")),
    (&errors::INVALID_FROM, own("Table '{0}' not found")),
    (&errors::USING_MISSING, own("Column '{0}' not found in any table")),
    (&errors::DUPLICATE_TABLE, own("Duplicate relation name '{0}' in FROM clause")),
    (&errors::STAR_WITHOUT_TABLES, own("SELECT * requires a FROM clause")),
    (&errors::TOO_MANY_ALIASES, own("List of column aliases must have same degree as table")),
    (&errors::UNGROUPED, own("Expression '{1}' is not being grouped")),
    (&errors::UNGROUPED_OUTER, own("Expression '{1}' is not being grouped")),
    (&errors::GROUPING_ARGUMENT, own("Argument to GROUPING operator must be a grouped expression")),
    (&errors::NESTED_AGGREGATE, own("Aggregate expressions cannot be nested")),
    (&errors::MISPLACED_AGGREGATE, own("Aggregate expression is illegal in {1} clause")),
    (&errors::MISPLACED_WINDOW, own("Windowed aggregate expression is illegal in {0} clause")),
    (&errors::NEEDS_OVER, own("OVER clause is necessary for window functions")),
    (&errors::NOT_A_WINDOW, own("OVER must be applied to aggregate function")),
    (&errors::NOT_AN_AGGREGATE, own("{0} not allowed with {1} function")),
    (&errors::NO_WINDOW, own("Window '{0}' not found")),
    (&errors::POSITION_OUT_OF_RANGE, own("Ordinal out of range")),
    (&errors::DISTINCT_ORDER, own("Expression is not in the select clause")),
    (&errors::ROW_LENGTHS, own("Unequal number of entries in ROW expressions")),
    (&errors::SUBQUERY_WIDTH, own("Cannot apply '$SCALAR_QUERY' to a query with more than one column")),
    (&errors::SUBQUERY_TOO_WIDE, own("Values passed to IN operator must have compatible types")),
    (&errors::SUBQUERY_TOO_NARROW, own("Values passed to IN operator must have compatible types")),
    (&errors::SET_OPERATION_WIDTH, own("Column count mismatch in {0}")),
    (&errors::VALUES_WIDTH, own("Values passed to VALUES operator must have compatible types")),
    (&errors::MORE_EXPRESSIONS, own("Number of INSERT target columns does not equal number of source items")),
    (&errors::MORE_TARGETS, own("Number of INSERT target columns does not equal number of source items")),
    (&errors::MISPLACED_SET, own("UNNEST outside FROM is not supported")),
];
