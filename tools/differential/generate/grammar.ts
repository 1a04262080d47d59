/** Random text from a small grammar, whose symbols are written `«symbol»`. */

import type { Random } from "../random.ts";

/** A symbol's alternatives are separated by ` ¦ `, and may be empty. Where a symbol nests in itself too deeply, only its first is used. */
export type Grammar = Record<string, string>;

/** `other` gives the text of a symbol that the grammar lacks. */
export function derive(random: Random, grammar: Grammar, start: string, other = (symbol: string) => symbol): string {
  const expand = (symbol: string, outer: string[]): string => {
    const alternatives = grammar[symbol]?.split(/ ¦\s(?: {4})?/);
    if (alternatives === undefined) return other(symbol);
    const isDeep = outer.filter((name) => name === symbol).length >= 2 || outer.length > 9;
    return random.template(isDeep ? alternatives.slice(0, 1) : alternatives, (inner) =>
      expand(inner, [...outer, symbol]),
    );
  };
  return expand(start, []);
}
