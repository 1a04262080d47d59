//! The built-in tables as the build script packs them, which halves their share of the download.
//!
//! A table is cut into blocks of lines, and a block is unpacked when one of its entries is first needed. Columns are
//! separated by tabs and list items by spaces. A number is one character: its code point less `ZERO`.

use alloc::borrow::Cow;
use core::str::Chars;

use once_cell::race::OnceBox;

use super::{
    Category, Details, Field, OperatorClass, RelationKind, Routine, RoutineKind, SchemaId, Type, TypeDef, TypeId,
    TypeKind, Volatility,
};
use crate::prelude::*;

include!("../../build/format.rs");

pub struct Table<T: 'static> {
    blocks: &'static [Block<T>],
    len: usize,
    unpack: fn(&'static str) -> T,
    /// The older release whose forms of the lines it takes, or 0.
    release: u8,
}

pub struct Block<T> {
    lines: &'static str,
    entries: OnceBox<Vec<T>>,
}

impl<T> Block<T> {
    pub const fn new(lines: &'static str) -> Block<T> {
        Block { lines, entries: OnceBox::new() }
    }

    /// The same lines, to be unpacked apart.
    pub const fn copy(&self) -> Block<T> {
        Block::new(self.lines)
    }
}

impl<T> Table<T> {
    /// `blocks` are copies of this table's.
    pub const fn as_of(&self, release: u8, blocks: &'static [Block<T>]) -> Table<T> {
        Table { blocks, release, ..*self }
    }

    pub fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub fn get(&self, index: usize) -> Option<&'static T> {
        let block = self.blocks.get(index / BLOCK_LINES)?;
        block.entries.get().unwrap_or_else(|| self.unpack_block(block)).get(index % BLOCK_LINES)
    }

    pub fn iter(&self) -> impl Iterator<Item = &'static T> {
        (0..self.len).filter_map(|index| self.get(index))
    }

    /// The index of the first entry that fails the test, which all those that pass it must precede.
    pub fn partition_point(&self, passes: impl Fn(&T) -> bool) -> usize {
        let (mut low, mut high) = (0, self.len);
        while low < high {
            let middle = low.midpoint(high);
            if self.get(middle).is_some_and(&passes) { low = middle + 1 } else { high = middle }
        }
        low
    }

    #[cold]
    fn unpack_block(&self, block: &'static Block<T>) -> &'static Vec<T> {
        let unpack = |line| (self.unpack)(form_in(line, self.release));
        block.entries.get_or_init(|| Box::new(block.lines.split('\n').map(unpack).collect()))
    }
}

impl Table<TypeDef> {
    pub const fn of_types(blocks: &'static [Block<TypeDef>], len: usize) -> Self {
        Table { blocks, len, unpack: unpack_type, release: 0 }
    }
}

impl Table<Routine> {
    pub const fn of_routines(blocks: &'static [Block<Routine>], len: usize) -> Self {
        Table { blocks, len, unpack: unpack_routine, release: 0 }
    }
}

impl Table<OperatorClass> {
    pub const fn of_classes(blocks: &'static [Block<OperatorClass>], len: usize) -> Self {
        Table { blocks, len, unpack: unpack_class, release: 0 }
    }
}

