/**
 * Statements from across PostgreSQL's grammar, as material for mistyping.
 *
 * `¦` parts alternatives, `⟨ ⟩` groups them, and `⟦ ⟧` is a group that may be left out. `«name»` is a symbol, and
 * `«name…»` a list of them. Deep in a statement, only a symbol's first alternative is used.
 */

import type { Random } from "../random.ts";
import { FORMS } from "./forms.ts";

export const DEFINITIONS = [
  "CREATE TYPE mood AS ENUM ('sad', 'ok')",
  "CREATE TYPE pair AS (l int, r text)",
  "CREATE DOMAIN posint AS int CONSTRAINT positive CHECK (VALUE > 0)",
  "CREATE TABLE t (a int PRIMARY KEY, b text, c numeric, d timestamptz, e int[], j jsonb, p pair)",
  "CREATE TABLE u (a int, k int, x text)",
  "CREATE TABLE parted (a int) PARTITION BY RANGE (a)",
  "CREATE VIEW v AS SELECT k FROM u",
  "CREATE SEQUENCE counter",
  "CREATE SCHEMA s",
  "CREATE FUNCTION f(m int, n int DEFAULT 1) RETURNS int LANGUAGE sql AS 'SELECT m'",
  "CREATE OPERATOR === (LEFTARG = int, RIGHTARG = int, FUNCTION = f)",
];

