import type { Figure } from '../../core/figure';
import { prepareFigure } from '../../core/figure/prepare';
import type { Drawing } from '../../core/plots/type';
import type { Snapshot } from '../../core/snapshot';
import { flatten, hasSpace } from '../../core/space/flatten';
import { Lease } from '../space/lease';
import { Loader } from './loader';
import { pace } from './pace';

export interface Prepared {
  figure: Figure;
  drawings: Map<string, Drawing>;
}

/** Gathers what a figure needs before it can be painted: its data, its drawings and WebGL. */
export class Preparer {
  readonly loader: Loader;
  readonly gl: Lease;
  figure: Figure | undefined;
  private data: ReadonlyMap<string, Snapshot> = new Map();

  /** `stale` says that preparing again would give another result. */
  constructor(stale: () => void) {
    this.loader = new Loader(stale);
    this.gl = new Lease(stale);
  }

  want(figure: Figure, data: ReadonlyMap<string, Snapshot>): void {
    this.figure = figure;
    this.data = new Map(data);
    this.loader.want(figure.plots.flatMap(plot => (!plot.hidden && data.get(plot.data)) || []));
  }

  /** Gives up once the result is no longer `current`. */
  async prepare(current: () => boolean): Promise<Prepared | undefined> {
    const [figure, data] = [this.figure!, this.data];
    const [drawings] = await Promise.all([
      pace(prepareFigure(figure, data), current),
      hasSpace(figure) && this.gl.acquire()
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
    if (!hasSpace(figure)) {
      this.gl.release();
    }
    const { failure } = this.gl;
    return failure ? pace(flatten(figure, drawings, failure), current) : { figure, drawings };
  }

  dispose(): void {
    this.loader.want([]);
    this.gl.release();
    this.figure = undefined;
    this.data = new Map();
  }
}
