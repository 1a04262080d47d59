--
-- PostgreSQL database dump
--

\restrict shop

-- Dumped from database version 15.18 (Debian 15.18-0+deb12u1)
-- Dumped by pg_dump version 15.18 (Debian 15.18-0+deb12u1)

SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;

--
-- Name: billing; Type: SCHEMA; Schema: -; Owner: postgres
--

CREATE SCHEMA billing;


ALTER SCHEMA billing OWNER TO postgres;

--
-- Name: citext; Type: EXTENSION; Schema: -; Owner: -
--

CREATE EXTENSION IF NOT EXISTS citext WITH SCHEMA public;


--
-- Name: EXTENSION citext; Type: COMMENT; Schema: -; Owner: 
--

COMMENT ON EXTENSION citext IS 'data type for case-insensitive character strings';


--
-- Name: amount; Type: DOMAIN; Schema: billing; Owner: postgres
--

CREATE DOMAIN billing.amount AS numeric(12,2) NOT NULL DEFAULT 0
	CONSTRAINT amount_check CHECK ((VALUE >= (0)::numeric));


ALTER DOMAIN billing.amount OWNER TO postgres;

--
-- Name: address; Type: TYPE; Schema: public; Owner: postgres
--

CREATE TYPE public.address AS (
	street text,
	city text,
	postcode character varying(10)
);


ALTER TYPE public.address OWNER TO postgres;

--
-- Name: order_status; Type: TYPE; Schema: public; Owner: postgres
--

CREATE TYPE public.order_status AS ENUM (
    'new',
    'paid',
    'shipped'
);


ALTER TYPE public.order_status OWNER TO postgres;

--
-- Name: sku; Type: DOMAIN; Schema: public; Owner: postgres
--

CREATE DOMAIN public.sku AS text
	CONSTRAINT sku_check CHECK ((VALUE ~ '^[A-Z]{3}-\d+$'::text));


ALTER DOMAIN public.sku OWNER TO postgres;

--
-- Name: weight_range; Type: TYPE; Schema: public; Owner: postgres
--

CREATE TYPE public.weight_range AS RANGE (
    subtype = double precision,
    multirange_type_name = public.weight_multirange,
    subtype_diff = float8mi
);


ALTER TYPE public.weight_range OWNER TO postgres;

--
-- Name: CAST (public.order_status AS text); Type: CAST; Schema: -; Owner: -
--

CREATE CAST (public.order_status AS text) WITH INOUT AS ASSIGNMENT;


--
-- Name: with_tax(numeric, numeric); Type: FUNCTION; Schema: billing; Owner: postgres
--

CREATE FUNCTION billing.with_tax(net numeric, rate numeric DEFAULT 0.2) RETURNS numeric
    LANGUAGE sql IMMUTABLE
    RETURN (net * ((1)::numeric + rate));


ALTER FUNCTION billing.with_tax(net numeric, rate numeric) OWNER TO postgres;

--
-- Name: later(public.order_status, public.order_status); Type: FUNCTION; Schema: public; Owner: postgres
--

CREATE FUNCTION public.later(public.order_status, public.order_status) RETURNS public.order_status
    LANGUAGE sql STRICT
    AS $_$SELECT greatest($1, $2)$_$;


ALTER FUNCTION public.later(public.order_status, public.order_status) OWNER TO postgres;

SET default_tablespace = '';

--
-- Name: orders; Type: TABLE; Schema: public; Owner: postgres
--

CREATE TABLE public.orders (
    id bigint NOT NULL,
    customer_id bigint,
    status public.order_status DEFAULT 'new'::public.order_status NOT NULL,
    placed_at timestamp(3) with time zone DEFAULT now() NOT NULL,
    total billing.amount
)
PARTITION BY RANGE (placed_at);


ALTER TABLE public.orders OWNER TO postgres;

--
-- Name: TABLE orders; Type: COMMENT; Schema: public; Owner: postgres
--

COMMENT ON TABLE public.orders IS 'One row for each order; never deleted';


--
-- Name: order_count(); Type: FUNCTION; Schema: public; Owner: postgres
--

CREATE FUNCTION public.order_count() RETURNS bigint
    LANGUAGE sql
    BEGIN ATOMIC
 SELECT
         CASE
             WHEN true THEN count(*)
             ELSE NULL::bigint
         END AS "case"
    FROM public.orders;
END;


ALTER FUNCTION public.order_count() OWNER TO postgres;

--
-- Name: orders_of(bigint); Type: FUNCTION; Schema: public; Owner: postgres
--

CREATE FUNCTION public.orders_of(who bigint) RETURNS TABLE(id bigint, status public.order_status)
    LANGUAGE sql STABLE
    AS $$ SELECT id, status FROM orders WHERE customer_id = who $$;


ALTER FUNCTION public.orders_of(who bigint) OWNER TO postgres;

--
-- Name: touch(); Type: FUNCTION; Schema: public; Owner: postgres
--

CREATE FUNCTION public.touch() RETURNS trigger
    LANGUAGE plpgsql
    SET search_path TO 'public'
    AS $$ BEGIN NEW.placed_at := now(); RETURN NEW; END $$;


