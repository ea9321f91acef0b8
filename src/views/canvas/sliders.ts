import type { TranslationBundle } from '@jupyterlab/translation';
import { Widget } from '@lumino/widgets';
import { clamp } from '../../core/data/range';
import type { FigurePart } from '../../core/edit/compose';
import { plotType } from '../../core/plots';
import type { SliceOptions } from '../../core/plots/shared/common';
import { reductionsOf } from '../../core/plots/shared/reduction';
import { element } from '../chart/overlay';

/** The slice on show. An overview holds only the one that it was made for. */
export function sliceOf({ snapshot, type, options }: FigurePart): number[] {
  const { slice = [] } = (reductionsOf(snapshot)?.get(type)?.options ??
    options ??
    {}) as Partial<SliceOptions>;
  return snapshot.shape
    .slice(0, -2)
    .map((size, i) => clamp(slice[i] ?? 0, 0, Math.max(0, size - 1)));
}

/** A slider for each dimension before the last two, of each part that has any. */
export class SliceSliders extends Widget {
  /** Kept between drawings, or a drag would end at the first step. */
  private readonly rows = new Map<string, { row: HTMLElement; inputs: HTMLInputElement[] }>();

  constructor(
    private readonly trans: TranslationBundle,
    private readonly choose: (name: string, slice: number[]) => void
  ) {
    super();
    this.addClass('jp-CppScope-sliders');
    this.node.dataset.lmSuppressShortcuts = 'true';
  }

  present(parts: readonly FigurePart[]): void {
    const stale = new Set(this.rows.keys());
    for (const part of parts) {
      const { name, type, hidden, snapshot } = part;
      const sliced = !hidden && !snapshot.values.reduced && 'slice' in plotType(type).defaults;
      const slice = sliced ? sliceOf(part) : [];
      slice.forEach((index, axis) => {
        const text = `${name}[${snapshot.shape.map((_, i) => (i === axis ? '•' : ':')).join(', ')}]`;
        const { inputs } = this.rows.get(text) ?? this.addRow(text, name, axis);
        const last = Math.max(0, snapshot.shape[axis] - 1);
        stale.delete(text);
        for (const input of inputs) {
          Object.assign(input, { max: last, value: index, disabled: !last });
          // A typed number counts once it is complete.
          input[input.type === 'range' ? 'oninput' : 'onchange'] = () => {
            const chosen = input.value ? clamp(Math.round(input.valueAsNumber), 0, last) : index;
            this.choose(
              name,
              slice.map((kept, i) => (i === axis ? chosen : kept))
            );
          };
        }
      });
    }
    for (const key of stale) {
      this.rows.get(key)!.row.remove();
      this.rows.delete(key);
    }
    this.setHidden(this.rows.size === 0);
  }

  private addRow(text: string, name: string, axis: number) {
    const row = element('div', 'slider', this.node);
    Object.assign(element('div', 'sliderName', row), { textContent: text, title: text });
    const ariaLabel = this.trans.__('Slice of %1 along dimension %2', name, axis);
    const inputs = ['range', 'number'].map(type =>
      Object.assign(element('input', type === 'range' ? type : 'cellField', row), {
        type,
        min: '0',
        ariaLabel
      })
    );
    this.rows.set(text, { row, inputs });
    return { row, inputs };
  }
}
