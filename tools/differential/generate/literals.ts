/** Literals, valid and not: samples with small injuries, and dates and intervals put together at random. */

import type { Case } from "../judge.ts";
import type { Random } from "../random.ts";
import type { Server } from "../server.ts";
import { extensionLiteral, withExtensions } from "./extension-values.ts";
import { jsonPath } from "./json.ts";
import { quote, samples, TYPES } from "./schema.ts";

const DATE_PIECES =
  "1999 2024 99 0 1 08 12 13 31 366 0405 990108 19990108 040506.5 1.5 jan Feb september mon at t T04:05 j J2451187 bc ad am pm \
  z utc pst pdt dst +05 -0830 +5:30 -16 04:05 13:05:06.789 24:00:00 4:05.5 1999-01-08 1/8/99 8-jan-99 2024.060 1999-jan 040506-08 \
  epoch infinity allballs y x , foo-bar Europe/Paris japan utc+3 est5edt msk lmt no/where";
const INTERVAL_PIECES =
  "1 -1 +2 0.5 -1.75 .3 59 1000000 2147483647 9223372036854775807 1-2 -1-11 1-12 2:03 -2:03:04.5 +100:00 1:60 us ms s seconds min h \
  hours d days week mons qtr y years decade c millennium ago @ infinity -infinity at";
const ISO_PIECES = "1 -2 0.5 1.5e1 00010203 040506 2147483647 Y M W D T H S - :";
const INTERVAL_TYPES = [
  "",
  "year",
  "year to month",
  "day",
  "hour",
  "day to hour",
  "hour to minute",
  "minute to second",
  "second(2)",
];

function injured(random: Random, text: string): string {
  const characters = [...text];
  for (let count = random.integer(0, 2); count > 0; count--) {
    const inserted = random.chance(0.5)
      ? random.pick([...characters, "0"])
      : random.pick([...' 0199.,:-+/_e"\\(){}[]x']);
    characters.splice(
      random.integer(0, characters.length),
      random.integer(0, 1),
      ...(random.chance(0.7) ? [inserted] : []),
    );
  }
  return characters.join("");
}

function literal(random: Random): [text: string, type: string] {
  const pieces = (from: string, most: number) => random.several(1, most, () => random.word(from));
  switch (random.integer(0, 10)) {
    case 0:
    case 1:
      return [pieces(DATE_PIECES, 4).join(" "), random.word("date time timetz timestamp timestamptz")];
    case 2:
      return [pieces(INTERVAL_PIECES, 4).join(" "), `interval ${random.pick(INTERVAL_TYPES)}`];
    case 3:
      if (random.chance(0.5)) return [`P${pieces(ISO_PIECES, 6).join("")}`, "interval"];
      return [
        `${random.digits(1, 10)}.${random.digits(0, 12)}e${random.integer(-50, 40)}`,
        random.word("float4 float8"),
      ];
    case 4:
      return [injured(random, jsonPath(random)), "jsonpath"];
    default: {
      const type = random.pick(TYPES);
      return [injured(random, random.pick(samples(type))), type];
    }
  }
}

export function literalCases(random: Random, count: number, server: Server): Case[] {
  const builtIn = random.several(count, count, (): Case => {
    const [text, type] = literal(random);
    // These types are validated, but their values are not kept.
    const isKept = !/^(box|lseg|line|path|polygon|circle|inet|cidr|macaddr|tsvector|tsquery)$/.test(type);
    return { sql: `SELECT ${quote(text)}::${type}`, kind: isKept ? "constant" : "query" };
  });
  const added = random.several(count / 5, count / 5, () => {
    const [text, type] = extensionLiteral(random);
    return `${quote(injured(random, text))}::${type}`;
  });
  return [...builtIn, ...withExtensions(server, added)];
}
