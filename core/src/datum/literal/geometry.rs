//! The geometric types. Only a point's value is kept; the others are just validated.

use crate::datum::Fault;
use crate::datum::cursor::Cursor;
use crate::datum::number::float;

fn require(condition: bool) -> Result<(), Fault> {
    if condition { Ok(()) } else { Err(Fault::Syntax) }
}

fn coordinate(cursor: &mut Cursor) -> Result<f64, Fault> {
    float::read_spaced(cursor, float::DOUBLE)
        .map_err(|fault| if fault == Fault::Syntax { fault } else { Fault::Unknown })
}

fn pair(cursor: &mut Cursor) -> Result<(f64, f64), Fault> {
    let bracketed = cursor.skip_spaces().eat('(');
    let x = coordinate(cursor)?;
    require(cursor.eat(','))?;
    let y = coordinate(cursor)?;
    require(!bracketed || cursor.eat(')'))?;
    cursor.skip_spaces();
    Ok((x, y))
}

/// Reads a `(` that encloses the whole figure rather than its first point.
fn outer_parenthesis(cursor: &mut Cursor, if_alone: bool) -> bool {
    let mut inside = *cursor;
    let is_outer =
        inside.eat('(') && (inside.skip_spaces().peek() == Some('(') || (if_alone && !inside.0.contains('(')));
    if is_outer {
        *cursor = inside;
    }
    is_outer
}

/// Also tells whether the first two points differ clearly.
fn points(cursor: &mut Cursor, count: usize, may_be_open: bool) -> Result<bool, Fault> {
    let open = may_be_open && cursor.skip_spaces().eat('[');
    let enclosed = open || outer_parenthesis(cursor.skip_spaces(), true);
    let (mut previous, mut distinct) = (None, false);
    for _ in 0..count {
        let (x, y) = pair(cursor)?;
        distinct |= previous.replace((x, y)).is_some_and(|(a, b): (f64, f64)| (a - x).abs() + (b - y).abs() > 1e-5);
        cursor.eat(',');
    }
    require(!enclosed || cursor.eat(')') || (open && cursor.eat(']')))?;
    Ok(distinct)
}

fn circle(cursor: &mut Cursor) -> Result<(), Fault> {
    let enclosed = cursor.eat('<') || outer_parenthesis(cursor, false);
    pair(cursor)?;
    cursor.eat(',');
    let negative = coordinate(cursor)? < 0.0;
    require(!negative && (!enclosed || cursor.eat(')') || cursor.eat('>')))
}

/// Tells whether the line is clearly a proper one.
fn line(cursor: &mut Cursor) -> Result<bool, Fault> {
    if !cursor.eat('{') {
        return points(cursor, 2, true);
    }
    let mut slope = 0.0;
    for end in [',', ',', '}'] {
        let coefficient = coordinate(cursor)?;
        slope += if end == ',' { coefficient.abs() } else { 0.0 };
        require(cursor.eat(end))?;
    }
    Ok(slope > 1e-5)
}

pub fn parse_point(text: &str) -> Result<(f64, f64), Fault> {
    let mut cursor = Cursor(text);
    let point = pair(&mut cursor)?;
    require(cursor.is_done()).and(Ok(point))
}

/// `name` is `box`, `circle`, `line`, `lseg`, `path` or `polygon`.
pub fn validate(name: &str, text: &str) -> Result<(), Fault> {
    let mut cursor = Cursor(text);
    cursor.skip_spaces();
    let mut proper = true;
    match name {
        "circle" => circle(&mut cursor)?,
        "line" => proper = line(&mut cursor)?,
        "box" | "lseg" => drop(points(&mut cursor, 2, name == "lseg")?),
        _ => {
            let commas = text.bytes().filter(|&byte| byte == b',').count();
            require(commas % 2 == 1)?;
            let enclosed = name == "path" && cursor.0.rfind('(') == Some(0) && cursor.eat('(');
            points(&mut cursor, commas.div_ceil(2), name == "path")?;
            require(!enclosed || cursor.skip_spaces().eat(')'))?;
        }
    }
    require(cursor.skip_spaces().is_done())?;
    if proper { Ok(()) } else { Err(Fault::Unknown) }
}
