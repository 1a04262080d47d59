/** Constant statements, from a grammar whose symbols are written `«symbol»`. */

import type { Case } from "../judge.ts";
import type { Random } from "../random.ts";
import type { Server } from "../server.ts";
import { extensionCall, withExtensions } from "./extension-values.ts";
import { jsonCall } from "./json.ts";
import { column, quote, samples, TYPES } from "./schema.ts";

const KEPT_TYPES = TYPES.filter(
  (type) => !/^(box|lseg|line|path|polygon|circle|inet|cidr|macaddr|ts(vector|query))$/.test(type),
);

/** The alternatives of a symbol are separated by ` ¦ `. Deep in an expression, only the first is used. */
const GRAMMAR: Record<string, string> = {
  statement: `SELECT «any» ¦ SELECT «number» ¦ SELECT «number» ¦ SELECT «text» ¦ SELECT «bool» ¦
    SELECT «other» ¦ SELECT «moment» ¦ SELECT «interval» ¦ SELECT «array» ¦ SELECT «any»::«type» ¦
    SELECT «sample»::«type» ¦ INSERT INTO t («column») VALUES («any») ¦ «stored» ¦ «stored» ¦ «query» ¦ SELECT pg_typeof(«any») ¦
    SELECT «jsonCall» ¦ SELECT «jsonCall» ¦
    SELECT «ownCall» ¦ SELECT «ofRanges» ¦ SELECT «ofArray» ¦ SELECT «search» ¦ SELECT «formatted» ¦ «set»`,
  ownCall: `paired(«number», «maybe») ¦ paired(«number») ¦ paired(b => «number», a => «small») ¦ share(«small», «small») ¦
    share(a => «int») ¦ smallest(«int», «small», NULL) ¦ smallest(VARIADIC «=int4[]»)`,
  ofRanges: `«ranges» «rangeTest» «ranges» ¦ «range» «rangeOperator» «range» ¦ «multirange» «rangeOperator» «multirange» ¦
    range_merge(«range», «range») ¦ range_merge(«multirange») ¦ floatrange(«small», «decimal») * floatrange(«small», NULL) ¦
    (ROW(«small», «letters»)::pair «rowComparison» ROW(«small», «letters»)::pair)`,
  ranges: "«range» ¦ «multirange»",
  range: "numrange(«low», «high», «brackets»)",
  multirange: "nummultirange(«range», «range») ¦ nummultirange(«range») ¦ nummultirange()",
  ofArray: `array_position(«=int4[]», «small») ¦ array_positions(«=int4[]», «small») ¦ array_remove(«=int4[]», «small») ¦
    array_replace(«=int4[]», «small», NULL) ¦ array_fill(«text», ARRAY[2, abs(«small»)]) ¦ trim_array(«=int4[]», «small») ¦
    array_to_string(«array», «letters», '*') ¦ string_to_array(«letters», NULL, 'a') ¦ enum_range(«=mood», NULL) ¦
    width_bucket(«small», «=int4[]») ¦ width_bucket(«decimal», «small», «decimal», «small») ¦ concat(VARIADIC «array»)`,
  search: `«letters» ~ '«regex»' ¦ regexp_match(«letters», '«regex»«regex»') ¦ substring(«letters» FROM '«regex»') ¦
    regexp_replace(«letters», '«regex»', '<\\1>', 'g') ¦ regexp_split_to_array(«letters», '«regex»') ¦
    «letters» SIMILAR TO «pattern»`,
  regex: "«character»«repeat» ¦ «regex»«regex» ¦ («regex»)«repeat» ¦ («regex»|«regex») ¦ ^«regex» ¦ «regex»$",
  formatted: `format('«specifier» «specifier»', «small», «any») ¦ to_char(«decimal» * «small», «template») ¦
    to_number(«decimal»::text, «template») ¦ quote_nullable(«any») ¦ set_byte(«=bytea», «small», «int») ¦
    overlay(«=varbit» PLACING «=bit(4)» FROM «small») ¦ gcd(«decimal», «decimal»)`,
  set: `SELECT unnest(«array») ¦ SELECT * FROM unnest(«=int4[]») WITH ORDINALITY ¦
    SELECT «statistic»(x) FROM generate_series(«small», «decimal», «high») x`,
  stored: `INSERT INTO t («numberColumn») VALUES («number») ¦ INSERT INTO t («textColumn») VALUES («any»)`,
  query: `SELECT «number» «setOperator» SELECT «number» ¦ VALUES («number», «text»), («number», «text») ¦
    SELECT «small» «setOperator» SELECT «small» «setOperator» VALUES («small»), («small»), (NULL) ¦
    SELECT x «arithmetic» «number» FROM (VALUES («number»), («number»)) v (x) ¦ SELECT «any» WHERE «bool» ¦
    WITH w AS (SELECT «number» AS x) SELECT x, x::text FROM w WHERE x > «small» ¦ SELECT ARRAY(VALUES («int»), («int»)) ¦
    SELECT ARRAY(VALUES («number»), («maybe»), («number») ORDER BY 1 «direction») ¦
    SELECT «aggregate»(x) / 2, count(*) FROM (VALUES («int»), («maybe»), («small»)) v (x) WHERE «bool»`,
  any: "«sample» ¦ «number» ¦ «text» ¦ «bool» ¦ «moment» ¦ «interval» ¦ «array» ¦ «json» ¦ «other»",
  number: `«numberLiteral» ¦ «int» ¦ «numberLiteral»::«numberType» ¦ («number» «arithmetic» «number») ¦
    («number» «arithmetic» «number») ¦ «number»::«numberType» ¦ (- «number») ¦ «mathFunction»(«number») ¦
    round(«number»::numeric, «small») ¦ trunc(«number»::numeric, «small») ¦ («decimal» ^ «small») ¦ («decimal» ^ «decimal») ¦
    log(«decimal», «decimal») ¦ div(«number»::numeric, «decimal») ¦ half(«decimal») ¦ COALESCE(«maybe», «number») ¦
    NULLIF(«number», «number») ¦ GREATEST(«number», «maybe») ¦ LEAST(«maybe», «number») ¦ (SELECT «number») ¦
    CASE WHEN «bool» THEN «number» ELSE «number» END ¦ CASE «small» WHEN «small» THEN «number» WHEN «small» THEN 1 / 0 END ¦
    extract(«field» FROM «moment») ¦ «=numeric» ¦ «=float8» ¦ «=float4»`,
  maybe: "NULL ¦ «number»",
  int: `«small» ¦ «=int4» ¦ («int» «integerOperator» «small») ¦ length(«text») ¦ octet_length(«text») ¦ strpos(«text», «text») ¦
    («=int4[]»)[«small»] ¦ («=int4[]»)[«small»][«small»] ¦ cardinality(«array») ¦ array_length(«array», «small») ¦
    («=date» - «=date») ¦ gcd(«int», «int») ¦ «small»::required ¦ («=pair»).a ¦ lower(«=int4range») ¦ «bool»::int`,
  text: `«=text» ¦ «=char(5)» ¦ «=varchar(3)» ¦ («text» || «any») ¦ «any»::«textType» ¦ «textFunction»(«text») ¦
    substr(«text», «small», «small») ¦ substring(«text» FROM «small») ¦ left(«text», «small») ¦ right(«text», «small») ¦
    lpad(«text», «small», «text») ¦ rpad(«text», «small») ¦ repeat(«text», «small») ¦ replace(«text», «letters», «text») ¦
    trim(«letters» FROM «text») ¦ split_part(«text», «letters», «small») ¦ concat(«any», NULL, «any») ¦
    concat_ws(«letters», «any», NULL, «any») ¦ overlay(«text» PLACING «text» FROM 2 FOR «small») ¦
    translate(«text», «letters», «letters») ¦ («json» ->> «key») ¦ («json» #>> «path») ¦ array_to_string(«array», «letters»)`,
  bool: `«=bool» ¦ NULL::bool ¦ («number» «comparison» «number») ¦ («text» «comparison» «text») ¦ «sameTypeComparison» ¦
    («moment» «comparison» «moment») ¦ («bool» AND «bool») ¦ («bool» OR «bool») ¦ (NOT «bool») ¦ («any» IS «not» NULL) ¦
    («bool» IS «not» TRUE) ¦ («maybe» IS «not» DISTINCT FROM «maybe») ¦ («small» «not» IN («small», «maybe», «small»)) ¦
    («number» «not» BETWEEN «number» AND «number») ¦ («letters» «not» LIKE «pattern») ¦ («text» ILIKE «pattern») ¦
    («letters» LIKE «pattern» ESCAPE 'b') ¦ («small» «comparison» «quantifier» («=int4[]»)) ¦
    («small» «not» IN (VALUES («small»), («maybe»))) ¦ ((«small», «maybe») «comparison» («small», «small»)) ¦
    («=int4[]» «containment» «=int4[]») ¦ («=int4range» «containment» «=int4range») ¦ («=int4range» @> «small») ¦
    («=jsonb» @> «=jsonb») ¦ («=jsonb» ? 'a') ¦ (ROW(«maybe», NULL::int) IS «not» NULL) ¦ EXISTS (SELECT WHERE «bool»)`,
  moment: `«=timestamp» ¦ «=date» ¦ «=timestamptz» ¦ («moment» «sign» «interval») ¦ («=date» «sign» «int») ¦ («=date» + «=time») ¦
    «moment»::«momentType» ¦ date_trunc('«unit»', «moment») ¦ («moment» AT TIME ZONE '«zone»')`,
  interval: `«=interval» ¦ («interval» «sign» «interval») ¦ («interval» * «number») ¦ («interval» / «number») ¦ (- «interval») ¦
    («moment» - «moment») ¦ («=time» - «=time») ¦ «interval»::interval hour ¦ make_interval(days => «small», secs => «decimal»)`,
  array: `«=int4[]» ¦ ARRAY[«number», «maybe»] ¦ ARRAY[«any»] ¦ ARRAY[«=int4[]», «=int4[]»] ¦ («=int4[]» || «=int4[]») ¦
    («=int4[]» || «int») ¦ («int» || «=int4[]») ¦ («array»)[«small»:«small»] ¦ («array»)[:«small»][«small»] ¦
    «array»::«textType»[] ¦ «array»::«numberType»[] ¦ string_to_array(«text», «letters»)`,
  json: "«=jsonb» ¦ «=json» ¦ («json» -> «key») ¦ («json» #> «path») ¦ («=jsonb»)[«key»] ¦ («=jsonb» || «=jsonb») ¦ to_jsonb(«text»)",
  other: `ROW(«any», «any») ¦ ROW(«number», «any»)::pair ¦ int4range(«small», «small», '(]') ¦ numrange(«decimal», NULL) ¦
    («=time» «sign» «interval») ¦ («=money» «arithmetic» «number») ¦ («=bit(4)» # «=bit(4)») ¦ («=varbit» || «=bit(4)») ¦
    («=bit(4)» << «small») ¦ «int»::bit(5) ¦ «int»::bytea ¦ «=jsonb»::«numberType» ¦ «number»::money ¦ «text»::code ¦
    substring(«=bytea» FROM «small» FOR «small») ¦ substring(«=varbit» FROM «small») ¦ position(«=bit(4)» IN «=varbit») ¦
    position(«letters»::bytea IN «letters»::bytea) ¦ btrim(«letters»::bytea, «letters»::bytea) ¦ get_byte(«=bytea» || 'a', 0) ¦
    get_bit('abc'::bytea, abs(«small») * 4) ¦ get_bit(«=bit(4)», 1) ¦ encode(«=bytea» || «=bytea», «encoding») ¦ to_hex(«int») ¦
    decode(encode(«=bytea», 'base64'), 'base64') ¦ age(«moment», «moment») ¦ timestamptz(«=date», «=timetz») ¦
    ((«moment», «interval») OVERLAPS («moment», «moment»))`,
};

