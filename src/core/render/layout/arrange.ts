import type { Box } from '../../draw/box';
import type { Theme } from '../../draw/theme';
import { cellsOf, type Cell, type Grid, type Path } from '../../figure/layout';
import { layOutRect } from '../rect';
import type { Drawn, Entry, ViewState } from '../rect/entry';
import { mergeDecorations } from '../rect/legend';
import type { Panel, Scene, ShownCell } from '../scene';
import { alignMargins, type PlacedRect } from './align';
import { DecorationLayout } from './decorations';
import { CellPlacer } from './place';

/** Lays out and draws all cells. Rows that would be too low run past the bottom of the box. */
export function arrange(
  layout: Grid,
  entries: readonly Entry[],
  offered: Box,
  viewing: ViewState
): Omit<Scene, 'width' | 'height'> {
  const decorationLayout = new DecorationLayout(layout, entries, viewing.theme);
  const placer = new CellPlacer(decorationLayout);
  const cells: ShownCell[] = [];
  const levels: Drawn[][] = [];

  const layOut = ({ cell, box }: PlacedRect, within?: Box, measuring = false) => {
    // Square cells would pull the plot area away from the edges that its group shares.
    const fills = measuring || (within && Object.values(cell.marginGroups ?? {}).some(Boolean));
    const own = decorationLayout.entriesOf(cell).map(({ drawing, ...entry }) => ({
      ...entry,
      drawing: fills
        ? { ...drawing, aspect: undefined, ...(measuring && { marks: () => [] }) }
        : drawing
    }));
    return layOutRect(decorationLayout.stripped(cell), own, box, { ...viewing, within });
  };

  const fill = (root: Cell, box: Box, path: Path, host?: Box) => {
    if (host && cellsOf(root).some(({ cell }) => cell.kind !== 'empty' && cell.kind !== 'grid')) {
      levels.push([{ panels: [backdrop(path, box, viewing.theme)] }]);
    }
    const drawn: Drawn[] = [];
    const level = levels.push(drawn) - 1;
    const boxes = host ? placer.place(root, box, path) : placer.placeAll(root, box);
    const placed = boxes.map((cell): ShownCell => ({ ...cell, level }));
    placed[0].host = host;
    cells.push(...placed);
    const rects = placed.filter((one): one is ShownCell & PlacedRect => one.cell.kind === 'rect');
    const bounds = alignMargins(rects, (rect, within) => layOut(rect, within, true).panels[0].box);
    for (const rect of rects) {
      drawn.push(layOut(rect, bounds.get(rect)));
      rect.area = drawn.at(-1)!.panels[0].box;
    }
    for (const { cell, box: own } of placed) {
      const beside = rects.find(({ box: { y, height } }) => y === own.y && height === own.height);
      drawn.push(decorationLayout.draw(cell, own, beside?.area));
    }
    for (const { cell, path: at, area } of rects) {
      cell.insets?.forEach((inset, i) =>
        fill(inset.cell, placer.float(inset, area!), [...at, i], area)
      );
    }
  };

  fill(layout, offered, []);

  const raised = levels.map((parts, level) => {
    const raise = <T>(part: T): T => (level ? { ...part, level } : part);
    const { labels, swatches, legend } = mergeDecorations(parts);
    const panels = parts.flatMap(part => part.panels).map(raise);
    return { panels, labels: labels.map(raise), swatches: swatches.map(raise), legend };
  });
  return {
    ...mergeDecorations(raised),
    panels: raised.toReversed().flatMap(({ panels }) => panels),
    cells
  };
}

/** An opaque panel behind an inset, which also keeps the pointer from what lies below. */
function backdrop(path: Path, box: Box, theme: Theme): Panel {
  const filled = (gap: number, color: string) => ({
    kind: 'boxes' as const,
    boxes: [gap, gap, box.width - 2 * gap, box.height - 2 * gap],
    color,
    opacity: 1
  });
  const marks = [filled(0, theme.axis), filled(1, theme.background ?? 'white')];
  return { id: `inset ${path.join('.')}`, box, axes: [], layers: [], marks, notes: [] };
}