ALTER FUNCTION public.touch() OWNER TO postgres;

--
-- Name: latest(public.order_status); Type: AGGREGATE; Schema: public; Owner: postgres
--

CREATE AGGREGATE public.latest(public.order_status) (
    SFUNC = public.later,
    STYPE = public.order_status
);


ALTER AGGREGATE public.latest(public.order_status) OWNER TO postgres;

--
-- Name: >>>; Type: OPERATOR; Schema: public; Owner: postgres
--

CREATE OPERATOR public.>>> (
    FUNCTION = public.later,
    LEFTARG = public.order_status,
    RIGHTARG = public.order_status
);


ALTER OPERATOR public.>>> (public.order_status, public.order_status) OWNER TO postgres;

SET default_table_access_method = heap;

--
-- Name: events; Type: TABLE; Schema: public; Owner: postgres
--

CREATE TABLE public.events (
    at timestamp without time zone NOT NULL,
    note text
);


ALTER TABLE public.events OWNER TO postgres;

--
-- Name: refunds; Type: TABLE; Schema: billing; Owner: postgres
--

CREATE TABLE billing.refunds (
    amount billing.amount
)
INHERITS (public.events);


ALTER TABLE billing.refunds OWNER TO postgres;

--
-- Name: customers; Type: TABLE; Schema: public; Owner: postgres
--

CREATE TABLE public.customers (
    id bigint NOT NULL,
    name character varying(80) NOT NULL COLLATE pg_catalog."C",
    email public.citext,
    home public.address,
    tags text[] DEFAULT '{}'::text[]
);


ALTER TABLE public.customers OWNER TO postgres;

--
-- Name: customers_id_seq; Type: SEQUENCE; Schema: public; Owner: postgres
--

ALTER TABLE public.customers ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME public.customers_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);


--
-- Name: daily; Type: MATERIALIZED VIEW; Schema: public; Owner: postgres
--

CREATE MATERIALIZED VIEW public.daily AS
 SELECT (orders.placed_at)::date AS day,
    avg((orders.total)::numeric) AS mean,
    rank() OVER (ORDER BY (avg((orders.total)::numeric))) AS rank
   FROM public.orders
  GROUP BY ((orders.placed_at)::date)
  WITH NO DATA;


ALTER TABLE public.daily OWNER TO postgres;

--
-- Name: orders_id_seq; Type: SEQUENCE; Schema: public; Owner: postgres
--

CREATE SEQUENCE public.orders_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;


ALTER TABLE public.orders_id_seq OWNER TO postgres;

--
-- Name: orders_id_seq; Type: SEQUENCE OWNED BY; Schema: public; Owner: postgres
--

ALTER SEQUENCE public.orders_id_seq OWNED BY public.orders.id;


--
-- Name: orders_2025; Type: TABLE; Schema: public; Owner: postgres
--

CREATE TABLE public.orders_2025 (
    id bigint DEFAULT nextval('public.orders_id_seq'::regclass) NOT NULL,
    customer_id bigint,
    status public.order_status DEFAULT 'new'::public.order_status NOT NULL,
    placed_at timestamp(3) with time zone DEFAULT now() NOT NULL,
    total billing.amount
);


ALTER TABLE public.orders_2025 OWNER TO postgres;

--
-- Name: orders_other; Type: TABLE; Schema: public; Owner: postgres
--

CREATE TABLE public.orders_other (
    id bigint DEFAULT nextval('public.orders_id_seq'::regclass) NOT NULL,
    customer_id bigint,
    status public.order_status DEFAULT 'new'::public.order_status NOT NULL,
    placed_at timestamp(3) with time zone DEFAULT now() NOT NULL,
    total billing.amount
);


ALTER TABLE public.orders_other OWNER TO postgres;

--
-- Name: products; Type: TABLE; Schema: public; Owner: postgres
--

CREATE TABLE public.products (
    id integer NOT NULL,
    code public.sku NOT NULL,
    price billing.amount,
    gross numeric GENERATED ALWAYS AS (((price)::numeric * 1.2)) STORED,
    weight public.weight_range,
    details jsonb
);


ALTER TABLE public.products OWNER TO postgres;

--
-- Name: products_id_seq; Type: SEQUENCE; Schema: public; Owner: postgres
--

CREATE SEQUENCE public.products_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;


ALTER TABLE public.products_id_seq OWNER TO postgres;

--
-- Name: products_id_seq; Type: SEQUENCE OWNED BY; Schema: public; Owner: postgres
--

ALTER SEQUENCE public.products_id_seq OWNED BY public.products.id;


--
-- Name: spending; Type: VIEW; Schema: public; Owner: postgres
--

CREATE VIEW public.spending AS
SELECT
    NULL::bigint AS id,
    NULL::character varying(80) COLLATE pg_catalog."C" AS name,
    NULL::numeric AS spent,
    NULL::bigint AS settled;


ALTER TABLE public.spending OWNER TO postgres;

--
-- Name: orders_2025; Type: TABLE ATTACH; Schema: public; Owner: postgres
--

