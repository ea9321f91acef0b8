import type { TranslationBundle } from '@jupyterlab/translation';
import {
  BasicKeyHandler,
  BasicMouseHandler,
  BasicSelectionModel,
  DataGrid,
  TextRenderer
} from '@lumino/datagrid';
import type { Message } from '@lumino/messaging';
import { Panel, Widget } from '@lumino/widgets';
import type { Dtype } from '../../core/dtype';
import type { FigurePart } from '../../core/figure';
import { formatShape } from '../../core/format';
import { ValuesModel } from './model';

/** The longest text of a value, so that no digit is cut off. */
const CHARACTERS: Record<Dtype, number> = {
  bool: 5,
  int8: 5,
  uint8: 5,
  int16: 6,
  uint16: 6,
  int32: 11,
  uint32: 11,
  int64: 20,
  uint64: 20,
  float32: 16,
  float64: 25,
  complex64: 33,
  complex128: 51
};
const CHARACTER_PIXELS = 7.3;
const PADDING_PIXELS = 14;

/** A component's exact values, in a table that draws only the cells in view. */
export class GridView extends Panel {
  private readonly caption = new Widget();
  private readonly grid = new DataGrid();
  private readonly themeWatcher = new MutationObserver(() => this.restyle());
  private model: ValuesModel | undefined;
  private unlisten: (() => void) | undefined;

  constructor(private readonly trans: TranslationBundle) {
    super();
    this.addClass('jp-CppScope-grid');
    this.caption.addClass('jp-CppScope-gridCaption');
    this.grid.keyHandler = new BasicKeyHandler();
    this.grid.mouseHandler = new BasicMouseHandler();
    this.addWidget(this.caption);
    this.addWidget(this.grid);
    this.themeWatcher.observe(document.body, { attributeFilter: ['data-jp-theme-name'] });
  }

  present(part: FigurePart): void {
    const { snapshot } = part;
    const slice = (part.options?.slice as number[] | undefined) ?? [];
    if (this.model) {
      this.model.replace(snapshot, slice);
    } else {
      this.model = this.grid.dataModel = new ValuesModel(snapshot, slice);
      this.grid.selectionModel = new BasicSelectionModel({ dataModel: this.model });
    }
    const { model } = this;
    this.unlisten?.();
    this.unlisten = snapshot.values.changed.on(() => model.replace(snapshot, slice));

    const width = (characters: number): number =>
      Math.ceil(characters * CHARACTER_PIXELS) + PADDING_PIXELS;
    const sizes = {
      ...this.grid.defaultSizes,
      columnWidth: width(CHARACTERS[snapshot.dtype]),
      rowHeaderWidth: width(Math.max(3, String(model.plane.rows).length))
    };
    if (JSON.stringify(sizes) !== JSON.stringify(this.grid.defaultSizes)) {
      this.grid.defaultSizes = sizes;
    }
    const name = part.live ? part.name : this.trans.__('%1 (not live)', part.name);
    const kind = `${snapshot.dtype}, ${formatShape(snapshot.shape)}`;
    this.caption.node.textContent = [name, kind, ...model.plane.notes, ...snapshot.notes].join(
      ' · '
    );
    this.caption.node.title = this.caption.node.textContent;
  }

  override dispose(): void {
    this.unlisten?.();
    this.themeWatcher.disconnect();
    super.dispose();
  }

  protected override onAfterAttach(message: Message): void {
    super.onAfterAttach(message);
    this.restyle();
  }

  protected override onResize(message: Widget.ResizeMessage): void {
    super.onResize(message);
    this.grid.fit();
  }

  private restyle(): void {
    const style = getComputedStyle(this.node);
    const css = (name: string): string => style.getPropertyValue(`--jp-${name}`).trim();
    const selection = 'rgba(33, 150, 243, 0.2)';
    this.grid.style = {
      ...DataGrid.defaultStyle,
      voidColor: css('layout-color1'),
      backgroundColor: css('layout-color1'),
      headerBackgroundColor: css('layout-color2'),
      gridLineColor: css('border-color2'),
      headerGridLineColor: css('border-color1'),
      selectionFillColor: selection,
      headerSelectionFillColor: selection
    };
    const text = { font: `12px ${css('code-font-family')}`, textColor: css('ui-font-color1') };
    this.grid.cellRenderers.update({}, new TextRenderer({ ...text, horizontalAlignment: 'right' }));
  }
}
