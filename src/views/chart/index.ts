import { Signal, type ISignal } from '@lumino/signaling';
import { Widget } from '@lumino/widgets';
import { messageOf } from '../../core/errors';
import type { Figure } from '../../core/figure';
import { buildScene } from '../../core/figure/build';
import { describeScene, readScene } from '../../core/figure/describe';
import type { Scene } from '../../core/figure/scene';
import { markSelection, pick } from '../../core/figure/selecting';
import type { Theme } from '../../core/figure/theme';
import { Zoom } from '../../core/figure/zoom';
import { SelectionModel } from '../../core/selection';
import type { Snapshot } from '../../core/snapshot';
import { listenForOrbit } from '../space/orbit';
import { listenForGestures, type Point } from './gestures';
import { element, Overlay } from './overlay';
import type { Painter } from './painter';
import { Preparer, type Prepared } from './preparer';
import { readTheme, watchTheme } from './theme';
import { Tools, type ChartTool, type EditFigure } from './tools';

/** What a widget that has never had a size is painted at. */
const DEFAULT_SIZE = { width: 640, height: 400 };

/** Draws a figure, and lets the user zoom, drag, read values and select. */
export class ChartView extends Widget {
  readonly selection = new SelectionModel();
  /** Set where the figure can be changed, as in the plot window, and absent in cell outputs. */
  edit: EditFigure | undefined;
  /** The ids of the items that get their selected pen and fill. */
  selectedItems: readonly string[] = [];
  /** The scene that was last painted, which may be that of a preview. */
  scene: Scene | undefined;
  /** What it was last painted at. */
  size = DEFAULT_SIZE;
  private readonly toggled = new Signal<this, string>(this);
  private readonly listening = new AbortController();
  private readonly resizing = new ResizeObserver(() => this.node.clientWidth && this.schedule());
  private readonly preparer = new Preparer(() => void this.refresh().catch(() => undefined));
  private readonly repainted = new Signal<this, void>(this);
  readonly surface = element('div', 'surface', this.node);
  private readonly overlay = new Overlay(this.node, name => this.toggled.emit(name));
  private readonly tools: Tools;
  private painter: Painter | undefined;
  private theme: Theme | undefined;
  private shown: Prepared | undefined;
  private previewed: Figure | undefined;
  private pointer: Point | undefined;
  private latest = Promise.resolve();
  private generation = 0;
  private frame = 0;

  /** An owner that brings the zoom can keep it for a later view. */
  constructor(readonly zoom = new Zoom()) {
    super();
    this.addClass('jp-CppScope-chart');
    this.node.role = 'figure';
    const { signal } = this.listening;
    const hover = (at: Point | undefined) => {
      this.pointer = at;
      this.read();
    };
    const zoomed = () => this.schedule();
    const clicked = ({ x, y }: Point) =>
      this.selection.select(this.scene && pick(this.scene, x, y));
    this.selection.changed.on(() => this.schedule());
    this.node.tabIndex = -1;
    this.node.addEventListener('keydown', ({ key }) => {
      if (key === 'Escape') {
        this.selection.select(undefined);
      }
    });
    const { node, surface } = this;
    const released = () => this.preview(undefined);
    this.tools = new Tools({ node, surface, taken: () => hover(undefined), released }, signal);
    const zooming = () => this.dragZooms;
    listenForOrbit(
      this.surface,
      { cameras: zoom.cameras, scene: () => this.scene, zooming, moved: zoomed },
      signal
    );
    listenForGestures(
      this.surface,
      {
        zoom: this.zoom,
        scene: () => this.scene,
        zoomed,
        boxing: () => this.boxZoom,
        clicked,
        hover
      },
      signal
    );
    watchTheme(() => {
      this.theme = undefined;
      this.schedule();
    }, signal);
    this.resizing.observe(this.node);
  }

  get painted(): ISignal<this, void> {
    return this.repainted;
  }

  /** The figure that was last presented. */
  get figure(): Figure | undefined {
    return this.preparer.figure;
  }

  /** Whether a 3-D object is on show. */
  get shows3d(): boolean {
    return !!this.scene?.panels.some(({ projection, layers }) => projection && layers.length);
  }

  /** Whether dragging a 2-D plot draws a box to zoom to, rather than moving it. */
  get boxZoom(): boolean {
    return this.hasClass('jp-mod-boxZoom');
  }

  set boxZoom(on: boolean) {
    this.toggleClass('jp-mod-boxZoom', on);
  }

  /** Whether dragging a 3-D scene zooms it, rather than rotating it. */
  get dragZooms(): boolean {
    return this.hasClass('jp-mod-zooming');
  }

  set dragZooms(on: boolean) {
    this.toggleClass('jp-mod-zooming', on);
  }

  /** A legend entry was clicked. It gives the component's name; hiding it is up to the owner. */
  get legendToggled(): ISignal<this, string> {
    return this.toggled;
  }

