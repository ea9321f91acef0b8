import type { TranslationBundle } from '@jupyterlab/translation';
import { ToolbarButton } from '@jupyterlab/ui-components';
import type { ChartView } from '../chart';
import { Editor, editorOf } from './editor';
import { annotateIcon, boxZoomIcon } from './icons';
import { ItemTool } from './item-tool';
import { LayersWindow } from './layers';
import { AnnotateBar } from './toolbar';

/** A window's controls for annotating and box zoom, which act on the chart that it shows. */
export class AnnotationControls {
  readonly bar: AnnotateBar;
  readonly annotateButton: ToolbarButton;
  readonly boxZoomButton: ToolbarButton;
  private editor!: Editor;
  private layers: LayersWindow | undefined;
  private unlisten: (() => void) | undefined;

  constructor(
    private readonly trans: TranslationBundle,
    chart: ChartView
  ) {
    this.bar = new AnnotateBar(
      trans,
      () => this.editor,
      () => this.showLayers()
    );
    this.bar.disposed.connect(() => this.layers?.dispose());
    this.annotateButton = new ToolbarButton({
      icon: annotateIcon,
      tooltip: trans.__('Annotate'),
      pressed: false,
      onClick: () => {
        this.bar.setHidden(!this.bar.isHidden);
        this.editor.tool = undefined;
      }
    });
    this.boxZoomButton = new ToolbarButton({
      icon: boxZoomIcon,
      tooltip: trans.__('Box Zoom'),
      pressed: false,
      onClick: () => {
        const { chart } = this.editor;
        chart.boxZoom = !chart.boxZoom;
        chart.node.focus();
        this.editor.tool = undefined;
      }
    });
    this.follow(chart);
  }

  follow(chart: ChartView): void {
    if (this.unlisten && chart === this.editor.chart) {
      return;
    }
    this.unlisten?.();
    this.editor = editorOf(chart) ?? this.createEditor(chart);
    this.unlisten = this.editor.changed.on(() => this.present());
    this.editor.tool = undefined;
  }

  private createEditor(chart: ChartView): Editor {
    const editor = new Editor(chart, this.trans);
    chart.addTool(new ItemTool(editor));
    return editor;
  }

  private present(): void {
    this.annotateButton.pressed = !this.bar.isHidden;
    this.boxZoomButton.pressed = this.editor.chart.boxZoom;
    this.bar.present();
    if (this.layers?.isAttached) {
      this.layers.update();
    }
  }

  private showLayers(): void {
    if (!this.layers || this.layers.isDisposed) {
      this.layers = new LayersWindow(this.trans, () => this.editor);
    }
    this.layers.openNear(this.bar.node);
  }
}
