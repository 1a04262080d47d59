/** Dates and times under changing session zones. */

import type { Case } from "../judge.ts";
import type { Random } from "../random.ts";
import type { Server } from "../server.ts";
import { derive, type Grammar } from "./grammar.ts";

const GRAMMAR: Grammar = {
  setting: `SET timezone = '«name»' ¦ SET TIME ZONE '«name»' ¦ SET TIME ZONE '«name»' ¦ SET timezone TO '«zone»' ¦
    SET TIME ZONE «hours» ¦ SET TIME ZONE INTERVAL '«offset»' «offsetFields» ¦ SET timezone = 'interval ''«offset»''' ¦
    «reset» ¦ SET LOCAL timezone = '«name»' ¦ SET timezone = '«name»', '«name»'`,
  value: `«instant» ¦ «instant» ¦ «instant» ¦ «wall» ¦ «day» ¦ «clock» ¦ «span» ¦ '«text»'::«type» ¦
    «extract»('«field»', «any») ¦ «extract»('«field»', «any») ¦ («moment» «comparison» «moment») ¦ «instant»::text ¦
    ARRAY[«instant», «moment»] ¦ tstzrange(«instant», NULL) ¦ '{"«text»", "«text»"}'::timestamptz[] ¦
    '["«text»",)'::tstzrange ¦ GREATEST(«moment», «moment») ¦ isfinite(«moment») ¦ to_json(«moment») ¦
    ((«maybe», «end») OVERLAPS («maybe», «end»))`,
  any: "«instant» ¦ «wall» ¦ «day» ¦ «clock» ¦ «span»",
  moment: "«instant» ¦ «wall» ¦ «day»",
  maybe: "timestamptz '«date» «time»' ¦ timestamp '«date» «time»' ¦ NULL::timestamp",
  end: "«maybe» ¦ interval '«length»'",
  instant: `timestamptz '«text»' ¦ timestamptz '«text»' ¦ «moment»::timestamptz ¦ («instant» «sign» «span») ¦
    («wall» AT TIME ZONE «place») ¦ timezone(«wall») ¦ date_trunc('«unit»', «instant») ¦
    date_trunc('«unit»', «instant», '«zone»') ¦ «shift»(«instant», «span») ¦ «shift»(«instant», «span», '«zone»') ¦
    make_timestamptz(«ymd», «hms») ¦ make_timestamptz(«ymd», «hms», '«zone»') ¦ to_timestamp(«epoch») ¦
    date_bin(«span», «instant», «instant») ¦ timestamptz(«day», time '«time»') ¦ («day» + timetz '«time»«isoOffset»')`,
  wall: `timestamp '«stamp»' ¦ «moment»::timestamp ¦ («instant» AT TIME ZONE «place») ¦ timezone(«instant») ¦
    («wall» «sign» «span») ¦ date_trunc('«unit»', «wall») ¦ make_timestamp(«ymd», «hms») ¦ date_bin(«span», «wall», «wall»)`,
  day: "date '«stamp»' ¦ «moment»::date ¦ make_date(«ymd»)",
  clock: `time '«time»' ¦ timetz '«time»«isoOffset»' ¦ «instant»::time ¦ «instant»::timetz ¦ make_time(«hms») ¦
    timetz '«date» «time» «zone»' ¦ (timetz '«time»«isoOffset»' AT TIME ZONE «place»)`,
  span: `interval '«length»' ¦ interval '«length» «length»' ¦ age(«instant», «instant») ¦ age(«wall», «wall») ¦
    («instant» - «instant») ¦ «justify»(«span») ¦ date_trunc('«unit»', «span») ¦
    make_interval(«count», «count», «count», «count», «count», «count», «second»)`,
  place: "'«zone»' ¦ '«zone»' ¦ '«zone»' ¦ interval '«offset»'",
  text: "«stamp» ¦ «stamp» ¦ «date» «time» «zone» ¦ «date» «time» «zone» ¦ «date» «time»«isoOffset» ¦ «time» «zone»",
  stamp: "«date» «time» ¦ «date» «time» ¦ «date» «time» ¦ «date» «time» ¦ «date» «time» ¦ «extreme»",
  zone: "«name» ¦ «name» ¦ «abbreviation» ¦ «abbreviation» ¦ «posix» ¦ «isoOffset» ¦ «oddZone»",
  name: "«commonZone» ¦ «listedZone»",
  ymd: "«year», «month», «dayOfMonth»",
  hms: "«hour», «minute», «second»",
};

