//! Why a statement could not be read. Where PostgreSQL has a message for it, the first line is PostgreSQL's.
//!
//! `{0}` is the text that the error points at.

messages! {
    SYNTAX_ERROR_NEAR = "42601" "syntax error at or near \"{0}\"";
    SYNTAX_ERROR_AT_END = "42601" "syntax error at end of input";
    UNCLOSED = "42601" "unterminated {1} at or near \"{0}\"";
    EMPTY_IDENTIFIER = "42601" "zero-length delimited identifier at or near \"{0}\"";
    NUMBER_JUNK = "42601" "trailing junk after numeric literal at or near \"{0}\"";
    EMPTY_HEXADECIMAL = "42601" "invalid hexadecimal integer at or near \"{0}\"";
    EMPTY_OCTAL = "42601" "invalid octal integer at or near \"{0}\"";
    EMPTY_BINARY = "42601" "invalid binary integer at or near \"{0}\"";
    PARAMETER_JUNK = "42601" "trailing junk after parameter at or near \"{0}\"";
    PARAMETER_NUMBER = "42601" "parameter number too large at or near \"{0}\"";
    UNICODE_ESCAPE = "42601" "invalid Unicode escape";
    BACKSLASH_UNICODE_ESCAPE = "22025" "invalid Unicode escape";
    UNICODE_VALUE = "42601" "invalid Unicode escape value";
    SURROGATE_PAIR = "42601" "invalid Unicode surrogate pair";
    ESCAPE_CHARACTER = "42601" "invalid Unicode escape character at or near \"{0}\"";
    ESCAPE_CLAUSE = "42601" "UESCAPE must be followed by a simple string literal at or near \"{0}\"";
    ESCAPE_CLAUSE_AT_END = "42601" "UESCAPE must be followed by a simple string literal at end of input";
    ENCODING = "22021" "invalid byte sequence for encoding \"UTF8\"";
    DOTTED_NAME = "42601" "improper qualified name (too many dotted names): {0}";
    STAR_NEAR = "42601" "improper use of \"*\" at or near \"{0}\"";
    STAR_AT_END = "42601" "improper use of \"*\" at end of input";
    FLOAT_PRECISION_LOW = "22023" "precision for type float must be at least 1 bit";
    FLOAT_PRECISION_HIGH = "22023" "precision for type float must be less than 54 bits";
    COMPUTED_MODIFIER = "42601" "type modifiers must be simple constants or identifiers";
    MISPLACED_INTO = "42601" "SELECT ... INTO is not allowed here";
    INTO_ON_LATER_ARM = "42601" "INTO is only allowed on first SELECT of UNION/INTERSECT/EXCEPT";
    INTO_IN_VIEW = "0A000" "views must not contain SELECT INTO";
    MODIFIER_WITH = "42601" "type modifier cannot have {1}";
    MISSING_ALIAS = "42601" "{1} in FROM must have an alias";
    REPEATED_CLAUSE = "42601" "multiple {1} clauses not allowed";
    LIMIT_WITH_COMMA = "42601" "LIMIT #,# syntax is not supported";
    TIES_WITHOUT_ORDER = "42601" "WITH TIES cannot be specified without ORDER BY clause";
    TIES_WITH_SKIP = "42601" "SKIP LOCKED and WITH TIES options cannot be used together";
    WITHIN_GROUP_WITH = "42601" "cannot use {1} with WITHIN GROUP";
    FRAME_START = "42P20" "frame start cannot be UNBOUNDED FOLLOWING";
    FRAME_END = "42P20" "frame end cannot be UNBOUNDED PRECEDING";
    FRAME_PRECEDING = "42P20" "frame starting from {1} row cannot have preceding rows";
    FRAME_ENDS_AT_CURRENT_ROW = "42P20" "frame starting from following row cannot end with current row";
    OVERLAPS_ARGUMENTS = "42601" "wrong number of parameters on {1} side of OVERLAPS expression";
    NOT_IMPLEMENTED = "0A000" "{1} not yet implemented";
    TWO_DEFINITION_LISTS = "42601" "multiple column definition lists are not allowed for the same function";
    DEFINITION_LIST_FOR_SEVERAL = "42601" "ROWS FROM() with multiple functions cannot have a column definition list";
    REPEATED_RETURNING_ALIAS = "42601" "{1} cannot be specified multiple times";
    UNKNOWN_PARAMETER = "22023" "unrecognized parameter \"{0}\"";
    UNLOGGED_SEQUENCE = "0A000" "unlogged sequences are not supported";
    JSON_ENCODING = "22023" "unrecognized JSON encoding: {0}";
    RESERVED_OPTION = "42601" "option name \"{0}\" cannot be used in XMLTABLE";
    COLUMN_OPTION = "42601" "unrecognized column option \"{0}\"";
    SETOF_COLUMN = "42P16" "column \"{0}\" cannot be declared SETOF";
    SETOF_PARAMETER = "42P13" "functions cannot accept set arguments";
    REPEATED_OPTION = "42601" "conflicting or redundant options";
    PROCEDURE_OPTION = "42P13" "invalid attribute in procedure definition";
    TWO_BODIES = "42P13" "duplicate function body specified";
    GENERATED_BY_DEFAULT = "42601" "for a generated column, GENERATED ALWAYS must be specified";
    PARTITION_STRATEGY = "22023" "unrecognized partitioning strategy \"{0}\"";
    HASH_BOUND = "42601" "unrecognized hash partition bound specification \"{0}\"";
    POLICY_MODE = "42601" "unrecognized row security option \"{0}\"";
    REPEATED_EVENT = "42601" "duplicate trigger events specified at or near \"{0}\"";
    MISSING_OPERAND = "42601" "missing argument";
    DROP_LABEL = "0A000" "dropping an enum value is not implemented";
    TYPE_OPTION = "42601" "Expected {1}, found identifier \"{0}\"";
    LIMIT_PASSED = "54001" "the statement passes whycast's limit of {0} {1}";
}
