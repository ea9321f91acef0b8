import type { TranslationBundle } from '@jupyterlab/translation';
import { Widget } from '@lumino/widgets';
import { elementCount } from '../../core/data/dtype';
import { messageOf } from '../../core/data/errors';
import { formatShape, grouped } from '../../core/data/number-format';
import type { Snapshot, Values } from '../../core/data/snapshot';
import type { FigurePart } from '../../core/edit/compose';
import type { Baseline } from '../../core/session/compare/comparison';
import { changeBetween, comparable, type Change, type Peak } from '../../core/transform/difference';
import { subscriptOf, type Address } from '../../core/transform/slice';
import { element } from '../chart/overlay';
import { JobQueue, type Work } from './jobs';

export interface Compared {
  part: FigurePart;
  baseline: Baseline;
}

interface Cell {
  text: string;
  address?: Address;
}

const changes = new WeakMap<Values, WeakMap<Values, Change>>();

/** The baseline with its data, or else why the two cannot be compared. */
export async function ready(
  { part: { snapshot }, baseline }: Compared,
  work: Work,
  trans: TranslationBundle
): Promise<Snapshot | string> {
  if (typeof baseline === 'string') {
    return {
      first: trans.__('this is its first snapshot'),
      later: trans.__('it had no snapshot yet at the pinned one'),
      dropped: trans.__(
        'the snapshot to compare with was dropped to keep the history within its limit'
      )
    }[baseline];
  }
  if (!comparable(baseline, snapshot)) {
    const [from, to] = [baseline, snapshot].map(({ shape }) => formatShape(shape));
    return trans.__('its shape changed from %1 to %2, so the elements cannot be paired', from, to);
  }
  await work.load([baseline, snapshot]);
  return baseline.values.data && snapshot.values.data
    ? baseline
    : trans.__('the values of one of the two snapshots are not here');
}

/** For each component, how much has changed and where most. */
export class ChangeList extends Widget {
  private readonly heading = element('div', 'changeHeading', this.node);
  private readonly list = element('div', 'changeRows', this.node);
  private readonly jobs = new JobQueue(this, error => (this.list.textContent = messageOf(error)));

  constructor(
    private readonly trans: TranslationBundle,
    private readonly reveal: (name: string, address: Address) => void
  ) {
    super();
    this.addClass('jp-CppScope-changes');
    Object.assign(this.node, { role: 'group', ariaLabel: trans.__('Changes') });
  }

  /** `heading` says what they are compared with. */
  present(heading: string, compared: readonly Compared[]): void {
    this.setHidden(!compared.length);
    this.jobs.request(heading + compared.length, async work => {
      const rows: Cell[][] = [];
      for (const one of compared) {
        rows.push(await this.cellsOf(one, work));
      }
      this.heading.textContent = this.heading.title = heading;
      while (this.list.childNodes.length > rows.length) {
        this.list.lastChild!.remove();
      }
      rows.forEach((cells, i) => this.fill(i, compared[i].part.name, cells));
    });
  }

  private async cellsOf(compared: Compared, work: Work): Promise<Cell[]> {
    const { trans } = this;
    const { name, snapshot } = compared.part;
    const old = await ready(compared, work, trans);
    if (typeof old === 'string') {
      return [{ text: `${name}: ${old}` }];
    }
    const known = changes.get(snapshot.values) ?? new WeakMap<Values, Change>();
    const change = known.get(old.values) ?? (await work.run(changeBetween(old, snapshot)));
    changes.set(snapshot.values, known.set(old.values, change));
    const { count, absolute, relative } = change;
    if (!absolute || !relative) {
      return [{ text: trans.__('%1: no change', name) }];
    }
    const cell = (label: string, { size, address, from, to }: Peak): Cell => {
      const subscript = subscriptOf(snapshot.shape, address);
      const where = subscript ? trans.__('%1 at %2', size, subscript) : size;
      return { text: `${label} ${where} (${from} → ${to})`, address };
    };
    const total = grouped(elementCount(snapshot.shape));
    const text = snapshot.shape.length
      ? trans.__('%1: %2 of %3 changed', name, grouped(count), total)
      : trans.__('%1: changed', name);
    return [
      { text },
      cell(trans.__('largest absolute'), absolute),
      cell(trans.__('largest relative'), relative)
    ];
  }

  /** Rows keep their nodes and their height, so neither the focus nor the plot jumps in a replay. */
  private fill(index: number, name: string, [summary, ...peaks]: Cell[]): void {
    const row = this.list.children[index] ?? this.addRow();
    const [label, ...buttons] = [...row.children] as [HTMLElement, ...HTMLButtonElement[]];
    row.classList.toggle('jp-mod-plain', !peaks.length);
    label.textContent = label.title = summary.text;
    buttons.forEach((button, i) => {
      button.hidden = !peaks[i];
      button.textContent = button.title = peaks[i]?.text ?? '';
      button.onclick = () => this.reveal(name, peaks[i].address!);
    });
  }

  private addRow(): HTMLElement {
    const row = element('div', 'change', this.list);
    element('span', 'changeCount', row);
    element('button', 'changePeak', row);
    element('button', 'changePeak', row);
    return row;
  }
}
