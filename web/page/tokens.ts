// Just enough lexing to colour SQL, in the editor and in the lessons. The engine does the real reading.

const KEYWORDS = new Set(
  `all alter and any array as between by case cast check create cross default delete distinct domain drop else end
  enum except exists false filter from full function group having ilike in inner insert intersect into is join key
  language lateral left like limit list map merge not null offset on or order over prepare primary range recursive
  returning returns right row select set table then true type union update using values view when where with`.split(
    /\s+/,
  ),
);

const TOKEN =
  /(?<comment>--.*|\/\*[\s\S]*?(?:\*\/|$))|(?<string>[eE]'(?:\\.|[^'\\])*'?|'[^']*'?|\$(?<tag>[a-zA-Z_]*)\$[\s\S]*?(?:\$\k<tag>\$|$))|"[^"]*"?|(?<number>\$?\d[\d_]*\.?\d*(?:[eE][+-]?\d+)?)|(?<word>[a-zA-Z_\u0080-\uffff][\w$\u0080-\uffff]*)/g;

export type TokenKind = "comment" | "string" | "number" | "keyword";

export function* tokens(sql: string): Generator<{ kind: TokenKind; from: number; to: number }> {
  for (const { 0: text, index: from, groups = {} } of sql.matchAll(TOKEN)) {
    const kind = KEYWORDS.has(groups.word?.toLowerCase() ?? "")
      ? "keyword"
      : (["comment", "string", "number"] as const).find((name) => groups[name]);
    if (kind) yield { kind, from, to: from + text.length };
  }
}