/** Symbols that stand for one of some words, with `·` for a space. */
const WORDS: Record<string, string> = {
  small: "0 1 1 2 2 3 5 (-1) (-2)",
  arithmetic: "+ - * / / %",
  integerOperator: "+ - * / % & | # << >>",
  comparison: "= <> < <= > >=",
  containment: "@> <@ &&",
  aggregate: "sum avg min max count",
  statistic: "sum avg variance stddev_pop array_agg",
  rangeTest: "@> <@ && << >> &< &> -|-",
  rangeOperator: "+ - * < =",
  rowComparison: "= < >= *= *<",
  low: "NULL 1 1.0 2 3",
  high: "NULL 2 3 3.0 4 5",
  brackets: "'[]' '[)' '(]' '()'",
  character: "a a b . [ab] [^a] \\w \\s",
  repeat: "{1} {1} * + ? *? +? {1,2}",
  specifier: "%s %s %L %I %5s %-5s %2$s %*s %%",
  template: "'999.99' 'FM990.099' 'S9,999' '99D9MI' '9999PR' '00th'",
  encoding: "'hex' 'base64' 'escape'",
  quantifier: "ANY ALL",
  sign: "+ -",
  direction: "ASC DESC NULLS·FIRST NULLS·LAST",
  not: "NOT ·",
  setOperator: "UNION UNION·ALL INTERSECT INTERSECT·ALL EXCEPT EXCEPT·ALL",
  numberType: "int2 int4 int8 numeric numeric float4 float8 numeric(5,2) numeric(3,-1) posint price",
  textType: "text varchar(3) char(4) name",
  momentType: "date timestamp timestamptz timestamp(0)",
  numberColumn: "c_int2 c_int4 c_int8 c_numeric_6_2_ c_float4 c_float8 c_money c_posint c_price c_oid",
  textColumn: "c_text c_varchar_3_ c_char_5_ c_code c_name",
  mathFunction: "abs ceil degrees radians floor round trunc sign sqrt exp ln log",
  textFunction: "upper lower initcap quote_literal reverse btrim ltrim rtrim",
  field: "year quarter month day dow doy epoch",
  zone: "PST MSK Europe/Paris america/new_york UTC+3",
  unit: "second hour day week month quarter year",
  key: "'a' 'bb' '1' 0 1 (-1)",
  path: "'{a}' '{bb,2,b}' '{bb,-1}' '{1}' '{}'",
};

