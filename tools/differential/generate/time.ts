/** Dates and times under changing session zones. */

import type { Case } from "../judge.ts";
import type { Random } from "../random.ts";
import type { Server } from "../server.ts";
import { derive, type Grammar } from "./grammar.ts";

/** Only the outermost call of a statement is given odd arguments: of two faults, the server may find either first. */
const GRAMMAR: Grammar = {
  setting: `SET timezone = '«name»' ¦ SET TIME ZONE '«name»' ¦ SET TIME ZONE '«name»' ¦ SET timezone TO '«anyZone»' ¦
    SET TIME ZONE «hours» ¦ SET TIME ZONE INTERVAL '«anyOffset»' «offsetFields» ¦ SET timezone = 'UTC' ¦
    SET timezone = 'interval ''«anyOffset»''' ¦ SET LOCAL timezone = '«name»' ¦ SET timezone = '«name»', '«name»'`,
  value: `«instant» ¦ «instant» ¦ «instant» ¦ «wall» ¦ «day» ¦ «clock» ¦ «span» ¦ «odd» ¦ «odd» ¦ «odd» ¦ «odd» ¦
    «extract»('«field»', «any») ¦ «extract»('«field»', «any») ¦ («moment» «comparison» «moment») ¦ «instant»::text ¦
    ARRAY[«instant», «moment»] ¦ tstzrange(«instant», NULL) ¦ '{"«text»", "«text»"}'::timestamptz[] ¦
    '["«text»",)'::tstzrange ¦ GREATEST(«moment», «moment») ¦ isfinite(«moment») ¦ to_json(«moment») ¦
    ((«maybe», «end») OVERLAPS («maybe», «end»)) ¦ to_char(«moment», '«template»') ¦ to_char(«span», '«template»') ¦
    «parse»('«filled»', '«template»') ¦ «parse»(«pair») ¦ «parse»(«pair») ¦ «roundTrip» ¦ «roundTrip»`,
  odd: `'«oddText»'::«type» ¦ '«oddText»'::«type» ¦ «edge»::«momentType» ¦ «edge» «sign» interval '«length»' ¦
    «edge» «comparison» «edge» ¦ «extract»('«field»', «edge») ¦ date_trunc('«anyUnit»', «edge») ¦
    to_char(«edge», '«template»') ¦ date_trunc('«anyUnit»', «span») ¦ «edge» AT TIME ZONE '«anyZone»' ¦
    «moment» AT TIME ZONE '«anyZone»' ¦ «moment» AT TIME ZONE interval '«anyOffset»' ¦ age(«edge», «edge») ¦
    timetz '«time»«isoOffset»' AT TIME ZONE '«anyZone»' ¦ date_bin(interval '«length»', «edge», «edge») ¦
    make_date(«oddYmd») ¦ make_time(«oddHms») ¦ make_timestamp(«oddYmd», «hms») ¦ to_timestamp(«oddEpoch») ¦
    make_timestamptz(«ymd», «oddHms», '«anyZone»') ¦
    make_interval(«count», «count», «count», «count», «count», «count», «oddSecond»)`,
  edge: "'«extreme»'::«momentType» ¦ '«extreme»'::«momentType» ¦ '«date» «time»'::«momentType»",
  any: "«instant» ¦ «wall» ¦ «day» ¦ «clock» ¦ «span»",
  moment: "«instant» ¦ «wall» ¦ «day»",
  maybe: "timestamptz '«date» «time»' ¦ timestamp '«date» «time»' ¦ NULL::timestamp",
  end: "«maybe» ¦ interval '«length»'",
  instant: `timestamptz '«text»' ¦ timestamptz '«text»' ¦ timestamptz '«text»' ¦ timestamptz '«text»' ¦
    «moment»::timestamptz ¦ («instant» «sign» «span») ¦ («wall» AT TIME ZONE «place») ¦ date_trunc('«unit»', «instant») ¦
    date_trunc('«unit»', «instant», '«zone»') ¦ «shift»(«instant», «span») ¦ «shift»(«instant», «span», '«zone»') ¦
    make_timestamptz(«ymd», «hms») ¦ make_timestamptz(«ymd», «hms», '«zone»') ¦ to_timestamp(«epoch») ¦
    timezone(«wall») ¦ timestamptz(«day», time '«time»') ¦ («day» + timetz '«time»«isoOffset»')`,
  wall: `timestamp '«date» «time»' ¦ timestamp '«date» «time»' ¦ «moment»::timestamp ¦ («instant» AT TIME ZONE «place») ¦
    timezone(«instant») ¦ («wall» «sign» «span») ¦ date_trunc('«unit»', «wall») ¦ make_timestamp(«ymd», «hms») ¦
    date_bin('90 min', «wall», «wall»)`,
  day: "date '«date»' ¦ «moment»::date ¦ make_date(«ymd»)",
  clock: `time '«time»' ¦ timetz '«time»«isoOffset»' ¦ «instant»::time ¦ «instant»::timetz ¦ make_time(«hms») ¦
    timetz '«date» «time» «name»' ¦ (timetz '«time»«isoOffset»' AT TIME ZONE interval '«offset»')`,
  span: `interval '«length»' ¦ interval '«length»' ¦ (interval '«length»' + interval '«length»') ¦
    age(«instant», «instant») ¦ age(«wall», «wall») ¦ («instant» - «instant») ¦ «justify»(«span») ¦ date_trunc('hour', «span»)`,
  place: "'«zone»' ¦ '«zone»' ¦ '«zone»' ¦ interval '«offset»'",
  text: "«date» «time» ¦ «date» «time» ¦ «date» «time» «zone» ¦ «date» «time»«isoOffset»",
  oddText: `«date» «time» «anyZone» ¦ «time» «anyZone» ¦ «extreme» «anyZone» ¦ «date» «anyZone» «time» ¦
    «text» «abbreviation»`,
  zone: "«name» ¦ «name» ¦ «abbreviation» ¦ «posix»",
  anyZone: "«zone» ¦ «zone» ¦ «isoOffset» ¦ «oddZone»",
  anyOffset: "«offset» ¦ «oddOffset»",
  anyUnit: "«unit» ¦ «field»",
  name: "«commonZone» ¦ «listedZone»",
  ymd: "«year», «month», «dayOfMonth»",
  hms: "«hour», «minute», «second»",
  oddYmd: "«oddYear», «month», «oddDay» ¦ «oddYear», «oddDay», «dayOfMonth»",
  oddHms: "«oddHour», «minute», «oddSecond»",
  template: `«prefix»«pattern»«suffix»«gap» ¦ «prefix»«pattern»«suffix»«gap»«template» ¦
    «pattern»«gap»«pattern»«gap»«template»`,
  filled: "«filling»«gap» ¦ «filling»«gap»«filled» ¦ «filling»«gap»«filling»«gap»«filled»",
  pair: `'«date» «time»', 'YYYY-MM-DD HH24:MI:SS.«fraction»' ¦ '«date» 02:30 «anyZone»', 'YYYY-MM-DD HH24:MI TZ' ¦
    '«date» 1:30«gap»«isoOffset»', 'YYYY-MM-DD HH:MI«gap»«zonePattern»' ¦ '«date»', '«template»'`,
};

