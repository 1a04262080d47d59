//! The errors and rules of PL/pgSQL.

const DECLARATIONS: &str = "https://www.postgresql.org/docs/19/plpgsql-declarations.html";
const STATEMENTS: &str = "https://www.postgresql.org/docs/19/plpgsql-statements.html";
const CONTROL: &str = "https://www.postgresql.org/docs/19/plpgsql-control-structures.html";
const IMPLEMENTATION: &str = "https://www.postgresql.org/docs/19/plpgsql-implementation.html";

// When a body is compiled.
messages! {
    DECLARED_TWICE = "42601" "duplicate declaration at or near \"{0}\"";
    NO_DEFAULT = "22004" "variable \"{0}\" must have a default value, since it's declared NOT NULL";
    NO_VARIABLE = "42704" "variable \"{0}\" does not exist";
    PSEUDO_VARIABLE = "0A000" "variable \"{0}\" has pseudo-type {1}";
    TRIGGER_ARGUMENTS = "42P13" "{0} functions cannot have declared arguments";
    NOT_A_VARIABLE = "42601" "\"{0}\" is not a known variable";
    CONSTANT = "22005" "variable \"{0}\" is declared CONSTANT";
    ROW_IN_LIST = "42601" "record variable cannot be part of multiple-item INTO list";
    NOT_SCALAR = "42601" "\"{0}\" is not a scalar variable";
    ROW_LOOP_TARGET = "42601" "loop variable of loop over rows must be a record variable or list of scalar variables";
    ARRAY_LOOP_TARGET = "42601" "loop variable of FOREACH must be a known variable or list of variables";
    NO_LABEL = "42601" "there is no label \"{0}\" attached to any block or loop enclosing this statement";
    CONTINUE_BLOCK = "42601" "block label \"{0}\" cannot be used in CONTINUE";
    STRAY_EXIT = "42601" "EXIT cannot be used outside a loop, unless it has a label";
    STRAY_CONTINUE = "42601" "CONTINUE cannot be used outside a loop";
    MISSING_EXPRESSION = "42601" "missing expression at or near \";\"";
    RETURN_PARAMETER = "42804" "{0} cannot have a parameter in function {1}";
    RETURN_IN_PROCEDURE = "42601" "RETURN cannot have a parameter in a procedure";
    NOT_A_SET = "42804" "cannot use RETURN {0} in a non-SETOF function";
    NO_CONDITION = "42704" "unrecognized exception condition \"{0}\"";
    BAD_STATE = "42601" "invalid SQLSTATE code at or near \"'{0}'\"";
    RAISE_COUNT = "42601" "too {0} parameters specified for RAISE";
    NO_OPTION = "42601" "unrecognized RAISE statement option at or near \"{0}\"";
    NO_ITEM = "42601" "unrecognized GET DIAGNOSTICS item at or near \"{0}\"";
    MISPLACED_ITEM = "42601" "diagnostics item {0} is not allowed in GET {1} DIAGNOSTICS";
    NOT_A_CURSOR = "42804" "variable \"{0}\" must be of type cursor or refcursor";
    CURSOR_IN_ROW = "42804" "cursor variable must be a simple variable";
    UNBOUND_CURSOR = "42601" "cursor FOR loop must use a bound cursor variable";
    CURSOR_ARGUMENTS = "42601" "cursor \"{0}\" has {1}";
    CURSOR_ARGUMENT_COUNT = "42601" "{0} arguments for cursor \"{1}\"";
    REPEATED_CURSOR_ARGUMENT = "42601" "value for parameter \"{1}\" of cursor \"{0}\" specified more than once";
    NO_CURSOR_ARGUMENT = "42601" "cursor \"{0}\" has no argument named \"{1}\"";
}

// When it runs.
messages! {
    NO_FIELD = "42703" "record \"{0}\" has no field \"{1}\"";
    OUTPUT_ARGUMENT = "42601" "procedure parameter {0} is an output parameter but corresponding argument is not writable";
    QUERY_WIDTH = "42601" "query returned {0} columns";
    SOURCE_WIDTH = "42601" "assignment source returned {0} columns";
    NO_DESTINATION = "42601" "query has no destination for result data";
    NO_DATA = "42601" "INTO used with a command that cannot return data";
    NOT_A_ROW = "42804" "cannot assign non-composite value to a record variable";
    UNREADABLE = "22P02" "invalid input syntax for type {0}: \"…\"";
    UNREADABLE_ARRAY = "22P02" "malformed array literal: \"…\"";
    NOT_AN_ARRAY = "42804" "FOREACH expression must yield an array, not type {0}";
    SLICE_TARGET = "42804" "FOREACH ... SLICE loop variable must be of an array type";
    ELEMENT_TARGET = "42804" "FOREACH loop variable must not be of an array type";
    QUERY_STRUCTURE = "42804" "structure of query does not match function result type";
    ROW_STRUCTURE = "42804" "returned record type does not match expected record type";
    NEXT_STRUCTURE = "42804" "wrong record type supplied in RETURN NEXT";
    NEXT_SCALAR = "42804" "wrong result type supplied in RETURN NEXT";
    RETURN_SCALAR = "42804" "cannot return non-composite value from function returning composite type";
    NO_RETURN = "2F005" "control reached end of {0} without RETURN";
    READ_ONLY = "0A000" "{0} is not allowed in a non-volatile function";
    TRIGGER_CALLED = "0A000" "trigger functions can only be called as triggers";
    RAISED = "P0001" "{0}";
}

