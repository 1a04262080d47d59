-- The schema that shop-dump.sql was dumped from. To dump it again:
--   createdb shop && psql -d shop -f shop-schema.sql && pg_dump --schema-only shop > shop-dump.sql
CREATE EXTENSION citext;
CREATE SCHEMA billing;

CREATE TYPE order_status AS ENUM ('new', 'paid', 'shipped');
CREATE TYPE address AS (street text, city text, postcode varchar(10));
CREATE TYPE weight_range AS RANGE (subtype = float8, subtype_diff = float8mi);
CREATE DOMAIN billing.amount AS numeric(12, 2) NOT NULL DEFAULT 0 CHECK (VALUE >= 0);
CREATE DOMAIN sku AS text CHECK (VALUE ~ '^[A-Z]{3}-\d+$');

CREATE TABLE customers (
    id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    name varchar(80) NOT NULL COLLATE "C",
    email citext UNIQUE,
    home address,
    tags text[] DEFAULT '{}'
);
CREATE TABLE products (
    id serial PRIMARY KEY,
    code sku NOT NULL,
    price billing.amount,
    gross numeric GENERATED ALWAYS AS (price * 1.2) STORED,
    weight weight_range,
    details jsonb,
    EXCLUDE USING gist (weight WITH &&)
);
CREATE TABLE orders (
    id bigserial,
    customer_id bigint REFERENCES customers ON DELETE CASCADE,
    status order_status NOT NULL DEFAULT 'new',
    placed_at timestamptz(3) NOT NULL DEFAULT now(),
    total billing.amount,
    PRIMARY KEY (id, placed_at)
) PARTITION BY RANGE (placed_at);
CREATE TABLE orders_2025 PARTITION OF orders FOR VALUES FROM ('2025-01-01') TO ('2026-01-01');
CREATE TABLE orders_other PARTITION OF orders DEFAULT;
CREATE TABLE events (at timestamp NOT NULL, note text);
CREATE TABLE billing.refunds (amount billing.amount) INHERITS (events);
CREATE INDEX ON products USING gin (details) WHERE details IS NOT NULL;

CREATE FUNCTION billing.with_tax(net numeric, rate numeric DEFAULT 0.2) RETURNS numeric
    LANGUAGE sql IMMUTABLE RETURN net * (1 + rate);
CREATE FUNCTION orders_of(who bigint) RETURNS TABLE (id bigint, status order_status)
    LANGUAGE sql STABLE AS $$ SELECT id, status FROM orders WHERE customer_id = who $$;
CREATE FUNCTION order_count() RETURNS bigint LANGUAGE sql
    BEGIN ATOMIC SELECT CASE WHEN true THEN count(*) END FROM orders; END;
CREATE FUNCTION touch() RETURNS trigger LANGUAGE plpgsql SET search_path = public
    AS $$ BEGIN NEW.placed_at := now(); RETURN NEW; END $$;
CREATE TRIGGER touch BEFORE UPDATE ON orders_2025 FOR EACH ROW EXECUTE FUNCTION touch();
CREATE FUNCTION later(order_status, order_status) RETURNS order_status LANGUAGE sql STRICT AS 'SELECT greatest($1, $2)';
CREATE AGGREGATE latest(order_status) (sfunc = later, stype = order_status);
CREATE OPERATOR >>> (leftarg = order_status, rightarg = order_status, function = later);
CREATE CAST (order_status AS text) WITH INOUT AS ASSIGNMENT;

CREATE VIEW spending AS
    SELECT c.id, c.name, sum(o.total) AS spent, count(*) FILTER (WHERE o.status IN ('paid', 'shipped')) AS settled
    FROM customers c LEFT JOIN orders o ON o.customer_id = c.id GROUP BY c.id;
CREATE MATERIALIZED VIEW daily AS
    SELECT placed_at::date AS day, avg(total) AS mean, rank() OVER (ORDER BY avg(total)) FROM orders GROUP BY 1;
CREATE RULE keep AS ON DELETE TO events DO INSTEAD (NOTIFY events; SELECT 1);

ALTER TABLE orders ENABLE ROW LEVEL SECURITY;
CREATE POLICY own ON orders USING (customer_id > 0);
COMMENT ON TABLE orders IS 'One row for each order; never deleted';
GRANT SELECT ON spending TO PUBLIC;
