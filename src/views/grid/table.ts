import { BasicKeyHandler, BasicMouseHandler, DataGrid, type CellRenderer } from '@lumino/datagrid';
import type { Message } from '@lumino/messaging';
import type { Widget } from '@lumino/widgets';
import { Emitter } from '../../core/data/emitter';
import { clip, type Block } from '../../core/data/selection';
import type { SliceTable } from '../../core/transform/slice';
import { watchTheme } from '../chart/theme';
import { MarkingRenderer, type CellTest } from './marks';
import { BlockSelection, ValuesModel } from './model';

const CHARACTER_PIXELS = 7.3;
const PADDING_PIXELS = 16;
const LEAST_CHARACTERS = 5;

export type Tint = (value: number) => { background: string; text: string };

function widthOf(characters: number): number {
  return Math.ceil(characters * CHARACTER_PIXELS) + PADDING_PIXELS;
}

/** The cells of a sheet, in columns as wide as the longest value that has shown. */
export class ValuesTable extends DataGrid {
  /** The user chose other cells. */
  readonly selected = new Emitter<Block | undefined>();
  readonly copyRequested = new Emitter();
  private readonly model: ValuesModel;
  private readonly blocks: BlockSelection;
  private shading: Tint | undefined;
  private changes: CellTest | undefined;
  private characters = LEAST_CHARACTERS;
  private silent = false;
  private unrevealed = false;

  constructor(sheet: SliceTable) {
    super();
    this.keyHandler = new BasicKeyHandler();
    this.mouseHandler = new BasicMouseHandler();
    this.dataModel = this.model = new ValuesModel(sheet, characters => {
      if (characters > this.characters) {
        this.characters = characters;
        // Not now, in the middle of painting.
        queueMicrotask(() => this.isDisposed || this.resize());
      }
    });
    this.selectionModel = this.blocks = new BlockSelection({ dataModel: this.model });
    this.blocks.changed.connect(() => this.silent || this.selected.emit(this.block));
    const listening = new AbortController();
    watchTheme(() => this.restyle(), listening.signal);
    this.disposed.connect(() => listening.abort());
  }

  get sheet(): SliceTable {
    return this.model.sheet;
  }

  set sheet(sheet: SliceTable) {
    if (sheet.snapshot.cppType !== this.sheet.snapshot.cppType || sheet.part !== this.sheet.part) {
      this.characters = LEAST_CHARACTERS;
    }
    this.quietly(() => this.model.replace(sheet));
    this.resize();
  }

  get block(): Block | undefined {
    return this.blocks.block;
  }

  /** Marks the cells that have changed. With a tint, it also colours each cell by its value. */
  decorate(changed: CellTest | undefined, tint?: Tint): void {
    this.changes = changed;
    this.shading = tint;
    this.restyle();
  }

  /** Shows a selection that was made elsewhere, and scrolls to it if it is new. */
  mark(block: Block | undefined): void {
    const inside = block && clip(block, this.sheet.plane.rows, this.sheet.plane.columns);
    if (JSON.stringify(inside) !== JSON.stringify(this.block)) {
      this.quietly(() => (this.blocks.block = inside));
      this.unrevealed = true;
      this.reveal();
    }
  }

  override copyToClipboard(): void {
    this.copyRequested.emit();
  }

  protected override onAfterAttach(message: Message): void {
    super.onAfterAttach(message);
    this.restyle();
  }

  protected override onResize(message: Widget.ResizeMessage): void {
    super.onResize(message);
    requestAnimationFrame(() => this.isDisposed || this.reveal());
  }

  /** A table that has no size yet cannot scroll. */
  private reveal(): void {
    if (this.unrevealed && this.pageHeight > 0 && this.pageWidth > 0) {
      this.unrevealed = false;
      this.scrollToCursor();
    }
  }

  private quietly(change: () => void): void {
    this.silent = true;
    change();
    this.silent = false;
  }

  private resize(): void {
    const { rows, columns } = this.sheet.plane;
    const sizes = {
      ...this.defaultSizes,
      columnWidth: widthOf(Math.max(this.characters, String(columns).length)),
      rowHeaderWidth: widthOf(Math.max(2, String(rows).length))
    };
    if (JSON.stringify(sizes) === JSON.stringify(this.defaultSizes)) {
      return;
    }
    // The same columns stay in view, and so does a selected cell.
    const left = (this.scrollX * sizes.columnWidth) / this.defaultSizes.columnWidth;
    const cursor = this.columnOffset('body', this.blocks.cursorColumn) - this.scrollX;
    const follow = !!this.block && cursor >= 0 && cursor < this.pageWidth;
    this.defaultSizes = sizes;
    this.scrollTo(left, this.scrollY);
    if (follow) {
      this.scrollToColumn(this.blocks.cursorColumn);
    }
  }

  private restyle(): void {
    const style = getComputedStyle(document.body);
    const css = (name: string): string => style.getPropertyValue(`--jp-${name}`).trim();
    const selection = 'rgba(255, 179, 0, 0.25)';
    this.style = {
      ...DataGrid.defaultStyle,
      voidColor: css('layout-color1'),
      backgroundColor: css('layout-color1'),
      headerBackgroundColor: css('layout-color2'),
      gridLineColor: css('border-color2'),
      headerGridLineColor: css('border-color1'),
      selectionFillColor: selection,
      selectionBorderColor: '#ff8f00',
      cursorBorderColor: '#ff8f00',
      headerSelectionFillColor: selection,
      headerSelectionBorderColor: '#ff8f00'
    };
    const tintOf = ({ region, row, column }: CellRenderer.CellConfig) => {
      const value = this.shading && region === 'body' ? this.sheet.number(row, column) : undefined;
      return value === undefined ? undefined : this.shading!(value);
    };
    const plain = css('ui-font-color1');
    const renderer = new MarkingRenderer(
      {
        font: `12px ${css('code-font-family')}`,
        horizontalAlignment: 'right',
        // A number that is merely cut off would read as another number.
        elideDirection: 'right',
        textColor: cell => tintOf(cell)?.text ?? plain,
        backgroundColor: cell => tintOf(cell)?.background ?? ''
      },
      this.changes
    );
    this.cellRenderers.update({}, renderer);
  }
}