  /**
   * Resolves once this figure or a later one is painted, also when hidden. That may be from
   * overviews: the node is `aria-busy` until the exact data shows. Axes that remain keep their zoom.
   */
  present(figure: Figure, data: ReadonlyMap<string, Snapshot>): Promise<void> {
    if (this.isDisposed) {
      return Promise.resolve();
    }
    this.preparer.want(figure, data);
    // Now, because a later call may overtake this one before it is painted.
    this.zoom.follow(figure);
    return this.refresh();
  }

  /** Returns the function that removes the tool. */
  addTool(tool: ChartTool): () => void {
    return this.tools.add(tool);
  }

  /** Where an event lies in the scene. */
  pointOf(event: MouseEvent): Point {
    return this.tools.pointOf(event);
  }

  /** Paints an uncommitted figure, which must have the same plots, in place of the real one. */
  preview(figure: Figure | undefined): void {
    if (figure !== this.previewed) {
      this.previewed = figure;
      this.schedule();
    }
  }

  resetZoom(): void {
    this.zoom.ranges.clear();
    this.zoom.cameras.clear();
    this.paint();
    if (this.preparer.gl.failure) {
      this.preparer.gl.failure = undefined;
      this.refresh().catch(() => undefined);
    }
  }

  override dispose(): void {
    if (this.isDisposed) {
      return;
    }
    this.generation++;
    cancelAnimationFrame(this.frame);
    this.listening.abort();
    this.resizing.disconnect();
    this.preparer.dispose();
    this.painter?.dispose();
    this.painter = this.previewed = this.shown = this.scene = undefined;
    super.dispose();
  }

  private refresh(): Promise<void> {
    this.node.ariaBusy = 'true';
    const generation = ++this.generation;
    const current = () => generation === this.generation;
    this.latest = this.prepareAndPaint(current).then(
      () => (current() || this.isDisposed ? undefined : this.latest),
      error => {
        if (current()) {
          this.fail(error);
        }
        throw error;
      }
    );
    return this.latest;
  }

  private async prepareAndPaint(current: () => boolean): Promise<void> {
    const [shown, { Painter }] = await Promise.all([
      this.preparer.prepare(current),
      import('./painter')
    ]);
    if (!shown || !current()) {
      return;
    }
    this.painter ??= new Painter(this.surface);
    await this.painter.pictures.load(shown.figure);
    if (!current()) {
      return;
    }
    this.shown = shown;
    delete this.node.dataset.error;
    this.node.ariaBusy = String(this.preparer.loader.busy);
    this.paint();
  }

  /** The earlier picture goes, or it would pass for the new data. */
  private fail(error: unknown): void {
    this.painter?.dispose();
    this.shown = this.scene = undefined;
    this.overlay.showLegend([]);
    this.overlay.hideReadout();
    this.node.dataset.error = this.node.ariaLabel = messageOf(error);
    this.node.ariaBusy = 'false';
    this.repainted.emit();
  }

  /** Paints again at the next frame. */
  schedule(): void {
    this.frame ||= requestAnimationFrame(() => {
      this.frame = 0;
      if (this.node.clientWidth) {
        this.paint();
      } else {
        // A theme change hides the page so briefly that the observer sees no change of size.
        // Observing anew reports the next size, even if it is the old one.
        this.resizing.unobserve(this.node);
        this.resizing.observe(this.node);
      }
    });
  }

  private paint(): void {
    if (!this.shown || !this.painter) {
      return;
    }
    const { clientWidth: width, clientHeight: height } = this.node;
    this.size = width && height ? { width, height } : this.size;
    const theme = (this.theme ??= readTheme(this.node));
    const ratio = window.devicePixelRatio;
    const { drawings } = this.shown;
    // The plots may have changed under a drag.
    const fits = this.previewed?.plots.every(({ id }) => drawings.has(id));
    const figure = fits && !this.preparer.gl.failure ? this.previewed! : this.shown.figure;
    this.scene = buildScene(figure, drawings, {
      ...this.size,
      theme,
      ratio,
      zoom: this.zoom.ranges,
      cameras: this.zoom.cameras,
      selectedItems: new Set(this.selectedItems),
      render: this.preparer.gl.render
    });
    this.painter.paint(markSelection(this.scene, this.selection.current, theme), theme, ratio);
    this.overlay.showLegend(this.scene.legend);
    this.node.ariaLabel = `${this.shown.figure.title} ${describeScene(this.scene)}`.trimStart();
    this.read();
    this.repainted.emit();
  }

  private read(): void {
    const { scene, pointer } = this;
    const readout = scene && pointer && readScene(scene, pointer.x, pointer.y);
    if (readout) {
      this.overlay.showReadout(readout, pointer.x, pointer.y);
    } else {
      this.overlay.hideReadout();
    }
  }
}