const LIMITS =
  "32767 32768 2147483647 2147483648 9223372036854775807 9223372036854775808 16777217 0.5 1.5 2.5 0.0 1e3 1e-7";

export function valueCases(random: Random, count: number, server: Server): Case[] {
  const sample = (type: string) => `${quote(random.pick(samples(type)))}::${type}`;
  const word = (letters: string) => quote(random.several(0, 4, () => random.pick([...letters])).join(""));
  const decimal = () => `${random.digits(1, 2)}.${random.digits(1, 3)}`;
  const computed: Record<string, () => string> = {
    type: () => random.pick(KEPT_TYPES),
    column: () => column(random.pick(KEPT_TYPES)),
    sample: () => sample(random.pick(KEPT_TYPES)),
    letters: () => word("aab l"),
    pattern: () => word("ab%%_"),
    decimal,
    jsonCall: () => jsonCall(random, () => expand("any", 2)),
    numberLiteral: () => {
      const size = random.pick([
        random.word(LIMITS),
        random.digits(1, 4),
        decimal(),
        `${random.digits(1, 9)}.${random.digits(1, 12)}`,
      ]);
      return random.chance(0.25) ? `(-${size})` : size;
    },
    sameTypeComparison: () => {
      const type = random.pick(KEPT_TYPES);
      return `(${sample(type)} ${expand("comparison", 0)} ${sample(type)})`;
    },
  };
  const expand = (symbol: string, depth: number): string => {
    if (symbol.startsWith("=")) return sample(symbol.slice(1));
    const alternatives = GRAMMAR[symbol]?.split(/\s+¦\s+/);
    if (alternatives === undefined)
      return computed[symbol]?.() ?? random.word(WORDS[symbol] as string).replace("·", " ");
    const isDeep = depth > random.integer(1, 3);
    return random.template(isDeep ? alternatives.slice(0, 1) : alternatives, (inner) => expand(inner, depth + 1));
  };
  const builtIn = random.several(count, count, (): Case => ({ sql: expand("statement", 0), kind: "constant" }));
  return [
    ...builtIn,
    ...withExtensions(
      server,
      random.several(count / 5, count / 5, () => extensionCall(random)),
    ),
  ];
}
