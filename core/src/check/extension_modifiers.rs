//! The modifiers of extensions' types: `vector(3)`, `geometry(Point, 4326)`.

use super::not_modelled;
use crate::catalog::{GEOMETRY_SHAPES, Modifier};
use crate::phrases::{errors, extensions as phrases};
use crate::prelude::*;
use crate::problem::{Result, problem};
use crate::span::Span;
use crate::syntax::ast::NamedType;

const WGS_84: u32 = 4326;
/// Which reference systems are of longitudes and latitudes is in a table of thousands. These are the usual ones.
const GEODETIC: [u32; 7] = [WGS_84, 4269, 4258, 4267, 4283, 4674, 4490];
/// Web Mercator, which is often tried.
const PROJECTED: u32 = 3857;
const GREATEST_SRID: i32 = 999_999;

pub fn dimensions(numbers: &[i32], name: &str, most: i32, span: Span) -> Result<Modifier> {
    match *numbers {
        [count] if count < 1 => Err(problem!(phrases::TOO_FEW_DIMENSIONS, span, name)),
        [count] if count > most => Err(problem!(phrases::TOO_MANY_DIMENSIONS, span, name, i64::from(most))),
        [count] => Ok(Modifier::Length(count as u32)),
        _ => Err(problem!(errors::BAD_MODIFIER, span)),
    }
}

pub fn geometry(named: &NamedType, span: Span) -> Result<Modifier> {
    Ok(match (shape(named, span)?, reference_system(named, span)?) {
        ((0, 0), 0) => Modifier::None,
        ((shape, ordinates), srid) => Modifier::Geometry { shape, ordinates, srid },
    })
}

pub fn geography(named: &NamedType, span: Span) -> Result<Modifier> {
    let (shape, ordinates) = shape(named, span)?;
    match reference_system(named, span)? {
        0 => Ok(Modifier::Geometry { shape, ordinates, srid: WGS_84 }),
        srid if GEODETIC.contains(&srid) => Ok(Modifier::Geometry { shape, ordinates, srid }),
        PROJECTED => Err(problem!(phrases::NOT_GEODETIC, span)),
        _ => Err(not_modelled("a geography in this reference system", span)),
    }
}

fn shape(named: &NamedType, span: Span) -> Result<(u8, u8)> {
    let written = match named.word_at(0) {
        Some(word) => word.into(),
        None => named.modifiers.first().map(i32::to_string).unwrap_or_default(),
    };
    let word = written.trim_matches(' ').to_ascii_lowercase();
    let read = |(shape, name): (u8, &str)| {
        let suffix = word.strip_prefix(&name.to_ascii_lowercase())?;
        Some((shape, ["", "m", "z", "zm"].iter().position(|&known| known == suffix)? as u8))
    };
    (0..).zip(GEOMETRY_SHAPES).find_map(read).ok_or_else(|| problem!(phrases::BAD_SHAPE, span, written))
}

/// 0 if it is not known. Modifiers after the second are passed over.
fn reference_system(named: &NamedType, span: Span) -> Result<u32> {
    match (named.word_at(1), named.modifiers.first()) {
        (Some(word), _) => Err(problem!(errors::WORD_MODIFIER, span, word)),
        (None, Some(&srid)) if srid > GREATEST_SRID => Err(not_modelled("so great a reference system", span)),
        (None, srid) => Ok(srid.map_or(0, |&srid| srid.max(0) as u32)),
    }
}