// Why a piece is not checked.
messages! {
    UNREAD = "" "whycast could not read this, so the system may still refuse it";
    UNDEFINED = "" "the script has not defined {0} so far, and it may exist when this runs";
    SHAPE_UNKNOWN = "" "the fields of the record \"{0}\" are known only when this runs";
    TYPE_UNKNOWN = "" "the type of \"{0}\" is known only when this runs";
    ROWS_UNKNOWN = "" "the columns of the cursor \"{0}\" are known only when this runs";
    RESULT_UNKNOWN = "" "the function's result type is known only when it is called";
    TEMPORARY = "" "the table \"{0}\" is temporary, so it may differ when this runs";
    AFTER_CHANGE = "" "an earlier statement of the body may change {0}";
    DEFINITION = "" "a definition in a function's body takes effect only when that is called";
    DYNAMIC = "" "the text of dynamic SQL is read only when it runs";
    CONFLICT_SETTING = "" "the setting plpgsql.variable_conflict decides what \"{0}\" means";
}

rules! {
    DECLARED = "declared-variable", "Variable", DECLARATIONS,
        "`{0}` is a variable, declared {1}.";
    COPIED_TYPE = "copied-type", "%TYPE", DECLARATIONS,
        "`{0}` is a variable. %TYPE gives it the type of another variable or of a column: {1}.";
    ROW_TYPE = "row-variable", "%ROWTYPE", DECLARATIONS,
        "`{0}` is a variable. %ROWTYPE makes it {1}, with a field for each column.";
    PARAMETER = "routine-parameter", "Parameter", DECLARATIONS,
        "`{0}` is a parameter, declared {1}. A parameter keeps no length or precision.";
    PROVIDED = "special-variable", "Special variable", STATEMENTS,
        "`{0}` is a variable that PL/pgSQL provides, of type {1}.";
    COUNTER = "loop-counter", "Loop variable", CONTROL,
        "`{0}` counts the rounds of a FOR loop, so it is {1} whatever the types of the bounds.";
    SHAPE = "record-shape", "Record", DECLARATIONS,
        "A record has the fields of the row that was last assigned to it. Here that is {0}.";
    THROUGH_TEXT = "converted-through-text", "Conversion through text", STATEMENTS,
        "No assignment cast leads from {0} to {1}. PL/pgSQL then prints the value and reads that text as {1}, which can fail on a value.";
    NEVER_READ = "converted-through-text", "Conversion through text", STATEMENTS,
        "No assignment cast leads from {0} to {1}, so PL/pgSQL converts through text, and no {0} prints as a valid {1}.";
    FIELD_BY_FIELD = "assigned-row", "Assigned row", STATEMENTS,
        "It is assigned to {0} field by field, in order, and each field is converted as a variable's value is.";
    VARIABLE_OR_COLUMN = "variable-or-column", "Variable or column", IMPLEMENTATION,
        "{0} names both a PL/pgSQL variable and a column. Qualify the column with its table, or rename the variable; `#variable_conflict` sets a rule for the whole body.";
    NEEDS_DESTINATION = "result-destination", "Result of a query", STATEMENTS,
        "Rows must go somewhere: store them with INTO, discard them with PERFORM, or return them with RETURN QUERY.";
    WRITABLE = "output-argument", "Output argument", CONTROL,
        "The procedure assigns to this argument, so it must be a variable that needs no cast to the parameter's type.";
    NEEDS_ROW = "returned-row", "Returned row", CONTROL,
        "{0} is {1}, but the function returns a row.";
    EXACT_COLUMN = "returned-row", "Returned row", CONTROL,
        "Column {0}, {1}, is {2}, but the function declares {3}. The columns of a returned row are never converted: cast it to {3}, or change the declaration.";
    COLUMN_COUNT = "returned-row", "Returned row", CONTROL,
        "The number of columns is {0}, but the function declares {1}.";
    IN_BODY = "fails-in-body", "Function body", IMPLEMENTATION,
        "The error arises in the body of the routine that this calls, at a statement that every call reaches.";
}
