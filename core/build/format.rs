// What the build script, which packs the tables, and `catalog::packed`, which unpacks them, must agree on.

pub const BLOCK_LINES: usize = 32;
/// The first character after the separators.
pub const ZERO: u32 = 33;

pub const TYPE_KINDS: [&str; 9] =
    ["base", "pseudo", "element", "range", "multirange", "domain", "table", "view", "composite"];
pub const TYPE_FLAGS: [&str; 5] = ["preferred", "btree", "hash", "collatable", "information"];

pub const ROUTINE_KINDS: [&str; 9] =
    ["function", "operator", "prefix", "postfix", "aggregate", "ordered-set", "hypothetical", "window", "procedure"];
pub const ROUTINE_FLAGS: [&str; 5] = ["lax", "set", "variadic", "btree", "information"];
pub const VOLATILITIES: [&str; 3] = ["immutable", "stable", "volatile"];

/// After a line, starts another form of it: the older releases that have that form, a space, and the form.
pub const OLDER_FORM: char = '\r';

/// A release's place in a set of releases.
pub const fn release_bit(release: u8) -> u8 {
    1 << (release % 8)
}
