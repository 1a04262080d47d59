/** JSON documents, paths, and the calls that take them. */

import type { Random } from "../random.ts";
import { derive, type Grammar } from "./grammar.ts";

const DOCUMENTS: Grammar = {
  document: `«scalar» ¦ «object» ¦ «object» ¦ [«document», «document»] ¦ [ «document»,«scalar» , «object»] ¦ [«document»]`,
  object: `{} ¦ {"a": «document»} ¦ {"b":«document», "a" : «document»} ¦ {"«key»":«document», "«key»":«document»}`,
  scalar: `1 ¦ 2 ¦ -1.50 ¦ 1e1 ¦ 0 ¦ null ¦ null ¦ true ¦ false ¦ "a" ¦ "ab" ¦ "2.5" ¦ "\\u00e9\\n" ¦ []`,
  key: "a ¦ a ¦ b ¦ bb ¦ 1",
};

const PATHS: Grammar = {
  path: "«mode»$«steps» ¦ «mode»$«steps» ¦ «mode»«term» ¦ «mode»«condition»",
  mode: " ¦  ¦ lax  ¦ strict ",
  steps: `«step» ¦ «step»«steps» ¦ «step» ? («filter») ¦ ?(«filter»)«step»`,
  step: `.a ¦ .a ¦ ."b" ¦ .* ¦ [*] ¦ [*] ¦ [«index»] ¦ [«index» to «index», «index»] ¦ .** ¦ .**{«level»} ¦
    .**{«level» to «level»} ¦ .«method»()`,
  index: "0 ¦ 0 ¦ 1 ¦ 2.7 ¦ -1 ¦ last ¦ last - 1 ¦ $x ¦ $.a ¦ 1e10",
  level: "0 ¦ 1 ¦ 2 ¦ last",
  method: "type ¦ size ¦ abs ¦ floor ¦ ceiling ¦ double",
  term: `«constant» ¦ $ ¦ $«step» ¦ $«step» ¦ -«term» ¦ +«term» ¦ «term» «arithmetic» «term» ¦ («term») ¦ («term»)«step» ¦
    («condition»).type()`,
  constant: `1 ¦ 2 ¦ 0 ¦ 1.50 ¦ "a" ¦ null ¦ true ¦ $x ¦ $"y"`,
  condition: `«term» «comparison» «term» ¦ «term» «comparison» «constant» ¦ exists(«term») ¦ !(«condition») ¦
    («condition») is unknown ¦ «condition» && «condition» ¦ («condition» || «condition») ¦ «term» starts with "a"`,
  filter: `@ «comparison» «constant» ¦ @«step» «comparison» «term» ¦ exists (@«steps») ¦ ! exists(@.a) ¦ «condition» ¦
    («filter») is unknown ¦ «filter» || «filter» ¦ @ starts with $y`,
  arithmetic: "+ ¦ - ¦ * ¦ / ¦ %",
  comparison: "== ¦ != ¦ <> ¦ < ¦ <= ¦ > ¦ >=",
};

