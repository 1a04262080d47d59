//! What holds of every script, checked on the fixtures of all five systems and on seeded mutations of them.
//!
//! `PROPERTY_SEED` and `PROPERTY_ROUNDS` choose other mutations, and more of them.

#[path = "../../fuzz/src/invariants.rs"]
mod invariants;

mod systems;

use std::{env, fs};

use whycast_core::{Dialect, Options, Status, analyze};

/// Statements that every system has something to say about, so that none is left with only its own fixtures.
const SHARED: &str = "CREATE TABLE t (a integer, \"é\" varchar(3), c date); SELECT a + 1.5, \"é\" || '🙂' FROM t WHERE a IN (1, '2');
    SELECT CASE WHEN c > '2020-01-01' THEN a ELSE 2.5 END FROM t UNION SELECT CAST('1' AS bigint); SELECT upper(a, c) FROM t;
    INSERT INTO t VALUES (1, 'a', 2); SELECT round(CAST(1 AS double precision), 2); SELECT ‘a’; SELECT 1 + ?";

const FRAGMENTS: [&str; 24] = [
    "(",
    ")",
    "[",
    "]",
    ",",
    "'",
    "\"",
    "::",
    " NULL ",
    " $1 ",
    " - ",
    " NOT ",
    "é",
    ".*",
    " AS ",
    " 1 ",
    " '' ",
    "[]",
    ";",
    " DEFAULT ",
    " ROW() ",
    " ARRAY[] ",
    " (SELECT) ",
    " 99999999999999999999 ",
];

/// SplitMix64.
struct Random(u64);

impl Random {
    fn new() -> Random {
        Random(setting("PROPERTY_SEED", 1) as u64)
    }

    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ (mixed >> 31)) % bound as u64) as usize
    }

    fn boundary(&mut self, text: &str) -> usize {
        let position = self.below(text.len() + 1);
        (0..=position).rfind(|&position| text.is_char_boundary(position)).unwrap()
    }
}

fn setting(name: &str, default: usize) -> usize {
    env::var(name).map_or(default, |value| value.parse().expect("a number"))
}

/// One statement, and those before it in its script that define something it may name.
struct Case {
    dialect: Dialect,
    setup: String,
    statement: String,
}

fn cases_of(script: &str, dialect: Dialect, cases: &mut Vec<Case>) {
    let mut definitions: Vec<(Vec<String>, &str)> = Vec::new();
    for statement in analyze(script, &Options::new(dialect)).statements {
        let text = statement.span.text(script);
        let mut mentioned = text.to_lowercase();
        let mut setup = String::new();
        for (names, definition) in definitions.iter().rev() {
            if names.iter().any(|name| mentioned.contains(name)) {
                mentioned += &definition.to_lowercase();
                setup = format!("{definition};\n{setup}");
            }
        }
        cases.push(Case { dialect, setup, statement: text.into() });
        let names = statement.created.iter().map(|created| created.name.split('(').next().unwrap().to_lowercase());
        definitions.push((names.collect(), text));
    }
}

/// The shared statements and a seeded sample of each system's fixtures.
fn sample(per_system: usize) -> Vec<Case> {
    let (mut random, mut sample) = (Random::new(), Vec::new());
    for &dialect in Dialect::ALL {
        cases_of(SHARED, dialect, &mut sample);
        let mut cases = Vec::new();
        for file in systems::fixtures(dialect) {
            cases_of(&fs::read_to_string(file).unwrap(), dialect, &mut cases);
        }
        for _ in 0..cases.len().min(per_system * setting("PROPERTY_ROUNDS", 1)) {
            sample.push(cases.swap_remove(random.below(cases.len())));
        }
    }
    sample
}

#[test]
fn spans_nest_and_fixes_cure_in_whole_statements() {
    for case in sample(300) {
        invariants::check(&format!("{}{}", case.setup, case.statement), case.dialect);
    }
}

#[test]
fn they_do_so_in_every_prefix() {
    for case in sample(15) {
        for (end, _) in case.statement.char_indices() {
            invariants::check(&format!("{}{}", case.setup, &case.statement[..end]), case.dialect);
        }
    }
}

#[test]
fn they_do_so_after_random_edits() {
    let (mut random, cases) = (Random::new(), sample(200));
    for case in &cases {
        for _ in 0..3 {
            let mut edited = case.statement.clone();
            let donor = &cases[random.below(cases.len())].statement;
            let (from, to) = (random.boundary(donor), random.boundary(donor));
            let inserted =
                if random.below(2) == 0 { FRAGMENTS[random.below(FRAGMENTS.len())] } else { &donor[from.min(to)..to] };
            let start = random.boundary(&edited);
            let end = start + if random.below(2) == 0 { 0 } else { random.boundary(&edited[start..]) };
            edited.replace_range(start..end, inserted);
            invariants::check(&format!("{}{edited}", case.setup), case.dialect);
        }
    }
}

/// Changes the case of letters and the spaces between tokens, outside quotes.
fn respell(statement: &str, random: &mut Random) -> String {
    let mut quote = None;
    let respell = |c: char| match quote {
        Some(open) => {
            quote = quote.filter(|_| c != open);
            c.to_string()
        }
        None if c == '\'' || c == '"' => {
            quote = Some(c);
            c.to_string()
        }
        None if c == ' ' => [" ", "\t", "   ", " /* c */ ", "\u{a0}", "/**/\r\n"][random.below(6)].into(),
        None => if random.below(2) == 0 { c.to_ascii_uppercase() } else { c.to_ascii_lowercase() }.to_string(),
    };
    statement.chars().map(respell).collect()
}

#[test]
fn white_space_and_letter_case_change_no_type() {
    let mut random = Random::new();
    let mut typed = 0;
    // `respell` knows nothing of these other ways to quote.
    for case in
        sample(300).iter().filter(|case| !case.statement.contains(['\\', '‘']) && !case.statement.contains("--"))
    {
        if case.statement.contains('$') && case.statement.matches('$').count() > 3 {
            continue;
        }
        let outcome = |statement: &str| {
            let last =
                analyze(&format!("{}{statement}", case.setup), &Options::new(case.dialect)).statements.pop().unwrap();
            (last.status, last.columns.into_iter().map(|column| column.r#type).collect::<Vec<_>>(), last.parameters)
        };
        let (respelled, original) = (respell(&case.statement, &mut random), outcome(&case.statement));
        assert_eq!(outcome(&respelled), original, "{}: {respelled}", case.dialect);
        typed += usize::from(original.0 == Status::Ok);
    }
    assert!(typed > 200, "only {typed} statements had types to compare");
}
