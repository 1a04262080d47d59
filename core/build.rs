//! Compiles each system's `data/` folder into static tables. `build/README.md` describes the format.

#[path = "build/classes.rs"]
mod classes;
#[path = "build/extensions.rs"]
mod extensions;
#[path = "build/format.rs"]
mod format;
#[path = "build/routines.rs"]
mod routines;
#[path = "build/supplement.rs"]
mod supplement;
#[path = "build/table.rs"]
mod table;
#[path = "build/types.rs"]
mod types;
#[path = "build/versions.rs"]
mod versions;
#[path = "build/zones.rs"]
mod zones;

use std::path::{Path, PathBuf};
use std::{env, fs};

use supplement::Supplement;
use types::Types;

fn main() {
    // A new system is declared here, and naming the whole folder would run this again at every edit to a rule.
    println!("cargo::rerun-if-changed=src/systems/mod.rs");
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    let known: Vec<&str> = include_str!("build/known-types.txt").lines().collect();
    write(&out.join("known_types.rs"), &format!("impl TypeId {{\n{}}}\n", types::id_constants(&known)));
    let (postgres, mut supplement) = (Path::new("src/systems/postgres/data"), Supplement::default());
    zones::write(postgres, &out, &mut supplement);
    let settings = fs::read(postgres.join("settings.tsv")).expect("the settings have been dumped");
    write(&out.join("settings.rs"), &supplement.add(&settings));

    for system in fs::read_dir("src/systems").expect("src/systems/ is readable").flatten() {
        let data = system.path().join("data");
        if data.is_dir() {
            println!("cargo::rerun-if-changed={}", data.display());
            write(&out.join(system.file_name()).with_extension("rs"), &compile(&data, &known, &mut supplement));
        }
    }
    supplement.write(&out);
}

fn compile(folder: &Path, known: &[&str], supplement: &mut Supplement) -> String {
    let types = Types::read(folder, known);
    let releases = versions::releases(folder).into_iter();
    format!(
        "#[allow(dead_code, reason = \"every type gets an id, used or not\")]\n\
         pub(crate) mod builtins {{\nuse crate::catalog::*;\n{}{}{}{}{}}}\n",
        types.emit(folder),
        routines::emit(folder, &types),
        classes::emit(folder, &types),
        extensions::emit(folder, &types, supplement),
        releases.map(|release| casts(folder, &types, release) + &builtins(release)).collect::<String>(),
    )
}

fn builtins(release: u8) -> String {
    let [builtins, types, by_name, casts] =
        ["BUILTINS", "TYPES", "TYPES_BY_NAME", "CASTS"].map(|name| versions::named(name, release));
    format!(
        "pub static {builtins}: Builtins = Builtins {{ release: {release}, types: &{types}, types_by_name: &{by_name}, \
         casts: &{casts}, routines: &ROUTINES, lacking_releases: &LACKING_RELEASES, methods: &METHODS, \
         classes: &CLASSES, extensions: &EXTENSIONS }};\n"
    )
}

fn casts(folder: &Path, types: &Types, release: u8) -> String {
    let rows = versions::read(folder, "casts.tsv").into_iter().filter(|it| it.releases.contains(&release));
    let mut rows: Vec<table::Row> = rows.map(|it| it.row).collect();
    rows.sort_by_key(|row| (types.id(row.column(0)), types.id(row.column(1))));
    table::emit(&versions::named("CASTS", release), "CastDef", rows.iter().map(|row| cast(row, types)))
}

fn cast(row: &table::Row, types: &Types) -> String {
    format!(
        "CastDef {{ source: TypeId({}), target: TypeId({}), context: CastContext::{}, method: CastMethod::{}, \
         volatility: Volatility::{} }}",
        types.id(row.column(0)),
        types.id(row.column(1)),
        table::variant(row.column(2)),
        table::variant(row.column(3)),
        table::variant(if row.column(4).is_empty() { "immutable" } else { row.column(4) }),
    )
}

fn write(path: &Path, code: &str) {
    fs::write(path, code).expect("OUT_DIR is writable");
}