ALTER TABLE ONLY public.orders ATTACH PARTITION public.orders_2025 FOR VALUES FROM ('2025-01-01 00:00:00+00') TO ('2026-01-01 00:00:00+00');


--
-- Name: orders_other; Type: TABLE ATTACH; Schema: public; Owner: postgres
--

ALTER TABLE ONLY public.orders ATTACH PARTITION public.orders_other DEFAULT;


--
-- Name: orders id; Type: DEFAULT; Schema: public; Owner: postgres
--

ALTER TABLE ONLY public.orders ALTER COLUMN id SET DEFAULT nextval('public.orders_id_seq'::regclass);


--
-- Name: products id; Type: DEFAULT; Schema: public; Owner: postgres
--

ALTER TABLE ONLY public.products ALTER COLUMN id SET DEFAULT nextval('public.products_id_seq'::regclass);


--
-- Name: customers customers_email_key; Type: CONSTRAINT; Schema: public; Owner: postgres
--

ALTER TABLE ONLY public.customers
    ADD CONSTRAINT customers_email_key UNIQUE (email);


--
-- Name: customers customers_pkey; Type: CONSTRAINT; Schema: public; Owner: postgres
--

ALTER TABLE ONLY public.customers
    ADD CONSTRAINT customers_pkey PRIMARY KEY (id);


--
-- Name: orders orders_pkey; Type: CONSTRAINT; Schema: public; Owner: postgres
--

ALTER TABLE ONLY public.orders
    ADD CONSTRAINT orders_pkey PRIMARY KEY (id, placed_at);


--
-- Name: orders_2025 orders_2025_pkey; Type: CONSTRAINT; Schema: public; Owner: postgres
--

ALTER TABLE ONLY public.orders_2025
    ADD CONSTRAINT orders_2025_pkey PRIMARY KEY (id, placed_at);


--
-- Name: orders_other orders_other_pkey; Type: CONSTRAINT; Schema: public; Owner: postgres
--

ALTER TABLE ONLY public.orders_other
    ADD CONSTRAINT orders_other_pkey PRIMARY KEY (id, placed_at);


--
-- Name: products products_pkey; Type: CONSTRAINT; Schema: public; Owner: postgres
--

ALTER TABLE ONLY public.products
    ADD CONSTRAINT products_pkey PRIMARY KEY (id);


--
-- Name: products products_weight_excl; Type: CONSTRAINT; Schema: public; Owner: postgres
--

ALTER TABLE ONLY public.products
    ADD CONSTRAINT products_weight_excl EXCLUDE USING gist (weight WITH &&);


--
-- Name: products_details_idx; Type: INDEX; Schema: public; Owner: postgres
--

CREATE INDEX products_details_idx ON public.products USING gin (details) WHERE (details IS NOT NULL);


--
-- Name: orders_2025_pkey; Type: INDEX ATTACH; Schema: public; Owner: postgres
--

ALTER INDEX public.orders_pkey ATTACH PARTITION public.orders_2025_pkey;


--
-- Name: orders_other_pkey; Type: INDEX ATTACH; Schema: public; Owner: postgres
--

ALTER INDEX public.orders_pkey ATTACH PARTITION public.orders_other_pkey;


--
-- Name: spending _RETURN; Type: RULE; Schema: public; Owner: postgres
--

CREATE OR REPLACE VIEW public.spending AS
 SELECT c.id,
    c.name,
    sum((o.total)::numeric) AS spent,
    count(*) FILTER (WHERE (o.status = ANY (ARRAY['paid'::public.order_status, 'shipped'::public.order_status]))) AS settled
   FROM (public.customers c
     LEFT JOIN public.orders o ON ((o.customer_id = c.id)))
  GROUP BY c.id;


--
-- Name: events keep; Type: RULE; Schema: public; Owner: postgres
--

CREATE RULE keep AS
    ON DELETE TO public.events DO INSTEAD (
 NOTIFY events;
 SELECT 1 AS "?column?";
);


--
-- Name: orders_2025 touch; Type: TRIGGER; Schema: public; Owner: postgres
--

CREATE TRIGGER touch BEFORE UPDATE ON public.orders_2025 FOR EACH ROW EXECUTE FUNCTION public.touch();


--
-- Name: orders orders_customer_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: postgres
--

ALTER TABLE public.orders
    ADD CONSTRAINT orders_customer_id_fkey FOREIGN KEY (customer_id) REFERENCES public.customers(id) ON DELETE CASCADE;


--
-- Name: orders; Type: ROW SECURITY; Schema: public; Owner: postgres
--

ALTER TABLE public.orders ENABLE ROW LEVEL SECURITY;

--
-- Name: orders own; Type: POLICY; Schema: public; Owner: postgres
--

CREATE POLICY own ON public.orders USING ((customer_id > 0));


--
-- Name: TABLE spending; Type: ACL; Schema: public; Owner: postgres
--

GRANT SELECT ON TABLE public.spending TO PUBLIC;


--
-- PostgreSQL database dump complete
--

\unrestrict shop

