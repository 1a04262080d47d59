//! The errors of COPY, rules, statistics and publications, and of the rarer parts of other definitions.

messages! {
    COPY_TO_WHERE = "42601" "WHERE clause not allowed with COPY TO";
    COPY_INTO = "0A000" "COPY (SELECT INTO) is not supported";
    COPY_RETURNING = "0A000" "COPY query must have a RETURNING clause";
    COPY_KIND = "42809" "cannot copy {0} {1} \"{2}\"";
    COPY_GENERATED = "42P10" "column \"{0}\" is a generated column";

    LOCK_ALONE = "" "LOCK needs a transaction, and whycast cannot tell whether a tool runs this script in one";
    SETTING_UNCHECKED = "" "this setting has no bearing on types, so its name and its value were not checked";
    ONLY_NAMES = "" "whycast only looks up its relations, so the system may still refuse it";

    SEQUENCE_TYPE = "22023" "sequence type must be smallint, integer, or bigint";
    SEQUENCE_BOUND = "22023" "{0} ({1}) is out of range for sequence data type {2}";
    SEQUENCE_OWNER = "42601" "invalid OWNED BY option";
    SEQUENCE_OWNER_KIND = "42809" "sequence cannot be owned by relation \"{0}\"";
    SEQUENCE_OWNER_SCHEMA = "55000" "sequence must be in same schema as table it is linked to";

    MOVING_NEEDS = "42P13" "aggregate {0} must be specified when mstype is specified";
    MOVING_WITHOUT_STATE = "42P13" "aggregate {0} must not be specified without mstype";
    MOVING_RESULT = "42P13" "moving-aggregate implementation returns type {0}, but plain implementation returns type {1}";
    SUPPORT_RESULT = "42804" "return type of {0} function {1} is not {2}";
    SUPPORT_SET = "42804" "function {0} returns a set";
    NEEDS_INITIAL_STATE = "42P13" "must not omit initial value when transition function is strict and transition type is not compatible with input type";
    STRICTNESS_DIFFERS = "42P13" "strictness of aggregate's forward and inverse transition functions must match";
    SERIAL_PAIR = "42P13" "must specify both or neither of serialization and deserialization functions";
    SERIAL_STATE = "42P13" "serialization functions may be specified only when the aggregate transition data type is internal";

    NO_RULE = "42704" "{0} \"{1}\" for relation \"{2}\" does not exist";
    RULE_ON_MATERIALIZED = "0A000" "rules on materialized views are not supported";
    RULE_NOTIFIES = "42P17" "rules with WHERE conditions can only have SELECT, INSERT, UPDATE, or DELETE actions";
    RULE_LACKS_ROW = "42P17" "ON {0} rule cannot use {1}";
    RULE_RETURNS = "0A000" "RETURNING lists are not supported in {0} rules";
    RETURNING_WIDTH = "42P17" "RETURNING list has too {0} entries";
    RETURNING_DIFFERS = "42P17" "RETURNING list's entry {0} has different {1} from column \"{2}\"";

    STATISTICS_OF_SEVERAL = "0A000" "only a single relation is allowed in CREATE STATISTICS";
    STATISTICS_SOURCE = "0A000" "CREATE STATISTICS only supports relation names in the FROM clause";
    STATISTICS_KIND = "42809" "cannot define statistics for relation \"{0}\"";
    STATISTICS_OF_ONE = "42P17" "cannot create extended statistics on a single non-virtual column";
    STATISTICS_COLUMN = "0A000" "cannot create multivariate statistics on column \"{0}\"";
    STATISTICS_EXPRESSION = "0A000" "cannot create multivariate statistics on this expression";
    ROW_FILTER = "0A000" "invalid publication WHERE expression";

    ELEMENTS_IF_NOT_EXISTS = "0A000" "CREATE SCHEMA IF NOT EXISTS cannot include schema elements";
    ELEMENT_ELSEWHERE = "42P15" "CREATE specifies a schema ({0}) different from the one being created ({1})";
    ELEMENT_TEMPORARY = "42P16" "cannot create temporary relation in non-temporary schema";

    TYPED_INHERITS = "42809" "typed tables cannot inherit";
    TYPED_INHERITANCE = "42809" "cannot change inheritance of typed table";
    ROW_TYPE_OF_TABLE = "42809" "type {0} is the row type of another table";
    NOT_TYPED = "42809" "\"{0}\" is not a typed table";
    TYPED_MISSING = "42804" "table is missing column \"{0}\"";
    TYPED_EXTRA = "42804" "table has extra column \"{0}\"";
    TYPED_NAME = "42804" "table has column \"{0}\" where type requires \"{1}\"";
    TYPED_TYPE = "42804" "table \"{0}\" has different type for column \"{1}\"";
    TYPE_OF_TABLE = "2BP01" "cannot alter type \"{0}\" because it is the type of a typed table";
    ADD_TO_CHILDREN = "42P16" "column must be added to child tables too";
    RENAME_IN_CHILDREN = "42P16" "inherited column \"{0}\" must be renamed in child tables too";
    RETYPE_IN_CHILDREN = "42P16" "type of inherited column \"{0}\" must be changed in child tables too";
    OTHER_PARENT = "42P16" "cannot alter inherited column \"{0}\" of relation \"{1}\"";
}

rules! {
    RETURNED_AS_IS = "rule-returning", "Rule", "https://www.postgresql.org/docs/19/sql-createrule.html",
        "{0} is {1} and the column is {2}. A rule's RETURNING is not converted, so cast it.";
    ONLY_BUILT_IN = "row-filter", "Row filter", "https://www.postgresql.org/docs/19/logical-replication-row-filter.html",
        "A row filter may use only built-in types, operators and functions, and no subquery.";
}
