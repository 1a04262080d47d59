//! POSIX regular expressions, which 7.3 has in place of today's richer ones. Bounds and named classes are not modelled.

use crate::datum::Value;
use crate::datum::cursor::Cursor;
use crate::prelude::*;
use crate::value::{Context, Outcome, Stop};

/// Keeps the recursion shallow.
const MAX_GROUPS: usize = 16;

/// One way of matching so far: where it began, how far it has come, and what the first group took.
#[derive(Clone, Copy, PartialEq)]
struct Thread {
    start: usize,
    at: usize,
    group: Option<(usize, usize)>,
}

type Threads = Result<Vec<Thread>, Stop>;

struct Matcher<'a> {
    context: &'a Context<'a>,
    text: &'a [u8],
    /// What follows the pattern's first opening parenthesis.
    first_group: Option<&'a str>,
}

/// The leftmost, longest match: what its first group took, if it has groups. NULL if there is none. Both are ASCII.
pub fn find(context: &Context, text: &str, pattern: &str) -> Outcome {
    if pattern.matches('(').count() > MAX_GROUPS
        || ["\\(", "[:", "[.", "[=", "{"].iter().any(|part| pattern.contains(part))
    {
        return Err(Stop::NotEvaluated);
    }
    let matcher =
        Matcher { context, text: text.as_bytes(), first_group: pattern.split_once('(').map(|(_, rest)| rest) };
    let starts: Vec<Thread> = (0..=text.len()).map(|start| Thread { start, at: start, group: None }).collect();
    let mut rest = Cursor(pattern);
    let ends = matcher.alternatives(&mut rest, &starts)?;
    let Some(best) = ends.iter().min_by_key(|thread| (thread.start, !thread.at)) else {
        return if rest.is_done() { Ok(Value::Null) } else { Err(Stop::NotEvaluated) };
    };
    // Where the match can be divided in several ways, it is not known which the server reports.
    let is_sure = ends.iter().all(|other| (other.start, other.at) != (best.start, best.at) || other == best);
    let part = if matcher.first_group.is_some() { best.group.filter(|_| is_sure) } else { Some((best.start, best.at)) };
    let found = part.and_then(|(start, end)| text.get(start..end)).map_or(Value::Opaque, Value::text);
    if rest.is_done() { Ok(found) } else { Err(Stop::NotEvaluated) }
}

/// The regular expression for a SIMILAR TO pattern.
pub fn from_similar(pattern: &str, escape: Option<char>) -> String {
    let (mut regex, mut rest, mut brackets) = (String::from("^"), Cursor(pattern), ['(', ')'].into_iter().cycle());
    while let Some(c) = rest.bump() {
        match c {
            _ if Some(c) == escape && rest.eat('"') => regex.extend(brackets.next()),
            _ if Some(c) == escape => regex.extend(rest.bump().into_iter().flat_map(|c| ['\\', c])),
            '%' => regex.push_str(".*"),
            '_' => regex.push('.'),
            '\\' | '.' | '?' | '{' => regex.extend(['\\', c]),
            _ => regex.push(c),
        }
    }
    regex + "$"
}

impl Matcher<'_> {
    fn alternatives(&self, pattern: &mut Cursor, starts: &[Thread]) -> Threads {
        let mut ends = Vec::new();
        loop {
            let mut threads = self.repeated(pattern, starts)?;
            while pattern.sees(|c| c != '|' && c != ')') {
                threads = self.repeated(pattern, &threads)?;
            }
            self.merge(&mut ends, &threads)?;
            if !pattern.eat('|') {
                return Ok(ends);
            }
        }
    }

    /// One atom, and any `*`, `+` or `?` after it.
    fn repeated(&self, pattern: &mut Cursor, starts: &[Thread]) -> Threads {
        let atom = *pattern;
        let mut ends = self.atom(pattern, starts)?;
        let repeat = pattern.peek().filter(|&c| "*+?".contains(c) && pattern.eat(c));
        let mut done = 0;
        while matches!(repeat, Some('*' | '+')) && done < ends.len() {
            let further = self.atom(&mut { atom }, &ends[done..])?;
            done = ends.len();
            self.merge(&mut ends, &further)?;
        }
        if matches!(repeat, Some('*' | '?')) {
            self.merge(&mut ends, starts)?;
        }
        Ok(ends)
    }

    fn atom(&self, pattern: &mut Cursor, starts: &[Thread]) -> Threads {
        self.context.spend(starts.len() as u64)?;
        let waiting = || starts.iter().copied();
        let step = |accepts: &dyn Fn(u8) -> bool| {
            let accepted = waiting().filter(|thread| self.text.get(thread.at).is_some_and(|&byte| accepts(byte)));
            Ok(accepted.map(|thread| Thread { at: thread.at + 1, ..thread }).collect())
        };
        match pattern.bump() {
            Some('(') => {
                let captures = self.first_group == Some(pattern.0);
                let mark = |thread: Thread, start| Thread {
                    group: if captures { Some((start, thread.at)) } else { thread.group },
                    ..thread
                };
                let opened: Vec<Thread> = waiting().map(|thread| mark(thread, thread.at)).collect();
                let mut ends = self.alternatives(pattern, &opened)?;
                ends.iter_mut().for_each(|thread| *thread = mark(*thread, thread.group.unwrap_or_default().0));
                if pattern.eat(')') { Ok(ends) } else { Err(Stop::NotEvaluated) }
            }
            Some(anchor @ ('^' | '$')) => {
                Ok(waiting().filter(|thread| thread.at == if anchor == '^' { 0 } else { self.text.len() }).collect())
            }
            Some('.') => step(&|_| true),
            Some('[') => {
                let negated = pattern.eat('^');
                let set = pattern.take_while(&|c| c != ']').as_bytes();
                if set.is_empty()
                    || !pattern.eat(']')
                    || set.windows(3).any(|range| range[1] == b'-' && range[0] > range[2])
                {
                    return Err(Stop::NotEvaluated);
                }
                step(&|byte| is_in(set, byte) != negated)
            }
            Some('\\') => pattern.bump().map_or(Err(Stop::NotEvaluated), |c| step(&|byte| char::from(byte) == c)),
            None | Some('*' | '+' | '?' | '|' | ')') => Err(Stop::NotEvaluated),
            Some(c) => step(&|byte| char::from(byte) == c),
        }
    }

    fn merge(&self, threads: &mut Vec<Thread>, more: &[Thread]) -> Result<(), Stop> {
        for thread in more {
            self.context.spend(threads.len() as u64)?;
            if !threads.contains(thread) {
                threads.push(*thread);
            }
        }
        Ok(())
    }
}

fn is_in(mut set: &[u8], byte: u8) -> bool {
    while let [low, b'-', high, rest @ ..] | [low @ high, rest @ ..] = set {
        if (*low..=*high).contains(&byte) {
            return true;
        }
        set = rest;
    }
    false
}
