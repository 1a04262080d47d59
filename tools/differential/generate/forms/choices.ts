/** A grammar of templates: each `«name»` stands for one of the choices under that name. */

import type { Random } from "../../random.ts";
import { column, quote, samples, TYPES } from "../schema.ts";

export type Choices = Record<string, string[]>;

export const often = (phrase: string, times: number) => Array<string>(times).fill(phrase);
export const rarely = (phrase: string, odds: number) => [phrase, ...often("", odds)];

/** The names that are drawn from the schema. */
const OF_A_TYPE: Record<string, (type: string, random: Random) => string> = {
  type: (type) => type,
  column,
  constant: (type) => `${quote(samples(type)[0] ?? "")}::${type}`,
  "sample in JSON": (type, random) => `${quote(JSON.stringify(random.pick(samples(type))))}, '$' RETURNING ${type}`,
};

export function expand(random: Random, choices: Choices, name: string): string {
  const drawn = OF_A_TYPE[name]?.(random.pick(TYPES), random);
  return drawn ?? random.template(choices[name] ?? [], (inner) => expand(random, choices, inner));
}
