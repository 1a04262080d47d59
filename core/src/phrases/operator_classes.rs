//! What is said of access methods and operator classes. The errors are in PostgreSQL's words.

const CLASSES: &str = "https://www.postgresql.org/docs/19/indexes-opclass.html";
const EXCLUDE: &str = "https://www.postgresql.org/docs/19/sql-createtable.html#SQL-CREATETABLE-EXCLUDE";

messages! {
    MEMBERS_UNCHECKED = "" "the operators and functions of an operator class that the script defines are not modelled";
    CLASSES_CHANGED = "" "the script has altered or dropped an access method, an operator class or a family, which is not modelled";

    NO_METHOD = "42704" "access method \"{0}\" does not exist";
    METHOD_EXISTS = "42710" "access method \"{0}\" already exists";
    NO_CLASS = "42704" "operator class \"{0}\" does not exist for access method \"{1}\"";
    CLASS_TYPE = "42804" "operator class \"{0}\" does not accept data type {1}";
    NO_COMPARISON = "42883" "could not identify a comparison function for type {0}";
    NEEDS_COERCION = "42883" "operator requires run-time type coercion: {0} {1} {0}";
    NOT_COMMUTATIVE = "42809" "operator {0} is not commutative";
    NOT_IN_FAMILY = "42809" "operator {0} is not a member of operator family \"{1}\"";
}

rules! {
    DEFAULT_CLASS = "operator-class", "Operator class", CLASSES,
        "The operator class is `{0}`, the default of {1} for {2}{3}.";
    WRITTEN_CLASS = "operator-class", "Operator class", CLASSES,
        "The operator class `{0}` of {1} is for {2}{3}.";
    NO_DEFAULT = "operator-class", "Operator class", CLASSES,
        "{0} is {1}, and {2} needs an operator class that says how to handle that type.";
    CLASS_IS_FOR = "operator-class", "Operator class", CLASSES,
        "`{0}` is for {1}, and {2} is {3}. No cast is inserted to fit an operator class.";
    CLASS_OF_METHOD = "operator-class", "Operator class", CLASSES, "`{0}` is an operator class of {1}.";
    OFF_THE_PATH = "operator-class", "Operator class", CLASSES,
        "It is in the schema `{0}`, which is not searched: write `{0}.{1}`.";
    COMES_WITH = "operator-class", "Operator class", CLASSES, "It comes with the extension `{0}`.";
    NAME_ONE = "operator-class", "Operator class", CLASSES, "None is the default, so name one after the key: {0}.";
    EXTENSION_HAS = "operator-class", "Operator class", CLASSES, "The extension `{0}` adds {1}.";
    OTHER_METHODS = "operator-class", "Operator class", CLASSES, "These access methods have a default for {0}: {1}.";
    JSONB_HAS = "operator-class", "Operator class", CLASSES, "Unlike {0}, {1} has one.";
    EXCLUSION_OPERATOR = "exclusion-operator", "Exclusion operator", EXCLUDE,
        "Rows are compared with {0}, which is commutative and belongs to the family of `{1}`.";
    EXCLUDES_WITH = "exclusion-operator", "Exclusion operator", EXCLUDE,
        "With the operator class `{0}` of {1}, rows can be excluded by: {2}.";
}
