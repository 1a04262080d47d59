/** Cuts a statement into tokens, and mistypes it a token at a time. */

import type { Random } from "../random.ts";

const COMMENT = /--.*|\/\*[\s\S]*?\*\//;
const TOKEN = new RegExp(
  [
    COMMENT,
    /(\$(?:[a-z_]\w*)?\$)[\s\S]*?\1/,
    /e'(?:[^'\\]|\\[\s\S]|'')*'/,
    /(?:u&|[bnx])?'(?:[^']|'')*'/,
    /(?:u&)?"(?:[^"]|"")*"/,
    /(?:\d[\d_]*\.?[\d_]*|\.\d+)(?:e[+-]\d)?\w*/,
    /[\p{L}_$][\p{L}\w$]*/u,
    /::|:=|[-+*/<>=~!@#%^&|?]+|\S/,
  ]
    .map(({ source }) => source)
    .join("|"),
  "giu",
);
const SYMBOLS = "( ( ) ) [ ] , , , . * * + - = < <> || ^ :: : => := 1 2.5 'x' B'1' $1 a t \"Q\"";
const BRACKETS = "( ) [ ]";

export function tokenize(sql: string): string[] {
  return (sql.match(TOKEN) ?? []).filter((token) => COMMENT.exec(token)?.index !== 0);
}

/**
 * Makes one mistake. The first token stays, because whycast reads what starts no statement as an expression.
 * `keywords` are the server's own.
 */
export function mistype(random: Random, [first = "", ...rest]: string[], keywords: string[]): string[] {
  const at = random.integer(0, rest.length - 1);
  const gap = random.integer(0, rest.length);
  const stray = () => random.pick([random.word(SYMBOLS), random.pick(keywords), random.pick([first, ...rest])]);
  const brackets = [...rest.keys()].filter((position) => BRACKETS.split(" ").includes(rest[position] as string));
  const mistakes = {
    drop: () => rest.splice(at, 1),
    dropSeveral: () => rest.splice(at, random.integer(2, 4)),
    double: () => rest.splice(at, 0, ...rest.slice(at, at + random.pick([1, 1, 2, 3]))),
    swap: () => rest.splice(at, 0, ...rest.splice(at + 1, 1)),
    insert: () => rest.splice(gap, 0, stray()),
    replace: () => rest.splice(at, 1, stray()),
    replaceByKeyword: () => rest.splice(at, 1, random.pick(keywords)),
    cutShort: () => rest.splice(at),
    parenthesise: () => rest.splice(at, 0, "(", ...rest.splice(at, random.integer(1, 3)), ")"),
    unbalance: () =>
      brackets.length > 0 && random.chance(0.5)
        ? rest.splice(random.pick(brackets), 1)
        : rest.splice(gap, 0, random.word(BRACKETS)),
  };
  random.pick(Object.values(mistakes))();
  return [first, ...rest];
}