fn form_in(line: &'static str, release: u8) -> &'static str {
    let mut forms = line.split(OLDER_FORM);
    let newest = forms.next().unwrap_or(line);
    let mut older = forms.filter_map(|form| form.split_once(' '));
    older.find(|(releases, _)| releases.as_bytes().contains(&(release + ZERO as u8))).map_or(newest, |(_, form)| form)
}

struct Numbers(Chars<'static>);

impl Numbers {
    fn number(&mut self) -> u32 {
        self.0.next().map_or(0, |character| u32::from(character) - ZERO)
    }

    /// No type is the array or the element of `unknown`, so its id stands for none.
    fn optional_type(&mut self) -> Option<TypeId> {
        Some(TypeId(self.number())).filter(|&id| id != TypeId::UNKNOWN)
    }
}

fn columns(line: &'static str) -> [&'static str; 5] {
    let mut columns = line.split('\t');
    core::array::from_fn(|_| columns.next().unwrap_or(""))
}

/// Each item is a type, then a name.
fn fields(list: &'static str) -> Vec<Field> {
    let field = |item: &'static str| {
        let mut numbers = Numbers(item.chars());
        let id = TypeId(numbers.number());
        Field::builtin(numbers.0.as_str(), id)
    };
    list.split_terminator(' ').map(field).collect()
}

pub(super) fn unpack_type(line: &'static str) -> TypeDef {
    let [name, numbers, spelling, aliases, columns] = columns(line);
    let mut numbers = Numbers(numbers.chars());
    let (category, flags, kind) =
        (Category(numbers.number() as u8), numbers.number(), TYPE_KINDS[numbers.number() as usize]);
    let has = |flag| TYPE_FLAGS.iter().position(|&name| name == flag).is_some_and(|bit| flags >> bit & 1 == 1);
    let related = TypeId(numbers.number());
    TypeDef {
        name: name.into(),
        schema: if has("information") { SchemaId::INFORMATION } else { SchemaId::BUILTIN },
        spelling,
        aliases,
        category,
        preferred: has("preferred"),
        btree: has("btree"),
        hash: has("hash"),
        collatable: has("collatable"),
        has_stable_input: has("stable-input"),
        has_stable_output: has("stable-output"),
        raw_element: numbers.optional_type(),
        array: numbers.optional_type(),
        relation: match kind {
            "table" => Some(RelationKind::Table),
            "view" => Some(RelationKind::View),
            _ => None,
        },
        kind: match kind {
            "pseudo" => TypeKind::Pseudo,
            "element" => TypeKind::Array { element: Type::of(related) },
            "range" => TypeKind::Range { subtype: related },
            "multirange" => TypeKind::Multirange { range: related },
            "domain" => TypeKind::Domain { base: Type::of(related), not_null: false },
            "table" | "view" | "composite" => TypeKind::Composite { fields: fields(columns).into() },
            _ => TypeKind::Base,
        },
    }
}

/// The line of an extension's routine or operator class starts with the releases that lack it.
pub(super) fn is_member_in(line: &'static str, release: u8) -> bool {
    Numbers(line.chars()).number() as u8 & release_bit(release) == 0
}

pub(super) fn unpack_member(line: &'static str) -> Routine {
    let mut numbers = Numbers(line.chars());
    let _releases = numbers.number();
    unpack_routine(numbers.0.as_str())
}

pub(super) fn unpack_class(line: &'static str) -> OperatorClass {
    let [numbers, method, name, excludes, family] = columns(line);
    let mut numbers = Numbers(numbers.chars());
    OperatorClass {
        lacking_releases: numbers.number() as u8,
        ty: TypeId(numbers.number()),
        is_default: numbers.number() == 1,
        name: name.into(),
        schema: SchemaId::BUILTIN,
        method: method.into(),
        family: if family.is_empty() { name } else { family },
        excludes: Some(excludes),
        extension: None,
    }
}

fn unpack_routine(line: &'static str) -> Routine {
    let [name, numbers, names, outputs, _] = columns(line);
    let mut numbers = Numbers(numbers.chars());
    let (kind, flags, tag) = (ROUTINE_KINDS[numbers.number() as usize], numbers.number(), numbers.number() as u8);
    let has = |flag| ROUTINE_FLAGS.iter().position(|&name| name == flag).is_some_and(|bit| flags >> bit & 1 == 1);
    let (direct_arguments, defaults, result) =
        (numbers.number() as u8, numbers.number() as usize, TypeId(numbers.number()));
    let parameters: Vec<TypeId> = numbers.0.map(|character| TypeId(u32::from(character) - ZERO)).collect();
    let details = Details {
        names: names.split_terminator(' ').map(Cow::Borrowed).collect(),
        defaults: parameters[parameters.len() - defaults..].to_vec().into(),
        outputs: fields(outputs).into(),
        direct_arguments,
        is_expression: has("inlined"),
        ..Details::NONE
    };
    Routine {
        name: name.into(),
        schema: if has("information") { SchemaId::INFORMATION } else { SchemaId::BUILTIN },
        kind: match kind {
            "operator" => RoutineKind::Operator,
            "prefix" => RoutineKind::Prefix,
            "postfix" => RoutineKind::Postfix,
            "aggregate" => RoutineKind::Aggregate,
            "ordered-set" => RoutineKind::OrderedSet,
            "hypothetical" => RoutineKind::Hypothetical,
            "window" => RoutineKind::Window,
            "procedure" => RoutineKind::Procedure,
            _ => RoutineKind::Function,
        },
        parameters: parameters.into(),
        result,
        returns_set: has("set"),
        variadic: has("variadic"),
        strict: !has("lax"),
        btree: has("btree"),
        commutative: has("commutative"),
        volatility: match (has("volatile"), has("stable")) {
            (true, _) => Volatility::Volatile,
            (_, true) => Volatility::Stable,
            _ => Volatility::Immutable,
        },
        tag,
        details: Box::new(details),
    }
}
