import type { TranslationBundle } from '@jupyterlab/translation';
import { plotsIn } from '../../core/edit/sharing';
import type { Axis, Side } from '../../core/figure/axis';
import type { Figure } from '../../core/figure/document';
import { rectsOf, type AxisRect } from '../../core/figure/layout';

const LONGEST = 32;

export function brief(text: string): string {
  return text.length > LONGEST ? `${text.slice(0, LONGEST - 1)}…` : text;
}

export function sideNames(trans: TranslationBundle): Record<Side, string> {
  return {
    left: trans.__('Left'),
    right: trans.__('Right'),
    top: trans.__('Top'),
    bottom: trans.__('Bottom')
  };
}

/** What the user calls the parts of a figure, whose ids are not meant to be read. */
export class Names {
  private readonly rects: AxisRect[];

  constructor(
    private readonly figure: Figure,
    private readonly trans: TranslationBundle
  ) {
    this.rects = rectsOf(figure.layout);
  }

  rect(rect: AxisRect): string {
    const plots = plotsIn(this.figure, rect).map(({ name }) => name);
    return brief(plots.join(', ')) || this.trans.__('axis rect %1', this.rects.indexOf(rect) + 1);
  }

  /** With `far`, it says which axis rect is meant, if there are several. */
  axis(axis: Axis, far = false): string {
    const rect = this.rects.find(({ axes }) => axes.includes(axis))!;
    const place = rect.axes.filter(({ side }) => side === axis.side).indexOf(axis);
    const name = [
      this.trans.__('%1 axis', sideNames(this.trans)[axis.side]),
      place && place + 1,
      axis.label && `(${brief(axis.label)})`
    ]
      .filter(Boolean)
      .join(' ');
    return far && this.rects.length > 1 ? this.trans.__('%1 of %2', name, this.rect(rect)) : name;
  }

  /** A plot, an item and a layer go by their ids. */
  of(id: string): string {
    for (const rect of this.rects) {
      const axis = rect.axes.find(one => one.id === id);
      if (axis) {
        return this.axis(axis, true);
      }
      if ([rect, ...rect.colorScales].some(one => one.id === id)) {
        return this.rect(rect);
      }
    }
    return brief(id);
  }
}
