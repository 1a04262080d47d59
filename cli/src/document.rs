//! An input, and the scripts in it.

use std::io::Read;
use std::ops::Range;

use pulldown_cmark::{CodeBlockKind, Event, Parser, Tag, TagEnd};
use whycast_core::Dialect;

use crate::arguments::Input;

pub struct Document {
    pub name: String,
    pub text: String,
    pub is_markdown: bool,
}

/// Statements that are analysed together.
pub struct Script {
    /// The system that a Markdown fence names.
    pub dialect: Option<Dialect>,
    /// The parts of the document that are SQL.
    pieces: Vec<Range<usize>>,
    /// Where a semicolon stands in for a closing fence.
    ends: Vec<usize>,
}

impl Document {
    pub fn read(input: &Input) -> Result<Document, String> {
        let (name, bytes) = match input {
            Input::Text(text) => return Ok(Document { name: "-c".into(), text: text.clone(), is_markdown: false }),
            Input::File(path) => (path.display().to_string(), std::fs::read(path)),
            Input::Stdin => {
                let mut bytes = Vec::new();
                ("stdin".into(), std::io::stdin().read_to_end(&mut bytes).map(|_| bytes))
            }
        };
        let bytes = bytes.map_err(|error| format!("cannot read {name}: {error}"))?;
        let text = whycast_core::decode(&bytes);
        if text.contains('\0') {
            return Err(format!(
                "cannot read {name}: it is not text (a custom-format dump needs pg_restore -f - first)"
            ));
        }
        let is_markdown = [".md", ".markdown", ".mdx"].iter().any(|ending| name.to_lowercase().ends_with(ending));
        Ok(Document { name, text, is_markdown })
    }

    pub fn scripts(&self) -> Result<Vec<Script>, String> {
        if self.is_markdown {
            return self.fenced_scripts();
        }
        let whole = 0..self.text.len();
        Ok(vec![Script { dialect: None, pieces: vec![whole], ends: Vec::new() }])
    }

    /// The document with everything but the script blanked out, so that spans are positions in the document.
    pub fn sql(&self, script: &Script) -> String {
        let mut sql = String::new();
        for piece in &script.pieces {
            for (position, byte) in self.text.bytes().enumerate().take(piece.start).skip(sql.len()) {
                sql.push(match byte {
                    b'\n' => '\n',
                    _ if script.ends.contains(&position) => ';',
                    _ => ' ',
                });
            }
            sql.push_str(&self.text[piece.clone()]);
        }
        sql
    }

    fn fenced_scripts(&self) -> Result<Vec<Script>, String> {
        let body = self.text.trim_start_matches('\u{feff}');
        let skipped = self.text.len() - body.len();
        let mut scripts: Vec<Script> = Vec::new();
        let mut open: Option<Script> = None;
        for (event, range) in Parser::new(body).into_offset_iter() {
            match (event, &mut open) {
                (Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(info))), _) => {
                    open = open_script(&info, &mut scripts).map_err(|error| format!("{}: {error}", self.name))?;
                }
                (Event::Text(_), Some(script)) => script.pieces.push(range.start + skipped..range.end + skipped),
                (Event::End(TagEnd::CodeBlock), Some(script)) => {
                    script.ends.extend(script.pieces.last().map(|piece| piece.end));
                    scripts.extend(open.take());
                }
                _ => {}
            }
        }
        Ok(scripts)
    }
}

/// The script that a fence such as `sql dialect=feldera continue` adds to, if it is to be checked.
fn open_script(info: &str, earlier: &mut Vec<Script>) -> Result<Option<Script>, whycast_core::UnknownDialect> {
    let words: Vec<&str> = info
        .split([' ', '\t', ',', '{', '}'])
        .map(|word| word.trim_start_matches('.'))
        .filter(|word| !word.is_empty())
        .collect();
    let language = words.first().map(|word| word.to_lowercase());
    if !matches!(language.as_deref(), Some("sql" | "postgresql" | "postgres" | "pgsql")) || words.contains(&"ignore") {
        return Ok(None);
    }
    let continued = if words.contains(&"continue") { earlier.pop() } else { None };
    let mut script = continued.unwrap_or(Script { dialect: None, pieces: Vec::new(), ends: Vec::new() });
    if let Some(name) = words.iter().find_map(|word| word.strip_prefix("dialect=")) {
        script.dialect = Some(name.trim_matches(['"', '\'']).parse()?);
    }
    Ok(Some(script))
}
