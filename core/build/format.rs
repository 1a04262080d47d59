// What the build script, which packs the tables, and `catalog::packed`, which unpacks them, must agree on.

pub const BLOCK_LINES: usize = 32;
/// The first character after the separators.
pub const ZERO: u32 = 33;

pub const TYPE_KINDS: [&str; 9] =
    ["base", "pseudo", "element", "range", "multirange", "domain", "table", "view", "composite"];
pub const TYPE_FLAGS: [&str; 7] =
    ["preferred", "btree", "hash", "collatable", "information", "stable-input", "stable-output"];

pub const ROUTINE_KINDS: [&str; 9] =
    ["function", "operator", "prefix", "postfix", "aggregate", "ordered-set", "hypothetical", "window", "procedure"];
pub const ROUTINE_FLAGS: [&str; 9] =
    ["lax", "set", "stable", "volatile", "btree", "commutative", "variadic", "information", "inlined"];

/// After a line, starts another form of it: the older releases that have that form, a space, and the form.
pub const OLDER_FORM: char = '\r';

/// A release's place in a set of releases.
pub const fn release_bit(release: u8) -> u8 {
    1 << (release % 8)
}
