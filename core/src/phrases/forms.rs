//! The errors and rules of SQL/JSON, the XML forms, CALL and SHOW.

messages! {
    INPUT_ENCODING = "42804" "JSON ENCODING clause is only allowed for bytea input type";
    PARSED_ENCODING = "0A000" "cannot use JSON FORMAT ENCODING clause for non-bytea input types";
    INPUT_FORMAT = "42804" "cannot use non-string types with {0} FORMAT JSON clause";
    OUTPUT_FORMAT = "0A000" "cannot use JSON format with non-string output types";
    OUTPUT_ENCODING = "0A000" "cannot set JSON encoding for non-bytea output types";
    OTHER_ENCODING = "0A000" "unsupported JSON encoding";
    RETURNING_KIND = "0A000" "returning {0} is not supported in SQL/JSON functions";
    RETURNING_FORMAT = "42601" "cannot specify FORMAT JSON in RETURNING clause of {0}()";
    SERIALIZED_TYPE = "42804" "cannot use type {0} in RETURNING clause of JSON_SERIALIZE()";
    UNIQUE_KEYS_TYPE = "42804" "cannot use non-string types with WITH UNIQUE KEYS clause";
    TESTED_TYPE = "42804" "cannot use type {0} in IS JSON predicate";
    PATH_TYPE = "42804" "JSON path expression must be of type jsonpath, not of type {0}";
    QUOTES_WITH_WRAPPER = "42601" "SQL/JSON QUOTES behavior must not be specified when WITH WRAPPER is used";
    BEHAVIOR = "42601" "invalid {0} behavior";
    COLUMN_BEHAVIOR = "42601" "invalid {0} behavior for column \"{1}\"";
    DEFAULT_KIND = "42804" "can only specify a constant, non-aggregate function, or operator expression for DEFAULT";
    DEFAULT_MUST_NOT = "42804" "DEFAULT expression must not {0}";
    DEFAULT_COLLATION = "42P21" "collation of DEFAULT expression conflicts with RETURNING clause";
    DEFAULT_TYPE = "42846" "cannot cast behavior expression of type {0} to {1}";
    TABLE_PATH = "0A000" "only string constants are supported in JSON_TABLE path specification";
    REPEATED_PATH_NAME = "42712" "duplicate JSON_TABLE column or path name: {0}";

    REPEATED_ORDINALITY = "42601" "only one FOR ORDINALITY column is allowed";
    TOO_MANY_COLUMNS = "54011" "functions in FROM can return at most {0} columns";
    TOO_MANY_ALIASES = "42P10" "{0} function has {1} columns available but {2} columns specified";

    UNNAMED_VALUE = "42601" "unnamed XML {0} value must be a column reference";
    REPEATED_ATTRIBUTE = "42601" "XML attribute name \"{0}\" appears more than once";
    XML_SERIALIZED_TYPE = "42846" "cannot cast XMLSERIALIZE result to {0}";
    NOT_UNIQUE = "42601" "{0} name \"{1}\" is not unique";
    REPEATED_DEFAULT_NAMESPACE = "42601" "only one default namespace is allowed";
    REPEATED_PATH = "42601" "only one PATH value per column is allowed";
    REPEATED_DEFAULT = "42601" "only one DEFAULT value is allowed";
    REPEATED_NULLABILITY = "42601" "conflicting or redundant NULL / NOT NULL declarations for column \"{0}\"";

    /// The facts are those of `errors::NO_FUNCTION`.
    NO_PROCEDURE = "42883" "procedure {0} does not exist";
    AMBIGUOUS_PROCEDURE = "42725" "procedure {0} is not unique";
    NOT_A_PROCEDURE = "42809" "{0} is not a procedure";
    NO_SETTING = "42704" "unrecognized configuration parameter \"{0}\"";
}

const CREATION: &str = "https://www.postgresql.org/docs/19/functions-json.html#FUNCTIONS-JSON-CREATION-TABLE";
const TESTING: &str = "https://www.postgresql.org/docs/19/functions-json.html#FUNCTIONS-SQLJSON-MISC";
const QUERYING: &str = "https://www.postgresql.org/docs/19/functions-json.html#SQLJSON-QUERY-FUNCTIONS";
const JSON_TABLE: &str = "https://www.postgresql.org/docs/19/functions-json.html#FUNCTIONS-SQLJSON-TABLE";
const XML: &str = "https://www.postgresql.org/docs/19/functions-xml.html#FUNCTIONS-PRODUCING-XML";
const XML_TYPE: &str = "https://www.postgresql.org/docs/19/datatype-xml.html";
const XML_TESTING: &str = "https://www.postgresql.org/docs/19/functions-xml.html#FUNCTIONS-XML-PREDICATES";
const XMLTABLE: &str = "https://www.postgresql.org/docs/19/functions-xml.html#FUNCTIONS-XML-PROCESSING-XMLTABLE";
const CALL: &str = "https://www.postgresql.org/docs/19/sql-call.html";
const SHOW: &str = "https://www.postgresql.org/docs/19/sql-show.html";

