//! Recognises what comes along when SQL is copied from psql, Markdown or a web page.

/// How far to look along a line for its start or for a closing mark, so that one huge line stays linear.
const REACH: usize = 256;

/// The first line of `text`, without its line break.
pub(super) fn line(text: &str) -> &str {
    let end = text.bytes().position(|byte| matches!(byte, b'\n' | b'\r'));
    &text[..end.unwrap_or(text.len())]
}

pub(super) fn starts_line(script: &str, position: usize) -> bool {
    script.get(..position).is_some_and(|before| before.is_empty() || before.ends_with(['\n', '\r', '\u{feff}']))
}

/// Unicode's spaces, the zero-width ones and the byte-order mark. A server would read them as part of a name.
pub(super) fn is_space(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{200b}' | '\u{2060}' | '\u{feff}')
}

/// The length of the terminal's colour code that `text` starts with, or 0.
pub(super) fn colour_code(text: &str) -> usize {
    let numbers = text.bytes().skip(2).take_while(|byte| matches!(byte, b'0'..=b'9' | b';')).count();
    if text.as_bytes().get(2 + numbers) == Some(&b'm') { numbers + 3 } else { 0 }
}

/// The database, state and length of the psql prompt that `text` starts with, such as `shop=> ` or `shop(*# `.
fn prompt(text: &str) -> Option<(&str, u8, usize)> {
    let bytes = text.as_bytes();
    let ends_name = |&byte: &u8| !(byte.is_ascii_alphanumeric() || byte >= 0x80 || b"_-.@:".contains(&byte));
    let mut name = bytes.iter().take(REACH).position(ends_name)?;
    if bytes[..name].ends_with(b"-") && !b"=(".contains(&bytes[name]) {
        name -= 1;
    }
    let (state, length) = match bytes[name..] {
        [state @ (b'=' | b'-' | b'('), b'*' | b'!', b'>' | b'#', ..] => (state, name + 3),
        [state @ (b'=' | b'-' | b'('), b'>' | b'#', ..] => (state, name + 2),
        _ => return None,
    };
    let spaced = text[length..].chars().next().is_none_or(is_space);
    (name > 0 && spaced).then(|| (&text[..name], state, length))
}

/// The length of the prompt at which psql takes a new statement, if `text` starts with one.
pub(super) fn first_prompt(text: &str) -> Option<usize> {
    prompt(text).filter(|&(_, state, _)| state == b'=').map(|(_, _, length)| length)
}

/// The length of a prompt that continues a statement, or 0. Only the name tells `shop-> ` from the JSON operator.
pub(super) fn continuation_prompt(text: &str, database: &str) -> usize {
    prompt(text).filter(|&(name, state, _)| name == database && state != b'=').map_or(0, |(_, _, length)| length)
}

/// The database of the prompt that stands before `position` on its line.
pub(super) fn prompt_before(script: &str, position: usize) -> Option<&str> {
    let start = (position.saturating_sub(REACH)..=position).rev().find(|&start| starts_line(script, start))?;
    prompt(script.get(start..position)?.trim_start_matches(is_space)).map(|(name, _, _)| name)
}

/// Whether the backslash command that `text` starts with ends the statement before it, as `\g` and `\gset` do.
pub(super) fn sends_query(text: &str) -> bool {
    let sends = |command: &str| {
        command.starts_with(['g', ';']) || command.starts_with("watch") || command.starts_with("crosstab")
    };
    text.starts_with("\\;") || line(text).split('\\').skip(1).any(sends)
}

/// Whether this is the line of a psql `\copy` that data follows.
pub(super) fn copies_from_input(line: &str) -> bool {
    line.starts_with("\\copy") && line.split([' ', ';']).any(|word| word.eq_ignore_ascii_case("stdin"))
}

/// The length of COPY data with the `\.` line that ends it.
pub(super) fn copy_data(text: &str) -> Option<usize> {
    let ends_data = |&start: &usize| {
        let after_prompt = text[..start].ends_with(">> ");
        (after_prompt || starts_line(text, start)) && text[start + 2..].chars().next().is_none_or(is_space)
    };
    text.match_indices("\\.").map(|(start, _)| start).find(ends_data).map(|start| start + 2)
}

/// Whether a line with no prompt, in a psql session, is something that psql printed.
pub(super) fn is_output(line: &str) -> bool {
    const TYPED: [&str; 9] = ["select", "with", "values", "insert", "update", "delete", "create", "alter", "drop"];
    let first_word = line.split(' ').next().unwrap_or("");
    let command_tag = line.bytes().all(|byte| byte.is_ascii_uppercase() || byte.is_ascii_digit() || byte == b' ');
    command_tag || !TYPED.iter().any(|word| first_word.eq_ignore_ascii_case(word))
}

/// The length of the Markdown fence that `text` starts with, with its language if that ends the line.
pub(super) fn fence(text: &str) -> usize {
    let marks = text.len() - text.trim_start_matches(['`', '~']).len();
    let after = &text[marks..];
    let language = after.trim_start_matches(' ').trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '=');
    let names_sql = after[..after.len() - language.len()].to_ascii_lowercase();
    if ["sql", "postgres", "console", "text"].iter().any(|name| names_sql.contains(name)) {
        return marks + line(after).len();
    }
    marks
}

pub(super) fn backticked(text: &str) -> Option<usize> {
    let inside = text.bytes().skip(1).take(REACH).take_while(|byte| !matches!(byte, b'\n' | b'\r'));
    inside.into_iter().position(|byte| byte == b'`').map(|length| length + 2)
}

pub(super) fn is_curly_quote(c: char) -> bool {
    is_single_quote(c) && c != '\'' || is_double_quote(c) && c != '"'
}

pub(super) fn is_single_quote(c: char) -> bool {
    matches!(c, '\'' | '‘' | '’' | '‚')
}

fn is_double_quote(c: char) -> bool {
    matches!(c, '"' | '“' | '”' | '„')
}

/// The length of the text in curly quotes, or of the opening quote alone. An apostrophe inside a word does not close it.
pub(super) fn curly_quoted(text: &str) -> usize {
    let closes = if text.starts_with(is_single_quote) { is_single_quote } else { is_double_quote };
    let inside = text.char_indices().skip(1).take(REACH).take_while(|&(_, c)| !matches!(c, '\n' | '\r'));
    let mut ends = inside.filter(|&(_, c)| closes(c)).map(|(start, c)| start + c.len_utf8());
    ends.find(|&end| !text[end..].starts_with(char::is_alphanumeric)).unwrap_or('‘'.len_utf8())
}
