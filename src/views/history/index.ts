import type { TranslationBundle } from '@jupyterlab/translation';
import { Panel, Widget } from '@lumino/widgets';
import { messageOf } from '../../core/data/errors';
import { grouped } from '../../core/data/number-format';
import { cellAt } from '../../core/data/selection';
import type { FigurePart } from '../../core/edit/compose';
import type { Figure } from '../../core/figure/document';
import type { Display } from '../../core/plots/shared/display';
import { Comparison } from '../../core/session/compare/comparison';
import type { Component, Instant } from '../../core/session/components/component';
import { firstNonFinite, lastNonFinite, searchStart } from '../../core/session/history/non-finite';
import { runStarts } from '../../core/session/history/runs';
import type { Sessions } from '../../core/session/sessions';
import { subscriptOf, type Address } from '../../core/transform/slice';
import type { FigureCanvas } from '../canvas';
import { sliceOf } from '../canvas/sliders';
import { addLink } from '../chart/overlay';
import { labelOf } from '../timeline/label';
import { ChangeList, type Compared } from './changes';
import { HistoryControls, type DerivedKind } from './controls';
import { DifferenceChart } from './difference';
import { runToEnd } from './jobs';
import { describeNone, describeNonFinite } from './non-finite';
import { OverTimeChart } from './over-time';
import { seekOnClick } from './seeking';

export interface HistoryHost {
  sessions: Sessions;
  trans: TranslationBundle;
  /** Takes the controls. */
  slot: HTMLElement;
  canvas(): FigureCanvas;
  redraw(): void;
  drawn(): Promise<void>;
}

/** What a plot window makes of the history: comparisons, plots over time, the first NaN. */
export class HistoryViews extends Panel {
  private readonly comparison: Comparison;
  private readonly controls: HistoryControls;
  private readonly changes: ChangeList;
  private readonly difference: DifferenceChart;
  private readonly overTime: OverTimeChart;
  private readonly finding = new Widget();
  private lower: DerivedKind | undefined;
  private shown: Pick<Shown, 'components' | 'parts'> = { components: [], parts: [] };
  /** What the finding is true of. */
  private foundAt = '';

  constructor(private readonly host: HistoryHost) {
    super();
    this.addClass('jp-CppScope-history');
    const { sessions, trans, slot, redraw } = host;
    this.comparison = Comparison.of(sessions);
    this.disposed.connect(this.comparison.changed.on(redraw));
    this.controls = new HistoryControls(slot, this.comparison, trans, {
      toggle: lower => this.toggle(lower),
      firstNonFinite: () => this.search(sessions.timeline.index),
      clear: () => sessions.clearHistory()
    });
    this.changes = new ChangeList(trans, (name, address) => this.reveal(name, address));
    this.difference = new DifferenceChart(trans, redraw);
    this.overTime = new OverTimeChart(sessions.timeline, trans, redraw);
    this.finding.addClass('jp-CppScope-finding');
    this.finding.node.ariaLive = 'polite';
    this.addWidget(this.changes);
    this.addWidget(this.finding);
  }

  /** Lets a canvas choose snapshots by its plots of scalars, and the element to follow. */
  connect({ chart }: FigureCanvas): void {
    seekOnClick(chart, this.host.sessions.timeline);
    chart.selection.changed.on(() => {
      const { name, block } = chart.selection.current ?? {};
      const part = this.shown.parts.find(one => one.name === name);
      if (block && part?.snapshot.shape.length) {
        const address = { slice: sliceOf(part), row: block.rows[0], column: block.columns[0] };
        this.overTime.element = subscriptOf(part.snapshot.shape, address).slice(1, -1);
      }
    });
  }

  /** Brings these views in line with what is about to be drawn, and adds the history to that. */
  amend(shown: Shown): Shown {
    const { comparison } = this;
    const { timeline } = this.host.sessions;
    const { components, display } = (this.shown = shown);
    const compared = shown.parts.flatMap((part): Compared[] => {
      const component = components.find(({ name }) => name === part.name)!;
      const baseline = !part.hidden && comparison.baselineOf(component);
      return baseline ? [{ part, baseline }] : [];
    });
    if (this.lower === 'difference' && comparison.against === 'nothing') {
      this.lower = undefined;
    }
    const lower = components.length ? this.lower : undefined;
    const chart = lower && { difference: this.difference, time: this.overTime }[lower];
    [this.difference, this.overTime].forEach(other => other === chart || other.withdraw());
    if (chart && !chart.parent) {
      this.insertWidget(0, chart);
    }
    if (lower === 'difference') {
      this.difference.follow(compared);
    } else if (lower === 'time') {
      this.overTime.follow(this.visible(), display);
    }
    this.changes.present(this.heading(), compared);
    const { pinned } = comparison;
    this.controls.present(lower, !!pinned && pinned === timeline.instants[timeline.index]);
    if (this.foundAt !== this.situation()) {
      this.say('');
    }
    return { ...shown, parts: comparison.adorn(shown.parts, components) };
  }