rules! {
    BUILDS_JSON = "json-default-type", "Without RETURNING", CREATION,
        "{0} has no RETURNING and is given no `jsonb`, so it is `json`. `RETURNING jsonb` would make it `jsonb`.";
    BUILDS_JSONB = "json-default-type", "Without RETURNING", CREATION,
        "{0} has no RETURNING, and would be `json`, but {1} is `jsonb`, which makes it `jsonb` too.";
    BUILDS_RETURNED = "json-returning", "RETURNING", CREATION,
        "RETURNING makes {0} build {1}.";
    BUILDS_FOR_CAST = "json-returning", "RETURNING", CREATION,
        "{0} builds only `json` or `jsonb`. To return {1}, it first builds `json`.";
    RETURNING_CAST = "json-returning-cast", "RETURNING", CREATION,
        "The result is converted as if it were stored in a column of that type, so one that is too long is an error and is not cut.";
    ENCODED = "json-encoding", "JSON as bytes", CREATION,
        "RETURNING makes this `bytea`. No cast is involved: the bytes are the JSON text in UTF-8.";
    DECODED = "json-encoding", "JSON as bytes", CREATION,
        "The bytes are read as UTF-8, which gives the JSON as `text`.";
    FORMATTED = "json-format", "FORMAT JSON", CREATION,
        "FORMAT JSON says that the string holds JSON, so it is parsed. Without that it would become one quoted JSON string.";
    PARSES = "json-parse", "JSON()", CREATION,
        "JSON() parses its argument, and is always `json`, never `jsonb`.";
    SCALAR = "json-scalar", "JSON_SCALAR", CREATION,
        "JSON_SCALAR takes any type and is always `json`. A string is not parsed: it becomes one quoted JSON string.";
    SERIALIZES = "json-serialize", "JSON_SERIALIZE", CREATION,
        "JSON_SERIALIZE gives the JSON as `text`. RETURNING may ask for another string type or `bytea`, and for nothing else.";
    TESTS = "is-json", "IS JSON", TESTING,
        "IS JSON takes a string, `bytea`, `json` or `jsonb`, and gives `boolean`. Text that is no JSON is not an error.";

    DOCUMENT = "json-document", "The document", QUERYING,
        "A path is only ever followed in `jsonb`. Text that is no JSON fails in this cast, which ON ERROR does not cover.";
    VARIABLE = "json-passing", "PASSING", QUERYING,
        "A path's variable can be a number, a string, a boolean, a date or a time. {0} is none of those, so it is passed as {1}.";
    VALUE_IS_TEXT = "json-default-type", "Without RETURNING", QUERYING,
        "JSON_VALUE has no RETURNING, so it is `text` even where the item is a number: its type is fixed before any document is read.";
    QUERY_IS_JSONB = "json-default-type", "Without RETURNING", QUERYING,
        "JSON_QUERY has no RETURNING, so it is `jsonb`, whatever the type of the document.";
    EXISTS = "json-exists", "JSON_EXISTS", QUERYING,
        "JSON_EXISTS is `boolean`: it says whether the path finds any item, even a JSON null.";
    RETURNED = "json-returning", "RETURNING", QUERYING,
        "RETURNING makes {0} {1}. Whether the item fits that type is found out only when the document is read.";
    SCALAR_AS_STRING = "json-item-as-text", "From item to type", QUERYING,
        "The path must find one scalar. A string loses its quotes, a number is printed, and a boolean becomes `t` or `f`.";
    SCALAR_THROUGH_TEXT = "json-item-through-text", "From item to type", QUERYING,
        "The path must find one scalar. No cast is involved: the item is printed without its quotes, and that text is read as {0}, as a quoted literal would be.";
    NOT_ROUNDED = "json-item-not-rounded", "No rounding", QUERYING,
        "So `1` and `\"1\"` both give 1, but `1.5` is no valid {0}, although a cast would round it. To round, return `numeric` and cast that.";
    SCALAR_AS_JSON = "json-item-as-json", "From item to type", QUERYING,
        "The path must find one scalar, which stays JSON: a string keeps its quotes.";
    ITEM_AS_JSON = "json-item-as-json", "From item to type", QUERYING,
        "The item stays JSON, and may be an array or an object.";
    ITEM_BY_STRUCTURE = "json-item-by-structure", "From item to type", QUERYING,
        "No cast is involved: a JSON {1} fills {0} {2}, and each scalar in it is read from its text.";
    ITEM_THROUGH_TEXT = "json-item-through-text", "From item to type", QUERYING,
        "No cast is involved: the item is printed as JSON, and that text is read as {0}. A string keeps its quotes, unless OMIT QUOTES is written.";
    QUOTES_OMITTED = "json-omit-quotes", "OMIT QUOTES", QUERYING,
        "Under OMIT QUOTES, an item that is a string loses its quotes, and what it holds is read as {0}.";
    WRAPPED = "json-wrapper", "WITH WRAPPER", QUERYING,
        "The wrapper first gathers the items into one JSON array{0}.";
    ERRORS_ARE_NULL = "json-on-error", "ON ERROR", QUERYING,
        "With no ON ERROR clause, an item that does not fit gives NULL{0}. ERROR ON ERROR would raise the error instead.";
    CAUGHT = "json-error-caught", "Caught error", QUERYING,
        "Here there is an error, but it is not raised, and the result is {1}. The error is: {0}.";
    DEFAULT_CAST = "json-default", "DEFAULT", QUERYING,
        "Unlike an item, a DEFAULT is an SQL value, so a cast takes it to the result's type.";
    DEFAULT_AS_ITEM = "json-default", "DEFAULT", QUERYING,
        "The DEFAULT {0} is not cast: it reaches {1} as an item does, and only when it is needed.";

    TABLE = "json-table", "JSON_TABLE", JSON_TABLE,
        "JSON_TABLE gives a row for each item that its path finds. The columns have the types that are declared for them, and those of NESTED come last.";
    VALUE_COLUMN = "json-table-column", "Scalar column", JSON_TABLE,
        "The column `{0}` is declared {1}, and is filled as by JSON_VALUE with that RETURNING type.";
    QUERY_COLUMN = "json-table-column", "Formatted column", JSON_TABLE,
        "The column `{0}` is declared {1}. Because of {2}, it is filled as by JSON_QUERY, and not JSON_VALUE.";
    EXISTS_COLUMN = "json-table-column", "EXISTS column", JSON_TABLE,
        "The column `{0}` is declared {1}, and says whether the path finds an item: as 1 or 0 in `integer`, and in any other type as what `true` or `false` is read as.";
    ORDINALITY = "table-ordinality", "FOR ORDINALITY", JSON_TABLE,
        "The column `{0}` numbers the rows. FOR ORDINALITY is `integer`, whereas a function's WITH ORDINALITY is `bigint`.";

    PRINTS_XML = "xml-content", "XML content", XML,
        "{0} is `xml`. It takes values of any type: an `xml` one goes in as it is, and any other is printed and escaped.";
    MAKES_XML = "xml-form", "XML form", XML,
        "{0} is `xml`. It has no overloads: each argument is converted to the one type that it takes, as on assignment.";
    SERIALIZES_XML = "xml-serialize", "XMLSERIALIZE", XML_TYPE,
        "XMLSERIALIZE gives the XML as `text`. AS may name any type that `text` becomes implicitly.";
    TESTS_XML = "is-document", "IS DOCUMENT", XML_TESTING,
        "IS DOCUMENT takes `xml`, and gives `boolean`.";
    XML_TABLE = "xml-table", "XMLTABLE", XMLTABLE,
        "XMLTABLE gives a row for each node that its path finds. The columns have the types that are declared for them.";
    XML_COLUMN = "xml-table-column", "XMLTABLE column", XMLTABLE,
        "The column `{0}` is declared {1}. No cast is involved: the text of what its path finds is read as that type.";
    XML_ORDINALITY = "table-ordinality", "FOR ORDINALITY", XMLTABLE,
        "The column `{0}` numbers the rows. FOR ORDINALITY is `integer`, whereas a function's WITH ORDINALITY is `bigint`.";

    OUTPUTS_AS_ARGUMENTS = "call-outputs", "OUT parameters", CALL,
        "In CALL, an OUT parameter takes an argument too, usually NULL, and its type counts in choosing the procedure.";
    ARGUMENTS_NEEDED = "call-outputs", "OUT parameters", CALL,
        "In CALL, an OUT parameter takes an argument too, usually NULL. So the arguments of `{0}` are {1}.";
    CALL_RESULT = "call-result", "Result of CALL", CALL,
        "CALL returns one row, with a column for each OUT and INOUT parameter. This one is {0}.";
    SHOWN = "show", "SHOW", SHOW,
        "SHOW gives `text`, whether the setting is a number, a boolean or a string.";
}
