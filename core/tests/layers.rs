//! Holds the direction of the layers that `docs/architecture.md` describes.

mod rust_source;

use std::fs;
use std::path::Path;

use whycast_core::Dialect;

/// The modules of the core from the bottom up. Each uses only those before it, so there is no cycle within a layer.
const LAYERS: &[&[&str]] = &[
    &["prelude", "span", "supplement", "decode", "handles", "phrases", "problem"],
    &["syntax"],
    &["catalog", "datum", "tree"],
    &["resolve", "value"],
    &["check"],
    &["answer", "explain"],
    &["systems"],
    &["dialect", "options", "report"],
    &["pipeline"],
    &["advice"],
    &["script", "schema", "expectation", "playground", "lib"],
];

/// The system whose rules are the defaults, and which the others may therefore use.
const DEFAULT_SYSTEM: &str = "postgres";

/// A path from some folder, and the text there.
type File = (String, String);

#[test]
fn each_module_uses_only_those_below_it() {
    let files = files("src", &["rs"]);
    assert_eq!(breaches(&files), [""; 0]);
    for module in LAYERS.concat() {
        assert!(files.iter().any(|(path, _)| module_of(path)[0] == module), "{module} is listed but does not exist");
    }
}

#[test]
fn the_page_never_asks_which_system_is_active() {
    for folder in ["../web/src", "../web/page", "../web/embed"] {
        let files = files(folder, &["rs", "ts"]);
        let asking: Vec<&String> = files.iter().filter(|file| singles_out_a_system(file)).map(|file| &file.0).collect();
        assert!(!files.is_empty() && asking.is_empty(), "in {folder}: {asking:?}");
    }
}

#[test]
fn a_breach_is_found_however_it_is_spelled() {
    let cases = [
        ("catalog/mod.rs", "use crate::check::Checker;", "catalog uses check"),
        ("catalog/mod.rs", "use crate::{span::Span, syntax::{ast, Grammar as G}, tree::Node,};", "catalog uses tree"),
        ("catalog/mod.rs", "use {alloc::rc::Rc, crate::tree};", "catalog uses tree"),
        ("catalog/mod.rs", "use super::value;", "catalog uses value"),
        ("catalog/names.rs", "use super::super::check;", "catalog uses check"),
        ("catalog/names.rs", "use super::{Catalog, super::check};", "catalog uses check"),
        ("catalog/names.rs", "mod a { fn f() {} } use self::super::super::check;", "catalog uses check"),
        ("catalog/names.rs", "mod a { use super::super::super::check; }", "catalog uses check"),
        (
            "check/mod.rs",
            "fn f(quote: char) -> bool { quote == '\"' && crate::explain::g::<u8>() }",
            "check uses explain",
        ),
        ("check/mod.rs", "macro_rules! m { () => { $crate::pipeline::f() }; }", "check uses pipeline"),
        ("check/mod.rs", "fn f() { high!() }", "check uses explain"),
        ("resolve/mod.rs", "use crate::value::Context;", "resolve uses value"),
        ("tree/mod.rs", "use crate::Span;", "tree goes through the root"),
        ("tree/mod.rs", "use crate::*;", "tree goes through the root"),
        ("tree/mod.rs", "use crate as root;", "tree goes through the root"),
        ("tree/mod.rs", "extern crate self as root;", "tree goes through the root"),
        ("tree/mod.rs", "#[path = \"../check/mod.rs\"] mod check;", "tree takes in another file"),
        ("tree/mod.rs", "include!(\"../check/mod.rs\");", "tree takes in another file"),
        ("novelty.rs", "", "novelty is in no layer"),
        ("lib.rs", "mod novelty {}", "novelty is in no layer"),
        ("systems/db9/mod.rs", "use super::feldera::types;", "db9 uses feldera"),
        ("systems/postgres/spelling.rs", "use crate::systems::{System, db9};", "postgres uses db9"),
        ("systems/db9/mod.rs", "use crate::systems;", "db9 uses every system"),
        ("systems/db9/mod.rs", "use super::*;", "db9 uses every system"),
        ("pipeline/mod.rs", "use crate::systems::feldera;", "pipeline uses feldera"),
        ("check/mod.rs", "use crate::dialect::Dialect;", "check uses dialect"),
        ("check/mod.rs", "fn f() { crate::systems::db9::g() }", "check uses systems"),
    ];
    for (path, text, breach) in cases {
        assert_eq!(breaches(&beside_others(path, text)), [format!("{path}: {breach}")], "{text}");
    }
}

