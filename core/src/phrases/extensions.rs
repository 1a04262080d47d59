//! What is said of extensions. The errors are in the words of the server, pgvector and PostGIS.

const CREATE: &str = "https://www.postgresql.org/docs/19/sql-createextension.html";

messages! {
    PERHAPS_EXTENSION = "" "\"{0}\" is not defined here; it may come from the extension {1}, whose contents are not known";
    NOT_KNOWN = "" "whycast does not know this extension, nor whether the system has it";
    PERHAPS_ADDED = "" "this needs {0} that is not defined here; it may come from the extension {1}, whose contents are not known";

    EXISTS = "42710" "extension \"{0}\" already exists";
    NO_EXTENSION = "42704" "extension \"{0}\" does not exist";
    NOT_AVAILABLE = "0A000" "extension \"{0}\" is not available";
    REQUIRED = "42704" "required extension \"{0}\" is not installed";
    FIXED_SCHEMA = "0A000" "extension \"{0}\" must be installed in schema \"{1}\"";
    NOT_RELOCATABLE = "0A000" "extension \"{0}\" does not support SET SCHEMA";
    DROP_MEMBER = "2BP01" "cannot drop {0} because extension {1} requires it";

    TOO_FEW_DIMENSIONS = "22023" "dimensions for type {0} must be at least 1";
    TOO_MANY_DIMENSIONS = "22023" "dimensions for type {0} cannot exceed {1}";
    BAD_SHAPE = "22023" "Invalid geometry type modifier: {0}";
    NOT_GEODETIC = "22023" "Only lon/lat coordinate systems are supported in geography.";
    ONE_SUBSCRIPT = "0A000" "hstore allows only one subscript";
    NOT_REPEATABLE = "0A000" "tablesample method {0} does not support REPEATABLE";
}

rules! {
    ADDS = "extension-installed", "Extension", CREATE,
        "`{0}` {1} adds to the schema `{3}`: {2}. They take part in resolution like the built-in ones.";
    ADDS_NOTHING = "extension-installed", "Extension", CREATE,
        "`{0}` {1} adds no type, cast, operator or function that a query can use.";
    FROM_EXTENSION = "from-extension", "Extension", CREATE,
        "This overload comes from the extension `{0}`.";
    UNKNOWN_EXTENSION = "unknown-extension", "Not modelled", "",
        "What `{0}` adds is not modelled. From here on, a statement that needs a missing name, overload or cast gets no verdict.";
    OTHER_VERSION = "unknown-extension", "Not modelled", "",
        "`{0}` is modelled at version {1}, and whether the server has {2} was not checked. From here on, a statement that needs a missing name, overload or cast gets no verdict.";
    MAY_BE_OUTRANKED = "unknown-overloads", "Not modelled", "",
        "This is the best of the known overloads, and no exact match. What the extension `{0}` adds is not known, and it could have a closer one.";
}
