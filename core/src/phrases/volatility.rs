//! What is said where an expression must be immutable.

const VOLATILITY: &str = "https://www.postgresql.org/docs/19/xfunc-volatility.html";

messages! {
    UNDECIDED = "" "whether this is immutable depends on a function's body or a constant that is not modelled";
    MAY_FAIL = "" "the server computes or reads this ahead of time, and whether that fails is not modelled";
    PERHAPS_CONSTANT = "" "whether this is a constant depends on a function's body or a value that is not modelled";

    CONSTANT_KEY = "42P17" "cannot use constant expression as partition key";
    NO_COLLATION = "42P22" "could not determine which collation to use for {0}";
}

rules! {
    IMMUTABLE = "immutable", "Volatility", VOLATILITY,
        "This must be immutable, and is: the same row always gives the same value.";
    FOLDED_AWAY = "immutable", "Volatility", VOLATILITY,
        "This must be immutable. Not all of it is marked so, but the server first folds constants and inlines functions in SQL, and what is left is immutable.";
    MUTABLE = "not-immutable", "Volatility", VOLATILITY, "{0} is {1}, not immutable: {2}.";
    INLINED = "not-immutable", "Volatility", VOLATILITY,
        "The server replaces {0} with the body of its function. There, {1} is {2}, not immutable: {3}.";
    DEFAULTED = "not-immutable", "Volatility", VOLATILITY,
        "{0} leaves an argument to its default. There, {1} is {2}, not immutable: {3}.";
    FOLDED_EARLY = "folded-without-collation", "Constant", VOLATILITY,
        "The server computes the constants in a generation expression before it gives them a collation, and {0} needs one. Write its value instead.";
    PATH_RESTRICTED = "index-search-path", "Search path", "https://www.postgresql.org/docs/19/sql-createindex.html",
        "An index is defined with only `pg_catalog` on the search path, and the body of {0} is read then. Write the schema before the names in it, or give the function a `SET search_path`.";
    NOT_INLINED = "not-inlined", "Inlining", VOLATILITY,
        "A function in SQL can be judged by its body instead, but this one {0}.";
}
