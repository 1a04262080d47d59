//! A block that would run for long, or call without end, is left in doubt. A hang or a stack overflow fails these too.

use whycast_core::{Options, Statement, Status, analyze};

fn statements(sql: &str) -> Vec<Statement> {
    let stack = if cfg!(debug_assertions) { 64 << 20 } else { 2 << 20 };
    let work = || analyze(sql, &Options::default().explain(true)).statements;
    std::thread::scope(|scope| {
        std::thread::Builder::new().stack_size(stack).spawn_scoped(scope, work).unwrap().join().unwrap()
    })
}

#[track_caller]
fn assert_in_doubt(sql: &str, table: &str) {
    let last = statements(&format!("{sql}; TABLE {table}")).pop().unwrap();
    assert_eq!(last.status, Status::Unsupported, "{sql:.80}: {:?}", last.error);
}

#[test]
fn long_and_nested_loops_leave_their_names_in_doubt() {
    let create = "EXECUTE 'CREATE TABLE IF NOT EXISTS t' || i || ' ()';";
    assert_in_doubt(&format!("DO $$ BEGIN FOR i IN 1..2000000000 LOOP {create} END LOOP; END $$"), "t70000");
    let (open, close) = ("FOR i IN 1..400 LOOP FOR j IN 1..400 LOOP FOR k IN 1..400 LOOP", "END LOOP;".repeat(3));
    assert_in_doubt(&format!("DO $$ BEGIN {open} {create} {close} END $$"), "t400");
}

#[test]
fn a_text_that_doubles_is_cut() {
    let grow = "FOR i IN 1..100 LOOP s := s || s; END LOOP;";
    assert_in_doubt(
        &format!("DO $$ DECLARE s text := 'CREATE TABLE IF NOT EXISTS t ();'; BEGIN {grow} EXECUTE s; END $$"),
        "t",
    );
}

#[test]
fn an_array_that_doubles_is_forgotten() {
    let grow = "FOR i IN 1..400 LOOP a := ARRAY[a, a]; SELECT r AS x, r AS y INTO r; END LOOP;";
    let sql = format!(
        "DO $$ DECLARE a int[] := ARRAY[1]; r record; BEGIN SELECT 1 INTO r; {grow} CREATE TABLE t (); END $$; TABLE t"
    );
    assert_eq!(statements(&sql).pop().unwrap().status, Status::Ok);
}

#[test]
fn calls_without_end_stop() {
    let deep = format!("{}f(n + 1){}", "abs(".repeat(100), ")".repeat(100));
    for body in
        [&format!("PERFORM {deep}"), "PERFORM f(n + 1), f(n + 2), f(n + 3)", "EXECUTE 'SELECT f(' || n + 1 || ')'"]
    {
        let code = format!("BEGIN {body}; EXECUTE 'CREATE TABLE IF NOT EXISTS t' || n || ' ()'; RETURN n; END");
        assert_in_doubt(
            &format!("CREATE FUNCTION f(n int) RETURNS int LANGUAGE plpgsql AS $${code}$$; SELECT f(0)"),
            "t99",
        );
    }
}

#[test]
fn blocks_inside_blocks_stop() {
    let wrap =
        |inner: String, level| format!("DO $a{level}$ BEGIN EXECUTE $b{level}${inner}$b{level}$; END $a{level}$");
    let sql = (0..300).fold("CREATE TABLE t ()".to_string(), wrap);
    assert_in_doubt(&sql, "t");
}

#[test]
fn a_join_of_many_catalogs_is_undecided() {
    let tables: String = (0..50).map(|n| format!("CREATE TABLE t{n} (a int, b int);")).collect();
    let from = (0..12).map(|n| format!("pg_attribute a{n}")).collect::<Vec<_>>().join(", ");
    assert_in_doubt(
        &format!("{tables} DO $$ BEGIN IF EXISTS (SELECT FROM {from}) THEN CREATE TABLE u (); END IF; END $$"),
        "u",
    );
}

#[test]
fn thousands_of_savepoints_and_guards_work() {
    let step = |n| {
        format!("SAVEPOINT s{n}; DO $$ BEGIN IF to_regclass('t{n}') IS NULL THEN CREATE TABLE t{n} (); END IF; END $$;")
    };
    let (steps, back): (String, String) =
        ((0..3000).map(step).collect(), (1..3000).rev().map(|n| format!("ROLLBACK TO s{n};")).collect());
    let all = statements(&format!("BEGIN; {steps} {back} TABLE t0; TABLE t1"));
    assert_eq!(all.iter().rposition(|statement| statement.status == Status::Ok), Some(all.len() - 2));
    assert_eq!(all.iter().filter(|statement| statement.status != Status::Ok).count(), 1);
}
