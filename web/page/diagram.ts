// What the tree diagram needs of the browser: the pointer, and scrolling.

import type { Workspace } from "./workspace.ts";

export function tieDiagram(root: HTMLElement, workspace: Workspace): void {
  // Pointing at anything that is about a span outlines that span in the editor.
  root.addEventListener("pointerover", ({ target }) => {
    const element = target as HTMLElement;
    if (element.closest(".cm-editor")) return;
    const span = element.closest<HTMLElement>("[data-span]")?.dataset.span;
    workspace.editor.outline(span?.split("-").map(Number) as [number, number] | undefined);
  });

  // A tree wider than its box follows the selection.
  let followed: string | undefined;
  new MutationObserver(() => {
    const node = root.querySelector<HTMLElement>(".node.selected");
    if (node?.dataset.span === followed) return;
    followed = node?.dataset.span;
    requestAnimationFrame(() => node && centre(node));
  }).observe(root, { subtree: true, childList: true, attributeFilter: ["class", "data-span"] });
}

function centre(node: HTMLElement): void {
  const scroller = node.closest(".scrolls");
  if (!scroller) return;
  const [inner, outer] = [node.getBoundingClientRect(), scroller.getBoundingClientRect()];
  if (inner.left < outer.left || inner.right > outer.right) {
    scroller.scrollLeft += (inner.left + inner.right - outer.left - outer.right) / 2;
  }
}
