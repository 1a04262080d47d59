/** The definitions that every generated script starts with, and valid text for each of its types. */

/** Each type's samples are separated by `|`. */
const SAMPLES: Record<string, string> = {
  bool: "true|f| yes |off|1",
  int2: "1|-32768| 32767 |0x7f|1_0",
  int4: "42|-2147483648|+2147483647|0b101|0o17",
  int8: "7|9223372036854775807|-9223372036854775808|0xFFFF_FFFF",
  oid: "1|4294967295|-1|0x10",
  numeric: "1.50|-.5e3|1_000.000_1|NaN|-Infinity|0x1F|1e-20|12345678901234567890.123",
  "numeric(6,2)": "1.005|9999.994|-0.004",
  float4: "1.5|3.4028235e38|1e-45|16777217|-0|inf|0.1",
  float8: "0.1|1.7976931348623157e308|5e-324|1e23|nan|-Infinity|123456789012345678",
  money: "$1,234.56|(1.005)|-92233720368547758.08|12|1.5-",
  text: "a|héllo| padded |10|2024-01-31|true|",
  varchar: "abc|1",
  "varchar(3)": "ab|abcd|abc  ",
  "char(5)": "ab|héllo!|10",
  name: `n|${"é".repeat(33)}`,
  '"char"': "a|xyz",
  bytea: "\\xDEad be|abc|a\\\\b\\001\\377|\\x",
  "bit(4)": "1010|b11|xA|101010",
  varbit: "101|x1F|",
  uuid: "a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11|{A0EEBC999C0B4EF8BB6D6BB9BD380A11}|a0ee-bc99-9c0b-4ef8-bb6d-6bb9-bd38-0a11",
  date: "2024-02-29|January 8, 1999|1/18/1999|08-Jan-99|19990108|1999.008|J2451187|0044-03-15 BC|infinity|epoch|5874897-12-31",
  time: "04:05:06.789|040506|4:05 PM|24:00|23:59:60|allballs|T040506.5-08|2003-04-12 04:05:06 PST",
  timetz: "04:05:06+05:30|04:05 PDT|040506+07:30:15|12:00 am z",
  timestamp:
    "2024-01-31 10:00|1999-01-08T04:05:06.123456|Mon Feb 10 17:32:01 1997 PST|19970210 173201|-infinity|294276-12-31 23:59:59|4714-11-24 BC",
  "timestamp(1)": "2024-12-31 23:59:59.96|1999-01-08 04:05:06.15",
  timestamptz:
    "2024-01-31 10:00+02|2001-12-27T040506.789-0830|J2452271.5|12/27/2001 4:05:06 pm EST|20011227 040506-08|10 Feb 97 17:32 MET DST",
  interval:
    "1 day 2 hours|1-2 3 4:05:06|-1.5 months|@ 1 year -2 mons ago|P1Y2M3DT4H5M6.5S|P0001-02-03T04:05:06|P00010203T040506|-1:02.5|infinity|1.25 weeks 3 ms",
  "interval day to minute": "1 2:03:04|5|1 year 90 seconds",
  "interval minute to second(1)": "2:03|1.26",
  json: '{"a": [1, 2.50, {"b":null}], "a":"x"}| [true, "\\u00e9\\n"] |1e2|"x"',
  jsonb: '{"bb": [1, 2.50, {"b":null}], "a":"x"}|["a", "\\ud83d\\ude00\\t", -0.0]|1e2|true|null|[]',
  "int4[]": '{1,2,3}|{{1,2},{3,NULL}}|[0:1]={5,"6"}|{}| { 1 , 2 } ',
  "int8[]": "{1,2}",
  "numeric[]": "{1.50,NaN}",
  "text[]": '{a,"b c",NULL,"NULL",\\"}|{{a},{""}}|[1:1][2:3]={{a b,c\\ }}',
  "varchar[]": "{a}",
  int4range: '[1,5]|(1,2)|empty|(,3]|["1",)|[1,2147483647)',
  numrange: "[1.5,2.50)|(1,1]|[0,Infinity]",
  daterange: "(2024-01-31,2024-03-01]|[-infinity,infinity]",
  tstzrange: '["2024-01-31 10:00+02",2024-02-01)',
  int4multirange: "{[5,7],[1,3),empty,[3,4)}|{}|{(,2),[1,)}",
  point: "(1,2)| 1.5 , -2e3 ",
  box: "(1,2),(3,4)|((1,2),(3,4))|1,2,3,4",
  lseg: "[(1,2),(3,4)]|(1,2,3,4)",
  line: "{1,2,3}|[(1,2),(3,4)]",
  path: "[(1,2),(3,4)]|((1,2),(3,4),(5,6))|(1,2,3,4)",
  polygon: "((0,0),(1,1),(2,0))|0,0,1,1",
  circle: "<(1,2),3>|((1,2),3)|1,2,3",
  inet: "192.168.1.5/24|10.1.2.3|::1|2001:db8::ff00:42/64",
  cidr: "10.1/16|192.168.1.0/24|2001:db8::/32",
  macaddr: "08:00:2b:01:02:03|0800.2b01.0203",
  tsvector: "a:1A,2 'b c':3 d",
  tsquery: "a & !(b:*A <-> 'c') <2> d",
  posint: "1|0",
  price: "1.005|1000000",
  code: "ab|abcd|AB",
  ints: "{1,2}",
  "posint[]": "{1,NULL}|{0}",
  mood: "sad|ok",
  "mood[]": "{sad,ok}",
  pair: '(1,"a ""b""")|(,)|( 2 , x\\, )',
  "pair[]": '{"(1,a)",NULL}',
  floatrange: "[1.5,2]",
};

export const TYPES = Object.keys(SAMPLES);

export function samples(type: string): string[] {
  return (SAMPLES[type] ?? "1").split("|");
}

/** The column of `t` that has the type. */
export function column(type: string): string {
  return `c_${type.replace("[]", "_array").replace(/\W/g, "_")}`;
}

export function quote(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
}

export const SCHEMA = [
  "CREATE DOMAIN posint AS int4 CHECK (VALUE > 0)",
  "CREATE DOMAIN price AS numeric(8,2)",
  "CREATE DOMAIN code AS varchar(3) CONSTRAINT lower_case CHECK (VALUE = lower(VALUE)) CHECK (VALUE IS NULL OR length(VALUE) > 1)",
  "CREATE DOMAIN ints AS int4[]",
  "CREATE DOMAIN required AS posint NOT NULL CHECK (VALUE NOT IN (2, 3))",
  "CREATE TYPE mood AS ENUM ('sad', 'ok')",
  "CREATE TYPE pair AS (a int4, b text)",
  "CREATE TYPE floatrange AS RANGE (subtype = float8)",
  "CREATE FUNCTION half(x numeric) RETURNS numeric LANGUAGE sql AS 'SELECT x / 2'",
  `CREATE FUNCTION paired(a anycompatible, b anycompatible DEFAULT 1) RETURNS anycompatiblearray
    LANGUAGE sql AS 'SELECT ARRAY[a, $2]'`,
  `CREATE FUNCTION smallest(VARIADIC anyarray) RETURNS anyelement STRICT
    LANGUAGE sql AS 'SELECT min(x) FROM unnest($1) x'`,
  "CREATE FUNCTION share(a int4, b int4 = 2) RETURNS int2 RETURN CASE WHEN b = 0 THEN NULL ELSE a / b END",
  `CREATE TABLE t (${TYPES.map((type) => `${column(type)} ${type}`).join(", ")})`,
];
