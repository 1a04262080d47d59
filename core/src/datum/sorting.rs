//! A stable sort whose order may fail.

use core::cmp::Ordering;

use crate::prelude::*;

/// The positions `0..count` in the given order, equal ones as they were; `None` if some pair has no known order.
/// The library's sorts cannot fail, and each use of one would add its own copy to the download.
pub fn sorted(count: usize, order: &dyn Fn(usize, usize) -> Option<Ordering>) -> Option<Vec<usize>> {
    let mut positions: Vec<usize> = (0..count).collect();
    let mut run = 1;
    while run < count {
        let mut merged = Vec::with_capacity(count);
        for pair in positions.chunks(2 * run) {
            let (mut left, mut right) = pair.split_at(run.min(pair.len()));
            while let ([first, left_rest @ ..], [second, right_rest @ ..]) = (left, right) {
                if order(*first, *second)?.is_le() {
                    merged.push(*first);
                    left = left_rest;
                } else {
                    merged.push(*second);
                    right = right_rest;
                }
            }
            merged.extend_from_slice(left);
            merged.extend_from_slice(right);
        }
        (positions, run) = (merged, 2 * run);
    }
    Some(positions)
}

/// [`sorted`], for an order that is always known.
pub fn sorted_order(count: usize, order: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    sorted(count, &|a, b| Some(order(a, b))).unwrap_or_default()
}