#[test]
fn what_only_looks_like_a_breach_is_none() {
    let cases = [
        ("catalog/mod.rs", "// crate::check\n/* crate::check */ const A: &str = \"\\\" crate::check\";"),
        ("catalog/mod.rs", "const A: &str = r#\"\" crate::check\"#; pub(crate) fn f<'a>(self) {} pub(super) fn g() {}"),
        ("catalog/mod.rs", "mod tests { use super::*; }"),
        ("catalog/mod.rs", "fn f(high: u8) -> bool { high != 0 }"),
        ("systems/db9/mod.rs", "use super::{System, postgres}; use crate::systems::db9::phrases;"),
    ];
    for (path, text) in cases {
        assert_eq!(breaches(&beside_others(path, text)), [""; 0], "{text}");
    }
}

#[test]
fn a_question_about_the_system_is_found() {
    let asks = |path: &str, text: &str| singles_out_a_system(&(path.into(), text.into()));
    assert!(asks("a.rs", "if dialect == Dialect::Feldera {}") && asks("a.rs", "dialect.name() == \"postgres\""));
    assert!(asks("a.rs", "use whycast_core::Dialect::*;") && asks("a.rs", "dialect.title().starts_with(\"db9\")"));
    assert!(asks("a.ts", "if (dialect !== \"postgres\") {}") && asks("a.ts", "switch (dialect) { case \"db9\": }"));
    assert!(!asks("a.rs", "Dialect::ALL") && !asks("a.ts", "const dialect = chosen || \"postgres\";"));
    assert!(!asks("a.ts", "export type Dialect = \"postgres\" | \"db9\";"));
}

fn beside_others(path: &str, text: &str) -> Vec<File> {
    let others =
        [("explain/a.rs", "macro_rules! high { () => {} }"), ("systems/db9/a.rs", ""), ("systems/feldera/a.rs", "")];
    others.into_iter().chain([(path, text)]).map(|(path, text)| (path.into(), text.into())).collect()
}

fn breaches(files: &[File]) -> Vec<String> {
    let read: Vec<_> = files.iter().map(|(path, text)| (path, module_of(path), rust_source::tokens(text))).collect();
    let systems: Vec<&str> = read.iter().filter_map(|(_, module, _)| system_of(module)).collect();
    // `#[macro_use]` lets a macro be used with no path at all.
    let mut macros: Vec<(&str, &str)> = Vec::new();
    for (_, module, tokens) in &read {
        macros.extend(tokens.windows(3).filter(|it| it[..2] == ["macro_rules", "!"]).map(|it| (it[2], module[0])));
    }
    let mut found = Vec::new();
    for (file, module, tokens) in &read {
        let mut paths = rust_source::paths(tokens, if module[0] == "lib" { &[] } else { module });
        for call in tokens.windows(3).filter(|it| it[1] == "!" && it[2] != "=") {
            let homes = macros.iter().filter(|(name, _)| *name == call[0]).map(|&(_, home)| home);
            paths.extend(homes.min_by_key(|home| rank(home)).map(|home| vec![home, call[0]]));
        }
        let mut declared = vec![module[0]];
        if module[0] == "lib" {
            declared.extend(tokens.windows(2).filter(|it| it[0] == "mod").map(|it| it[1]));
        }
        let unknown =
            declared.into_iter().filter(|name| rank(name).is_none()).map(|name| format!("{name} is in no layer"));
        let upward = paths.iter().filter_map(|path| breach(module, path, &systems));
        let included = takes_in_a_file(tokens).then(|| format!("{} takes in another file", module[0]));
        found.extend(unknown.chain(upward).chain(included).map(|breach| format!("{file}: {breach}")));
    }
    found
}

