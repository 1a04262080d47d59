//! What is said where an expression must be immutable.

const VOLATILITY: &str = "https://www.postgresql.org/docs/19/xfunc-volatility.html";

messages! {
    UNDECIDED = "" "whether this is immutable depends on a function's body or a constant that is not modelled";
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
    NOT_INLINED = "not-inlined", "Inlining", VOLATILITY,
        "A function in SQL can be judged by its body instead, but this one {0}.";
}
