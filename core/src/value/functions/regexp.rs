//! The operators and functions of regular expressions, and SIMILAR TO.

use super::Call;
use super::arrays::set;
use crate::datum::cursor::Cursor;
use crate::datum::literal::array::Array;
use crate::datum::{Fault, Value};
use crate::prelude::*;
use crate::problem::facts;
use crate::value::regex::{Captures, Flags, Search};
use crate::value::{Context, Kind, Outcome, Stop};

pub fn apply(context: &Context, call: &Call) -> Outcome {
    use Value::{Padded, Text};
    let search =
        |text, pattern, ignores_case| Search::new(context, text, pattern, Flags { ignores_case, ..Flags::default() });
    let computed = match (call.name, call.arguments) {
        ("~" | "!~" | "~*" | "!~*", [Text(text) | Padded(text), Text(pattern)])
            if context.kind(call.types[1]) == Kind::Text =>
        {
            let found = search(text, pattern, call.name.ends_with('*')).and_then(|search| search.find(0));
            found.map(|found| Value::Bool(found.is_none() == call.name.starts_with('!')))
        }
        ("similar_to_escape", [Text(pattern), escape @ ..]) => {
            from_similar(pattern, escape.first().and_then(Value::as_str).unwrap_or("\\")).map(Value::from)
        }
        ("substring", [Text(text), Text(pattern)]) => {
            search(text, pattern, false).and_then(|search| substring(&search))
        }
        ("substring", [Text(text), Text(pattern), Text(escape)]) => from_similar(pattern, escape)
            .and_then(|pattern| substring(&Search::new(context, text, &pattern, Flags::default())?)),
        (name, [Text(text), Text(pattern), rest @ ..]) if name.starts_with("regexp_") => {
            return function(context, call, text, pattern, rest);
        }
        _ => Err(Fault::Unknown),
    };
    computed.map_err(|fault| context.fail(fault, call.result, ""))
}

/// What the first group took, or the whole match if there are no groups.
pub fn substring(search: &Search) -> Result<Value, Fault> {
    Ok(search.part(search.find(0)?.and_then(|found| found[search.groups.min(1)].clone()).as_ref()))
}

/// What each group took, or the whole match if there are none.
pub fn groups(search: &Search, found: &Captures) -> Value {
    Array::of(found[search.groups.min(1)..].iter().map(|range| search.part(range.as_ref())).collect()).into()
}

fn function(context: &Context, call: &Call, text: &str, pattern: &str, mut rest: &[Value]) -> Outcome {
    let fail = |fault| context.fail(fault, call.result, call.name);
    let name = &call.name["regexp_".len()..];
    let mut replacement = "";
    if let ("replace", [Value::Text(written), after @ ..]) = (name, rest) {
        (replacement, rest) = (written, after);
    }
    // Each function has these in this order, as far as it has them, but only regexp_instr has the third.
    let mut numbers = [("start", 1), ("n", 1), ("endoption", 0), ("subexpr", 0)];
    let given = rest.iter().filter_map(|value| if let Value::Integer(number) = value { Some(*number) } else { None });
    let count = given.clone().count();
    for ((parameter, slot), number) in
        numbers.iter_mut().filter(|slot| slot.0 != "endoption" || name == "instr").zip(given)
    {
        let least = if (*parameter, name) == ("n", "replace") { 0 } else { *slot };
        if number < least || (*parameter == "endoption" && number > 1) {
            return Err(context.fail_with(Fault::ParameterValue, facts![*parameter, number as i64]));
        }
        *slot = number;
    }
    let [start, nth, at_end, group] = numbers.map(|number| number.1 as usize);
    let (mut flags, mut is_global) = (Flags::default(), false);
    for letter in rest.iter().find_map(Value::as_str).unwrap_or("").chars() {
        match letter {
            'g' => is_global = true,
            _ => flags.set(letter).map_err(|fault| context.fail(fault, call.result, &String::from(letter)))?,
        }
    }
    if is_global && !matches!(name, "replace" | "matches") {
        return Err(fail(Fault::RegexGlobal));
    }
    let search = &Search::new(context, text, pattern, flags).map_err(fail)?;
    let wants_all = nth == 0 || (is_global && count < 2) || name == "count" || name.starts_with("split");
    let (mut all, mut from): (Vec<Captures>, _) = (Vec::new(), start - 1);
    while (wants_all || all.len() < nth)
        && let Some(found) = search.find(from).map_err(fail)?
    {
        from = found[0].as_ref().map_or(usize::MAX, |whole| whole.end + usize::from(whole.is_empty()));
        all.push(found);
    }
    let chosen = if wants_all { &all[..] } else { all.get(nth - 1..).unwrap_or(&[]) };
    // Without groups, the first is the whole match.
    let part =
        chosen.first().and_then(|found| found.get(if (group, search.groups) == (1, 0) { 0 } else { group })?.as_ref());
    Ok(match name {
        "like" => Value::Bool(part.is_some()),
        "count" => Value::count(all.len()),
        "substr" => search.part(part),
        "instr" => Value::count(part.map_or(0, |part| 1 + if at_end == 1 { part.end } else { part.start })),
        "match" => all.first().map_or(Value::Null, |found| groups(search, found)),
        "matches" => set(all.iter().map(|found| groups(search, found)).collect()),
        "replace" => replace(context, search, chosen, replacement)?,
        "split_to_array" => Array::of(split(search, &all)).into(),
        "split_to_table" => set(split(search, &all)),
        _ => return Err(Stop::NotEvaluated),
    })
}

