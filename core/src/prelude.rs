//! The parts of `alloc` that `std` would have brought into scope, and small ways to sort and to make a set.

pub(crate) use alloc::borrow::ToOwned;
pub(crate) use alloc::boxed::Box;
pub(crate) use alloc::string::{String, ToString};
pub(crate) use alloc::vec::Vec;
pub(crate) use alloc::{format, vec};

/// `collect` sorts the items first, and each such sort adds a copy of its code to the download.
pub fn set_of<T: Ord>(items: impl IntoIterator<Item = T>) -> alloc::collections::BTreeSet<T> {
    let mut set = alloc::collections::BTreeSet::new();
    set.extend(items);
    set
}

/// The ids in the order of their keys. Each type that is sorted adds a copy of the sort to the download, so they share.
pub fn by_key(mut keyed: Vec<(u64, u32)>) -> impl DoubleEndedIterator<Item = u32> {
    keyed.sort_unstable();
    keyed.into_iter().map(|(_, id)| id)
}
