// Completion and the editing keys.

import { acceptCompletion, autocompletion, type CompletionContext } from "@codemirror/autocomplete";
import { standardKeymap } from "@codemirror/commands";
import { type Extension, Prec } from "@codemirror/state";
import { keymap } from "@codemirror/view";
import type { Suggestion } from "./bridge.ts";
import { tokens } from "./tokens.ts";

export function typing(suggest: (prefix: string) => Suggestion[]): Extension {
  function source(context: CompletionContext) {
    const word = context.matchBefore(/[\p{L}_][\p{L}\d_]*/u) ?? { from: context.pos, text: "" };
    if (!context.explicit && (word.text.length < 2 || endsInToken(context))) return null;
    return { from: word.from, options: suggest(word.text).map(([label, type, detail]) => ({ label, type, detail })) };
  }
  // Enter stays a line break until a suggestion is picked with the arrow keys.
  return [
    autocompletion({ override: [source], icons: false, selectOnOpen: false }),
    Prec.high(keymap.of([{ key: "Tab", run: (view) => acceptCompletion(view) }])),
    keymap.of(standardKeymap),
  ];
}

/** Nothing is suggested inside a comment or string, or for a finished keyword. */
function endsInToken({ state, pos }: CompletionContext): boolean {
  const before = state.sliceDoc(Math.max(state.doc.lineAt(pos).from, pos - 2000), pos);
  return [...tokens(before)].at(-1)?.to === before.length;
}
