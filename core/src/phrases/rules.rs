//! PostgreSQL's rules, which the other systems share where they agree.

const CONSTANTS: &str = "https://www.postgresql.org/docs/19/sql-syntax-lexical.html#SQL-SYNTAX-CONSTANTS";
const OPERATORS: &str = "https://www.postgresql.org/docs/19/typeconv-oper.html";
const FUNCTIONS: &str = "https://www.postgresql.org/docs/19/typeconv-func.html";
const COMMON: &str = "https://www.postgresql.org/docs/19/typeconv-union-case.html";
const POLYMORPHISM: &str = "https://www.postgresql.org/docs/19/extend-type-system.html#EXTEND-TYPES-POLYMORPHIC";
const COMPARISONS: &str = "https://www.postgresql.org/docs/19/functions-comparisons.html";
const ARRAYS: &str = "https://www.postgresql.org/docs/19/arrays.html#ARRAYS-ACCESSING";
const ROWS: &str = "https://www.postgresql.org/docs/19/rowtypes.html#ROWTYPES-USAGE";
const COLLATIONS: &str = "https://www.postgresql.org/docs/19/collation.html";
const WITH: &str = "https://www.postgresql.org/docs/19/queries-with.html#QUERIES-WITH-RECURSIVE";
const JOINS: &str = "https://www.postgresql.org/docs/19/queries-table-expressions.html#QUERIES-JOIN";
const VIEWS: &str = "https://www.postgresql.org/docs/19/sql-createview.html#SQL-CREATEVIEW-UPDATABLE-VIEWS";

