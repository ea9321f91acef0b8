import { Signal } from '@lumino/signaling';
import { Widget } from '@lumino/widgets';
import { SelectionModel } from '../../core/data/selection';
import type { Snapshot } from '../../core/data/snapshot';
import { pick } from '../../core/edit/gestures/select';
import { Zoom } from '../../core/edit/gestures/zoom';
import type { Figure } from '../../core/figure/document';
import type { Histories } from '../../core/render/history';
import type { Scene } from '../../core/render/scene';
import type { Point } from '../../core/render/scene/items';
import { listenForGestures, pointIn } from './gestures';
import { listenForOrbit } from './orbit';
import { element } from './overlay';
import { Preparer } from './preparer';
import { RepaintScheduler } from './repaint-scheduler';
import { SceneView } from './scene-view';
import { watchTheme } from './theme';
import { Tools, type ChartTool, type EditFigure, type Finder } from './tools';

/** Draws a figure, and lets the user zoom, drag, read values and select. */
export class ChartView extends Widget {
  readonly selection = new SelectionModel();
  /** Set where the figure can be changed, as in the plot window, and absent in cell outputs. */
  edit: EditFigure | undefined;
  /** Opens the form for a part of the figure. It is set along with `edit`. */
  openProperties: ((title: string, find: Finder) => void) | undefined;
  /** The ids of the items that get their selected pen and fill. */
  selectedItems: readonly string[] = [];
  readonly surface = element('div', 'surface', this.node);
  /** A legend entry was clicked. It gives the component's name; hiding it is up to the owner. */
  readonly legendToggled = new Signal<this, string>(this);
  readonly painted = new Signal<this, void>(this);
  private readonly listening = new AbortController();
  private readonly repaints = new RepaintScheduler(
    this.node,
    () => this.paint(),
    this.listening.signal
  );
  private readonly sceneView = new SceneView(this.node, this.surface, name =>
    this.legendToggled.emit(name)
  );
  private readonly preparer: Preparer;
  private readonly tools: Tools;
  private previewed: Figure | undefined;

  /** An owner that brings the zoom can keep it for a later view. */
  constructor(readonly zoom = new Zoom()) {
    super();
    this.addClass('jp-CppScope-chart');
    this.node.role = 'figure';
    const { signal } = this.listening;
    this.preparer = new Preparer({
      began: () => (this.node.ariaBusy = 'true'),
      ready: async (prepared, current) => {
        if (await this.sceneView.mount(prepared, current)) {
          this.node.ariaBusy = String(this.preparer.loader.busy);
          this.paint();
        }
      },
      failed: error => {
        this.sceneView.fail(error);
        this.node.ariaBusy = 'false';
        this.painted.emit();
      }
    });
    const hover = (at: Point | undefined) => this.sceneView.point(at);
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
    const scene = () => this.scene;
    const zooming = () => this.dragZooms;
    const boxing = () => this.boxZoom;
    listenForOrbit(surface, { cameras: zoom.cameras, scene, zooming, moved: zoomed }, signal);
    listenForGestures(surface, { zoom, scene, zoomed, boxing, clicked, hover }, signal);
    watchTheme(() => {
      this.sceneView.forgetTheme();
      this.schedule();
    }, signal);
  }

  /** The scene that was last painted, which may be that of a preview. */
  get scene(): Scene | undefined {
    return this.sceneView.scene;
  }

  /** What it was last painted at. */
  get size(): SceneView['size'] {
    return this.sceneView.size;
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

  /**
   * Resolves once this figure or a later one is painted, also when hidden. That may be from
   * overviews: the node is `aria-busy` until the exact data shows. Axes that remain keep their zoom.
   */
  present(
    figure: Figure,
    data: ReadonlyMap<string, Snapshot>,
    histories?: Histories
  ): Promise<void> {
    if (this.isDisposed) {
      return Promise.resolve();
    }
    this.preparer.want(figure, data, histories);
    // Now, because a later call may overtake this one before it is painted.
    this.zoom.follow(figure);
    this.sceneView.preload();
    return this.preparer.refresh();
  }

  addTool(tool: ChartTool): void {
    this.tools.add(tool);
  }

  /** Where an event lies in the scene. */
  pointOf(event: MouseEvent): Point {
    return pointIn(this.surface, event);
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
    this.preparer.retryGl();
  }

  /** Paints again at the next frame. */
  schedule(): void {
    this.repaints.request();
  }

  override dispose(): void {
    if (this.isDisposed) {
      return;
    }
    this.listening.abort();
    this.preparer.dispose();
    this.sceneView.dispose();
    this.previewed = undefined;
    super.dispose();
  }

  private paint(): void {
    const { gl } = this.preparer;
    const viewing = {
      zoom: this.zoom.ranges,
      cameras: this.zoom.cameras,
      selectedItems: new Set(this.selectedItems),
      render: gl.render
    };
    const preview = gl.failure ? undefined : this.previewed;
    if (this.sceneView.paint(viewing, this.selection.current, preview)) {
      this.painted.emit();
    }
  }
}
