//! What the server says when a JSON function or a path fails.

messages! {
    LENGTH_OF = "22023" "cannot get array length of {0}";
    CANNOT_CALL = "22023" "cannot call {0} on {1}";
    CANNOT_EXTRACT = "22023" "cannot extract elements from {0}";
    CANNOT_DECONSTRUCT = "22023" "cannot deconstruct {0}";

    ODD_ARGUMENTS = "22023" "argument list must have even number of elements";
    ODD_ARRAY = "2202E" "array must have even number of elements";
    TWO_COLUMNS = "2202E" "array must have two columns";
    SUBSCRIPTS = "2202E" "wrong number of array subscripts";
    MISMATCHED_ARRAYS = "2202E" "mismatched array dimensions";
    NULL_KEY = "22004" "null value not allowed for object key";
    NULL_KEY_ARGUMENT = "22023" "argument {0}: key must not be null";
    NULL_FIELD_NAME = "22023" "field name must not be null";
    COMPOUND_KEY = "22023" "key value must be scalar, not array, composite, or json";
    DUPLICATE_KEY = "22030" "duplicate JSON object key value{0}";

    DELETE_FROM_SCALAR = "22023" "cannot delete from scalar";
    DELETE_BY_INDEX = "22023" "cannot delete from object using integer index";
    PATH_IN_SCALAR = "22023" "cannot {0} path in scalar";
    NULL_STEP = "22004" "path element at position {0} is null";
    STEP_NOT_INTEGER = "22P02" "path element at position {0} is not an integer: \"{1}\"";
    KEY_EXISTS = "22023" "cannot replace existing key";
    NULL_VALUE = "22004" "JSON value must not be null";
    NULL_TREATMENT = "22023"
        "null_value_treatment must be \"delete_key\", \"return_target\", \"use_json_null\", or \"raise_exception\"";

    NO_ROW_TYPE = "0A000" "could not determine row type for result of {0}";
    EXPECTED_ARRAY = "22P02" "expected JSON array";
    RAGGED_ARRAY = "22P02" "malformed JSON array";
    NOT_OBJECTS = "22023" "argument of {0} must be an array of objects";

    NO_ITEM = "22035" "no SQL/JSON item found for specified path";
    NOT_A_SCALAR = "2203F" "JSON path expression in JSON_VALUE must return single scalar item";
    SEVERAL_SCALARS = "22034" "JSON path expression in JSON_VALUE must return single scalar item";
    SEVERAL_ITEMS = "22034" "JSON path expression in JSON_QUERY must return single item when no wrapper is requested";

    VARIABLES = "22023" "\"vars\" argument is not an object";
    NO_VARIABLE = "42704" "could not find jsonpath variable \"{0}\"";
    NO_KEY = "2203A" "JSON object does not contain key \"{0}\"";
    MEMBER_ACCESSOR = "2203A" "jsonpath member accessor can only be applied to an object";
    MEMBERS_ACCESSOR = "2203C" "jsonpath wildcard member accessor can only be applied to an object";
    NEEDS_ARRAY = "22039" "jsonpath {0} can only be applied to an array";
    BAD_SUBSCRIPT = "22033" "jsonpath array subscript is {0}";
    METHOD_OPERAND = "22036" "jsonpath item method .{0}() can only be applied to a {1} value";
    BINARY_OPERAND = "22038" "{0} operand of jsonpath operator {1} is not a single numeric value";
    UNARY_OPERAND = "2203B" "operand of unary jsonpath operator {0} is not a numeric value";
    NOT_BOOLEAN = "22038" "single boolean result is expected";
}