/** Symbols that stand for one of some words, with `·` for a space and `∅` for nothing. */
const WORDS: Record<string, string> = {
  commonZone:
    "America/New_York america/los_angeles Europe/London EUROPE/BERLIN Europe/Moscow Europe/Dublin Australia/Lord_Howe \
    America/Sao_Paulo Pacific/Apia Asia/Kathmandu Asia/Shanghai Africa/Monrovia Japan UTC CET EST5EDT Etc/GMT+5",
  abbreviation: "UTC z EST edt PST CST CET CEST BST IST GMT MSK msd VET LHDT SGT CLT ART NZDT MMT",
  posix: "UTC+3 utc-5:30 GMT+1:02:03 FOO5BAR",
  oddZone:
    "Mars/Olympus nowhere America America/ :Asia/Tokyo Factory ∅ ../UTC LMT EST·DST MSK·DST <+04>-4 X168 5 3x \
    CET-1CEST,M3.5.0,M10.5.0/3 AAA3BBB1,J60/-1,300/26 NZ-12NZD,M9.5.0,M4.1.0 X5Y,M13.1.0,M1.1.0",
  isoOffset: "+00 -08 +05:30 -0330 +15:59:59 +1 -02",
  hours: "0 3 -7 5.5 -3.75 +1 167 168 1e-3 '2' '2·'",
  offset: "+05:30 -8:00 1 00:00:01.5 -100:00",
  oddOffset: "200:00 1·day 1·mon x",
  offsetFields: "∅ ∅ HOUR HOUR·TO·MINUTE",
  extreme:
    "infinity -infinity epoch 4714-11-24·03:00·BC 294276-12-31·21:00 0001-01-01·00:00 0001-12-31·23:00·BC 0101-06-01·BC \
    2000-12-31·23:59:59.999999 100000-07-01·12:00 1000-01-01",
  length: "1·day -1·day 24·hours 1·mon -7·mons 90·min 15·min 1·year -45·days 100·hours -30·hours -0.25·s 123·years 0·s",
  type: "timestamptz timestamptz timestamp date time timetz timestamptz(0)",
  momentType: "timestamptz timestamptz timestamp date",
  extract: 'date_part "extract"',
  shift: "date_add date_subtract",
  justify: "justify_days justify_hours justify_interval",
  parse: "to_timestamp to_timestamp to_date",
  sign: "+ -",
  comparison: "= <> < <= > >=",
  unit: "us ms second minute hour hour day day week month quarter YEAR decade century millennium",
  field:
    "microseconds milliseconds second minute hour day week month quarter Year decade century millennium dow isodow doy \
    isoyear julian epoch epoch timezone timezone_hour timezone_minute mm j today fortnight jan",
  year: "2024 2024 2021 1969 1883 1 -1 -44",
  month: "1 3 3 3 10 11 11 12 2",
  dayOfMonth: "1 3 10 10 14 28 7",
  hour: "0 1 1 2 2 3 12 23",
  minute: "0 0 0 15 30 30 59",
  second: "0 0 0 1.5 7 59.9999996 60",
  epoch: "0 1710054000 1730613600.5 -1e9 1e-7",
  oddYear: "2024 0 -4 294277 -4714 5874898",
  oddDay: "0 1 13 29 31",
  oddHour: "0 23 24 -1",
  oddSecond: "0 0 1.5 60 60.5 'NaN' 1e300",
  oddEpoch: "9.3e12 -3e11 'NaN' 'Infinity' '-Infinity'",
  count: "0 0 0 0 1 2 -3 40 2147483647",
  pattern:
    "YYYY YYYY yyyy Y,YYY YYY YY Y IYYY IYY IY I BC ad B.C. MONTH Month month MON Mon mon MM MM mm DAY Day day DY Dy dy \
    DDD IDDD DD DD dd D ID W WW IW CC J Q RM rm HH HH12 HH24 HH24 MI MI SS MS US FF1 FF3 ff5 SSSS SSSSS AM pm A.M. TZ tz \
    TZH TZM tzh OF of FX",
  prefix: "∅ ∅ ∅ ∅ ∅ FM fm TM",
  suffix: "∅ ∅ ∅ ∅ ∅ TH th SP",
  gap: '∅ ∅ · · · ·· - - : / ,· x "at" \\" "a\\"1"',
  filling:
    "0 1 2 07 11 12 24 31 59 123 366 2024 1999 20240310 -5 +3 2451187 2,024 Jan march Mon friday PM bc a.m. xi EST 3rd",
  fraction: "MS US FF2 FF6",
  zonePattern: "OF TZ TZH TZH:TZM TZHTZM",
};

export async function timeCases(random: Random, count: number, server: Pick<Server, "rows">): Promise<Case[]> {
  const zones = (await server.rows("SELECT name FROM pg_timezone_names ORDER BY 1")).flat();
  const two = (least: number, most: number) => String(random.integer(least, most)).padStart(2, "0");
  const computed: Record<string, () => string> = {
    listedZone: () => random.pick(zones),
    roundTrip: () => {
      const template = expand("template") + expand("template");
      return `${word("parse")}(to_char(timestamptz '${expand("text")}', '${template}'), '${template}')`;
    },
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
  const word = (symbol: string): string =>
    computed[symbol]?.() ??
    random
      .word(WORDS[symbol] as string)
      .replaceAll("·", " ")
      .replace("∅", "");
  const expand = (symbol: string): string => derive(random, GRAMMAR, symbol, word);
  const cases = random.several<Case>(count, count, () =>
    random.chance(0.08)
      ? { sql: expand("setting"), kind: "definition" }
      : { sql: `SELECT ${expand("value")}`, kind: "constant" },
  );
  return [...cases, { sql: "SET timezone = 'UTC'", kind: "definition" }];
}
