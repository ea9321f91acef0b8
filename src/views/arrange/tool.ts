import type { TranslationBundle } from '@jupyterlab/translation';
import { contains, type Box } from '../../core/draw/box';
import {
  cellUnder,
  dividerUnder,
  draggedBox,
  edgeUnder,
  insetHandleUnder,
  insetUnder,
  type InsetHandle
} from '../../core/edit/gestures/layout';
import { moveDivider, pinGrids, type Divider } from '../../core/edit/grid-edits';
import { dropEffectOf, movePlot, placeInset } from '../../core/edit/rect-edits';
import { rectOfPlot } from '../../core/edit/sharing';
import type { Side } from '../../core/figure/axis';
import type { Figure, Plot } from '../../core/figure/document';
import type { Scene } from '../../core/render/scene';
import type { Point } from '../../core/render/scene/items';
import type { ChartView } from '../chart';
import type { ChartTool, ToolDrag } from '../chart/tools';
import type { Guides } from './guides';

/** Drags legend entries to other cells, dividers, and insets. */
export class ArrangeTool implements ChartTool {
  constructor(
    private readonly chart: ChartView,
    private readonly guides: Guides,
    private readonly trans: TranslationBundle
  ) {}

  hover(at: Point): string | undefined {
    const { scene } = this.chart;
    const { divider, grip } = scene ? handleAt(scene, at) : {};
    const inset = scene && insetUnder(scene, at.x, at.y);
    if (divider) {
      this.guides.show('divider', lineOf(divider));
      return divider.direction === 'row' ? 'row-resize' : 'col-resize';
    }
    if (inset) {
      this.guides.show('inset', inset.box);
    } else {
      this.guides.hide();
    }
    return grip && cursorOf(grip.sides);
  }

  press(from: Point): ToolDrag | undefined {
    const { scene, figure } = this.chart;
    if (!scene || !figure) {
      return undefined;
    }
    const { plot, divider, grip } = handleAt(scene, from);
    if (divider) {
      const key = divider.direction === 'row' ? 'y' : 'x';
      return this.previewing(figure, this.trans.__('Resize cells'), (now, at) =>
        moveDivider(now, divider, at[key] - from[key])
      );
    }
    return plot ? this.carry(figure, scene, plot) : grip && this.float(figure, grip, from);
  }

  private float(figure: Figure, grip: InsetHandle, from: Point): ToolDrag {
    const { path, host } = grip.inset;
    const resized = grip.sides.length > 0;
    const label = resized ? this.trans.__('Resize inset') : this.trans.__('Move inset');
    return this.previewing(figure, label, (now, { x, y }) =>
      placeInset(now, path, draggedBox(grip, x - from.x, y - from.y), host, resized)
    );
  }

  private previewing(
    figure: Figure,
    label: string,
    edit: (now: Figure, at: Point) => Figure
  ): ToolDrag {
    return {
      move: at => {
        this.guides.hide();
        this.chart.preview(edit(figure, at));
      },
      drop: at => this.chart.edit?.(label, now => edit(now, at))
    };
  }

  private carry(figure: Figure, scene: Scene, plot: Plot): ToolDrag {
    const { guides, trans } = this;
    const targetAt = ({ x, y }: Point) => {
      const under = cellUnder(scene, x, y);
      // A slip that never leaves the legend entry is no drop on the top edge.
      if (!under || under.tracks || plotAt(scene, { x, y })?.id === plot.id) {
        return undefined;
      }
      const edge = edgeUnder(under.box, x, y);
      const landing = dropEffectOf(figure, plot, under.cell, edge);
      const own = under.cell.kind === 'rect' && under.cell.axes.some(({ id }) => id === plot.xAxis);
      const stays = own && (landing === 'join' || !figure.plots.some(isNeighbour));
      return stays ? undefined : { ...under, edge, landing };
    };
    const isNeighbour = (other: Plot) =>
      other.id !== plot.id && rectOfPlot(figure, other) === rectOfPlot(figure, plot);
    return {
      move: at => {
        const { box, landing } = targetAt(at) ?? {};
        if (!box || !landing) {
          guides.hide();
        } else if (landing === 'join' || landing === 'fill') {
          guides.show('drop', box, trans.__('Move %1 here', plot.name));
        } else {
          guides.show('drop', halfOf(box, landing), trans.__('New cell for %1', plot.name));
        }
      },
      drop: at => {
        guides.hide();
        const target = targetAt(at);
        if (target) {
          this.chart.edit?.(trans.__('Move %1', plot.name), now =>
            movePlot(pinGrids(now, scene.cells), plot.id, target.path, target.edge)
          );
        }
      },
      cancel: () => guides.hide()
    };
  }
}

function plotAt({ legend }: Scene, { x, y }: Point): Plot | undefined {
  return legend.findLast(({ box }) => contains(box, x, y))?.plot;
}

function handleAt(scene: Scene, at: Point): { plot?: Plot; divider?: Divider; grip?: InsetHandle } {
  const plot = plotAt(scene, at);
  const divider = dividerUnder(scene, at.x, at.y);
  return plot ? { plot } : divider ? { divider } : { grip: insetHandleUnder(scene, at.x, at.y) };
}

function cursorOf(sides: readonly Side[]): string {
  const compass = { top: 'n', bottom: 's', left: 'w', right: 'e' };
  const letters = sides.map(side => compass[side]).reverse();
  return sides.length ? `${letters.join('')}-resize` : 'move';
}

function lineOf({ grid: { box }, direction, at }: Divider): Box {
  return direction === 'row' ? { ...box, y: at - 1, height: 2 } : { ...box, x: at - 1, width: 2 };
}

function halfOf(box: Box, side: Side): Box {
  const [width, height] = [box.width / 2, box.height / 2];
  return {
    left: { ...box, width },
    right: { ...box, x: box.x + width, width },
    top: { ...box, height },
    bottom: { ...box, y: box.y + height, height }
  }[side];
}