  resetZoom(): void {
    this.difference.chart.resetZoom();
    this.overTime.chart.resetZoom();
  }

  override dispose(): void {
    this.difference.dispose();
    this.overTime.dispose();
    super.dispose();
  }

  private visible(): Component[] {
    const { components, parts } = this.shown;
    return components.filter(one => !(parts.find(({ name }) => name === one.name) ?? one).hidden);
  }

  private heading(): string {
    const { trans } = this.host;
    const { against, pinned } = this.comparison;
    if (against === 'pinned' && pinned) {
      return trans.__('Compared with the pinned snapshot: %1', labelOf(pinned.origin, trans));
    }
    const { instants, index } = this.host.sessions.timeline;
    return against === 'previous' && runStarts(instants).indexOf(index) > 0
      ? trans.__('Compared with the previous snapshot, which is from before this run')
      : trans.__('Compared with the previous snapshot');
  }

  private toggle(lower: DerivedKind): void {
    this.lower = this.lower === lower ? undefined : lower;
    if (this.lower === 'difference' && this.comparison.against === 'nothing') {
      this.comparison.against = 'previous';
    }
    this.host.redraw();
  }

  private reveal(name: string, { slice, row, column }: Address, table = false): void {
    const component = this.shown.components.find(one => one.name === name);
    if (component && slice.length) {
      this.host.sessions.restyle(component, { options: { ...component.options, slice } });
    }
    this.host.canvas().reveal({ name, block: cellAt(row, column) }, table);
  }

  /** In the run that `index` lies in, and else in those after it. */
  private async findNonFinite(index: number): Promise<void> {
    const { sessions, trans } = this.host;
    const { timeline } = sessions;
    const components = this.visible();
    const start = searchStart(components, timeline.instants, index);
    const since = start ? timeline.instants[start] : undefined;
    const found = await firstNonFinite(components, runToEnd, since);
    const earlier = since && lastNonFinite(components, since);
    const dropped = components
      .filter(({ visits }) => !since || visits[0].instant.id >= since.id)
      .reduce((sum, one) => sum + one.dropped + (one.missed ?? 0), 0);
    const caveat = dropped
      ? trans.__(
          '%1 earlier snapshots were dropped, and one of those may have held the first.',
          grouped(dropped)
        )
      : '';
    if (!found) {
      return this.say(`${describeNone(components, since, trans)} ${caveat}`, earlier);
    }
    timeline.seek(found.instant);
    await this.host.drawn().catch(() => undefined);
    const place = timeline.instants.indexOf(found.instant) + 1;
    this.say(`${describeNonFinite(found, place, trans)} ${caveat}`, earlier);
    // Last, since the message takes room from the table that must scroll.
    this.reveal(found.component.name, found.address, found.snapshot.shape.length > 0);
  }

  private search(index: number): void {
    this.findNonFinite(index).catch(error => this.say(messageOf(error)));
  }

  private situation(): string {
    const { instants, index } = this.host.sessions.timeline;
    return JSON.stringify([instants[index]?.id, index, this.visible().map(({ name }) => name)]);
  }

  /** `earlier` is an instant of another run that the user may want searched. */
  private say(text: string, earlier?: Instant): void {
    const { sessions, trans } = this.host;
    const { node } = this.finding;
    this.foundAt = this.situation();
    node.textContent = text.trim();
    if (earlier) {
      node.append(' ');
      addLink(node, trans.__('Go to the one in an earlier run'), () =>
        this.search(sessions.timeline.instants.indexOf(earlier))
      );
    }
  }
}

export interface Shown {
  components: Component[];
  /** The components at the timeline's position, but for those that held nothing then. */
  parts: FigurePart[];
  display: Display;
  design?: Figure;
  /** What to say when there are no components. */
  hint: string;
}