const EXPRESSIONS: Record<string, string> = {
  any: "⟨1 ¦ b ¦ t.a ¦ 'x' ¦ NULL⟩ ¦ «int» ¦ «int» ¦ «text» ¦ «bool» ¦ «bool» ¦ «moment» ¦ «cast» ¦ «other»",
  int: `⟨1 ¦ 2 ¦ t.a ¦ t.a⟩ ¦ «int» ⟨+ ¦ - ¦ * ¦ / ¦ % ¦ & ¦ << ¦ ===⟩ «int» ¦ ⟨- ¦ + ¦ ~ ¦ @⟩ «int» ¦ («int») ¦
    «int» OPERATOR(pg_catalog.+) «int» ¦ e[«int»] ¦ (p).l ¦ (e[⟦1⟧:⟦2⟧])[1] ¦ (SELECT «int») ¦ (c ^ «int»)::int ¦
    ⟦public.⟧f(«int» ⟦, n ⟨=> ¦ :=⟩ «int»⟧) ¦ ⟨COALESCE ¦ GREATEST ¦ LEAST⟩(«int…») ¦ NULLIF(«int», «int») ¦
    CASE WHEN «bool» THEN «int» ⟦WHEN «bool» THEN 0⟧ ⟦ELSE «int»⟧ END ¦ CASE «int» WHEN 1 THEN «int» END ¦
    position(«text» IN «text»)`,
  text: `⟨b ¦ 'x' ¦ E'\\n' ¦ $$x$$ ¦ U&'d!0061' UESCAPE '!' ¦ N'x'⟩ ¦ «text» || «any» ¦ «text» COLLATE "C" ¦ j ->> 'k' ¦
    substring(«text» ⟨FROM «int» ⟦FOR «int»⟧ ¦ FOR «int» ⟦FROM 1⟧ ¦ SIMILAR 'x' ESCAPE '#' ¦ , 1, 2⟩) ¦
    trim(⟦BOTH ¦ LEADING ¦ TRAILING⟧ ⟨«text» FROM ¦ FROM ¦ ⟩ «text») ¦ normalize(«text» ⟦, NFKC⟧) ¦
    overlay(«text» PLACING «text» FROM «int» ⟦FOR «int»⟧) ¦ concat(⟨«any…» ¦ VARIADIC e⟩) ¦ ⟨left ¦ right⟩(«text», 1) ¦
    COLLATION FOR («text») ¦ ⟨CURRENT_USER ¦ SESSION_USER ¦ USER ¦ CURRENT_CATALOG ¦ CURRENT_SCHEMA ⟦()⟧⟩`,
  bool: `⟨true ¦ t.a = 1 ¦ b <> 'x'⟩ ¦ «int» «comparison» «int» ¦ «bool» ⟨AND ¦ OR⟩ «bool» ¦ NOT «bool» ¦ («bool») ¦
    «any» ⟨IS ⟦NOT⟧ NULL ¦ ISNULL ¦ NOTNULL⟩ ¦ «bool» IS ⟦NOT⟧ ⟨TRUE ¦ FALSE ¦ UNKNOWN⟩ ¦
    «int» IS ⟦NOT⟧ DISTINCT FROM «int» ¦ «int» ⟦NOT⟧ BETWEEN ⟦SYMMETRIC ¦ ASYMMETRIC⟧ «int» AND «int» ¦
    «int» ⟦NOT⟧ IN (⟨«int…» ¦ SELECT «int» ¦ VALUES (1)⟩) ¦ «int» «comparison» ⟨ANY ¦ SOME ¦ ALL⟩ (⟨e ¦ SELECT «int»⟩) ¦
    «text» ⟦NOT⟧ ⟨LIKE ¦ ILIKE ¦ SIMILAR TO⟩ «text» ⟦ESCAPE '#'⟧ ¦ «text» ⟦NOT⟧ LIKE ANY (ARRAY['x']) ¦ EXISTS («query») ¦
    ⟦ROW⟧(«int», «text») «comparison» (1, 'x') ¦ (d, d) OVERLAPS («moment», d) ¦ «text» IS ⟦NOT⟧ ⟦NFC⟧ NORMALIZED ¦
    «text» IS ⟦NOT⟧ JSON ⟦VALUE ¦ ARRAY ¦ OBJECT ¦ SCALAR⟧ ⟦⟨WITH ¦ WITHOUT⟩ UNIQUE ⟦KEYS⟧⟧`,
  comparison: "⟨= ¦ <> ¦ != ¦ < ¦ >=⟩",
  moment: `d ¦ «moment» AT ⟨TIME ZONE «text» ¦ LOCAL⟩ ¦ «moment» + INTERVAL ⟨'1' ⟦«fields»⟧ ¦ (2) '1'⟩ ¦ CURRENT_DATE ¦
    ⟨CURRENT_TIMESTAMP ¦ LOCALTIMESTAMP⟩ ⟦(2)⟧ ¦ TIMESTAMP ⟦(2)⟧ ⟦«zone»⟧ '2024-01-31' ¦ date '2024-01-31'`,
  cast: "⟨NULL ¦ b ¦ $1⟩::«type» ¦ CAST(⟨NULL ¦ b⟩ AS «type») ¦ «simpleType» '1' ¦ «int»::text::«type»",
  other: `⟨2.5 ¦ 1e3 ¦ 0x1F ¦ B'10' ¦ X'1F' ¦ t.* ¦ (p).*⟩ ¦ ARRAY[«int…»] ¦ ARRAY[[1, «int»], [3, 4]] ¦ ARRAY[]::int[] ¦
    ARRAY(SELECT «int») ¦ ROW(⟦«any…»⟧) ¦ («any», «any») ¦ extract(⟨year ¦ epoch ¦ 'day' ¦ second⟩ FROM «moment») ¦
    «aggregate» OVER («window») ¦ ⟨rank() ¦ lag(«int») ⟦⟨IGNORE ¦ RESPECT⟩ NULLS⟧⟩ OVER («window»)`,
  aggregate: `⟨count(*) ¦ sum(⟦ALL⟧ «int») ¦ string_agg(b, ',')⟩ ⟦FILTER (WHERE «bool»)⟧`,
  grouped: `«aggregate» ¦ array_agg(⟦DISTINCT⟧ b ORDER BY b ⟦DESC⟧) ¦ percentile_disc(0.5) WITHIN GROUP (ORDER BY «sort») ¦
    GROUPING(t.a)`,
  window: `⟦PARTITION BY «int…»⟧ ⟦ORDER BY «sort» ⟦⟨ROWS ¦ RANGE ¦ GROUPS⟩ ⟨«start» ¦ BETWEEN «start» AND «end»⟩
    ⟦EXCLUDE ⟨CURRENT ROW ¦ GROUP ¦ TIES ¦ NO OTHERS⟩⟧⟧⟧`,
  start: "⟨UNBOUNDED PRECEDING ¦ 1 PRECEDING ¦ CURRENT ROW⟩",
  end: "⟨UNBOUNDED FOLLOWING ¦ 2 FOLLOWING ¦ CURRENT ROW⟩",
  sort: "«int» ⟦ASC ¦ DESC ¦ USING <⟧ ⟦NULLS ⟨FIRST ¦ LAST⟩⟧",
  type: "⟨«simpleType» ¦ «simpleType» ¦ «simpleType» ⟨[] ¦ [3][] ¦ ARRAY ¦ ARRAY[3]⟩ ¦ INTERVAL «fields»⟩",
  simpleType: `⟨int ¦ integer ¦ smallint ¦ bigint ¦ real ¦ boolean ¦ text ¦ json ¦ posint ¦ pg_catalog.int4 ¦ "char" ¦
    DOUBLE PRECISION ¦ float ⟦(24)⟧ ¦ ⟨numeric ¦ decimal ¦ dec⟩ ⟦(5 ⟦, 2⟧)⟧ ¦ bit ⟦VARYING⟧ ⟦(1)⟧ ¦ varchar ⟦(3)⟧ ¦
    ⟨⟦NATIONAL⟧ ⟨character ¦ char⟩ ¦ nchar⟩ ⟦VARYING⟧ ⟦(3)⟧ ¦ ⟨time ¦ timestamp⟩ ⟦(2)⟧ ⟦«zone»⟧ ¦ interval ⟦(2)⟧⟩`,
  zone: "⟨WITH ¦ WITHOUT⟩ TIME ZONE",
  fields: "⟨YEAR ⟦TO MONTH⟧ ¦ DAY ⟦TO ⟨HOUR ¦ SECOND (2)⟩⟧ ¦ HOUR TO MINUTE ¦ MINUTE ⟦TO SECOND⟧ ¦ SECOND ⟦(2)⟧⟩",
};

