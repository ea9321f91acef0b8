import type { TranslationBundle } from '@jupyterlab/translation';
import type { Mark } from '../../core/session/marks';
import { RECORDING_CLASS } from './gutter';
import { BREAKPOINT_ROW, LINE_OF_ROW, placeOfRow } from './rows';

type Lookup = (path: string, line: number) => Mark | undefined;

function summary({ every, stopOnNonFinite }: Mark, trans: TranslationBundle): string {
  const text = every > 1 ? trans.__('records 1 in %1', every) : trans.__('records each hit');
  return stopOnNonFinite ? trans.__('%1, stops on NaN', text) : text;
}

/** Marks the rows of JupyterLab's Breakpoints panel, which has no hook for it. */
export class PanelMarks {
  private readonly observer = new MutationObserver(() => this.update());

  constructor(
    private readonly markAt: Lookup,
    private readonly trans: TranslationBundle
  ) {}

  update(): void {
    for (const body of document.querySelectorAll('.jp-DebuggerBreakpoints-body')) {
      const watched = { subtree: true, childList: true, characterData: true };
      this.observer.observe(body, { ...watched, attributeFilter: ['title'] });
    }
    for (const row of document.querySelectorAll<HTMLElement>(BREAKPOINT_ROW)) {
      const { path, line } = placeOfRow(row);
      const mark = this.markAt(path, line);
      const label = row.querySelector(LINE_OF_ROW);
      row.classList.toggle(RECORDING_CLASS, !!mark);
      if (mark) {
        label?.setAttribute('data-recording', summary(mark, this.trans));
      } else {
        label?.removeAttribute('data-recording');
      }
    }
  }
}
