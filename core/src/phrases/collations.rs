//! Collations: their clashes, and their definitions.

const COLLATIONS: &str = "https://www.postgresql.org/docs/19/collation.html#COLLATION-CONCEPTS";

messages! {
    IMPLICIT_MISMATCH = "42P21" "collation mismatch between implicit collations \"{0}\" and \"{1}\"";
    RECURSIVE = "42P21" "recursive query \"{0}\" column {1} has collation \"{2}\" in non-recursive term but collation \"{3}\" overall";
    UNDETERMINED = "42P22" "could not determine which collation to use for {0}";
    NOT_DERIVED = "42P22" "no collation was derived for column \"{0}\" with collatable type {1}";
    PARENTS_CONFLICT = "42P21" "inherited column \"{0}\" has a collation conflict";
    PARENT_CONFLICT = "42P21" "column \"{0}\" has a collation conflict";
    CHILD_DIFFERS = "42P21" "child table \"{0}\" has different collation for column \"{1}\"";
    VIEW_CHANGES = "42P16" "cannot change collation of view column \"{0}\" from \"{1}\" to \"{2}\"";
    MISSING = "42704" "collation \"{0}\" for encoding \"UTF8\" does not exist";
    EXISTS = "42710" "collation \"{0}\" already exists";
    EXISTS_IN = "42710" "collation \"{0}\" already exists in schema \"{1}\"";
}

rules! {
    IMPLICIT = "collation-implicit", "Collation", COLLATIONS,
        "This uses the collation \"{1}\", which comes from {0}.";
    CLASH = "collation-clash", "Collation", COLLATIONS,
        "{0} has the collation \"{1}\" and {2} has \"{3}\". Neither is the default or written with COLLATE here, so neither wins.";
    /// A fifth fact says what the collation is needed for.
    CLASH_AT_RUN_TIME = "collation-undetermined", "Collation", COLLATIONS,
        "{0} has the collation \"{1}\" and {2} has \"{3}\", and neither wins. The first row that gets here fails with \
         42P22: could not determine which collation to use. Choose one with COLLATE.";
    RECURSION_DIFFERS = "collation-recursive", "Collation", COLLATIONS,
        "{0} fixes the column's collation as \"{1}\", but {2} brings in \"{3}\". Give both terms the same one with COLLATE.";
}