const CALLS: Grammar = {
  call: `«rows» ¦ «jsonb» ¦ «jsonb» ¦ «json» ¦ «json» ¦ «pathCall» ¦ «pathCall» ¦ «pathCall» ¦ «either» ¦ «either» ¦ jsonb_pretty(«jsonb») ¦
    («jsonb» «keysTest» «keys») ¦ («jsonb» ? '«key»') ¦ («jsonb» «test» «jsonb») ¦ («json» #>> «keys») ¦ («json» ->> '«key»')`,
  rows: `«family»_«setFunction»('«document»') ¦ * FROM «family»_«setFunction»('«document»') ¦
    jsonb_path_query('«document»', '«path»', «variables»«flag») ¦ * FROM «family»_populate_recordset(«row», '[«object», «document»]') ¦
    * FROM «family»_to_record('«document»') AS (a «fieldType», b text) ¦ to_json(v) FROM (SELECT «any» AS x, «json») v ¦
    * FROM «family»_to_recordset('[«object», «document»]') AS (a «fieldType», b «fieldType»)`,
  fieldType: "int ¦ numeric(3,1) ¦ varchar(2) ¦ json ¦ jsonb ¦ text[] ¦ json[] ¦ pair ¦ required",
  setFunction: "each ¦ each_text ¦ object_keys ¦ array_elements ¦ array_elements_text",
  jsonb: `'«document»'::jsonb ¦ '«document»'::jsonb ¦ '«object»'::jsonb ¦ to_jsonb(«any») ¦ («jsonb» || «jsonb») ¦ («jsonb» - '«key»') ¦
    («jsonb» - «position») ¦ («jsonb» - «keys») ¦ («jsonb» #- «keys») ¦ («jsonb» #> «keys») ¦ jsonb_set(«jsonb», «keys», '9'«flag») ¦
    jsonb_insert(«jsonb», «keys», '[9]'«flag») ¦ jsonb_set_lax(«jsonb», «keys», NULL, true, «treatment»)`,
  json: `'«document»'::json ¦ ' «object» '::json ¦ to_json(«any») ¦ row_to_json(ROW(«any», «json»)«flag») ¦
    array_to_json(ARRAY[«any»]«flag») ¦ array_to_json(«keys»«flag») ¦ («json» -> «position») ¦ («json» #> «keys»)`,
  either: `«family»_build_array(«any», NULL, «json») ¦ «family»_build_object(«any», «any») ¦ «family»_build_object(«keys») ¦
    «family»_build_object('b', «json», 'a', «jsonb», 'b', «any») ¦ «family»_build_array(VARIADIC «keys») ¦
    «family»_build_object(VARIADIC «keys») ¦ «family»_object(«keys») ¦ «family»_object(«keys», «keys») ¦
    «family»_strip_nulls('«document»'«flag») ¦ «family»_typeof('«document»') ¦ «family»_array_length('«document»') ¦
    «family»_extract_path_text('«document»', '«key»', '«key»') ¦ «family»_populate_record(«row», '«document»') ¦
    «family»_populate_record(«row», '«object»') ¦ (SELECT «family»_agg«strict»(x) FROM (VALUES («any»), (NULL)) v (x)) ¦
    (SELECT «family»_agg(v) FROM (VALUES (1, «any»), (2, NULL)) v (x, y)) ¦
    (SELECT «family»_object_agg«unique»«strict»(k, x) FROM (VALUES ('«key»', «any»), ('«key»', NULL)) v (k, x))`,
  pathCall: `jsonb_path_«pathFunction»('«document»', '«path»', «variables»«flag») ¦ ('«document»'::jsonb «pathOperator» '«path»') ¦
    jsonb_path_query_array('[«document», «object»]', '«path»', «variables»«flag»)`,
  row: "NULL::pair ¦ ROW(1, 'x')::pair",
  keys: `'{«element»}'::text[] ¦ '{«element»,«element»}'::text[] ¦ '{«element»,«element»}'::text[] ¦ '{}'::text[] ¦
    '{a,«element»,«element»}'::text[] ¦ '{{a,«element»},{«element»,b}}'::text[]`,
  element: "a ¦ a ¦ b ¦ 0 ¦ 0 ¦ 1 ¦ -1 ¦ 7 ¦ -7 ¦ NULL",
  position: "0 ¦ 1 ¦ -1 ¦ 5",
  flag: " ¦ , true ¦ , false",
  family: "json ¦ jsonb",
  strict: " ¦ _strict",
  unique: " ¦ _unique",
  test: "@> ¦ <@ ¦ = ¦ <",
  keysTest: "?| ¦ ?&",
  treatment: "'delete_key' ¦ 'return_target' ¦ 'use_json_null' ¦ 'raise_exception' ¦ 'other' ¦ NULL",
  pathFunction: "exists ¦ match ¦ query_array ¦ query_first",
  pathOperator: "@? ¦ @@",
  variables: `'{"x": 1, "y": "a"}' ¦ '{"x": [1, 2], "y": "a"}' ¦ '{"x": 0, "y": «document»}' ¦ '«document»'`,
};

export function jsonPath(random: Random): string {
  return derive(random, PATHS, "path");
}

/** What follows SELECT. `any` gives an expression of some other type. */
export function jsonCall(random: Random, any: () => string): string {
  return derive(random, { ...DOCUMENTS, ...CALLS }, "call", (symbol) => (symbol === "path" ? jsonPath(random) : any()));
}
