/** Literals of the extensions' types whose values are kept, and the calls that take them. */

import { NEWEST } from "../../servers.ts";
import type { Case } from "../judge.ts";
import type { Random } from "../random.ts";
import type { Server } from "../server.ts";
import { derive, type Grammar } from "./grammar.ts";

const EXTENSIONS = ["citext", "hstore", "ltree", "vector"];

const TEXTS: Grammar = {
  citext: "abc ¦ ABC ¦ aBd ¦ É ¦ é ¦ _ ¦ a  ¦ 12 ¦ ",
  vector: `[«number»,«number»,«number»] ¦ [«number»,«number»,«number»] ¦  [ «number» , «number», «number» ] ¦ [«number»]`,
  halfvec: "«vector»",
  sparsevec: "{1:«number»,3:«number»}/3 ¦ { «index» : «number», «index»:«number» } / 3 ¦ {}/3 ¦ {2:«number»}/«index»",
  number: "«decimal» ¦ «decimal» ¦ «decimal» ¦ «decimal» ¦ 0 ¦ 1 ¦ -2 ¦ -«decimal» ¦ «decimal»e«exponent» ¦ «extreme»",
  extreme: "65519 ¦ 65520 ¦ 3e38 ¦ 4e38 ¦ 1e-46 ¦ 3e-8 ¦ -0 ¦ NaN ¦ Infinity",
  exponent: "-7 ¦ -5 ¦ 2 ¦ 4",
  index: "1 ¦ 2 ¦ 3 ¦ 3 ¦ 0 ¦ 20000",
  hstore: "«word»=>«word» ¦ «word» => «word», «hstore» ¦ «word»=>«word»,«hstore» ¦ ",
  word: `a ¦ a ¦ b ¦ aa ¦ NULL ¦ "null" ¦ "b c" ¦ "\\"" ¦ a\\=b ¦ ""`,
  ltree: "«label» ¦ «label».«ltree» ¦ a.«ltree»",
  label: "a ¦ a ¦ b ¦ B_1 ¦ ab ¦ x-y",
  lquery: "«level» ¦ «level».«lquery»",
  level: "«label» ¦ * ¦ *«repetition» ¦ !«label»|«label»@* ¦ «label»*%«repetition»",
  repetition: "{1} ¦ {,2} ¦ {1,} ¦ {,} ¦ {0,3} ¦ {2,1} ¦ {70000}",
};

const CALLS: Grammar = {
  call: `«ofCitext» ¦ «ofVectors» ¦ «ofVectors» ¦ «ofVectors» ¦ «ofHstore» ¦ «ofLtree»`,
  ofCitext: `(«string» «comparison» «string») ¦ ('«citext»'::citext «comparison» «string») ¦ («string» «like» 'a%') ¦
    GREATEST('«citext»'::citext, '«citext»') ¦ («string» IN ('ABC', 'é')) ¦ «string»::«stringType» ¦ true::citext ¦ «string»::int ¦
    (ARRAY['«citext»']::citext[] = '{abc}') ¦ («string» || «string») ¦ to_json(«string»)`,
  string: `'«citext»'::citext ¦ '«citext»'::citext ¦ '«citext»'::«stringType»`,
  stringType: "citext ¦ text ¦ varchar(2) ¦ char(4)",
  like: "LIKE ¦ NOT LIKE ¦ ILIKE",
  ofVectors: `(«dense» «distance» «dense») ¦ («dense» «distance» «dense») ¦ («sparse» «distance» «sparse») ¦
    «distanceName»(«dense», '«vector»') ¦ («dense» «arithmetic» «dense») ¦ («dense» «comparison» «dense») ¦
    («sparse» «comparison» «sparse») ¦ «measure»(«dense») ¦ l2_norm(«sparse») ¦ «dense»::«target» ¦ «sparse»::«target» ¦ «array»::«target»`,
  dense: `'«vector»'::vector ¦ '«vector»'::vector ¦ '«vector»'::halfvec`,
  sparse: `'«sparsevec»'::sparsevec ¦ «dense»::sparsevec`,
  array: `'{«number»,«number»,«number»}'::«element»[] ¦ ARRAY[1, 0, 16777217] ¦ '{1,NULL}'::real[] ¦ '{{1}}'::int[] ¦ '{}'::real[]`,
  element: "real ¦ float8 ¦ numeric",
  target: "vector ¦ vector(3) ¦ vector(2) ¦ halfvec ¦ halfvec(3) ¦ sparsevec ¦ sparsevec(2) ¦ text ¦ real[]",
  distance: "<-> ¦ <#> ¦ <=> ¦ <+>",
  distanceName: "l2_distance ¦ inner_product ¦ cosine_distance ¦ l1_distance",
  measure: "vector_dims ¦ vector_norm ¦ l2_norm",
  arithmetic: "+ ¦ - ¦ * ¦ ||",
  ofHstore: `('«hstore»'::hstore «byKey» 'a'::text) ¦ ('«hstore»'::hstore «byKeys» '{a,b,NULL}') ¦ akeys('«hstore»') ¦
    ('«hstore»'::hstore «joining» '«hstore»'::hstore) ¦ '«hstore»'::hstore::«document» ¦ to_json(ARRAY['«hstore»'::hstore]) ¦
    to_jsonb('«hstore»'::hstore) ¦ ('«hstore»'::hstore)['a']`,
  byKey: "-> ¦ ?",
  byKeys: "?| ¦ ?&",
  document: "json ¦ jsonb ¦ text",
  ofLtree: `('«ltree»'::ltree «joining» '«ltree»'::ltree) ¦ ('«ltree»'::ltree «comparison» '«ltree»') ¦ nlevel('«ltree»') ¦
    '«ltree»'::text::ltree`,
  joining: "@> ¦ <@ ¦ || ¦ = ¦ <>",
  comparison: "= ¦ = ¦ <> ¦ < ¦ >=",
};

function expand(random: Random, symbol: string): string {
  return derive(random, { ...TEXTS, ...CALLS }, symbol, () => `${random.digits(1, 2)}.${random.digits(1, 4)}`);
}

export function extensionLiteral(random: Random): [text: string, type: string] {
  const type = random.word("vector halfvec sparsevec hstore hstore ltree lquery citext");
  return [expand(random, type), type];
}

export function extensionCall(random: Random): string {
  return expand(random, "call");
}

/** Installs the extensions, and then asks for each constant. Only the newest server has pgvector. */
export function withExtensions(server: Server, constants: string[]): Case[] {
  const cases = [
    ...EXTENSIONS.map((name): Case => ({ sql: `CREATE EXTENSION ${name}`, kind: "definition" })),
    ...constants.map((constant): Case => ({ sql: `SELECT ${constant}`, kind: "constant" })),
  ];
  return cases.filter(({ sql }) => server.version === NEWEST || !/vector|halfvec|sparsevec/.test(sql));
}
