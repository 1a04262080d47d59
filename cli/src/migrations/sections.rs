//! Migrations that hold both directions in one file, parted by comment lines.

/// How one tool marks the sections. Words are in lower case, without the comment's dashes.
struct Markers {
    up: Option<&'static str>,
    down: &'static str,
    /// The words could be prose, so they count only alone on their line, and in a file that has both.
    are_plain: bool,
}

const fn markers(up: Option<&'static str>, down: &'static str, are_plain: bool) -> Markers {
    Markers { up, down, are_plain }
}

const TOOLS: [Markers; 9] = [
    markers(Some("+goose up"), "+goose down", false),
    // sql-migrate, and dbmate
    markers(Some("+migrate up"), "+migrate down", false),
    markers(Some("migrate:up"), "migrate:down", false),
    // tern
    markers(None, "create above / drop below", false),
    // MyBatis Migrations and dbdeploy
    markers(None, "//@undo", false),
    markers(None, "// @undo", false),
    // Play
    markers(Some("!ups"), "!downs", false),
    // node-pg-migrate, and shmig and its like
    markers(Some("up migration"), "down migration", true),
    markers(Some("up"), "down", true),
];

impl Markers {
    fn marks(&self, marker: &str, comment: &str) -> bool {
        comment.strip_prefix(marker).is_some_and(|rest| rest.is_empty() || !self.are_plain && rest.starts_with(' '))
    }

    fn goes_up(&self, comment: &str) -> bool {
        self.up.is_some_and(|up| self.marks(up, comment))
    }
}

/// The script with spaces in place of its down sections, so that positions are still those of the file.
pub fn without_down_sections(sql: &str) -> String {
    let lines: Vec<(&str, String)> = sql.split_inclusive(['\n', '\r']).map(|line| (line, comment(line))).collect();
    let is_used = |tool: &&Markers| !tool.are_plain || lines.iter().any(|(_, comment)| tool.goes_up(comment));
    let tools: Vec<&Markers> = TOOLS.iter().filter(is_used).collect();
    // Play's comments may start with `#`, which SQL does not know.
    let has_hash_comments = lines.iter().any(|(_, comment)| comment == "!ups");
    // The tool whose down section this is. Another's words are only a comment in it.
    let mut down: Option<&Markers> = None;
    let mut kept = String::with_capacity(sql.len());
    for (line, comment) in &lines {
        down = match down {
            Some(tool) => Some(tool).filter(|tool| !tool.goes_up(comment)),
            None => tools.iter().copied().find(|tool| tool.marks(tool.down, comment)),
        };
        if down.is_some() || has_hash_comments && line.trim_start_matches('\u{feff}').starts_with('#') {
            kept.extend(line.bytes().map(|byte| if matches!(byte, b'\n' | b'\r') { char::from(byte) } else { ' ' }));
        } else {
            kept.push_str(line);
        }
    }
    kept
}

/// The words of a line that is a comment, without the rules drawn round them.
fn comment(line: &str) -> String {
    let line = line.trim_start_matches(|character: char| character.is_whitespace() || character == '\u{feff}');
    if !line.starts_with("--") && !line.starts_with('#') {
        return String::new();
    }
    let inside = line.trim_matches(|character: char| character.is_whitespace() || "-#=".contains(character));
    inside.split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase()
}
