//! What the extensions say when a value is at fault.

messages! {
    NO_DIMENSIONS = "22000" "{0} must have at least 1 dimension";
    TOO_MANY_DIMENSIONS = "54000" "{0} cannot have more than {1} dimensions";
    EXPECTED_DIMENSIONS = "22000" "expected {0} dimensions, not {1}";
    DIFFERENT_DIMENSIONS = "22000" "different {0} dimensions {1} and {2}";
    NOT_FINITE = "22000" "{0} not allowed in {1}";
    SPARSE_INDEX = "22000" "sparsevec index out of bounds";
    SPARSE_DUPLICATE = "22000" "sparsevec indices must not contain duplicates";
    NOT_ONE_DIMENSION = "22000" "array must be 1-D";
    NULL_COMPONENT = "22004" "array must not contain nulls";

    HSTORE_END = "42601" "syntax error in hstore: unexpected end of string";
    HSTORE_NEAR = "42601" "syntax error in hstore, near \"{0}\" at position {1}";
    HSTORE_END_BEFORE_16 = "XX000" "Unexpected end of string";
    HSTORE_NEAR_BEFORE_16 = "XX000" "Syntax error near \"{0}\" at position {1}";

    LABELS_SYNTAX = "42601" "{0} syntax error";
    LABELS_SYNTAX_AT = "42601" "{0} syntax error at character {1}";
    LONG_LABEL = "42622" "label string is too long";
    LARGE_COUNT = "54000" "lquery syntax error";
}
