//! Just enough reading of Rust to find what a file refers to.

/// The words, punctuation and literals of a text, without its comments. A string keeps its opening quote.
pub fn tokens(text: &str) -> Vec<&str> {
    let (mut tokens, mut rest) = (Vec::new(), text.trim_start());
    while !rest.is_empty() {
        let (token, after) = rest.split_at(token_length(rest));
        if token.starts_with('"') {
            tokens.push(&token[..token.len() - 1]);
        } else if !token.starts_with("//") && !token.starts_with("/*") {
            tokens.push(token);
        }
        rest = after.trim_start();
    }
    tokens
}

fn token_length(text: &str) -> usize {
    let through = |from: usize, end: &str| text[from..].find(end).map_or(text.len(), |at| from + at + end.len());
    let is_word = |character: char| character.is_alphanumeric() || character == '_';
    let raw = text.strip_prefix("br").or(text.strip_prefix('r')).unwrap_or("");
    let hashes = raw.len() - raw.trim_start_matches('#').len();
    match text.chars().take(3).collect::<Vec<_>>()[..] {
        _ if raw[hashes..].starts_with('"') => {
            through(text.len() - raw.len() + hashes + 1, &format!("\"{}", "#".repeat(hashes)))
        }
        ['/', '/', ..] => through(0, "\n"),
        ['/', '*', ..] => through(2, "*/"),
        [':', ':', ..] => 2,
        ['\'', '\\', _] => through(3, "'"),
        ['\'', character, '\''] => character.len_utf8() + 2,
        ['"', ..] => {
            let mut escaped = false;
            let closes = |&(_, character): &(usize, char)| {
                let closes = character == '"' && !escaped;
                escaped = character == '\\' && !escaped;
                closes
            };
            text.char_indices().skip(1).find(closes).map_or(text.len(), |(at, _)| at + 1)
        }
        [first, ..] if is_word(first) => text.find(|character| !is_word(character)).unwrap_or(text.len()),
        [first, ..] => first.len_utf8(),
        [] => 0,
    }
}

/// Each path that starts with `crate`, `super` or `self`, from the root of the crate and with its groups opened.
pub fn paths<'a>(tokens: &[&'a str], module: &[&'a str]) -> Vec<Vec<&'a str>> {
    let (mut found, mut module) = (Vec::new(), module.to_vec());
    // For each open brace, whether it is that of an inline module.
    let mut braces = Vec::new();
    let mut at = 0;
    while let Some(&token) = tokens.get(at) {
        match (&tokens[..at], token, tokens.get(at + 1).copied()) {
            ([.., "pub", "("] | [.., "pub", "(", "in"], "crate" | "super", _) => {
                at += tokens[at..].iter().position(|&token| token == ")").unwrap_or(0);
            }
            ([.., "extern", "crate"], "self", _) => found.push(Vec::new()),
            (_, "crate" | "super", Some("::" | "as" | ";" | "," | "}")) | (_, "self", Some("::")) => {
                at += read_tree(&tokens[at..], module.clone(), &mut found) - 1;
            }
            (before, "{", _) => {
                let name = if let [.., "mod", name] = before { Some(*name) } else { None };
                braces.push(name.is_some());
                module.extend(name);
            }
            (_, "}", _) if braces.pop() == Some(true) => drop(module.pop()),
            _ => {}
        }
        at += 1;
    }
    found
}

/// Reads one path or `use` tree that continues `path`, and returns how many tokens it has.
fn read_tree<'a>(tokens: &[&'a str], mut path: Vec<&'a str>, found: &mut Vec<Vec<&'a str>>) -> usize {
    let mut at = 0;
    loop {
        match tokens[at] {
            "{" => {
                while tokens[at] != "}" && tokens[at + 1] != "}" {
                    at += 1 + read_tree(&tokens[at + 1..], path.clone(), found);
                    at += if tokens[at] == "as" { 2 } else { 0 };
                }
                return at + if tokens[at] == "}" { 1 } else { 2 };
            }
            "crate" => path.clear(),
            "super" => drop(path.pop()),
            "self" => {}
            segment => path.push(segment),
        }
        if tokens.get(at + 1) != Some(&"::") {
            found.push(path);
            return at + 1;
        }
        at += 2;
    }
}
