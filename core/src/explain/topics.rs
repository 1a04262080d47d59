//! What the steps that no single rule words are about, and where that is documented.

const OVERVIEW: &str = "https://www.postgresql.org/docs/19/typeconv-overview.html";
const CONSTANTS: &str = "https://www.postgresql.org/docs/19/sql-syntax-lexical.html#SQL-SYNTAX-CONSTANTS";
const EXPRESSIONS: &str = "https://www.postgresql.org/docs/19/sql-expressions.html";
const CASTS: &str = "https://www.postgresql.org/docs/19/sql-createcast.html";
const STORAGE: &str = "https://www.postgresql.org/docs/19/typeconv-query.html";
const OUTPUT: &str = "https://www.postgresql.org/docs/19/typeconv-select.html";
const OPERATORS: &str = "https://www.postgresql.org/docs/19/typeconv-oper.html";
const FUNCTIONS: &str = "https://www.postgresql.org/docs/19/typeconv-func.html";
const COMMON: &str = "https://www.postgresql.org/docs/19/typeconv-union-case.html";
const POLYMORPHISM: &str = "https://www.postgresql.org/docs/19/extend-type-system.html#EXTEND-TYPES-POLYMORPHIC";
const PREPARE: &str = "https://www.postgresql.org/docs/19/sql-prepare.html";
const AGGREGATES: &str = "https://www.postgresql.org/docs/19/functions-aggregate.html";
const PLANS: &str = "https://www.postgresql.org/docs/19/plpgsql-implementation.html#PLPGSQL-PLAN-CACHING";
const ZONES: &str = "https://www.postgresql.org/docs/19/datatype-datetime.html#DATATYPE-TIMEZONES";

rules! {
    LITERAL = "literal", "Literal", CONSTANTS, "";
    EXPRESSION = "expression", "Expression", EXPRESSIONS, "";
    PARAMETER = "parameter", "Parameter", PREPARE, "";
    ADOPTION = "untyped-takes-type", "Untyped value", OVERVIEW, "";
    FALLBACK = "untyped-falls-back", "Fallback to text", OUTPUT, "";
    CAST = "cast", "Cast", CASTS, "";
    STORED = "stored-value", "Value storage", STORAGE, "";
    OPERATOR = "operator-resolution", "Operator", OPERATORS, "";
    FUNCTION = "function-resolution", "Function", FUNCTIONS, "";
    COMMON_TYPE = "common-type", "Common type", COMMON, "";
    BINDING = "polymorphic-binding", "Type variable", POLYMORPHISM, "";
    TIME_ZONE = "time-zone", "Time zone", ZONES, "";
    RUN_TIME = "run-time-error", "Error at run time", PLANS, "";
    AGGREGATE = "aggregate", "Aggregate", AGGREGATES, "";
}
