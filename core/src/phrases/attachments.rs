//! What is said of indexes, constraints, policies and triggers. The errors are in PostgreSQL's words.

messages! {
    PERHAPS_DEFINED = "" "whycast did not follow an earlier statement, which may have made the index, constraint, policy or trigger that this needs";
    NOT_RETYPED = "" "{0} has an expression that whycast cannot type again";
    ARBITER_IN_DOUBT = "" "whycast cannot tell whether this matches a unique index";
    ARBITER_DEFERRED = "" "this matches a deferrable constraint, which the server refuses as soon as there is a row to insert";

    NO_INDEX = "42704" "index \"{0}\" does not exist";
    NO_CONSTRAINT_OF = "42704" "constraint \"{0}\" of relation \"{1}\" does not exist";
    NONE_FOR_TABLE = "42704" "{0} \"{1}\" for table \"{2}\" does not exist";
    EXISTS_FOR_RELATION = "42710" "{0} \"{1}\" for relation \"{2}\" already exists";
    POLICY_EXISTS = "42710" "policy \"{0}\" for table \"{1}\" already exists";
    CHECK_EXISTS = "42710" "check constraint \"{0}\" already exists";
    REQUIRED_BY = "2BP01" "cannot drop {0} because {1} requires it";
    DROP_INHERITED = "42P16" "cannot drop inherited constraint \"{0}\" of relation \"{1}\"";
    RENAME_INHERITED = "42P16" "cannot rename inherited constraint \"{0}\"";
    CHILD_CONSTRAINT_MISSING = "42804" "child table is missing constraint \"{0}\"";
    ACTION_ON_RELATION = "42809" "ALTER action {0} cannot be performed on relation \"{1}\"";
    OPENS_INDEX = "42809" "cannot open relation \"{0}\"";
    SYSTEM_CATALOG = "42501" "permission denied: \"{0}\" is a system catalog";

    NOT_INDEXABLE = "42809" "cannot create index on relation \"{0}\"";
    CONCURRENTLY_IN_TRANSACTION = "25001" "CREATE INDEX CONCURRENTLY cannot run inside a transaction block";
    CONCURRENTLY_PARTITIONED = "0A000" "cannot create index on partitioned table \"{0}\" concurrently";
    TOO_MANY_KEYS = "54011" "cannot use more than {0} columns in an index";
    METHOD_LACKS = "0A000" "access method \"{0}\" does not support {1}";
    MUTABLE_KEY = "42P17" "functions in index expression must be marked IMMUTABLE";
    MUTABLE_PREDICATE = "42P17" "functions in index predicate must be marked IMMUTABLE";
    INCLUDED_EXPRESSION = "0A000" "expressions are not supported in included columns";
    INCLUDED_OPTION = "42P17" "including column does not support {0}";
    SYSTEM_COLUMN_KEY = "0A000" "index creation on system columns is not supported";
    PARTITION_COLUMN_LACKING = "0A000" "{0} constraint on partitioned table must include all partitioning columns";
    EXCLUSION_PARTITIONED = "0A000" "exclusion constraints are not supported on partitioned tables";
    PARTITION_EXPRESSION = "0A000" "unsupported {0} constraint with partition key definition";
    INDEX_NOT_OF_PARTITION = "55000" "cannot attach index \"{0}\" as a partition of index \"{1}\"";
    INDEXES_DIFFER = "42P17" "cannot attach index \"{0}\" as a partition of index \"{1}\"";

    KEY_COLUMN_TWICE = "42701" "column \"{0}\" appears twice in {1} constraint";
    TEMPORAL_WIDTH = "42601" "constraint using WITHOUT OVERLAPS needs at least two columns";
    TEMPORAL_TYPE = "42804" "column \"{0}\" in WITHOUT OVERLAPS is not a range or multirange type";
    EXISTING_IN_CREATE = "0A000" "cannot use an existing index in CREATE TABLE";
    INDEX_HAS_CONSTRAINT = "55000" "index \"{0}\" is already associated with a constraint";
    INDEX_OF_OTHER_TABLE = "55000" "index \"{0}\" does not belong to table \"{1}\"";
    INDEX_NOT_UNIQUE = "42809" "\"{0}\" is not a unique index";
    INDEX_HAS_EXPRESSIONS = "42809" "index \"{0}\" contains expressions";
    INDEX_IS_PARTIAL = "42809" "\"{0}\" is a partial index";
    IN_PRIMARY_KEY = "42P16" "column \"{0}\" is in a primary key";
    NOT_NULL_IN_PARENT = "42P16" "column \"{0}\" is marked NOT NULL in parent table";
    SYSTEM_COLUMN_IN_CHECK = "42P10" "system column \"{0}\" reference in check constraint is invalid";

    REFERENCED_NOT_TABLE = "42809" "referenced relation \"{0}\" is not a table";
    SYSTEM_COLUMN_REFERENCE = "0A000" "system columns cannot be used in foreign keys";
    REFERENCES_ACROSS = "42P16" "constraints on {0} tables may reference only {0} tables";
    REPEATED_REFERENCE = "42830" "foreign key referenced-columns list must not contain duplicates";
    NO_UNIQUE_KEY = "42830" "there is no unique constraint matching given keys for referenced table \"{0}\"";
    DEFERRABLE_KEY = "55000" "cannot use a deferrable {0} for referenced table \"{1}\"";
    PERIOD_ON_REFERENCED = "42830" "foreign key uses PERIOD on the referenced table but not the referencing table";
    PERIOD_ON_REFERENCING = "42830" "foreign key uses PERIOD on the referencing table but not the referenced table";
    PERIOD_NEEDED = "42830" "foreign key must use PERIOD when referencing a primary key using WITHOUT OVERLAPS";

    ORDER_IN_CONFLICT = "42P10" "{0} is not allowed in ON CONFLICT clause";
    NO_ARBITER = "42P10" "there is no unique or exclusion constraint matching the ON CONFLICT specification";
    ARBITER_WITHOUT_INDEX = "42809" "constraint in ON CONFLICT clause has no associated index";
    ARBITER_EXCLUDES = "42809" "ON CONFLICT DO {0} not supported with exclusion constraints";

    POLICY_CHECK_ON_READ = "42601" "WITH CHECK cannot be applied to SELECT or DELETE";
    POLICY_ONLY_USING = "42601" "only USING expression allowed for SELECT, DELETE";
    POLICY_ONLY_CHECK = "42601" "only WITH CHECK expression allowed for INSERT";

    TRIGGER_ON_KIND = "42809" "\"{0}\" is a {1}";
    NO_TRIGGERS = "42809" "relation \"{0}\" cannot have triggers";
    TRUNCATE_EACH_ROW = "0A000" "TRUNCATE FOR EACH ROW triggers are not supported";
    INSTEAD_OF = "0A000" "INSTEAD OF triggers {0}";
    TRANSITION_TIMING = "42P17" "transition table name can only be specified for an AFTER trigger";
    TRANSITION_WITH = "0A000" "transition tables cannot be specified for triggers with {0}";
    WHEN_READS = "42P17" "{0} trigger's WHEN condition cannot reference {1}";
    WHEN_READS_SYSTEM_COLUMN = "0A000" "BEFORE trigger's WHEN condition cannot reference NEW system columns";
    TRIGGER_RESULT = "42P17" "function {0} must return type trigger";

    COLUMN_IS = "42601" "column \"{0}\" of relation \"{1}\" is {2} column";
    COLUMN_IS_NOT = "55000" "column \"{0}\" of relation \"{1}\" is not {2} column";
    TYPE_IN_USE = "0A000" "cannot alter type of a column used {0}";
    TYPE_TWICE = "0A000" "cannot alter type of column \"{0}\" twice";
    USING_ON_GENERATED = "42611" "cannot specify USING when altering type of generated column";
}

