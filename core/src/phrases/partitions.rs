//! What is said of partition keys and bounds. The errors are in PostgreSQL's words.

const PARTITION: &str = "https://www.postgresql.org/docs/19/sql-createtable.html#SQL-CREATETABLE-PARTITION";

messages! {
    UNCOMPARED = "" "whether this bound is empty or overlaps another is not known: the value or the order of one of them is not modelled";

    TOO_MANY_KEYS = "54011" "cannot partition using more than {0} columns";
    LIST_WIDTH = "42P17" "cannot use \"list\" partition strategy with more than one column";
    NO_KEY_COLUMN = "42703" "column \"{0}\" named in partition key does not exist";
    SYSTEM_KEY = "42P17" "cannot use system column \"{0}\" in partition key";
    READS_SYSTEM_COLUMN = "42P17" "partition key expressions cannot contain system column references";
    GENERATED_KEY = "42P17" "cannot use generated column in partition key";
    PSEUDO_KEY = "42P16" "partition key column {0} has pseudo-type {1}";
    MUTABLE_KEY = "42P17" "functions in partition key expression must be marked IMMUTABLE";

    WRONG_BOUND = "42P16" "invalid bound specification for a {0} partition";
    HASH_DEFAULT = "42P16" "a hash-partitioned table may not have a default partition";
    ZERO_MODULUS = "42P16" "modulus for hash partition must be an integer value greater than zero";
    LARGE_REMAINDER = "42P16" "remainder for hash partition must be less than modulus";
    BOUND_WIDTH = "42P16" "{0} must specify exactly one value per partitioning column";
    COLUMN_IN_BOUND = "0A000" "cannot use column reference in partition bound expression";
    NULL_BOUND = "42P17" "cannot specify NULL in range bound";
    AFTER_INFINITY = "42804" "every bound following {0} must also be {0}";
    EMPTY_RANGE = "42P17" "empty range bound specified for partition \"{0}\"";
    OVERLAP = "42P17" "partition \"{0}\" would overlap partition \"{1}\"";
    SECOND_DEFAULT = "42P17" "partition \"{0}\" conflicts with existing default partition \"{1}\"";
    MODULUS_FACTOR = "42P17" "every hash partition modulus must be a factor of the next larger modulus";

    PARTITIONED_CHILD = "42P17" "cannot create partitioned table as inheritance child";
    INHERITS_PARTITIONED = "42809" "cannot inherit from partitioned table \"{0}\"";
    INHERITS_PARTITION = "42809" "cannot inherit from partition \"{0}\"";
    INHERITS_A_PARTITION = "42809" "cannot inherit from a partition";
    FIXED_INHERITANCE = "42809" "cannot change inheritance of {0}";
    PERSISTENCE = "42809" "cannot {0} a {1} relation as partition of {2} relation \"{3}\"";
    NOT_PARTITIONED = "42P17" "table \"{0}\" is not partitioned";
    ALREADY_PARTITION = "42809" "\"{0}\" is already a partition";
    CANNOT_ATTACH = "42809" "cannot attach {0} as partition";
    NOT_A_PARTITION = "42P01" "relation \"{0}\" is not a partition of relation \"{1}\"";
    CHILD_NOT_NULL = "42804" "column \"{0}\" in child table {1}must be marked NOT NULL";
}

rules! {
    BOUND_VALUE = "partition-bound", "Partition bound", PARTITION,
        "A bound is converted to the type of its key, {0}, as on assignment. It is computed once, when the partition is made.";
    BOUND_FORM = "partition-bound", "Partition bound", PARTITION,
        "`{0}` is partitioned by {1}, so a partition is written FOR VALUES {2}.";
    HALF_OPEN = "partition-bound", "Partition bound", PARTITION,
        "A range includes its FROM and excludes its TO, so one partition's TO can be the next one's FROM.";
}
