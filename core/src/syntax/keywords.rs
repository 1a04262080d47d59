//! Finds sqlparser's keyword for a word.
//!
//! sqlparser's own search bisects its thousand keywords, which took a fifth of all parsing. This hashes the same list
//! at compile time.

use sqlparser::keywords::{ALL_KEYWORDS, ALL_KEYWORDS_INDEX, Keyword};

const SLOTS: usize = 4096;
const EMPTY: u16 = u16::MAX;

/// Positions in [`ALL_KEYWORDS`]. One whose slot was taken is in the next free one.
static TABLE: [u16; SLOTS] = {
    assert!(2 * ALL_KEYWORDS.len() < SLOTS);
    let mut table = [EMPTY; SLOTS];
    let mut position = 0;
    while position < ALL_KEYWORDS.len() {
        let mut slot = first_slot(ALL_KEYWORDS[position].as_bytes());
        while table[slot] != EMPTY {
            slot = (slot + 1) % SLOTS;
        }
        table[slot] = position as u16;
        position += 1;
    }
    table
};

/// Makes the two cases of a letter alike, and no other two bytes that a word can hold.
const fn fold(byte: u8) -> u8 {
    byte | 0x20
}

const fn first_slot(mut word: &[u8]) -> usize {
    let mut hash = 0_u32;
    while let [byte, rest @ ..] = word {
        hash = hash.wrapping_mul(31).wrapping_add(fold(*byte) as u32);
        word = rest;
    }
    hash as usize % SLOTS
}

pub(super) fn keyword(word: &str) -> Keyword {
    let mut slot = first_slot(word.as_bytes());
    while let Some(candidate) = ALL_KEYWORDS.get(usize::from(TABLE[slot])) {
        if candidate.len() == word.len() && candidate.bytes().zip(word.bytes()).all(|(a, b)| fold(a) == fold(b)) {
            return ALL_KEYWORDS_INDEX[usize::from(TABLE[slot])];
        }
        slot = (slot + 1) % SLOTS;
    }
    Keyword::NoKeyword
}

#[cfg(test)]
mod tests {
    use sqlparser::tokenizer::Token;

    use super::*;
    use crate::prelude::*;

    #[test]
    fn agrees_with_sqlparser() {
        for word in ALL_KEYWORDS.iter().flat_map(|&word| [word.into(), word.to_lowercase(), format!("{word}s")]) {
            let Token::Word(theirs) = Token::make_word(&word, None) else { unreachable!() };
            assert_eq!(keyword(&word), theirs.keyword, "{word}");
        }
    }
}
