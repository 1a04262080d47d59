//! Why a statement could not be read. Where PostgreSQL has a message for it, the first line is PostgreSQL's.

messages! {
    SYNTAX_ERROR_NEAR = "42601" "syntax error at or near \"{0}\"";
    SYNTAX_ERROR_AT_END = "42601" "syntax error at end of input";
    UNCLOSED = "42601" "unterminated {0} at or near \"{1}\"";
    EMPTY_IDENTIFIER = "42601" "zero-length delimited identifier at or near \"{0}\"";
    NUMBER_JUNK = "42601" "trailing junk after numeric literal at or near \"{0}\"";
    UNICODE_ESCAPE = "42601" "invalid Unicode escape";
    BACKSLASH_UNICODE_ESCAPE = "22025" "invalid Unicode escape";
    UNICODE_VALUE = "42601" "invalid Unicode escape value";
    SURROGATE_PAIR = "42601" "invalid Unicode surrogate pair";
    ENCODING = "22021" "invalid byte sequence for encoding \"UTF8\"";
    DOTTED_NAME = "42601" "improper qualified name (too many dotted names): {0}";
    FLOAT_PRECISION_LOW = "22023" "precision for type float must be at least 1 bit";
    FLOAT_PRECISION_HIGH = "22023" "precision for type float must be less than 54 bits";
    TYPE_MODIFIER = "42601" "type modifiers must be simple constants or identifiers";
    REPEATED_CLAUSE = "42601" "multiple {0} clauses not allowed";
    LIMIT_WITH_COMMA = "42601" "LIMIT #,# syntax is not supported";
    TIES_WITHOUT_ORDER = "42601" "WITH TIES cannot be specified without ORDER BY clause";
    WITHIN_GROUP_WITH = "42601" "cannot use {0} with WITHIN GROUP";
    FRAME_START = "42P20" "frame start cannot be UNBOUNDED FOLLOWING";
    FRAME_END = "42P20" "frame end cannot be UNBOUNDED PRECEDING";
    FRAME_PRECEDING = "42P20" "frame starting from {0} row cannot have preceding rows";
    FRAME_ENDS_AT_CURRENT_ROW = "42P20" "frame starting from following row cannot end with current row";
    OVERLAPS_ARGUMENTS = "42601" "wrong number of parameters on {0} side of OVERLAPS expression";
    TYPE_OPTION = "42601" "Expected {0}, found identifier \"{1}\"";
    LIMIT_PASSED = "54001" "the statement passes whycast's limit of {0} {1}";
}
