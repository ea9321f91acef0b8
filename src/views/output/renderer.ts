import type { IRenderMime } from '@jupyterlab/rendermime-interfaces';
import { Panel } from '@lumino/widgets';
import { messageOf } from '../../core/data/errors';
import type { Size } from '../../core/draw/box';
import { DEFAULT_SIZE, FIGURE_MIME, MAX_SIDE, MIN_SIDE } from '../../core/formats/stored/limits';
import { fallback } from './fallback';
import type { OutputHost } from './host';
import type { Choices, LiveFigure } from './live';
import { enqueue, watchNearViewport } from './nearby';

/** Read ahead of validation, since the room is reserved before the figure is looked at. */
function sideOf(stored: unknown, side: keyof Size): number {
  const value = (stored as { size?: Partial<Size> } | null)?.size?.[side];
  const valid = typeof value === 'number' && value >= MIN_SIDE && value <= MAX_SIDE;
  return valid ? value : DEFAULT_SIZE[side];
}

/** A cell output of `%plot`. It keeps its size always, and holds a chart only near the viewport. */
export class FigureOutput extends Panel implements IRenderMime.IRenderer {
  private data: IRenderMime.IMimeModel['data'] = {};
  private choices: Choices | undefined;
  private live: LiveFigure | undefined;
  private failure: HTMLElement[] = [];
  private unwatch: (() => void) | undefined;
  /** Present while near the viewport, and replaced to outdate what is under way. */
  private visit: object | undefined;

  constructor(private readonly host: OutputHost) {
    super();
    this.addClass('jp-CppScope-output');
  }

  async renderModel({ data }: IRenderMime.IMimeModel): Promise<void> {
    this.release();
    this.data = data;
    this.choices = undefined;
    this.showFailure([]);
    for (const side of ['width', 'height'] as const) {
      this.node.style.setProperty(`--jp-cppscope-${side}`, `${sideOf(data[FIGURE_MIME], side)}px`);
    }
    this.unwatch = watchNearViewport(this.node, near => (near ? this.enter() : this.leave()));
  }

  override dispose(): void {
    this.release();
    this.data = {};
    super.dispose();
  }

  private enter(): void {
    if (this.visit) {
      return;
    }
    const visit = (this.visit = {});
    const wanted = (): boolean => visit === this.visit;
    const show = async (): Promise<void> => {
      const { LiveFigure } = await import('./live');
      if (wanted()) {
        this.live = new LiveFigure(this.data[FIGURE_MIME], this.host, this.choices);
        this.choices = this.live.choices;
        this.addWidget(this.live);
        await this.live.draw();
      }
    };
    enqueue(show, wanted).catch(error => {
      if (wanted()) {
        this.release();
        this.showFailure(fallback(messageOf(error), this.data));
      }
    });
  }

  private leave(): void {
    this.live?.dispose();
    this.visit = this.live = undefined;
  }

  private release(): void {
    this.unwatch?.();
    this.leave();
  }

  private showFailure(nodes: HTMLElement[]): void {
    this.failure.forEach(node => node.remove());
    this.failure = nodes;
    this.node.append(...nodes);
    this.toggleClass('jp-mod-failed', nodes.length > 0);
  }
}