const QUERIES: Record<string, string> = {
  query: `SELECT «item» FROM t ¦ SELECT «item…» FROM t ¦ SELECT «item» FROM t ⟦WHERE «bool»⟧ «ending» ¦
    SELECT ⟦ALL ¦ DISTINCT ¦ DISTINCT ON («int…»)⟧ ⟨* ¦ «item»⟩ FROM «from» ¦ SELECT ⟦*⟧ FROM «from» ¦
    SELECT «grouped» FROM t GROUP BY ⟦ALL ¦ DISTINCT⟧ t.a, «grouping…» ⟦HAVING «aggregate» IS NULL⟧ ¦
    SELECT «aggregate» OVER ⟨w ¦ (w)⟩ FROM t WINDOW w AS («window») ⟦, z AS ()⟧ ¦ «with» ⟨SELECT * FROM w ¦ TABLE w⟩ ¦
    «operand» ⟨UNION ¦ INTERSECT ¦ EXCEPT⟩ ⟦ALL ¦ DISTINCT⟧ «operand» ⟦UNION «operand»⟧ ⟦ORDER BY 1⟧ ⟦«limit»⟧ ¦
    VALUES (1, 'x') ⟦, (2, NULL)⟧ ⟦«limit»⟧ ¦ TABLE ⟦ONLY⟧ t ¦ («query») ⟦«limit»⟧`,
  item: '«any» ⟦AS z ¦ z ¦ AS "Z" ¦ AS «keyword» ¦ «keyword»⟧',
  operand: "SELECT 1 ¦ SELECT «int» FROM t ¦ VALUES (1) ¦ TABLE v ¦ («operand» ⟦ORDER BY 1⟧ ⟦«limit»⟧)",
  ending: `⟦ORDER BY «sort…»⟧ ⟦«limit»⟧
    ⟦FOR ⟨READ ONLY ¦ ⟨UPDATE ¦ NO KEY UPDATE ¦ SHARE ¦ KEY SHARE⟩ ⟦OF t⟧ ⟦NOWAIT ¦ SKIP LOCKED⟧⟩⟧`,
  limit: `⟨LIMIT ⟨1 ¦ ALL ¦ 1 + 1⟩ ⟦OFFSET 2⟧ ¦ OFFSET 2 ⟦ROW ¦ ROWS⟧ ⟦LIMIT 1⟧ ¦
    FETCH ⟨FIRST ¦ NEXT⟩ ⟦1 ¦ + 1 ¦ (1 + 1)⟧ ⟨ROW ¦ ROWS⟩ ⟨ONLY ¦ WITH TIES⟩⟩`,
  grouping: "b ¦ () ¦ (b, c) ¦ ⟨ROLLUP ¦ CUBE⟩ (b, ⟨c ¦ (c, d)⟩) ¦ GROUPING SETS («grouping…»)",
  with: `⟨WITH w ⟦(n)⟧ AS ⟦⟦NOT⟧ MATERIALIZED⟧ (⟨«query» ¦ DELETE FROM u RETURNING k⟩) ⟦, z AS (SELECT 1)⟧ ¦
    WITH RECURSIVE w (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM w) ⟦SEARCH ⟨DEPTH ¦ BREADTH⟩ FIRST BY n SET o⟧
    ⟦CYCLE n SET seen ⟦TO 1 DEFAULT 0⟧ USING path⟧⟩`,
  from: `t, «source» ¦ t, «source» ¦ t «join» JOIN «source» ON «bool» ¦ t «join» JOIN u USING (a) ⟦AS z⟧ ¦
    t ⟨CROSS ¦ NATURAL «join»⟩ JOIN «source» ¦ t JOIN u ⟨«join» JOIN v ON true ¦ CROSS JOIN v ¦ NATURAL JOIN v⟩ ON «bool» ¦
    (t «join» JOIN u ON true) ⟦AS t⟧ ⟦JOIN v ON true⟧ ¦ ⟨ONLY t ¦ ONLY (t) ¦ t * ¦ public.t⟩ ¦
    t TABLESAMPLE ⟨SYSTEM ¦ BERNOULLI⟩ (10) ⟦REPEATABLE (1)⟧`,
  join: "⟦INNER ¦ ⟨LEFT ¦ RIGHT ¦ FULL⟩ ⟦OUTER⟧⟧",
  source: `u ⟦«alias»⟧ ¦ ⟦LATERAL⟧ («query») ⟦«alias»⟧ ¦ jsonb_to_record(j) ⟨AS ¦ AS z ¦ z⟩ (m «type», n text COLLATE "C") ¦
    ⟦LATERAL⟧ ⟨unnest(e) ¦ generate_series(1, «int») ¦ COALESCE(1, 2) ¦ CURRENT_DATE⟩ ⟦WITH ORDINALITY⟧ ⟦«alias»⟧ ¦
    ROWS FROM (unnest(e), jsonb_to_record(j) AS (m int)) ⟦WITH ORDINALITY⟧ ⟦«alias»⟧`,
  alias: "⟦AS⟧ ⟨z ¦ z ¦ «keyword»⟩ ⟦(m)⟧",
  change: `⟦«with»⟧ «write» ⟦RETURNING ⟦WITH (OLD AS o ⟦, NEW AS n⟧)⟧ ⟨* ¦ «item…»⟩⟧`,
  write: `INSERT INTO t ⟦AS t⟧ ⟦(a, ⟨b ¦ p.r ¦ e[1]⟩)⟧ ⟦OVERRIDING ⟨SYSTEM ¦ USER⟩ VALUE⟧
      ⟨VALUES (1, DEFAULT) ⟦, (2, NULL)⟧ ¦ SELECT 1, NULL ¦ (SELECT k, x FROM u)⟩ ⟦«conflict»⟧ ¦
    INSERT INTO t DEFAULT VALUES ⟦«conflict»⟧ ¦
    UPDATE ⟦ONLY⟧ t ⟦⟦AS⟧ t⟧ SET «assignment…» ⟦FROM «source»⟧ ⟦WHERE ⟨«bool» ¦ CURRENT OF z⟩⟧ ¦
    DELETE FROM ⟦ONLY⟧ t ⟦⟦AS⟧ t⟧ ⟦USING «source»⟧ ⟦WHERE ⟨«bool» ¦ CURRENT OF z⟩⟧ ¦
    MERGE INTO t ⟦⟦AS⟧ t⟧ USING «source» ON «bool» «when» ⟦«when»⟧`,
  conflict: `ON CONFLICT ⟨DO NOTHING ¦ ⟨(a ⟦int4_ops⟧) ⟦WHERE «bool»⟧ ¦ ((a + 1), lower(b) COLLATE "C") ¦ ON CONSTRAINT t_pkey⟩
    DO ⟨NOTHING ¦ UPDATE SET b = excluded.b ⟦WHERE true⟧⟩⟩`,
  assignment: "⟨c = «int» ¦ b = DEFAULT ¦ e[1] = 1 ¦ p.l = 1 ¦ (d, j) = ⟨⟦ROW⟧(NULL, DEFAULT) ¦ (SELECT d, j)⟩⟩",
  when: `WHEN ⟨⟨MATCHED ¦ NOT MATCHED BY SOURCE⟩ ⟦AND «bool»⟧ THEN ⟨UPDATE SET «assignment» ¦ DELETE ¦ DO NOTHING⟩ ¦
    NOT MATCHED ⟦BY TARGET⟧ THEN ⟨INSERT ⟨⟦(a)⟧ VALUES (1) ¦ DEFAULT VALUES⟩ ¦ DO NOTHING⟩⟩`,
  wrapped: `⟨EXPLAIN ⟦ANALYZE ¦ VERBOSE ¦ (FORMAT JSON, COSTS off)⟧ ¦ PREPARE z ⟦(«type…»)⟧ AS ¦
    DECLARE z ⟦BINARY ¦ ⟦NO⟧ SCROLL⟧ CURSOR ⟦⟨WITH ¦ WITHOUT⟩ HOLD⟧ FOR⟩ «query» ¦
    SELECT b INTO ⟦TEMP ¦ UNLOGGED⟧ ⟦TABLE⟧ ⟨z ¦ «keyword»⟩ FROM t`,
};