/// Only what the build script writes, or shares with its reader, may come in by its file name.
fn takes_in_a_file(tokens: &[&str]) -> bool {
    tokens.windows(4).any(|window| match window {
        ["#", "[", "path", _] => true,
        ["include", "!", "(", argument] => *argument != "concat" && !argument.contains("/build/"),
        _ => false,
    })
}

/// What is wrong with `module` naming `path`, if anything.
fn breach(module: &[&str], path: &[&str], systems: &[&str]) -> Option<String> {
    let user = module[0];
    let Some(used) = path.first().filter(|used| rank(used).is_some()) else {
        return Some(format!("{user} goes through the root"));
    };
    if rank(used) > rank(user) {
        return Some(format!("{user} uses {used}"));
    }
    // The registry is the one place that names every system.
    let own = system_of(module);
    match path {
        _ if user == "dialect" => None,
        ["systems"] | ["systems", "*"] => Some(format!("{} uses every system", own.unwrap_or(user))),
        ["systems", other, ..]
            if systems.contains(other) && own.is_none_or(|own| ![own, DEFAULT_SYSTEM].contains(other)) =>
        {
            Some(format!("{} uses {other}", own.unwrap_or(user)))
        }
        _ => None,
    }
}

/// The page may fall back on the default system, and TypeScript declares the names as a type.
fn singles_out_a_system((path, text): &File) -> bool {
    let is_name = |literal: &str, dialect: &Dialect| literal == dialect.name() || literal == dialect.title();
    if path.ends_with(".rs") {
        let tokens = rust_source::tokens(text);
        let is_variant =
            |word: &str| ["*", "{"].contains(&word) || Dialect::ALL.iter().any(|it| format!("{it:?}") == word);
        let mut literals = tokens.iter().filter_map(|token| token.strip_prefix('"'));
        return tokens.windows(3).any(|it| it[..2] == ["Dialect", "::"] && is_variant(it[2]))
            || literals.any(|literal| Dialect::ALL.iter().any(|dialect| is_name(literal, dialect)));
    }
    let is_code = |line: &&str| !["export type ", "//", "/*", "*"].iter().any(|start| line.starts_with(start));
    text.lines().map(str::trim).filter(is_code).any(|line| {
        let pieces: Vec<&str> = line.split('"').map(str::trim).collect();
        pieces.windows(3).any(|it| {
            let compares = it[0].ends_with("==") || it[0].ends_with("case") || it[2].starts_with(['=', '!']);
            Dialect::ALL.iter().any(|dialect| is_name(it[1], dialect) && (compares || *dialect != Dialect::default()))
        })
    })
}

fn rank(module: &str) -> Option<usize> {
    LAYERS.iter().copied().flatten().position(|known| *known == module)
}

fn module_of(path: &str) -> Vec<&str> {
    path.trim_end_matches(".rs").split('/').filter(|&segment| segment != "mod").collect()
}

fn system_of<'a>(module: &[&'a str]) -> Option<&'a str> {
    if let ["systems", system, ..] = module { Some(system) } else { None }
}

fn files(folder: &str, extensions: &[&str]) -> Vec<File> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join(folder);
    let (mut files, mut pending) = (Vec::new(), vec![root.clone()]);
    while let Some(path) = pending.pop() {
        if path.is_dir() {
            pending.extend(fs::read_dir(&path).unwrap().map(|entry| entry.unwrap().path()));
        } else if extensions.iter().any(|&wanted| path.extension().is_some_and(|extension| extension == wanted)) {
            let name = path.strip_prefix(&root).unwrap().to_string_lossy().replace('\\', "/");
            files.push((name, fs::read_to_string(&path).unwrap()));
        }
    }
    files
}
