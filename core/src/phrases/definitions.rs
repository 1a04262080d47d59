//! Why a definition is refused, in PostgreSQL's words.

messages! {
    PERHAPS_CHANGED = "" "this would be refused, but a statement that is not modelled may have changed the table";
    TOO_MANY_SCHEMAS = "" "whycast's limit is {0} schemas";
    TYPE_TOO_DEEP = "" "the type passes whycast's limit of {0} types inside one another";

    BAD_TIME_ZONE = "22023" "invalid value for parameter \"TimeZone\": \"{0}\"";
    LEAP_SECONDS = "22023" "time zone \"{0}\" appears to use leap seconds";
    ONE_ARGUMENT = "22023" "SET {0} takes only one argument";
    ZONE_FIELDS = "42601" "time zone interval must be HOUR or HOUR TO MINUTE";

    NO_CREATION_SCHEMA = "3F000" "no schema has been selected to create in";
    RESERVED_SCHEMA = "42939" "unacceptable schema name \"{0}\"";
    SCHEMA_EXISTS = "42P06" "schema \"{0}\" already exists";
    RELATION_EXISTS = "42P07" "relation \"{0}\" already exists";
    TYPE_EXISTS = "42710" "type \"{0}\" already exists";
    WRONG_KIND = "42809" "\"{0}\" is not {1}";

    PSEUDO_COLUMN = "42P16" "column \"{0}\" has pseudo-type {1}";
    CONTAINS_ITSELF = "42P16" "composite type {0} cannot be made a member of itself";
    SYSTEM_COLUMN_NAME = "42701" "column name \"{0}\" conflicts with a system column name";
    TOO_MANY_COLUMNS = "54011" "tables can have at most {0} columns";
    PARENT_NOT_TABLE = "42809" "inherited relation \"{0}\" is not a table or foreign table";
    PARENTS_CONFLICT = "42804" "inherited column \"{0}\" has a type conflict";
    PARENT_CONFLICT = "42804" "column \"{0}\" has a type conflict";
    NOT_PARTITIONED = "42P17" "\"{0}\" is not partitioned";
    BOUND_TYPE = "42804" "specified value cannot be cast to type {0} for column \"{1}\"";

    DEFAULT_TYPE = "42804" "column \"{0}\" is of type {1} but default expression is of type {2}";
    COLUMN_IN_DEFAULT = "0A000" "cannot use column reference in DEFAULT expression";
    IDENTITY_TYPE = "22023" "identity column type must be smallint, integer, or bigint";
    NO_KEY_COLUMN = "42703" "column \"{0}\" named in key does not exist";
    TWO_PRIMARY_KEYS = "42P16" "multiple primary keys for table \"{0}\" are not allowed";
    NO_OPERATOR_CLASS = "42704" "data type {0} has no default operator class for access method \"{1}\"";
    NO_FOREIGN_KEY_COLUMN = "42703" "column \"{0}\" referenced in foreign key constraint does not exist";
    NO_PRIMARY_KEY = "42704" "there is no primary key for referenced table \"{0}\"";
    FOREIGN_KEY_WIDTH = "42830" "number of referencing and referenced columns for foreign key disagree";
    FOREIGN_KEY_TYPE = "42804" "foreign key constraint \"{0}\" cannot be implemented";

    VIEW_NAMES = "42601" "CREATE VIEW specifies more column names than columns";
    TABLE_NAMES = "42601" "too many column names were specified";
    VIEW_LOSES_COLUMNS = "42P16" "cannot drop columns from view";
    VIEW_COLUMN_NAME = "42P16" "cannot change name of view column \"{0}\" to \"{1}\"";
    VIEW_COLUMN_TYPE = "42P16" "cannot change data type of view column \"{0}\" from {1} to {2}";

    LONG_LABEL = "42602" "invalid enum label \"{0}\"";
    REPEATED_LABEL = "42710" "enum label \"{0}\" used more than once";
    LABEL_EXISTS = "42710" "enum label \"{0}\" already exists";
    NO_LABEL = "22023" "\"{0}\" is not an existing enum label";
    NOT_AN_ENUM = "42809" "{0} is not an enum";
    UNKNOWN_TYPE_ATTRIBUTE = "42601" "type attribute \"{0}\" not recognized";
    NO_SUBTYPE = "42601" "type attribute \"subtype\" is required";
    PSEUDO_SUBTYPE = "42804" "range subtype cannot be {0}";
    RANGE_COLLATION = "42809" "range collation specified but subtype does not support collation";
    RANGE_DIFFERENCE = "42P17" "range subtype diff function {0}({1}, {1}) must return type double precision";
    DOMAIN_BASE = "42804" "\"{0}\" is not a valid base type for a domain";
    DOMAIN_CONSTRAINT = "42601" "{0} constraints not possible for domains";
    NULL_CONFLICT = "42601" "conflicting NULL/NOT NULL constraints";

    NO_PARAMETER_TYPE = "42704" "type {0} does not exist";
    TOO_MANY_PARAMETERS = "54023" "functions cannot have more than {0} arguments";
    OUTPUT_AFTER_VARIADIC = "42P13" "VARIADIC parameter must be the last parameter";
    OUTPUT_AFTER_DEFAULT = "42P13" "procedure OUT parameters cannot appear after one with a default value";
    VARIADIC_NOT_LAST = "42P13" "VARIADIC parameter must be the last input parameter";
    VARIADIC_NOT_ARRAY = "42P13" "VARIADIC parameter must be an array";
    REPEATED_PARAMETER = "42P13" "parameter name \"{0}\" used more than once";
    OUTPUT_DEFAULT = "42P13" "only input parameters can have default values";
    DEFAULT_MISSING = "42P13" "input parameters after one with a default value must also have defaults";
    OUT_WITH_TABLE = "42601" "OUT and INOUT arguments aren't allowed in TABLE functions";
    NO_RESULT_TYPE = "42P13" "function result type must be specified";
    RESULT_AGAINST_OUTPUTS = "42P13" "function result type must be {0} because of OUT parameters";
    UNDETERMINED_RESULT = "42P13" "cannot determine result data type";
    NO_BODY = "42P13" "no function body specified";
    NO_LANGUAGE = "42P13" "no language specified";
    POLYMORPHIC_BODY = "42P13" "SQL function with unquoted function body cannot have polymorphic arguments";
    SQL_RESULT = "42P13" "SQL functions cannot return type {0}";
    SQL_PARAMETER = "42P13" "SQL functions cannot have arguments of type {0}";
    PLPGSQL_RESULT = "0A000" "PL/pgSQL functions cannot return type {0}";
    PLPGSQL_PARAMETER = "0A000" "PL/pgSQL functions cannot accept type {0}";
    BODY_RESULT = "42P13" "return type mismatch in function declared to return {0}";
    FUNCTION_EXISTS = "42723" "function \"{0}\" already exists with same argument types";
    CHANGED_KIND = "42809" "cannot change routine kind";
    CHANGED_RESULT = "42P13" "cannot change return type of existing function";
    CHANGED_PARAMETER = "42P13" "cannot change name of input parameter \"{0}\"";
    REMOVED_DEFAULTS = "42P13" "cannot remove parameter defaults from existing function";

    AGGREGATE_OPTION = "42P13" "aggregate {0} must be specified";
    PSEUDO_STATE = "42P13" "aggregate transition data type cannot be {0}";
    UNDETERMINED_STATE = "42P13" "cannot determine transition data type";
    UNDETERMINED_AGGREGATE = "42804" "cannot determine result data type";
    NEEDS_CONVERSION = "42804" "function {0} requires run-time type coercion";
    OPERATOR_OPTION = "42P13" "operator {0} must be specified";
    OPERATOR_EXISTS = "42723" "operator {0} already exists";

    PSEUDO_CAST = "42809" "{0} data type {1} is a pseudo-type";
    CAST_TO_ITSELF = "42P17" "source data type and target data type are the same";
    CAST_EXISTS = "42710" "cast from type {0} to type {1} already exists";
    CAST_ARGUMENT_COUNT = "42P17" "cast function must take one to three arguments";
    CAST_ARGUMENT = "42P17" "argument of cast function must match or be binary-coercible from source data type";
    CAST_MODIFIER = "42P17" "second argument of cast function must be type integer";
    CAST_FLAG = "42P17" "third argument of cast function must be type boolean";
    CAST_RESULT = "42P17" "return data type of cast function must match or be binary-coercible to target data type";
    CAST_KIND = "42P17" "cast function must be a normal function";
    CAST_SET = "42P17" "cast function must not return a set";
    CAST_LAYOUT = "42P17" "source and target data types are not physically compatible";
    BINARY_KIND = "42P17" "{0} data types are not binary-compatible";
    BINARY_DOMAIN = "42P17" "domain data types must not be marked binary-compatible";

    COLUMN_EXISTS = "42701" "column \"{0}\" of relation \"{1}\" already exists";
    COLUMN_CAST = "42804" "column \"{0}\" cannot be cast automatically to type {1}";
    USING_CAST = "42804" "result of USING clause for column \"{0}\" cannot be cast automatically to type {1}";
    DEFAULT_CAST = "42804" "default for column \"{0}\" cannot be cast automatically to type {1}";
    INHERITED_COLUMN = "42P16" "cannot {0} inherited column \"{1}\"";
    KEY_COLUMN = "42P16" "cannot {0} column \"{1}\" because it is part of the partition key of relation \"{2}\"";
    PARTITION_COLUMN = "42809" "cannot add column to a partition";
    PARTITION_COLUMN_EXTRA = "42804" "table \"{0}\" contains column \"{1}\" not found in parent \"{2}\"";
    TYPED_TABLE = "42809" "cannot {0} typed table";
    GENERATED_IN_USE = "42601" "cannot alter type of a column used by a generated column";
    TYPE_STORED = "0A000" "cannot alter type \"{0}\" because column \"{1}.{2}\" uses it";
    ROW_TYPE_STORED = "0A000" "cannot alter table \"{0}\" because column \"{1}.{2}\" uses its row type";
    CIRCULAR_INHERITANCE = "42P07" "circular inheritance not allowed";
    CHILD_COLUMN_TYPE = "42804" "child table \"{0}\" has different type for column \"{1}\"";
    CHILD_COLUMN_MISSING = "42804" "child table is missing column \"{0}\"";

    NO_SUCH_RELATION = "42P01" "{0} \"{1}\" does not exist";
    NO_SUCH_CAST = "42704" "cast from type {0} to type {1} does not exist";
    NO_SUCH_AGGREGATE = "42883" "aggregate {0} does not exist";
    NO_FUNCTION_NAMED = "42883" "could not find a {1} named \"{0}\"";
    AMBIGUOUS_NAME = "42725" "{1} name \"{0}\" is not unique";
    WRONG_ROUTINE_KIND = "42809" "{0} is not a {1}";
    DROP_PART = "2BP01" "cannot drop type {0} because {1} requires it";
    DROP_BUILTIN = "2BP01" "cannot drop {0} because it is required by the database system";
    HAS_DEPENDENTS = "2BP01" "cannot drop {0} because other objects depend on it";
    HAVE_DEPENDENTS = "2BP01" "cannot drop desired object(s) because other objects depend on them";
}

rules! {
    PART_UNCHECKED = "part-unchecked", "Not checked", "",
        "{0} is not modelled, so that part of the definition was not checked. The types defined do not depend on it.";
    DEFAULT_STAYS = "default-not-converted", "The default", "https://www.postgresql.org/docs/19/sql-altertable.html",
        "USING converts only the rows. The default is {0} and needs a cast that is automatic on assignment, so drop it first, and set it again afterwards.";
}
