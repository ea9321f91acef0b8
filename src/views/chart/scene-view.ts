import { messageOf } from '../../core/data/errors';
import type { Selection } from '../../core/data/selection';
import type { Theme } from '../../core/draw/theme';
import { markSelection } from '../../core/edit/gestures/select';
import type { Figure } from '../../core/figure/document';
import { buildScene } from '../../core/render/build';
import { describeScene, readScene } from '../../core/render/describe';
import type { Scene } from '../../core/render/scene';
import type { Point } from '../../core/render/scene/items';
import { Overlay } from './overlay';
import type { Painter } from './painter';
import type { Prepared } from './preparer';
import { readTheme } from './theme';

/** What the viewer has chosen, as opposed to what the node and the theme decide. */
type Viewing = Omit<Parameters<typeof buildScene>[2], 'width' | 'height' | 'theme' | 'ratio'>;

/** What a node that has never had a size is painted at. */
const DEFAULT_SIZE = { width: 640, height: 400 };

/** Shows a prepared figure in a node: its picture, legend, read-out and description. */
export class SceneView {
  scene: Scene | undefined;
  size = DEFAULT_SIZE;
  private readonly overlay: Overlay;
  private painter: Painter | undefined;
  private theme: Theme | undefined;
  private shown: Prepared | undefined;
  private pointer: Point | undefined;

  constructor(
    private readonly node: HTMLElement,
    private readonly surface: HTMLElement,
    legendToggled: (name: string) => void
  ) {
    this.overlay = new Overlay(node, legendToggled);
  }

  /** Starts loading ECharts while a figure is prepared. `mount` reports a failure. */
  preload(): void {
    import('./painter').catch(() => undefined);
  }

  /** Takes the figure to paint from now on, unless it is no longer `current` by then. */
  async mount(prepared: Prepared, current: () => boolean): Promise<boolean> {
    const { Painter } = await import('./painter');
    if (current()) {
      this.painter ??= new Painter(this.surface);
      await this.painter.images.load(prepared.figure);
    }
    if (current()) {
      this.shown = prepared;
      delete this.node.dataset.error;
    }
    return current();
  }

  /** False if there is nothing to paint. */
  paint(viewing: Viewing, selection: Selection | undefined, preview?: Figure): boolean {
    const { shown, painter, node } = this;
    if (!shown || !painter) {
      return false;
    }
    const { clientWidth: width, clientHeight: height } = node;
    this.size = width && height ? { width, height } : this.size;
    const theme = (this.theme ??= readTheme(node));
    const ratio = window.devicePixelRatio;
    // The plots may have changed under a drag.
    const figure = preview?.plots.every(({ id }) => shown.drawings.has(id))
      ? preview
      : shown.figure;
    this.scene = buildScene(figure, shown.drawings, { ...viewing, ...this.size, theme, ratio });
    painter.paint(markSelection(this.scene, selection, theme), theme, ratio);
    this.overlay.showLegend(this.scene.legend);
    node.ariaLabel = `${shown.figure.title} ${describeScene(this.scene)}`.trimStart();
    this.point(this.pointer);
    return true;
  }

  /** Shows the read-out for this place, now and after each painting. */
  point(at: Point | undefined): void {
    this.pointer = at;
    const readout = this.scene && at && readScene(this.scene, at.x, at.y);
    if (readout) {
      this.overlay.showReadout(readout, at.x, at.y);
    } else {
      this.overlay.hideReadout();
    }
  }

  forgetTheme(): void {
    this.theme = undefined;
  }

  /** The earlier picture goes, or it would pass for the new data. */
  fail(error: unknown): void {
    this.dispose();
    this.overlay.showLegend([]);
    this.overlay.hideReadout();
    this.node.dataset.error = this.node.ariaLabel = messageOf(error);
  }

  dispose(): void {
    this.painter?.dispose();
    this.painter = this.shown = this.scene = undefined;
  }
}
