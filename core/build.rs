//! Compiles each folder of `data/` into static tables. `data/README.md` describes the format.

#[path = "build/format.rs"]
mod format;
#[path = "build/routines.rs"]
mod routines;
#[path = "build/table.rs"]
mod table;
#[path = "build/types.rs"]
mod types;

use std::path::{Path, PathBuf};
use std::{env, fs};

use types::Types;

fn main() {
    println!("cargo::rerun-if-changed=data");
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    let known = fs::read_to_string("data/known-types.txt").expect("data/known-types.txt is readable");
    let known: Vec<&str> = known.lines().collect();
    write(&out.join("known_types.rs"), &format!("impl TypeId {{\n{}}}\n", types::id_constants(&known)));

    for entry in fs::read_dir("data").expect("data/ is readable").flatten() {
        if entry.path().join("types.tsv").exists() {
            write(&out.join(entry.file_name()).with_extension("rs"), &compile(&entry.path(), &known));
        }
    }
}

fn compile(folder: &Path, known: &[&str]) -> String {
    let types = Types::read(folder, known);
    format!(
        "#[allow(dead_code, reason = \"every type gets an id, used or not\")]\n\
         pub(crate) mod builtins {{\nuse crate::catalog::*;\n{}{}{}\
         pub static BUILTINS: Builtins = \
         Builtins {{ types: &TYPES, types_by_name: &TYPES_BY_NAME, casts: &CASTS, routines: &ROUTINES }};\n}}\n",
        types.emit(folder),
        casts(folder, &types),
        routines::emit(folder, &types),
    )
}

fn casts(folder: &Path, types: &Types) -> String {
    let mut rows = table::read(&folder.join("casts.tsv"));
    rows.sort_by_key(|row| (types.id(row.column(0)), types.id(row.column(1))));
    let casts = rows.iter().map(|row| {
        format!(
            "CastDef {{ source: TypeId({}), target: TypeId({}), context: CastContext::{}, method: CastMethod::{} }}",
            types.id(row.column(0)),
            types.id(row.column(1)),
            table::variant(row.column(2)),
            table::variant(row.column(3)),
        )
    });
    table::emit("CASTS", "CastDef", casts)
}

fn write(path: &Path, code: &str) {
    fs::write(path, code).expect("OUT_DIR is writable");
}
