//! The bounds of one table's partitions, in order, so that a new one meets only its neighbours.
//!
//! Nothing tells it of a partition that is dropped or detached. Such an entry is removed when it is next met.

use alloc::rc::Rc;
use core::cmp::Ordering;
use core::ops::Bound::{Excluded, Included, Unbounded};

use rpds::RedBlackTreeMap;

use crate::catalog::{Catalog, Field, TypeId};
use crate::datum::Value;
use crate::datum::number::numeric::Numeric;
use crate::prelude::*;
use crate::value::compare::instant;

/// A value of a key, in a form that sorts as the server sorts it.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Datum {
    Least,
    Whole(i128),
    Decimal(Decimal),
    Bytes(Rc<[u8]>),
    Null,
    Greatest,
}

#[derive(Clone)]
pub struct Decimal(Rc<Numeric>);

impl Ord for Decimal {
    fn cmp(&self, other: &Decimal) -> Ordering {
        self.0.compare(&other.0)
    }
}

impl PartialOrd for Decimal {
    fn partial_cmp(&self, other: &Decimal) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Decimal {
    fn eq(&self, other: &Decimal) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Decimal {}

impl Datum {
    /// `None` if its place is not known. A list needs only to tell values apart, and a range to order them.
    pub fn of(catalog: &Catalog, value: &Value, key: &Field, is_range: bool) -> Option<Datum> {
        let text = |text: &str| {
            // Collations agree on digits and small letters, and the database's own is not known.
            let is_bytewise = key.collation.is_some_and(|id| matches!(catalog.collation_name(id), "C" | "POSIX"));
            let is_plain = text.bytes().all(|byte| byte.is_ascii_digit() || byte.is_ascii_lowercase());
            (!is_range || is_bytewise || is_plain).then(|| Datum::Bytes(text.as_bytes().into()))
        };
        Some(match value {
            Value::Null => Datum::Null,
            &Value::Bool(truth) => Datum::Whole(truth.into()),
            &Value::Integer(number) => Datum::Whole(number),
            &Value::Money(number) | &Value::Time(number) => Datum::Whole(number.into()),
            Value::Numeric(number) => Datum::Decimal(Decimal(number.clone())),
            Value::Float(number, _) if number.is_nan() => Datum::Whole(i128::MAX),
            Value::Float(number, _) => {
                Datum::Whole(i128::from(number.abs().to_bits()) * if *number < 0.0 { -1 } else { 1 })
            }
            Value::Interval(interval) => Datum::Whole(interval.span()),
            Value::Bytes(bytes) | Value::Uuid(bytes) => Datum::Bytes(bytes.clone()),
            Value::Text(string) => text(string)?,
            Value::Padded(string) => text(string.trim_end_matches(' '))?,
            // ALTER TYPE can put a label between two others.
            Value::Enum(_, label) if !is_range => text(label)?,
            _ => Datum::Whole(instant(value)?),
        })
    }
}

pub enum Bound {
    Default,
    List(Vec<Datum>),
    Range { from: Vec<Datum>, to: Vec<Datum> },
    Hash { modulus: u32, remainder: u32 },
}

/// Why a bound cannot be taken, with the partition that is in the way.
pub enum Clash {
    /// It was taken, but could not be compared with all the others.
    Unknown,
    Empty,
    Default(TypeId),
    Overlap(TypeId),
    Modulus(TypeId),
}

type Key = Vec<Datum>;

#[derive(Clone)]
struct Entry {
    partition: TypeId,
    /// Tells this bound from one that the table had before it was detached.
    turn: usize,
    /// Of a range.
    to: Key,
}

#[derive(Clone, Default)]
pub struct BoundsTaken {
    /// By a value of a list, the start of a range, or a modulus and a remainder. The default partition has no values.
    entries: RedBlackTreeMap<Key, Entry>,
    turns: RedBlackTreeMap<TypeId, usize>,
    has_unknown: bool,
}

/// Whether a table is still one of the partitions.
type Stands<'a> = &'a dyn Fn(TypeId) -> bool;

fn hash_key(modulus: i128, remainder: i128) -> Key {
    vec![Datum::Whole(modulus), Datum::Whole(remainder)]
}

impl BoundsTaken {
    pub fn take(&mut self, partition: TypeId, bound: Option<Bound>, stands: Stands) -> Result<(), Clash> {
        let turn = self.turns.get(&partition).map_or(0, |earlier| earlier + 1);
        self.turns.insert_mut(partition, turn);
        let is_default = matches!(bound, Some(Bound::Default));
        let (keys, to) = match bound {
            None => {
                self.has_unknown = true;
                return Err(Clash::Unknown);
            }
            Some(Bound::Default) => {
                self.holder(&Vec::new(), stands).map_or(Ok(()), |other| Err(Clash::Default(other)))?;
                (vec![Vec::new()], Vec::new())
            }
            Some(Bound::List(values)) => {
                let keys: Vec<Key> = values.into_iter().map(|value| vec![value]).collect();
                keys.iter()
                    .find_map(|key| self.holder(key, stands))
                    .map_or(Ok(()), |other| Err(Clash::Overlap(other)))?;
                (keys, Vec::new())
            }
            Some(Bound::Range { from, to }) => {
                self.require_free_range(&from, &to, stands).map(|()| (vec![from], to))?
            }
            Some(Bound::Hash { modulus, remainder }) => {
                self.require_free_remainder(modulus.into(), remainder.into(), stands)?;
                (vec![hash_key(modulus.into(), remainder.into())], Vec::new())
            }
        };
        keys.into_iter().for_each(|key| self.entries.insert_mut(key, Entry { partition, turn, to: to.clone() }));
        if self.has_unknown && !is_default { Err(Clash::Unknown) } else { Ok(()) }
    }

    fn require_free_range(&mut self, from: &Key, to: &Key, stands: Stands) -> Result<(), Clash> {
        if from >= to {
            return Err(Clash::Empty);
        }
        let before = self.nearest(from, false, stands).filter(|(_, entry)| entry.to > *from);
        match before.or_else(|| self.nearest(from, true, stands).filter(|(start, _)| start < to)) {
            Some((_, other)) => Err(Clash::Overlap(other.partition)),
            None => Ok(()),
        }
    }

    /// Each modulus divides the next, so there are few of them.
    fn require_free_remainder(&mut self, modulus: i128, remainder: i128, stands: Stands) -> Result<(), Clash> {
        let (mut moduli, mut last) = (Vec::new(), 0);
        while let Some((key, entry)) = self.nearest(&hash_key(last, i128::MAX), true, stands) {
            let [Datum::Whole(other), _] = key[..] else { break };
            if other % modulus != 0 && modulus % other != 0 {
                return Err(Clash::Modulus(entry.partition));
            }
            moduli.push(other);
            last = other;
        }
        // The server names the partition that has the least of the remainders in question.
        let mut first: Option<(i128, TypeId)> = None;
        for other in moduli {
            let rivals: Vec<i128> = match other <= modulus {
                true => vec![remainder % other],
                false => {
                    let all = self.entries.range(hash_key(other, 0)..hash_key(other, other));
                    let remainders =
                        all.filter_map(|(key, _)| if let Datum::Whole(it) = key[1] { Some(it) } else { None });
                    remainders.filter(|it| it % modulus == remainder).collect()
                }
            };
            let rival = rivals.into_iter().find_map(|it| Some((it, self.holder(&hash_key(other, it), stands)?)));
            first = first.into_iter().chain(rival).min();
        }
        first.map_or(Ok(()), |(_, other)| Err(Clash::Overlap(other)))
    }

    fn is_current(&self, entry: &Entry, stands: Stands) -> bool {
        self.turns.get(&entry.partition) == Some(&entry.turn) && stands(entry.partition)
    }

    fn holder(&self, key: &Key, stands: Stands) -> Option<TypeId> {
        self.entries.get(key).filter(|entry| self.is_current(entry, stands)).map(|entry| entry.partition)
    }

    /// The first entry after the key, or else the last that is not after it.
    fn nearest(&mut self, key: &Key, is_after: bool, stands: Stands) -> Option<(Key, Entry)> {
        loop {
            let (found, entry) = match is_after {
                true => self.entries.range::<Key, _>((Excluded(key), Unbounded)).next()?,
                false => self.entries.range::<Key, _>((Unbounded, Included(key))).next_back()?,
            };
            let (found, entry) = (found.clone(), entry.clone());
            if self.is_current(&entry, stands) {
                return Some((found, entry));
            }
            self.entries.remove_mut(&found);
        }
    }
}
