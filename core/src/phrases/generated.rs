//! What is said of generated columns, and of the other clauses that fill a column. The errors are in PostgreSQL's words.

const GENERATED: &str = "https://www.postgresql.org/docs/19/ddl-generated-columns.html";

messages! {
    MUTABLE = "42P17" "generation expression is not immutable";
    READS_GENERATED = "42P17" "cannot use generated column \"{0}\" in column generation expression";
    READS_ROW = "42P17" "cannot use whole-row variable in column generation expression";
    READS_SYSTEM_COLUMN = "42P10" "cannot use system column \"{0}\" in column generation expression";
    USES_OWN = "0A000" "generation expression uses user-defined {0}";
    VIRTUAL_TYPE = "0A000" "virtual generated column \"{0}\" cannot have a {1} type";
    ON_VIRTUAL = "0A000" "{0} on virtual generated columns are not supported";
    KEY_ACTION = "42601" "invalid {0} action for foreign key constraint containing generated column";
    NOT_ON = "0A000" "{0} columns are not supported on {1}";

    REPEATED = "42601" "multiple {0} for column \"{1}\" of table \"{2}\"";
    BOTH = "42601" "both {0} and {1} specified for column \"{2}\" of table \"{3}\"";
    NOT_FOR_IDENTITY = "55000" "column \"{0}\" of relation \"{1}\" {2}";
    NOT_FOR_VIRTUAL = "0A000" "ALTER TABLE / {0} EXPRESSION is not supported for virtual generated columns{1}";

    PARENTS_CONFLICT = "42804" "inherited column \"{0}\" has a generation conflict";
    DROP_IN_CHILDREN = "0A000" "ALTER TABLE / DROP EXPRESSION must be applied to child tables too";
    DROP_INHERITED = "42P16" "cannot drop generation expression from inherited column";
    CHILD_FILLS = "42611" "column \"{0}\" inherits from generated column but specifies {1}";
    CHILD_GENERATES = "42611" "child column \"{0}\" specifies generation expression";
    CHILD_KIND = "42611" "column \"{0}\" inherits from generated column of different kind";
    ATTACHED_KIND = "42804" "column \"{0}\" inherits from generated column of different kind";
    ATTACHED_MUST = "42804" "column \"{0}\" in child table must {1} a generated column";
}

rules! {
    ONLY_BUILT_IN = "virtual-column", "Virtual column", GENERATED,
        "A virtual column is computed whenever it is read, and may use only built-in types and functions. It is the default: write STORED after the expression to lift that.";
    NOTHING_STORED = "virtual-column", "Virtual column", GENERATED,
        "`{0}` is virtual, so no value of it is stored. That is the default: write STORED after its expression.";
}