const ALTER_TABLE: &str = "https://www.postgresql.org/docs/19/sql-altertable.html";
const FOREIGN_KEYS: &str = "https://www.postgresql.org/docs/19/ddl-constraints.html#DDL-CONSTRAINTS-FK";
const ON_CONFLICT: &str = "https://www.postgresql.org/docs/19/sql-insert.html#SQL-ON-CONFLICT";

rules! {
    RETYPED = "dependant-retyped", "Typed again", ALTER_TABLE,
        "The change is also checked against {0}, which is typed again with the new type and still holds.";
    RETYPE_FAILS = "dependant-fails", "Typed again", ALTER_TABLE,
        "The new type must also suit {0}. The server stored it with the type of every literal and every inserted cast fixed, so it now fails at {1}. Drop it first, and create it again afterwards.";
    REBUILD_FAILS = "dependant-not-rebuilt", "Built again", ALTER_TABLE,
        "The new type must also suit {0}, which is built again. Drop it first.";
    TYPE_HELD = "column-type-in-use", "In use", ALTER_TABLE,
        "The column is used by {0}, which the server never types again. Drop that first, and create it again afterwards.";
    DEPENDENT = "dependent-object", "In use", "https://www.postgresql.org/docs/19/ddl-depend.html",
        "It is used by {0}. Drop that first, or add CASCADE to drop both.";
    KEY_TYPES = "foreign-key-types", "Foreign key", FOREIGN_KEYS,
        "`{0}` is {1}, and refers to `{2}`, which is {3}. The key's index has no operator that compares the two, and {1} does not become {3} implicitly.";
    KEY_NOT_UNIQUE = "foreign-key-not-unique", "Foreign key", FOREIGN_KEYS,
        "A foreign key needs a primary key, a unique constraint or a unique index with no WHERE on exactly the columns that it refers to.";
    ARBITER = "conflict-arbiter", "ON CONFLICT", ON_CONFLICT,
        "Conflicts are found by {0}.";
    ARBITER_MISSING = "conflict-no-arbiter", "ON CONFLICT", ON_CONFLICT,
        "ON CONFLICT needs a primary key, a unique constraint or a unique index on exactly these keys. `{0}` has {1}.";
    ARBITER_PARTIAL = "conflict-partial-index", "ON CONFLICT", ON_CONFLICT,
        "The keys are those of {0}, but that covers only the rows where {1}. Repeat its WHERE after the keys.";
}
