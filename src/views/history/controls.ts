import type { TranslationBundle } from '@jupyterlab/translation';
import type { Against, Comparison } from '../../core/session/compare/comparison';
import { element } from '../chart/overlay';

export type DerivedKind = 'difference' | 'time';

interface Actions {
  toggle(lower: DerivedKind): void;
  firstNonFinite(): void;
  clear(): void;
}

/** The controls in the timeline's bar. */
export class HistoryControls {
  private readonly against: HTMLSelectElement;
  private readonly pin: HTMLButtonElement;
  private readonly toggles: Record<DerivedKind, HTMLButtonElement>;

  constructor(
    slot: HTMLElement,
    private readonly comparison: Comparison,
    private readonly trans: TranslationBundle,
    actions: Actions
  ) {
    const group = () => {
      const node = element('span', 'historyGroup', slot);
      node.dataset.lmSuppressShortcuts = 'true';
      return node;
    };
    const [comparing, finding] = [group(), group()];
    const against = (this.against = element('select', 'cellField', comparing));
    against.title = against.ariaLabel = trans.__('Compare with');
    against.add(new Option(trans.__('No comparison'), 'nothing'));
    against.add(new Option(trans.__('vs previous'), 'previous'));
    against.add(new Option(trans.__('vs pinned'), 'pinned'));
    against.onchange = () => (comparison.against = against.value as Against);
    const button = (parent: HTMLElement, textContent: string, title: string, onclick: () => void) =>
      Object.assign(element('button', 'historyButton', parent), { textContent, title, onclick });
    this.pin = button(comparing, trans.__('Pin'), '', () =>
      this.pin.ariaPressed === 'true' ? comparison.unpin() : comparison.pin()
    );
    this.toggles = {
      difference: button(comparing, trans.__('Difference'), trans.__('Plot what has changed'), () =>
        actions.toggle('difference')
      ),
      time: button(
        finding,
        trans.__('Over time'),
        trans.__(
          'Plot a norm, min, max, mean, one element or a whole vector against the snapshots'
        ),
        () => actions.toggle('time')
      )
    };
    button(
      finding,
      trans.__('First non-finite'),
      trans.__(
        'Go to the snapshot and the element where NaN or infinity first appeared in this run'
      ),
      actions.firstNonFinite
    );
    button(
      finding,
      trans.__('Clear history'),
      trans.__('Drop all earlier snapshots. The plots and what is recorded stay'),
      actions.clear
    );
  }

  /** `atPin` says that the pinned instant is on show. */
  present(lower: DerivedKind | undefined, atPin: boolean): void {
    const { trans, pin } = this;
    this.against.value = this.comparison.against;
    pin.ariaPressed = `${atPin}`;
    pin.title = atPin
      ? trans.__('Unpin this snapshot')
      : trans.__('Pin this snapshot, and compare with it');
    Object.entries(this.toggles).forEach(
      ([key, button]) => (button.ariaPressed = `${key === lower}`)
    );
  }
}
