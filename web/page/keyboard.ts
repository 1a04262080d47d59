// Arrow keys: between the cells of the cast matrix, and between lessons.

const STEPS: Record<string, [rows: number, columns: number]> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
};

export function followArrowKey(event: KeyboardEvent): void {
  const [rows, columns] = STEPS[event.key] ?? [0, 0];
  const target = event.target as HTMLElement;
  if (!(rows || columns) || event.altKey || event.ctrlKey || event.metaKey || event.shiftKey) return;
  const cell = target.closest<HTMLTableCellElement>(".matrix :is(td, th)");
  if (cell) {
    event.preventDefault();
    const row = cell.closest("table")?.rows[(cell.closest("tr")?.rowIndex ?? 0) + rows];
    row?.cells[cell.cellIndex + columns]?.querySelector<HTMLElement>("a, button")?.focus();
  } else if (columns && !target.closest("input, select, textarea, .cm-editor, .scrolls")) {
    document.querySelector<HTMLElement>(`a[rel=${columns < 0 ? "prev" : "next"}]`)?.click();
  }
}