rules! {
    INTEGER_LITERAL = "integer-literal", "Whole number", CONSTANTS,
        "A whole number takes the first type that holds it, out of {1}, {2} and {3}. This one is {0}.";
    DECIMAL_LITERAL = "decimal-literal", "Decimal number", CONSTANTS,
        "A number with a point or an exponent is {0}.";
    UNTYPED_LITERAL = "untyped-literal", "Untyped literal", CONSTANTS,
        "A quoted string or NULL has no type of its own. It stays `unknown` until its context gives it one.";

    ARGUMENT_COUNT = "argument-count", "Number of arguments", FUNCTIONS,
        "Only overloads that take this number of arguments are considered.";
    ARGUMENT_NAMES = "argument-names", "Argument names", FUNCTIONS,
        "An overload must have a parameter for each named argument, and a default for each one left out.";
    HIDDEN = "hidden-overload", "Same parameters", FUNCTIONS,
        "Of two overloads with the same parameters, the one earlier on the search path wins, and a fixed list beats a variadic one.";
    INDISTINGUISHABLE = "indistinguishable", "Same parameters", FUNCTIONS,
        "Once defaults and variadic parameters are filled in, two overloads take the same types, and nothing can tell them apart.";
    EXACT_MATCH = "exact-match", "Exact match", OPERATORS,
        "An overload declared for exactly the argument types wins at once.",
        "Another overload matches exactly, whereas this one takes {2} at argument {0}, which is {1}.";
    UNKNOWN_AS_OTHER = "unknown-as-other-operand", "Untyped operand", OPERATORS,
        "One operand is untyped, so it is first assumed to be {0}, like the other.",
        "An operator exists for the other operand's type on both sides, whereas this one takes {2} at argument {0}.";
    DOMAIN_AS_BASE = "domain-as-base", "Domain's base type", OPERATORS,
        "No operator is declared for the domain {0}, so its base type {1} is tried on both sides.",
        "An operator exists for the domain's base type on both sides, whereas this one takes {2} at argument {0}.";
    REACHABLE = "implicit-cast", "Implicit casts", OPERATORS,
        "An overload stays only if every argument has its type or becomes it implicitly. An untyped argument can become anything.",
        "Argument {0} is {1}, which does not become {2} implicitly.";
    POLYMORPHIC_FIT = "polymorphic-fit", "Polymorphic types", POLYMORPHISM,
        "Polymorphic parameters must each be given the right kind of type, and must agree on one type among them.",
        "Argument {0} is {1}, which does not fit {2} together with the other arguments.";
    MOST_EXACT = "most-exact-matches", "Most exact matches", OPERATORS,
        "The overloads with the most exact matches stay. A domain counts as its base type.",
        "It needs argument {0} converted from {1} to {2}, and another overload has more exact matches.";
    MOST_PREFERRED = "preferred-type", "Preferred types", OPERATORS,
        "Where a conversion is needed, the overloads that most often take the preferred type of the argument's category stay.",
        "At argument {0} it takes {2}, which is not the preferred type in the category of {1}.";
    UNKNOWN_CATEGORY = "unknown-category", "Category of untyped", OPERATORS,
        "An untyped argument goes to a string type if any overload offers one, or else to the one category they all offer.",
        "Argument {0} is untyped, so it goes to a string type where one is offered, and {2} is not one.";
    UNKNOWN_PREFERRED = "unknown-preferred-type", "Preferred for untyped", OPERATORS,
        "Within that category, an untyped argument goes to the preferred type if an overload offers it.",
        "Argument {0} is untyped, and another overload offers the preferred type of the category, which {2} is not.";
    UNKNOWN_UNSETTLED = "unknown-category-unsettled", "Category of untyped", OPERATORS,
        "Argument {0} is untyped, and the overloads offer it several categories, none of them string, so its category cannot be settled.";
    UNKNOWN_AS_KNOWN = "unknown-as-known", "Untyped as the rest", OPERATORS,
        "All typed arguments are {0}, so the untyped ones are assumed to be too; this decides if one overload alone accepts that.",
        "Argument {0}, assumed to be of the same type as the typed ones, does not fit {2}.";
    FUNCTION_STYLE_CAST = "function-style-cast", "Cast as a function", FUNCTIONS,
        "No function of this name matches exactly, and the name is that of the type {0}, so the call is read as a cast.";
    FIELD_AS_FUNCTION = "field-as-function", "Field as a function", ROWS,
        "`f(row)` and `row.f` mean the same, so each is tried when the other finds nothing.";
    VARIADIC_SPREAD = "variadic", "Variadic parameter", FUNCTIONS,
        "The last parameter is variadic, so it takes all the arguments from number {0} on.";
    DEFAULTS_FILLED = "default-arguments", "Default arguments", FUNCTIONS,
        "The call leaves out {0} of the parameters, which take their defaults.";

    COMMON_FIRST = "common-first", "First candidate", COMMON,
        "The first typed input makes {2} the candidate.";
    COMMON_SAME = "common-same", "Same type", COMMON,
        "{0} agrees with the candidate {2}.";
    COMMON_UNTYPED = "common-untyped", "Untyped input", COMMON,
        "An untyped input has no say: it will take the type that the others choose.";
    COMMON_WIDENS = "common-widens", "Implicit cast", COMMON,
        "{1} becomes {2} implicitly, and not the other way round, so {2} is the new candidate.";
    COMMON_PREFERRED = "common-preferred", "Preferred type", COMMON,
        "{1} is the preferred type of its category, so it stays the candidate over {0}.";
    COMMON_KEEPS = "common-keeps", "Candidate stays", COMMON,
        "{1} stays the candidate: {0} would replace it only if {1} became {0} implicitly and not the other way round.";
    COMMON_CLASH = "common-category", "Different categories", COMMON,
        "{0} is not in the category of the candidate {1}, and types of different categories never mix.";
    COMMON_DOMAIN = "common-domain", "Domain's base type", COMMON,
        "The inputs are not all of one type, so the domain {0} counts as its base type {1}.";
    COMMON_TEXT = "common-all-untyped", "All untyped", COMMON,
        "Every input is untyped, so the result falls back to {0}, whatever it is used for afterwards.";
    COMMON_UNREACHABLE = "common-unreachable", "No implicit cast", COMMON,
        "Every input must then become {1} implicitly, and {0} does not.";
    COMMON_MODIFIER = "common-modifier", "Modifier dropped", COMMON,
        "The inputs do not all have the same length or precision, so the result is plain {0}.";
    ELSE_FIRST = "else-first", "ELSE comes first", COMMON,
        "A CASE has one type, fixed before any row is read. Its ELSE is considered first, then each THEN.";
    PAIRWISE = "set-operation-pairwise", "Two at a time", COMMON,
        "Set operations are typed two branches at a time, so the branches on the left had already settled on {0}.";

    RECURSIVE_COLUMN = "recursive-column", "Recursive column", WITH,
        "A recursive query takes its column type from the term before UNION, here {0}, and the whole UNION must have that very type.";

    IN_AS_ARRAY = "in-as-array", "IN as an array", COMPARISONS,
        "The items that use no column share the type {0} with the tested value, so they are compared as one array.";
    IN_ONE_BY_ONE = "in-one-by-one", "IN item by item", COMPARISONS,
        "IN compares the tested value with each item separately, and each comparison chooses its own operator.";
    BETWEEN = "between", "BETWEEN", COMPARISONS,
        "BETWEEN stands for two comparisons, and each chooses its own operator.";
    ROW_BY_FIELD = "row-comparison", "Field by field", COMPARISONS,
        "Two rows are compared field by field, and each pair chooses its own operator.";
    NULLIF_TYPE = "nullif", "NULLIF", COMPARISONS,
        "NULLIF compares its arguments with `=`, and has the type that the first one has in that comparison: {0}.";
    ELEMENTS_CAST = "array-under-cast", "Cast on a constructor", COMMON,
        "The cast applies to each element directly, so no common type is sought and the elements are {0}.";
    SUBSCRIPT = "subscript", "Subscript", ARRAYS,
        "Subscripting {0} gives {1}, however many subscripts there are.";
    SLICE = "slice", "Slice", ARRAYS,
        "A slice of {0} is again {1}.";
    COLLATION = "collation", "Collation", COLLATIONS,
        "COLLATE sets the collation to {0} and leaves the type as it is.";
    COLLATION_ASSUMED = "collation-assumed", "Collation", COLLATIONS,
        "The collation {0} is assumed to exist: that depends on the server's operating system.";
    VIEW_WRITE = "view-write", "Writing to a view", VIEWS,
        "A write goes through a view only to plain columns of one table, and {0}. An INSTEAD OF trigger could take it over.";
}

/// Why a write does not go through a view, for [`VIEW_WRITE`].
pub const NOT_ONE_TABLE: &str = "this view does not select from just one table or view";
pub const ROWS_REGROUPED: &str = "this view has DISTINCT, grouping, a window function or a set-returning function";
pub const WITH_OR_LIMIT: &str = "this view has WITH, LIMIT or OFFSET";
pub const ALL_COMPUTED: &str = "this view computes all of its columns";
pub const COLUMN_COMPUTED: &str = "the view computes this column";

rules! {
    nullability:
    OUTER_JOIN = "outer-join", "Outer join", JOINS,
        "This column is from a side of an outer join that may be missing, so it can be NULL.";
    GROUPING_SET = "grouping-set", "Grouping set", JOINS,
        "Some grouping set leaves this key out, so it can be NULL.";
}
