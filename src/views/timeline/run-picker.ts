import type { TranslationBundle } from '@jupyterlab/translation';
import { runStarts } from '../../core/session/history/runs';
import type { Timeline } from '../../core/session/history/timeline';

/** Names the run that the instant on show belongs to, and goes to the start of another. */
export class RunPicker {
  readonly node = document.createElement('select');
  private listed = '';

  constructor(
    private readonly timeline: Timeline,
    private readonly trans: TranslationBundle
  ) {
    const select = this.node;
    select.className = 'jp-CppScope-cellField';
    select.title = select.ariaLabel = trans.__('Run');
    select.dataset.lmSuppressShortcuts = 'true';
    select.onchange = () => timeline.seekIndex(runStarts(timeline.instants)[select.selectedIndex]);
  }

  present(): void {
    const { node: select, trans } = this;
    const { instants, index } = this.timeline;
    const starts = runStarts(instants);
    const labels = starts.map((start, run) =>
      trans.__('Run %1: cell [%2]', run + 1, instants[start].origin.cell ?? ' ')
    );
    // An open list would close if its options were replaced with each frame.
    if (this.listed !== `${labels}`) {
      this.listed = `${labels}`;
      select.replaceChildren(...labels.map(label => new Option(label)));
    }
    select.hidden = starts.length < 2;
    select.selectedIndex = Math.max(
      0,
      starts.findLastIndex(start => start <= index)
    );
  }
}
