//! The output of `pg_dump --schema-only` loads as it is. `samples/shop-schema.sql` says how it was made.

use whycast_core::{Options, Statement, Status, analyze};

const DUMP: &str = include_str!("samples/shop-dump.sql");

fn after_dump(query: &str) -> Statement {
    analyze(&format!("{DUMP}\n{query}"), &Options::default()).statements.pop().unwrap()
}

fn types(query: &str) -> String {
    let statement = after_dump(query);
    assert_eq!(statement.status, Status::Ok, "{query}: {:?} {:?}", statement.error, statement.unsupported);
    statement.columns.iter().map(|column| &*column.r#type).collect::<Vec<_>>().join(", ")
}

#[test]
fn every_statement_of_the_dump_is_accepted() {
    let report = analyze(DUMP, &Options::default());
    assert!(report.statements.len() > 70);
    for statement in report.statements {
        let text = statement.span.text(DUMP);
        assert_eq!(statement.status, Status::Ok, "{text}: {:?} {:?}", statement.error, statement.unsupported);
    }
}

#[test]
fn partitions_and_inheritance() {
    assert_eq!(
        types("SELECT id, status, placed_at, total FROM orders_2025"),
        "bigint, order_status, timestamp(3) with time zone, billing.amount"
    );
    assert_eq!(types("SELECT * FROM billing.refunds"), "timestamp without time zone, text, billing.amount");
}

#[test]
fn views() {
    assert_eq!(types("SELECT * FROM spending"), "bigint, character varying(80), numeric, bigint");
    assert_eq!(types("SELECT * FROM daily"), "date, numeric, bigint");
}

#[test]
fn composites_domains_and_ranges() {
    assert_eq!(types("SELECT (home).postcode, tags[1] FROM customers"), "character varying(10), text");
    assert_eq!(
        types("SELECT code, gross, lower(weight), weight_multirange(weight) FROM products"),
        "sku, numeric, double precision, weight_multirange"
    );
}

#[test]
fn functions_aggregates_and_operators() {
    assert_eq!(types("SELECT billing.with_tax(price), order_count() FROM products"), "numeric, bigint");
    assert_eq!(types("SELECT * FROM orders_of(1)"), "bigint, order_status");
    assert_eq!(types("SELECT latest(status) >>> 'paid' FROM orders"), "order_status");
}

#[test]
fn keys_and_identities_added_by_alter_table_count() {
    assert_eq!(types("SELECT name FROM customers GROUP BY id"), "character varying(80)");
    let error = after_dump("INSERT INTO customers (id, name) VALUES (1, 'a')").error.unwrap();
    assert_eq!(error.code.as_deref(), Some("428C9"));
}

#[test]
fn a_mistake_gets_the_servers_error() {
    let error = after_dump("SELECT * FROM orders WHERE status = 'lost'").error.unwrap();
    assert_eq!(error.message, "invalid input value for enum order_status: \"lost\"");
}

#[test]
fn an_extensions_type_is_known() {
    assert_eq!(types("SELECT email, lower(email) FROM customers"), "citext, text");
}
