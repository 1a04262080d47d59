//! The command on a project: `--schema` and `--quiet`.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::{Value, json};

struct Project(PathBuf);

impl Project {
    fn new(name: &str, files: &[(&str, &str)]) -> Project {
        let root = Path::new(env!("CARGO_TARGET_TMPDIR")).join("projects").join(name);
        drop(fs::remove_dir_all(&root));
        for (path, text) in files {
            fs::create_dir_all(root.join(path).parent().unwrap()).unwrap();
            fs::write(root.join(path), text).unwrap();
        }
        Project(root)
    }

    /// The exit status, standard output and standard error.
    fn run(&self, arguments: &[&str]) -> (i32, String, String) {
        let mut command = Command::new(env!("CARGO_BIN_EXE_whycast"));
        let output = command.current_dir(&self.0).args(arguments).stdin(Stdio::null()).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
    }

    /// The columns that `t` has after the migrations in `db`, none of which may fail.
    fn columns(&self) -> String {
        let (status, out, err) = self.run(&["--schema", "db", "--format", "json", "-c", "TABLE t"]);
        assert_eq!(status, 0, "{}: {out}{err}", self.0.display());
        let report: Value = serde_json::from_str(&out).unwrap();
        report["statements"][0]["columns"].as_array().unwrap().iter().map(|it| it["name"].as_str().unwrap()).collect()
    }
}

const A: &str = "CREATE TABLE t (a int)";
const B: &str = "ALTER TABLE t ADD b int";
const C: &str = "ALTER TABLE t ADD c int";
const DOWN: &str = "DROP TABLE t";

#[test]
fn each_tools_folder_is_applied_in_its_order_without_what_undoes_it() {
    #[rustfmt::skip]
    let layouts: [(&str, &[(&str, &str)]); 11] = [
        ("golang-migrate", &[("db/1_a.up.sql", A), ("db/1_a.down.sql", DOWN), ("db/2_b.up.sql", B), ("db/10_c.up.SQL", C)]),
        ("diesel", &[("db/2024-01-09_a/up.sql", A), ("db/2024-01-09_a/down.sql", DOWN), ("db/2024-01-10_b/up.sql", B), ("db/2024-02-01_c/up.sql", C)]),
        ("prisma", &[("db/0_init/migration.sql", A), ("db/20240101_b/migration.sql", B), ("db/20240102_c/migration.sql", C), ("db/migration_lock.toml", "provider"), ("db/.old/x.sql", DOWN)]),
        ("flyway", &[("db/z/V1__a.sql", A), ("db/U1__a.sql", DOWN), ("db/V1.1__b.sql", B), ("db/R__c.sql", C)]),
        ("flyway-baseline", &[("db/V1__old.sql", DOWN), ("db/B2__a.sql", A), ("db/V2__old.sql", A), ("db/V2_1__b.sql", B), ("db/V10__c.sql", C)]),
        ("yoyo", &[("db/0001.a.sql", A), ("db/0001.a.rollback.sql", DOWN), ("db/0002.b.sql", B), ("db/0003.c.sql", C)]),
        ("postgrator", &[("db/1.do.a.sql", A), ("db/1.undo.a.sql", DOWN), ("db/2.do.sql", B), ("db/3.do.rollback.sql", C)]),
        ("db-migrate", &[("db/1-a-up.sql", A), ("db/1-a-down.sql", DOWN), ("db/2_drop_down.sql", B), ("db/3_Users.sql", C)]),
        ("folders", &[("db/deploy/1.sql", A), ("db/deploy/2.sql", B), ("db/deploy/3.sql", C), ("db/revert/1.sql", DOWN), ("db/verify/1.sql", "SELECT x")]),
        ("sqitch", &[("db/sqitch.plan", "%project=p\n\nz 2024 # first\ny [z] 2024\n@v1 2024\ny [y@v1] 2025\n"), ("db/deploy/z.sql", A), ("db/deploy/y@v1.sql", B), ("db/deploy/y.sql", C), ("db/revert/z.sql", DOWN)]),
        ("long-numbers", &[("db/9.sql", A), ("db/099999999999999999999999999999999999999999.sql", B), ("db/100000000000000000000000000000000000000000.sql", C)]),
    ];
    for (name, files) in layouts {
        assert_eq!(Project::new(name, files).columns(), "abc", "{name}");
    }
}

#[test]
fn down_sections_are_left_out() {
    let markers = [
        ("-- +goose Up", "-- +goose Down"),
        ("-- +migrate Up", "-- +migrate Down notransaction"),
        ("\u{feff}-- migrate:up transaction:false", "--migrate:down"),
        ("", "---- create above / drop below ----"),
        ("-- Up Migration", "-- Down Migration"),
        ("", "-- //@UNDO"),
        ("# Users\n# --- !Ups", "# --- !Downs"),
        ("-- ==== UP ====", "-- ==== DOWN ===="),
    ];
    for (index, (up, down)) in markers.into_iter().enumerate() {
        for end in ["\n", "\r\n", "\r"] {
            let text = [up, A, ";", down, "-- é", DOWN].join(end);
            let project = Project::new(&format!("sections-{index}"), &[("db/1.sql", &text), ("db/2.sql", B)]);
            assert_eq!(project.columns(), "ab", "{text}");
        }
    }
    let reversed =
        format!("-- +goose Down\n{DOWN};\n-- +goose Up\n{A};\n-- Down\n-- Down migration is not possible\n{B}");
    assert_eq!(Project::new("sections-reversed", &[("db/1.sql", &reversed)]).columns(), "ab");
}