const SCHEMA_CHANGES: Record<string, string> = {
  create: `«table» ¦ «table» ¦ «table» ¦ «routine» ¦ «routine» ¦
    CREATE ⟨TABLE ¦ MATERIALIZED VIEW⟩ ⟦IF NOT EXISTS⟧ z ⟦(m)⟧ AS SELECT «int» FROM t ⟦WITH ⟦NO⟧ DATA⟧ ¦
    CREATE ⟦OR REPLACE⟧ ⟦TEMP⟧ VIEW z ⟦(m)⟧ ⟦WITH (security_barrier)⟧ AS SELECT «int» FROM t ⟦WITH ⟦LOCAL ¦ CASCADED⟧ CHECK OPTION⟧ ¦
    CREATE RECURSIVE VIEW z (n) AS SELECT 1 UNION SELECT n FROM z ¦
    CREATE ⟦TEMP⟧ SEQUENCE ⟦IF NOT EXISTS⟧ z ⟦AS bigint⟧ «sequence» ⟦OWNED BY ⟨t.a ¦ NONE⟩⟧ ¦
    CREATE TYPE ⟦s.⟧z ⟦AS ⟨ENUM (⟦'x' ⟦, 'y'⟧⟧) ¦ (m «type» ⟦, n text COLLATE "C"⟧) ¦ RANGE (SUBTYPE = «simpleType»)⟩⟧ ¦
    CREATE DOMAIN z ⟦AS⟧ «type» ⟦DEFAULT NULL⟧ ⟦⟦NOT⟧ NULL⟧ ⟦⟦CONSTRAINT known⟧ CHECK (VALUE IS NOT NULL)⟧ ¦
    CREATE ⟦OR REPLACE⟧ AGGREGATE z (⟦m⟧ int) (SFUNC = f, STYPE = int ⟦, INITCOND = '0'⟧) ¦
    CREATE OPERATOR ⟦s.⟧<+> (LEFTARG = int, RIGHTARG = int, ⟨FUNCTION ¦ PROCEDURE⟩ = f ⟦, COMMUTATOR = OPERATOR(s.<+>)⟧) ¦
    CREATE CAST (mood AS «type») WITH INOUT ⟦AS ⟨ASSIGNMENT ¦ IMPLICIT⟩⟧ ¦
    CREATE CAST (int AS posint) ⟨WITH FUNCTION f(int, int) ¦ WITHOUT FUNCTION⟩ ¦
    CREATE SCHEMA ⟦IF NOT EXISTS⟧ z ⟦AUTHORIZATION CURRENT_USER⟧`,
  table: `CREATE ⟦TEMP ¦ UNLOGGED ¦ LOCAL TEMPORARY⟧ TABLE ⟦IF NOT EXISTS⟧ z
    ⟨(«column» ⟦, n «type»⟧ ⟦, «constraint»⟧) ⟦INHERITS (u) ¦ PARTITION BY ⟨RANGE ¦ LIST ¦ HASH⟩ (m) ¦ WITH (fillfactor = 70)⟧ ¦
      («column») ⟦USING heap⟧ ⟦ON COMMIT PRESERVE ROWS ¦ TABLESPACE pg_default⟧ ¦
      (LIKE t ⟦⟨INCLUDING ¦ EXCLUDING⟩ ⟨ALL ¦ DEFAULTS⟩⟧) ¦ OF pair ⟦(l ⟦WITH OPTIONS⟧ NOT NULL)⟧ ¦ PARTITION OF parted «bounds»⟩`,
  column: `m ⟨«type» ¦ text ⟦STORAGE PLAIN⟧ COLLATE "C" ¦ int ⟦CONSTRAINT named⟧ «rule» ⟦«rule»⟧⟩`,
  rule: `⟨⟦NOT⟧ NULL ¦ DEFAULT 1 ⟦+ 1⟧ ¦ PRIMARY KEY ¦ UNIQUE ⟦NULLS ⟦NOT⟧ DISTINCT⟧ ¦ CHECK (m > 0) ⟦NO INHERIT⟧ ¦ «references» ¦
    GENERATED ⟨ALWAYS ¦ BY DEFAULT⟩ AS IDENTITY ⟦(START 5 «sequence»)⟧ ¦ GENERATED ALWAYS AS (1) ⟦STORED ¦ VIRTUAL⟧⟩`,
  constraint: `⟦CONSTRAINT other⟧ ⟨CHECK (true) ¦ ⟨PRIMARY KEY ¦ UNIQUE⟩ (m) ⟦INCLUDE (m)⟧ ¦ FOREIGN KEY (m) «references» ¦
    EXCLUDE ⟦USING btree⟧ (m WITH =) ⟦WHERE (true)⟧ ¦ NOT NULL m⟩`,
  references: `REFERENCES t ⟦(a)⟧ ⟦MATCH FULL⟧ ⟦ON ⟨DELETE ¦ UPDATE⟩ ⟨CASCADE ¦ NO ACTION ¦ SET NULL ¦ SET DEFAULT⟩⟧
    ⟦NOT DEFERRABLE ¦ DEFERRABLE INITIALLY DEFERRED⟧`,
  bounds: "⟨DEFAULT ¦ FOR VALUES ⟨FROM (MINVALUE) TO (1) ¦ IN (1, 2) ¦ WITH (MODULUS 2, REMAINDER 1)⟩⟩",
  sequence: "⟦INCREMENT ⟦BY⟧ 2⟧ ⟦MINVALUE -1 ¦ NO MAXVALUE⟧ ⟦CACHE 2 ¦ ⟦NO⟧ CYCLE⟧",
  routine: `CREATE ⟦OR REPLACE⟧ ⟨FUNCTION z(⟦«parameters»⟧) RETURNS ⟨int ¦ SETOF int ¦ TABLE (o int) ¦ t.a%TYPE⟩ ⟦«property»⟧ ¦
    PROCEDURE z(⟦«parameters»⟧)⟩ ⟨LANGUAGE sql AS 'SELECT 1' ¦ AS $$BEGIN END$$ LANGUAGE plpgsql ¦ RETURN 1 + 1⟩`,
  parameters: "⟦IN⟧ ⟦m⟧ «type» ⟦, ⟨n int ⟨DEFAULT ¦ =⟩ 1 ¦ VARIADIC int[] ¦ n ⟨OUT ¦ INOUT ¦ IN OUT⟩ int⟩⟧",
  property: `⟨IMMUTABLE ¦ STRICT ¦ ⟨CALLED ¦ RETURNS NULL⟩ ON NULL INPUT ¦ ⟦EXTERNAL⟧ SECURITY DEFINER ¦ PARALLEL SAFE ¦ COST 5 ¦
    NOT LEAKPROOF ¦ SET search_path ⟨TO public ¦ FROM CURRENT⟩⟩`,
  alter: `ALTER TABLE ⟦IF EXISTS⟧ ⟦ONLY⟧ u «alteration…» ¦ ALTER TABLE u «alteration» ¦ ALTER TABLE u «alteration» ¦
    ALTER ⟨TABLE u ¦ VIEW v⟩ RENAME ⟦COLUMN⟧ k TO z ¦ ALTER «object» ⟨RENAME TO z ¦ SET SCHEMA s ¦ OWNER TO CURRENT_USER⟩ ¦
    ALTER TABLE parted ⟨ATTACH PARTITION u «bounds» ¦ DETACH PARTITION u⟩ ¦
    ALTER TYPE mood ⟨ADD VALUE ⟦IF NOT EXISTS⟧ 'z' ⟦⟨BEFORE ¦ AFTER⟩ 'ok'⟧ ¦ RENAME VALUE 'ok' TO 'z'⟩ ¦
    ALTER TYPE pair ⟨ADD ATTRIBUTE z «type» ¦ DROP ATTRIBUTE ⟦IF EXISTS⟧ l ¦ RENAME ATTRIBUTE l TO z⟩ ⟦CASCADE⟧ ¦
    ALTER DOMAIN posint ⟨SET DEFAULT 1 ¦ DROP DEFAULT ¦ ⟨SET ¦ DROP⟩ NOT NULL ¦ ADD CHECK (VALUE < 9) ⟦NOT VALID⟧ ¦
      DROP CONSTRAINT ⟦IF EXISTS⟧ positive ¦ RENAME CONSTRAINT positive TO z⟩ ¦
    ALTER SEQUENCE counter RESTART ⟦WITH 5⟧ «sequence» ¦ ALTER FUNCTION f(int, int) «property»`,
  utility: `CREATE ⟦OR REPLACE⟧ RULE z AS ON ⟨INSERT ¦ UPDATE⟩ TO u ⟦WHERE new.k > 0⟧ DO ⟦INSTEAD ¦ ALSO⟧
      ⟨NOTHING ¦ NOTIFY z ¦ SELECT new.x ¦ (DELETE FROM t WHERE a = new.k)⟩ ¦
    CREATE SCHEMA z CREATE TABLE m (n int) ⟦CREATE VIEW o AS SELECT n FROM m⟧ ⟦CREATE INDEX ON m (n)⟧ ¦
    ALTER TABLE u ⟨OF pair ¦ NOT OF⟩`,
  alteration: `⟨ADD ⟦COLUMN⟧ ⟦IF NOT EXISTS⟧ «column» ¦ DROP ⟦COLUMN⟧ ⟦IF EXISTS⟧ x ⟦CASCADE ¦ RESTRICT⟧ ¦
    ALTER ⟦COLUMN⟧ x ⟨⟦SET DATA⟧ TYPE «type» ⟦USING NULL⟧ ¦ SET DEFAULT 'x' ¦ DROP DEFAULT ¦ ⟨SET ¦ DROP⟩ NOT NULL ¦ SET STATISTICS 5⟩ ¦
    ADD ⟦CONSTRAINT named⟧ ⟨CHECK (k > 0) ⟦NOT VALID⟧ ¦ PRIMARY KEY (k) ¦ FOREIGN KEY (k) «references»⟩ ¦
    DROP CONSTRAINT IF EXISTS named ¦ ENABLE ROW LEVEL SECURITY ¦ REPLICA IDENTITY FULL ¦ SET (fillfactor = 70)⟩`,
  object:
    "⟨TABLE u ¦ VIEW v ¦ SEQUENCE counter ¦ TYPE mood ¦ DOMAIN posint ¦ ⟨FUNCTION ¦ ROUTINE⟩ f ⟦(int, int)⟧ ¦ SCHEMA s⟩",
  drop: `DROP ⟨«object» ¦ ⟨TABLE ¦ MATERIALIZED VIEW ¦ TYPE ¦ PROCEDURE⟩ IF EXISTS z, s.z ¦ OPERATOR === (⟨int ¦ NONE⟩, int) ¦
    CAST IF EXISTS (mood AS «type») ¦ AGGREGATE IF EXISTS z (⟨* ¦ int ¦ int ORDER BY int⟩)⟩ ⟦CASCADE ¦ RESTRICT⟧`,
};