fn replace(context: &Context, search: &Search, matches: &[Captures], replacement: &str) -> Outcome {
    let (mut text, mut copied) = (String::new(), 0);
    for found in matches {
        let whole = found[0].clone().unwrap_or_default();
        text.extend(&search.text[copied..whole.start]);
        copied = whole.end;
        let mut rest = Cursor(replacement);
        while let Some(next) = rest.bump() {
            match rest.peek().filter(|_| next == '\\').and_then(|mark| "&123456789".find(mark)) {
                Some(group) => {
                    rest.bump();
                    text.extend(&search.text[found.get(group).cloned().flatten().unwrap_or_default()]);
                }
                None => text.push(if next == '\\' && rest.eat('\\') { '\\' } else { next }),
            }
            context.spend(if text.len() as u64 > crate::datum::MAX_SIZE { u64::MAX } else { 0 })?;
        }
    }
    text.extend(&search.text[copied..]);
    Ok(text.into())
}

/// An empty match does not count at either end of the text, or just after another match.
fn split(search: &Search, matches: &[Captures]) -> Vec<Value> {
    let (mut pieces, mut copied, mut last_end) = (Vec::new(), 0, 0);
    for whole in matches.iter().filter_map(|found| found[0].as_ref()) {
        if whole.start < search.text.len() && whole.end > last_end {
            pieces.push(search.part(Some(&(copied..whole.start))));
            copied = whole.end;
        }
        last_end = whole.end;
    }
    pieces.push(search.part(Some(&(copied..search.text.len()))));
    pieces
}

/// The regular expression for a SIMILAR TO pattern. Two escaped double quotes mark the part that SUBSTRING returns.
fn from_similar(pattern: &str, escape: &str) -> Result<String, Fault> {
    let mut escapes = escape.chars();
    let (escape, None) = (escapes.next(), escapes.next()) else { return Err(Fault::EscapeString) };
    let (mut regex, mut rest, mut marks) =
        (String::from("^(?:"), Cursor(pattern), ["){1,1}?(", "){1,1}(?:"].into_iter());
    while let Some(c) = rest.bump() {
        match c {
            _ if Some(c) == escape && rest.eat('"') => regex.push_str(marks.next().ok_or(Fault::SimilarMarks)?),
            _ if Some(c) == escape => regex.extend(rest.bump().into_iter().flat_map(|c| ['\\', c])),
            '[' => {
                // Minor releases differ on where a set ends that holds a bracket or an escape.
                let members = rest.take_while(&|c| !"[]\\".contains(c) && Some(c) != escape);
                if matches!(members, "" | "^") || escape == Some(']') || !rest.eat(']') {
                    return Err(Fault::Unknown);
                }
                regex.extend(["[", members, "]"]);
            }
            '%' => regex.push_str(".*"),
            '_' => regex.push('.'),
            '(' => regex.push_str("(?:"),
            '\\' | '.' | '^' | '$' => regex.extend(['\\', c]),
            _ => regex.push(c),
        }
    }
    Ok(regex + ")$")
}
