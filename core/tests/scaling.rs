//! A schema change costs what it touches, however large the rest of the schema is, so a script takes linear time.
//!
//! Each figure is the least of several timings, and is only compared with one taken in turn with it. Load on the
//! machine can only lengthen a timing, and would have to lengthen all those of one side to matter.
#![cfg(feature = "playground")]

use std::time::{Duration, Instant};

use whycast_core::playground::Session;
use whycast_core::{Dialect, Options, Statement, Status, analyze};

/// Stands once for each number, in the place of `#`.
const UNIT: &str = "
    CREATE TYPE mood# AS ENUM ('low', 'high');
    CREATE DOMAIN amount# AS int CHECK (VALUE > 0);
    CREATE TYPE pair# AS (a int, b mood#);
    CREATE TABLE item# (id serial CONSTRAINT key# PRIMARY KEY, hub int REFERENCES hub, n int, m mood#, s shared,
        twice int GENERATED ALWAYS AS (id * 2) STORED);
    CREATE TABLE child# (n int) INHERITS (item#);
    CREATE TABLE part# PARTITION OF events FOR VALUES IN (#);
    CREATE VIEW view# AS SELECT id, m FROM item#;
    CREATE FUNCTION rank(mood#) RETURNS int RETURN 1;
    CREATE CAST (mood# AS int) WITH FUNCTION rank(mood#);
    CREATE SCHEMA tenant#;
    CREATE TABLE tenant#.users (id int UNIQUE CHECK (id > 0));
    CREATE INDEX ON item# ((n + 1)) WHERE n > 0;
    CREATE POLICY own ON item# USING (EXISTS (SELECT FROM hub WHERE hub.id = item#.hub));
    CREATE TRIGGER stamp AFTER UPDATE ON item# EXECUTE FUNCTION stamp();
    CREATE FUNCTION tenant#.touch() RETURNS int RETURN 1;
    PREPARE query# AS SELECT 1;";

/// The transaction stays open, so that it too grows with the schema.
const COMMON: &str = "
    CREATE TYPE shared AS ENUM ('a');
    CREATE TYPE span AS RANGE (subtype = int);
    CREATE TABLE hub (id int PRIMARY KEY, note text);
    CREATE TABLE events (kind int) PARTITION BY LIST (kind);
    CREATE TABLE loose (kind int);
    CREATE FUNCTION stamp() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NULL; END';
    BEGIN;";

const ACCEPTED: &[&str] = &[
    "CREATE TABLE new (id serial PRIMARY KEY, hub int REFERENCES hub, s shared)",
    "CREATE TABLE new PARTITION OF events DEFAULT",
    "CREATE TABLE new () INHERITS (item1)",
    "CREATE TABLE public.users (id int)",
    "CREATE OR REPLACE VIEW view1 AS SELECT id, m, n FROM item1",
    "CREATE OR REPLACE FUNCTION rank(mood1) RETURNS int RETURN 2",
    "CREATE FUNCTION rank(pair1) RETURNS int RETURN 2",
    "CREATE OPERATOR !! (function = rank, rightarg = mood1)",
    "CREATE CAST (pair1 AS int) WITH INOUT",
    "CREATE DOMAIN new AS int CHECK (VALUE > 1)",
    "CREATE SCHEMA new",
    "CREATE INDEX ON tenant1.users (id)",
    "CREATE TRIGGER new AFTER INSERT ON hub EXECUTE FUNCTION stamp()",
    "ALTER INDEX item1_expr_idx RENAME TO new",
    "ALTER POLICY own ON item1 USING (true)",
    "ALTER TABLE tenant1.users ALTER id TYPE bigint",
    "ALTER TABLE tenant1.users DROP CONSTRAINT users_id_key",
    "DROP TRIGGER stamp ON item1",
    "INSERT INTO hub VALUES (1) ON CONFLICT (id) DO NOTHING",
    "ALTER TABLE item1 ALTER COLUMN n TYPE bigint",
    "ALTER TABLE hub ALTER COLUMN note TYPE varchar",
    "ALTER TABLE item1 ADD COLUMN p pair2",
    "ALTER TABLE item1 DROP COLUMN n",
    "ALTER TABLE item1 DROP COLUMN id CASCADE",
    "ALTER TABLE item1 ALTER COLUMN n DROP DEFAULT",
    "ALTER TABLE item1 RENAME COLUMN m TO feeling",
    "ALTER TABLE item1 RENAME TO new",
    "ALTER TABLE item1 SET SCHEMA tenant1",
    "ALTER TABLE item1 DROP CONSTRAINT key1",
    "ALTER TABLE item1 ADD FOREIGN KEY (n) REFERENCES hub",
    "ALTER TABLE child1 NO INHERIT item1",
    "ALTER TABLE ONLY events ATTACH PARTITION loose DEFAULT",
    "ALTER TABLE events DETACH PARTITION part1",
    "ALTER TYPE shared ADD VALUE 'b'",
    "ALTER TYPE shared RENAME TO new",
    "ALTER TYPE pair1 ADD ATTRIBUTE c pair2",
    "ALTER TYPE pair1 ALTER ATTRIBUTE a TYPE bigint",
    "ALTER DOMAIN amount1 ADD CHECK (VALUE < 9)",
    "ALTER DOMAIN amount1 DROP CONSTRAINT amount1_check",
    "ALTER FUNCTION rank(mood1) RENAME TO new",
    "ALTER SCHEMA tenant1 RENAME TO new",
    "DROP TABLE part1",
    "DROP TABLE child1",
    "DROP TABLE item1 CASCADE",
    "DROP VIEW view1",
    "DROP SEQUENCE item1_id_seq CASCADE",
    "DROP TYPE pair1",
    "DROP TYPE span",
    "DROP TYPE mood1 CASCADE",
    "DROP DOMAIN amount1",
    "DROP CAST (mood1 AS int)",
    "DROP FUNCTION rank(mood1) CASCADE",
    "DROP FUNCTION tenant1.touch",
    "DROP SCHEMA tenant1 CASCADE",
    "SET search_path = tenant1",
    "PREPARE new AS SELECT 1",
    "EXECUTE query1",
    "DEALLOCATE query1",
    "INSERT INTO view1 (m) VALUES ('low')",
    "SELECT tenant1.touch(), 1::amount1, 'low'::mood1::int FROM tenant1.users",
    "SELECT NULL::child1::item1, multirange(span(1, 2)), ROW(1, 2)",
];

const REFUSED: &[&str] = &[
    "DROP TABLE hub",
    "DROP TYPE shared",
    "DROP FUNCTION stamp",
    "ALTER TABLE hub ALTER COLUMN id TYPE bigint",
    "DROP SCHEMA public",
    "ALTER TABLE item1 ALTER COLUMN m TYPE text",
    "ALTER TABLE item1 ADD COLUMN p int, ADD COLUMN p int",
];

/// Each fix is tried on a copy of the catalog.
const FIXED: &[&str] =
    &["CREATE VIEW new AS SELECT round(1.5::float8, 1)", "ALTER TABLE item1 ADD COLUMN p int DEFAULT true"];

/// A schema, and a statement after it that can be analysed again and again from the session's checkpoint.
struct Bench {
    session: Session,
    schema: String,
}

impl Bench {
    fn new(common: &str, unit: &str, count: usize) -> Bench {
        let units: String = (0..count).map(|number| unit.replace('#', &number.to_string())).collect();
        let mut bench = Bench { session: Session::default(), schema: format!("{common}{units}\n") };
        bench.session.set_text(&bench.schema);
        for statement in bench.session.statements(Dialect::Postgres) {
            assert_eq!(statement.status, Status::Ok, "{}", &bench.schema[statement.span.start as usize..][..60]);
        }
        bench
    }

    fn write(&mut self, statement: &str) -> Statement {
        self.session.set_text(&format!("{}{statement}", self.schema));
        self.analyse()
    }

    fn analyse(&mut self) -> Statement {
        self.session.explain(Dialect::Postgres, self.schema.len() as u32).unwrap()
    }

    fn time(&mut self, repeats: usize) -> Duration {
        let start = Instant::now();
        (0..repeats).for_each(|_| drop(self.analyse()));
        start.elapsed()
    }
}

/// How many times as long `large` takes as `repeats` of `small`. Stops as soon as that is seen to be within `bound`.
fn ratio(small: &mut Bench, repeats: usize, large: &mut Bench, bound: f64) -> f64 {
    let (mut least_small, mut least_large, mut ratio) = (Duration::MAX, Duration::MAX, f64::MAX);
    for round in 1..=30 {
        least_small = least_small.min(small.time(repeats));
        least_large = least_large.min(large.time(1));
        ratio = least_large.div_duration_f64(least_small);
        if round >= 3 && ratio < bound {
            break;
        }
    }
    ratio
}

#[test]
fn a_change_costs_about_the_same_in_a_schema_a_hundred_times_as_large() {
    const BOUND: f64 = 3.0;
    let (mut small, mut large) = (Bench::new(COMMON, UNIT, 15), Bench::new(COMMON, UNIT, 1_500));
    let mut slow = Vec::new();
    for &sql in [ACCEPTED, REFUSED, FIXED].concat().iter() {
        for statement in [small.write(sql), large.write(sql)] {
            let expected = if ACCEPTED.contains(&sql) { Status::Ok } else { Status::Error };
            assert_eq!(statement.status, expected, "{sql}: {:?} {:?}", statement.error, statement.unsupported);
            assert!(!FIXED.contains(&sql) || !statement.fixes.is_empty(), "{sql}");
        }
        let ratio = ratio(&mut small, 1, &mut large, BOUND);
        slow.extend((ratio >= BOUND).then(|| format!("{ratio:.1} times as long: {sql}")));
    }
    assert!(slow.is_empty(), "{slow:#?}");
}

#[test]
fn a_change_that_reaches_ten_times_as_much_costs_about_ten_times_as_much() {
    const BOUND: f64 = 3.0;
    let common = "CREATE TYPE shared AS ENUM ('a'); CREATE TABLE events (kind int, s shared) PARTITION BY LIST (kind);";
    let unit =
        "CREATE TABLE part# PARTITION OF events FOR VALUES IN (#); CREATE VIEW view# AS SELECT kind FROM part#;\n";
    let (mut small, mut large) = (Bench::new(common, unit, 250), Bench::new(common, unit, 2_500));
    for sql in [
        "DROP SCHEMA public CASCADE",
        "DROP TABLE events CASCADE",
        "DROP TYPE shared CASCADE",
        "ALTER TABLE events ADD COLUMN n serial",
        "ALTER TABLE events DROP COLUMN s",
        "CREATE INDEX ON events (s)",
        "ALTER TABLE events RENAME COLUMN kind TO sort",
        "ALTER TABLE events ALTER COLUMN s TYPE text",
    ] {
        for statement in [small.write(sql), large.write(sql)] {
            assert_eq!(statement.status, Status::Ok, "{sql}: {:?} {:?}", statement.error, statement.unsupported);
        }
        let ratio = ratio(&mut small, 10, &mut large, BOUND);
        assert!(ratio < BOUND, "{:.0} times as long: {sql}", ratio * 10.0);
    }
}

#[test]
fn a_table_that_is_rolled_back_leaves_no_names_for_the_next_to_search_past() {
    let sql = "BEGIN; CREATE TABLE t (id serial); ROLLBACK;".repeat(3);
    let statements = analyze(&sql, &Options::default()).statements;
    assert_eq!(statements[7].created, statements[1].created);
    assert!(statements[7].created.iter().any(|created| created.name.ends_with("t_id_seq")));
}
