import type { TranslationBundle } from '@jupyterlab/translation';
import { hasCode, messageOf } from '../../core/data/errors';
import type { Snapshot, Values } from '../../core/data/snapshot';
import type { FigurePart } from '../../core/edit/compose';
import { differenceFigure, differencePart } from '../../core/session/compare/figures';
import { differenceOf } from '../../core/transform/difference';
import { ready, type Compared } from './changes';
import { DerivedChart } from './derived-chart';

interface Made {
  from: Values;
  to: Values;
  difference: Snapshot;
}

/** Plots each component minus its baseline. */
export class DifferenceChart extends DerivedChart {
  /** Only those on show, since they lie outside the history's budget. */
  private made: Made[] = [];

  constructor(
    private readonly trans: TranslationBundle,
    redraw: () => void
  ) {
    super(trans.__('Difference'), redraw);
  }

  follow(compared: readonly Compared[]): void {
    const { trans } = this;
    const arrays = compared.filter(({ part }) => part.snapshot.shape.length);
    this.present(JSON.stringify(arrays.map(({ part }) => part.name)), async work => {
      const [parts, made]: [FigurePart[], Made[]] = [[], []];
      const problems = arrays.length ? [] : [trans.__('There is no vector or matrix on show.')];
      for (const one of arrays) {
        const { name, snapshot } = one.part;
        const old = await ready(one, work, trans);
        if (typeof old === 'string') {
          problems.push(trans.__('No difference for %1: %2.', name, old));
          continue;
        }
        const [from, to] = [old.values, snapshot.values];
        try {
          const known = this.made.find(other => other.from === from && other.to === to);
          const difference = known?.difference ?? (await work.run(differenceOf(old, snapshot)));
          made.push({ from, to, difference });
          parts.push(differencePart(one.part, difference));
        } catch (error) {
          if (!hasCode(error, 'limit')) {
            throw error;
          }
          problems.push(`${name}: ${messageOf(error)}`);
        }
      }
      this.made = made;
      return { derived: differenceFigure(parts), problems };
    });
  }

  override withdraw(): void {
    this.made = [];
    super.withdraw();
  }
}
