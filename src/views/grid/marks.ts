import { CellRenderer, TextRenderer, type GraphicsContext } from '@lumino/datagrid';

export type CellTest = (row: number, column: number) => boolean;

const CORNER = 7;

/** Marks changed cells. The flag in the corner also shows on a coloured cell, and without colour. */
export class MarkingRenderer extends TextRenderer {
  constructor(
    options: TextRenderer.IOptions,
    private readonly changed: CellTest | undefined
  ) {
    super(options);
  }

  override drawBackground(context: GraphicsContext, cell: CellRenderer.CellConfig): void {
    super.drawBackground(context, cell);
    const { region, row, column, x, y, width, height } = cell;
    if (region !== 'body' || !this.changed?.(row, column)) {
      return;
    }
    if (!CellRenderer.resolveOption(this.backgroundColor, cell)) {
      context.fillStyle = 'rgba(213, 0, 249, 0.14)';
      context.fillRect(x, y, width, height);
    }
    context.fillStyle = '#d500f9';
    context.beginPath();
    context.moveTo(x, y);
    context.lineTo(x + CORNER, y);
    context.lineTo(x, y + CORNER);
    context.fill();
  }
}
