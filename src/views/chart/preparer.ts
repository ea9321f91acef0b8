import type { Snapshot } from '../../core/data/snapshot';
import type { Figure } from '../../core/figure/document';
import type { Drawing } from '../../core/plots/shared/drawing';
import type { Histories } from '../../core/render/history';
import { prepareFigure } from '../../core/render/prepare';
import { has3d, topViewOf } from '../../core/render/top-view';
import { runInSlices } from '../time-slicing';
import { WebGlHandle } from '../webgl/handle';
import { Loader } from './loader';

export interface Prepared {
  figure: Figure;
  drawings: Map<string, Drawing>;
}

export interface PreparerHost {
  began(): void;
  /** `current` turns false once a later preparation has begun. */
  ready(prepared: Prepared, current: () => boolean): Promise<void>;
  failed(error: unknown): void;
}

/** Gathers what a figure needs before it can be painted: its data, its drawings and WebGL. */
export class Preparer {
  figure: Figure | undefined;
  private data: ReadonlyMap<string, Snapshot> = new Map();
  private histories: Histories | undefined;
  /** Preparing again would give another result. The host hears of a failure. */
  private readonly stale = (): void => void this.refresh().catch(() => undefined);
  readonly loader = new Loader(this.stale);
  readonly gl = new WebGlHandle(this.stale);
  private latest = Promise.resolve();
  private generation = 0;

  constructor(private readonly host: PreparerHost) {}

  want(figure: Figure, data: ReadonlyMap<string, Snapshot>, histories?: Histories): void {
    this.figure = figure;
    this.data = new Map(data);
    this.histories = histories;
    this.loader.want(figure.plots.flatMap(plot => (!plot.hidden && data.get(plot.data)) || []));
  }

  /** Resolves once the host has taken this figure or a later one. */
  refresh(): Promise<void> {
    this.host.began();
    const generation = ++this.generation;
    const current = () => generation === this.generation;
    this.latest = this.prepare(current)
      .then(prepared => prepared && this.host.ready(prepared, current))
      .then(
        () => (current() || !this.figure ? undefined : this.latest),
        error => {
          if (current()) {
            this.host.failed(error);
          }
          throw error;
        }
      );
    return this.latest;
  }

  retryGl(): void {
    if (this.gl.failure) {
      this.gl.failure = undefined;
      this.stale();
    }
  }

  dispose(): void {
    this.generation++;
    this.loader.want([]);
    this.gl.release();
    this.figure = this.histories = undefined;
    this.data = new Map();
  }

  /** Gives up once the result is no longer `current`. */
  private async prepare(current: () => boolean): Promise<Prepared | undefined> {
    const [figure, data] = [this.figure!, this.data];
    const [drawings] = await Promise.all([
      runInSlices(prepareFigure(figure, data, this.histories), current),
      has3d(figure) && this.gl.acquire()
    ]);
    if (!drawings || !current()) {
      return undefined;
    }
    for (const plot of figure.plots) {
      const drawing = drawings.get(plot.id)!;
      const failure = this.loader.failure(data.get(plot.data)!);
      if (failure) {
        drawings.set(plot.id, { ...drawing, notes: [...drawing.notes, failure] });
      }
    }
    if (!has3d(figure)) {
      this.gl.release();
    }
    const { failure } = this.gl;
    return failure
      ? runInSlices(topViewOf(figure, drawings, failure), current)
      : { figure, drawings };
  }
}
