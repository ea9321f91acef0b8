import { Panel, Widget } from '@lumino/widgets';
import { messageOf } from '../../core/data/errors';
import { blankFigure, dataOf, historiesOf } from '../../core/edit/compose';
import type { Derived } from '../../core/session/compare/figures';
import { ChartView } from '../chart';
import { JobQueue, type Work } from './jobs';

/** A figure, and what is missing from it. */
export interface Outcome {
  derived: Derived;
  problems: string[];
}

/** A chart beneath the plot, for figures that are computed from the history. */
export class DerivedChart extends Panel {
  readonly chart = new ChartView();
  private readonly problems = new Widget();
  private readonly jobs = new JobQueue(this, error => {
    this.chart.hide();
    this.say([messageOf(error)]);
  });
  private readonly muted = new Set<string>();
  private topic = '';

  constructor(label: string, redraw: () => void) {
    super();
    this.addClass('jp-CppScope-lower');
    Object.assign(this.node, { role: 'region', ariaLabel: label });
    this.problems.addClass('jp-CppScope-lowerProblems');
    this.addWidget(this.chart);
    this.addWidget(this.problems);
    this.chart.legendToggled.connect((_, name) => {
      void (this.muted.delete(name) || this.muted.add(name));
      redraw();
    });
  }

  /** The zoom lasts as long as the topic. */
  present(topic: string, make: (work: Work) => Promise<Outcome>): void {
    this.jobs.request(topic, async work => {
      const { derived, problems } = await make(work);
      const { figure, parts } = derived;
      if (topic !== this.topic) {
        this.topic = topic;
        this.chart.zoom.ranges.clear();
      }
      figure.plots.forEach(plot => (plot.hidden = this.muted.has(plot.data)));
      this.chart.setHidden(!parts.length);
      this.say(problems);
      await this.chart.present(figure, dataOf(parts), historiesOf(parts));
    });
  }

  /** It lets go of what it showed, which may be large. */
  withdraw(): void {
    if (this.parent) {
      this.parent = null;
      this.jobs.cancel();
      this.chart.present(blankFigure(''), new Map()).catch(() => undefined);
    }
  }

  private say(problems: string[]): void {
    this.problems.node.textContent = problems.join('\n');
    this.problems.setHidden(!problems.length);
  }
}
