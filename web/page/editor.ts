// What the page asks of its editor. The editor owns the text, so the text outlives a failure of the engine.
// A plain one serves until CodeMirror has loaded, so that the first answer does not wait for that.

import type { Range } from "./address.ts";
import type { Edit } from "./bridge.ts";

export const PLACEHOLDER = "Type or paste SQL: an expression, a query or a whole schema";

export interface Editor {
  readonly dom: HTMLElement;
  readonly text: string;
  readonly selection: Range;
  readonly hasFocus: boolean;
  /** The text is withheld from the engine until it changes, because it made the engine trap. */
  withheld: boolean;
  focus(): void;
  /** Starts on another text, with an undo history of its own. */
  open(text: string, selection?: Range): void;
  select(from: number, to: number): void;
  /** Scrolls only if the editor itself hides the selection, so that the page stays where the person is reading. */
  revealSelection(): void;
  /** One step in the undo history. Edits worked out for an older text are dropped. */
  apply(edits: Edit[]): void;
  replace(text: string): void;
  /** Gives the engine the text and selection, and draws what it finds. */
  check(): void;
  redraw(): void;
  /** Outlines the expression that the pointer is over. */
  outline(range?: Range): void;
}
