//! What is said of transactions, of DO blocks, and of what dynamic SQL leaves in doubt.

messages! {
    NO_TRANSACTION = "25P01" "{0} can only be used in transaction blocks";
    NO_SAVEPOINT = "3B001" "savepoint \"{0}\" does not exist";
    ATOMIC = "2D000" "invalid transaction termination";
    IN_SUBTRANSACTION = "2D000" "cannot {0} while a subtransaction is active";
    NEW_LABEL = "55P04" "unsafe use of new value \"{0}\" of enum type {1}";

    PERHAPS_DEFINED = "" "this needs {0} that is not defined here; dynamic SQL or an undecided branch may have defined it";
    PERHAPS_DROPPED = "" "{0} stands in the way, unless dynamic SQL or an undecided branch has dropped it";
    PERHAPS_TAKEN = "" "whether \"{0}\" exists here is not known";
    UNCERTAIN_COLUMN = "" "this reads a column that dynamic SQL or an undecided branch may have added, dropped or changed";
    PERHAPS_RAISED = "" "whether this error is reached depends on what dynamic SQL or an undecided branch has done";
    CALLEE_UNCHECKED = "" "some of what \"{0}\" does was not checked";
    UNORDERED = "" "whether this fails depends on the order of the loop's rows";
}

const CONTROL: &str = "https://www.postgresql.org/docs/19/plpgsql-control-structures.html";

rules! {
    UNCOMMITTED_LABEL = "uncommitted-label", "New label", "https://www.postgresql.org/docs/19/sql-altertype.html",
        "A label cannot be used until the transaction that adds it is committed. Add it in a transaction of its own.";
    DECIDED = "guard-decided", "Guard", "",
        "{0} {1}, given what the script has defined so far.";
    UNDECIDED = "guard-undecided", "Guard", "",
        "Whether {0} holds is known only when this runs. What only one of its outcomes defines has no verdict from here on.";
    CAUGHT = "error-caught", "Handler", CONTROL,
        "The error {0} is raised at {1}. What its block has done is undone, and the handler runs.";
    PARTLY_KNOWN = "dynamic-sql", "Dynamic SQL", "",
        "Of one command, only `{0}` is known. From here on, a statement that needs what it may have done has no verdict.";
    CALLED = "call-followed", "Definitions", "",
        "`{0}` may define things, so its body is followed with these arguments.";
    PERHAPS_CALLED = "call-uncertain", "Definitions", "",
        "`{0}` may define things, and whether it is called, and with what, is not known. What it may define has no verdict from here on.";
}