const RULES: Record<string, string> = {
  statement:
    "«query» ¦ «query» ¦ «query» ¦ «query» ¦ «query» ¦ «change» ¦ «change» ¦ «wrapped» ¦ «create» ¦ «create» ¦ «alter» ¦ «drop» ¦ «utility»",
  ...EXPRESSIONS,
  ...QUERIES,
  ...SCHEMA_CHANGES,
  ...FORMS,
};
const INNERMOST_GROUP = /[⟨⟦]([^⟨⟩⟦⟧]*)[⟩⟧]/;

export function grammarStatement(random: Random, keywords: string[], start = "statement"): string {
  const expand = (symbol: string, depth: number): string => {
    if (symbol === "keyword") return random.pick(keywords);
    if (symbol.endsWith("…")) return random.several(1, 2, () => expand(symbol.slice(0, -1), depth)).join(", ");
    let rule = RULES[symbol];
    if (rule === undefined) throw new Error(`the grammar has no symbol ${symbol}`);
    while (INNERMOST_GROUP.test(rule)) {
      rule = rule.replace(INNERMOST_GROUP, (group, choices: string) =>
        group.startsWith("⟦") && random.chance(0.55) ? "" : random.pick(choices.split("¦")).trim(),
      );
    }
    const alternatives = rule.split("¦");
    const isDeep = depth > random.integer(3, 5);
    return random.template(isDeep ? alternatives.slice(0, 1) : alternatives, (inner) => expand(inner, depth + 1));
  };
  return expand(start, 0);
}