fn faulty(name: &str) -> Project {
    Project::new(
        name,
        &[
            ("db/1.sql", "CREATE TABLE t (a int);\nGRANT ALL ON t TO x;\n/* open"),
            ("db/2.sql", "-- migrate:down\nSELECT 'é';\n-- migrate:up\nALTER TABLE t\n  ADD \"é\" nonesuch;"),
            ("one.sql", "CREATE TABLE u ();\nSELECT a FROM t;\nFETCH c"),
            ("two.sql", "SELECT 1;\n\tTABLE u"),
        ],
    )
}

#[test]
fn quiet_prints_each_problem_at_its_place_and_a_count() {
    let expected = r#"db/1.sql:3:1: could not be read: unterminated /* comment at or near "/* open"
db/2.sql:5:11: error 42704: type "nonesuch" does not exist
two.sql:2:8: error 42P01: relation "u" does not exist
9 statements in 4 files: 3 errors, 0 warnings, 1 not modelled, 1 not checked"#;
    let (status, out, _) = faulty("quiet").run(&["--quiet", "--schema", "db", "one.sql", "two.sql"]);
    let unindented = out.lines().filter(|line| !line.is_empty() && !line.starts_with(' ') && !line.contains(" | "));
    assert_eq!((status, unindented.collect::<Vec<_>>().join("\n").as_str()), (1, expected), "{out}");
    assert!(out.contains("5 |   ADD \"é\" nonesuch\n  |           ^^^^^^^^\n") && !out.contains("integer"), "{out}");
}

#[test]
fn a_sound_project_gets_one_line() {
    let project = Project::new("sound", &[("a.sql", A), ("b.sql", B), ("q.sql", "SELECT a + b FROM t")]);
    let (status, out, _) = project.run(&["-q", "--schema", "a.sql", "--schema=b.sql", "q.sql"]);
    assert_eq!((status, out.as_str()), (0, "3 statements in 3 files: 0 errors, 0 warnings\n"));
    assert_eq!(project.run(&["--schema", "a.sql"]).1, "1 statement in 1 file: 0 errors, 0 warnings\n");
}

#[test]
fn json_has_one_report_for_each_input_and_names_the_files() {
    let (status, out, err) = faulty("json").run(&["--format", "json", "--schema", "db/2.sql", "one.sql"]);
    let report: Value = serde_json::from_str(&out).unwrap();
    assert_eq!((status, &report["file"], &report["statements"][0]["span"]), (1, &json!("one.sql"), &json!([0, 17])));
    let problem = json!({ "file": "db/2.sql", "index": 0, "line": 4, "column": 13, "status": "error", "code": "42P01",
        "message": "relation \"t\" does not exist" });
    assert_eq!(report["schema_problems"], json!([problem]));
    assert_eq!(err, "db/2.sql:4:13: error 42P01: relation \"t\" does not exist\n");
}

#[test]
fn systems_are_compared_under_the_schema() {
    let project = Project::new("compared", &[("a.sql", "CREATE TABLE t (a int); SELECT 'open")]);
    let (_, out, _) = project.run(&["--dialect", "all", "--schema", "a.sql", "-c", "SELECT a FROM t"]);
    assert!(out.contains("1 | SELECT a FROM t\n    postgres      integer\n"), "{out}");
    assert!(out.contains("a.sql:1:32: materialize: could not be read"), "{out}");
}

#[test]
fn a_schema_that_cannot_be_read_stops_the_run() {
    let project = Project::new("unreadable", &[("db/notes.txt", ""), ("db/1.down.sql", DOWN)]);
    for (path, message) in [("db", "it has no .sql file"), ("none", "cannot read none")] {
        let (status, out, err) = project.run(&["--schema", path, "-c", "SELECT 1"]);
        assert!(status == 2 && out.is_empty() && err.contains(message), "{err}");
    }
}

#[cfg(unix)]
#[test]
fn a_link_that_leads_back_is_not_followed() {
    let project = Project::new("circle", &[("db/1.sql", A)]);
    std::os::unix::fs::symlink(".", project.0.join("db/again")).unwrap();
    assert_eq!(project.columns(), "a");
}

#[test]
fn what_is_passed_over_never_reads_as_accepted() {
    let project = Project::new("passed-over", &[("a.sql", "GRANT ALL ON t TO x")]);
    for flags in [&[][..], &["--dialect", "postgres-versions"]] {
        let (status, out, _) = project.run(&[flags, &["a.sql"]].concat());
        assert!(
            status == 0 && out.contains(" not checked: ") && !out.contains("ok") && !out.contains("accepted"),
            "{out}"
        );
    }
}
