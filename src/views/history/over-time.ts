import type { TranslationBundle } from '@jupyterlab/translation';
import { Widget } from '@lumino/widgets';
import { hasCode, messageOf } from '../../core/data/errors';
import type { Snapshot } from '../../core/data/snapshot';
import { finish } from '../../core/data/task';
import type { FigurePart } from '../../core/edit/compose';
import { denseRank } from '../../core/plots/shared/common';
import type { Display } from '../../core/plots/shared/display';
import { stackFigure, trendFigure } from '../../core/session/compare/figures';
import type { Component } from '../../core/session/components/component';
import type { Timeline } from '../../core/session/history/timeline';
import {
  elementName,
  findElement,
  seriesOf,
  stackPart,
  trendPart,
  type NamedSeries
} from '../../core/session/history/trend';
import type { Measures } from '../../core/transform/measures';
import { stackOf } from '../../core/transform/stack';
import { elementTrend, measureTrend } from '../../core/transform/trend';
import { element } from '../chart/overlay';
import { DerivedChart } from './derived-chart';
import type { Work } from './jobs';
import { seekOnClick } from './seeking';

type Choice = keyof Measures | 'element' | 'all';

/** Plots a measure, one element or all elements of each component against the snapshots. */
export class OverTimeChart extends DerivedChart {
  private readonly tools = new Widget();
  private readonly measure = element('select', 'cellField', this.tools.node);
  private readonly index = element('input', 'cellField', this.tools.node);
  private readonly log = document.createElement('input');
  /** Scrubbing moves only the marker, so the pictures stay. */
  private stacks = new Map<string, Snapshot>();

  constructor(
    private readonly timeline: Timeline,
    private readonly trans: TranslationBundle,
    private readonly redraw: () => void
  ) {
    super(trans.__('Over time'), redraw);
    const { tools, measure, index, log } = this;
    tools.addClass('jp-CppScope-lowerTools');
    tools.node.dataset.lmSuppressShortcuts = 'true';
    const labels: Record<Choice, string> = {
      norm2: trans.__('2-norm'),
      norm1: trans.__('1-norm'),
      normMax: trans.__('max norm'),
      min: trans.__('min'),
      max: trans.__('max'),
      mean: trans.__('mean'),
      element: trans.__('one element'),
      all: trans.__('whole history as a heatmap')
    };
    Object.entries(labels).forEach(([key, label]) => measure.add(new Option(label, key)));
    measure.title = measure.ariaLabel = trans.__('Measure');
    index.ariaLabel = trans.__('Element index');
    index.title = trans.__('Type an index, such as 3 or 3, 4, or click an element in the plot');
    index.placeholder = '0';
    log.type = 'checkbox';
    element('label', 'timelineHold', tools.node).append(log, trans.__('Log scale'));
    measure.onchange = index.oninput = log.onchange = redraw;
    this.insertWidget(0, tools);
    seekOnClick(this.chart, timeline);
    // A click here chooses a snapshot, and selects nothing.
    this.chart.selection.changed.on(() => this.chart.selection.select(undefined));
  }

  /** The element to follow, as in `3, 4`. */
  set element(index: string) {
    this.index.value = index;
    if (this.parent && this.measure.value === 'element') {
      this.redraw();
    }
  }

  follow(components: readonly Component[], display: Display): void {
    const { timeline, trans } = this;
    const [choice, index, log] = [this.measure.value as Choice, this.index.value, this.log.checked];
    this.index.hidden = choice !== 'element';
    const topic = [choice, choice === 'element' && index, log, components.map(({ name }) => name)];
    this.present(JSON.stringify(topic), async work => {
      const all = components.map(component => seriesOf(component, timeline));
      const rankOf = ({ snapshots }: NamedSeries) => snapshots.at(-1)!.shape.length;
      if (choice === 'all') {
        const vectors = all.filter(({ snapshots }) => denseRank(snapshots.at(-1)!) === 1);
        const parts = await this.stack(vectors, work);
        const none = trans.__(
          'Only a vector has a history heatmap. Plot a row or a column, such as m[3, :].'
        );
        return { derived: stackFigure(parts, log, display), problems: parts.length ? [] : [none] };
      }
      this.stacks.clear();
      const [parts, lacking] = [[] as FigurePart[], new Map<string, string>()];
      // Beside arrays, scalars would only repeat the plot above, on a scale that does not suit.
      for (const series of all.some(rankOf) ? all.filter(rankOf) : all) {
        await work.load(series.snapshots);
        try {
          parts.push(await this.trend(series, choice, index, work));
        } catch (error) {
          if (!hasCode(error, 'syntax', 'missing')) {
            throw error;
          }
          lacking.set(series.name, `${series.name}: ${messageOf(error)}`);
        }
      }
      // An index that suits one component is no mistake, and a reason for each would crowd it out.
      const problems =
        parts.length && lacking.size
          ? [trans.__('No such element in %1.', [...lacking.keys()].join(', '))]
          : [...lacking.values()];
      return { derived: trendFigure(parts, log), problems };
    });
  }

  override withdraw(): void {
    this.stacks.clear();
    super.withdraw();
  }

  private async trend(
    series: NamedSeries,
    choice: Exclude<Choice, 'all'>,
    index: string,
    work: Work
  ): Promise<FigurePart> {
    const { name, snapshots } = series;
    const { shape } = snapshots.at(-1)!;
    if (choice === 'element' || !shape.length) {
      const element = findElement(series, index);
      const snapshot = finish(elementTrend(series, element));
      return trendPart(elementName(name, shape, element), { snapshot, series, element });
    }
    const { text } = [...this.measure.options].find(({ value }) => value === choice)!;
    const snapshot = await work.run(measureTrend(series, choice));
    return trendPart(this.trans.__('%1 of %2', text, name), { snapshot, series });
  }

  private async stack(vectors: readonly NamedSeries[], work: Work): Promise<FigurePart[]> {
    const stacks = new Map<string, Snapshot>();
    for (const series of vectors) {
      const { name, snapshots, instants, times } = series;
      await work.load(snapshots);
      const here = snapshots.filter(({ values }) => values.data).length;
      const key = JSON.stringify([
        name,
        instants[0],
        instants.at(-1),
        times[0],
        times.at(-1),
        here
      ]);
      stacks.set(key, this.stacks.get(key) ?? (await work.run(stackOf(series))));
    }
    this.stacks = stacks;
    return [...stacks.values()].map((stack, i) => stackPart(vectors[i], stack));
  }
}
