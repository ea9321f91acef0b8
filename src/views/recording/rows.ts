export const BREAKPOINT_ROW = '.jp-DebuggerBreakpoint';
export const LINE_OF_ROW = '.jp-DebuggerBreakpoint-line';

/** The breakpoint that a row of JupyterLab's Breakpoints panel stands for. */
export function placeOfRow(row: HTMLElement): { path: string; line: number } {
  return { path: row.title, line: Number(row.querySelector(LINE_OF_ROW)?.textContent) };
}
