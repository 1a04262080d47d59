//! What is said of transactions, of DO blocks, and of what dynamic SQL leaves in doubt.

messages! {
    NO_TRANSACTION = "25P01" "{0} can only be used in transaction blocks";
    NO_SAVEPOINT = "3B001" "savepoint \"{0}\" does not exist";
}