/** Symbols that stand for one of some words, with `·` for a space. */
const WORDS: Record<string, string> = {
  commonZone:
    "America/New_York america/los_angeles Europe/London EUROPE/BERLIN Europe/Moscow Europe/Dublin Australia/Lord_Howe \
    America/Sao_Paulo Pacific/Apia Asia/Kathmandu Asia/Shanghai Africa/Monrovia Japan UTC CET EST5EDT Etc/GMT+5",
  abbreviation: "UTC z EST edt PST CST CET CEST BST IST GMT MSK msd LMT VET LHDT SGT CLT ART NZDT MMT EST·DST MSK·DST",
  posix:
    "UTC+3 utc-5:30 GMT+1:02:03 FOO5BAR CET-1CEST,M3.5.0,M10.5.0/3 AAA3BBB1,J60/-1,300/26 <+04>-4 NZ-12NZD,M9.5.0,M4.1.0 \
    X168 X5Y,M13.1.0,M1.1.0 5 3x",
  oddZone: "Mars/Olympus nowhere America America/ :Asia/Tokyo Factory · ../UTC",
  isoOffset: "+00 -08 +05:30 -0330 +15:59:59 +1 -02",
  hours: "0 3 -7 5.5 -3.75 +1 167 168 1e-3 '2' '2·'",
  offset: "+05:30 -8:00 1 00:00:01.5 -100:00 200:00 1·day 1·mon x",
  offsetFields: "· · HOUR HOUR·TO·MINUTE",
  reset: "RESET·timezone RESET·TIME·ZONE SET·TIME·ZONE·LOCAL SET·TIME·ZONE·DEFAULT SET·timezone·TO·DEFAULT",
  extreme:
    "infinity -infinity epoch 4714-11-24·03:00·BC 294276-12-31·21:00 0001-01-01·00:00 0001-12-31·23:00·BC 0101-06-01·BC \
    2000-12-31·23:59:59.999999 100000-07-01·12:00 1000-01-01",
  length:
    "1·day -1·day 24·hours 1·mon -7·mons 90·min 15·min 1·year -45·days 100·hours -30·hours 0.25·s 1234·years 0·s \
    -2147483647·days",
  type: "timestamptz timestamptz timestamp date time timetz timestamptz(0)",
  extract: 'date_part "extract"',
  shift: "date_add date_subtract",
  justify: "justify_days justify_hours justify_interval",
  sign: "+ -",
  comparison: "= <> < <= > >=",
  unit: "us ms second minute hour hour day day week month quarter YEAR decade century millennium timezone dow",
  field:
    "microseconds milliseconds second minute hour day week month quarter Year decade century millennium dow isodow doy \
    isoyear julian epoch epoch timezone timezone_hour timezone_minute mm j today fortnight jan",
  year: "2024 2024 2021 1969 1883 1 -1 -44 0 294277 -4714 5874898",
  month: "1 3 3 3 10 11 11 12 2 13",
  dayOfMonth: "1 3 10 10 14 28 29 31 7 0",
  hour: "0 1 1 2 2 3 12 23 24 -1",
  minute: "0 0 0 15 30 30 59 60",
  second: "0 0 0 1.5 7 59.9999996 60 60.5 'NaN' 1e300",
  count: "0 0 0 1 2 -3 40 2147483647",
  epoch: "0 1710054000 1730613600.5 -1e9 1e-7 9.3e12 -3e11 'NaN' 'Infinity' '-Infinity'",
};

export async function timeCases(random: Random, count: number, server: Pick<Server, "rows">): Promise<Case[]> {
  const zones = (await server.rows("SELECT name FROM pg_timezone_names ORDER BY 1")).flat();
  const two = (least: number, most: number) => String(random.integer(least, most)).padStart(2, "0");
  const computed: Record<string, () => string> = {
    listedZone: () => random.pick(zones),
    // Most clocks change in the small hours of a Sunday in spring or autumn.
    date: () => {
      const year = random.chance(0.6) ? random.integer(1970, 2040) : random.integer(1850, 2500);
      const day = new Date(Date.UTC(year, Number(random.word("2 2 3 9 9 10 0 6")), random.integer(1, 31)));
      if (random.chance(0.8)) day.setUTCDate(day.getUTCDate() - day.getUTCDay());
      return day.toISOString().slice(0, 10);
    },
    time: () =>
      random.chance(0.7)
        ? `${two(0, 3)}:${random.word("00 30 59:59")}`
        : `${two(0, 23)}:${two(0, 59)}:${two(0, 59)}.${random.digits(1, 6)}`,
  };
  const word = (symbol: string) => computed[symbol]?.() ?? random.word(WORDS[symbol] as string).replaceAll("·", " ");
  const expand = (symbol: string) => derive(random, GRAMMAR, symbol, word);
  const cases = random.several<Case>(count, count, () =>
    random.chance(0.08)
      ? { sql: expand("setting"), kind: "definition" }
      : { sql: `SELECT ${expand("value")}`, kind: "constant" },
  );
  return [...cases, { sql: "SET timezone = 'UTC'", kind: "definition" }];
}
