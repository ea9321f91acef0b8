import { cellUnder } from '../../core/edit/gestures/layout';
import * as grids from '../../core/edit/grid-edits';
import { editCell, editGrid, pathOfRect } from '../../core/edit/layout-edits';
import { addInset, movePlot, setMarginGroup } from '../../core/edit/rect-edits';
import { plotsIn, rectOfPlot } from '../../core/edit/sharing';
import type { Side } from '../../core/figure/axis';
import type { Figure, Plot } from '../../core/figure/document';
import {
  cellAt,
  cellsOf,
  EMPTY,
  rectsOf,
  type AxisRect,
  type Cell,
  type Grid,
  type Path
} from '../../core/figure/layout';
import { SIDES } from '../../core/render/layout/align';
import type { Direction, ShownCell } from '../../core/render/scene';
import type { PopupMenu } from '../menu';
import { brief } from '../properties/names';
import type { MenuContext } from '../properties/section';

/** The entries for the cell under the pointer. */
export function addLayoutEntries(context: MenuContext): void {
  const shown = cellUnder(context.scene, context.at.x, context.at.y);
  if (shown) {
    new LayoutMenu(context, shown).fill();
  }
}

class LayoutMenu {
  private readonly sides: Record<Side, string>;

  constructor(
    private readonly context: MenuContext,
    private readonly shown: ShownCell
  ) {
    const { trans } = context;
    this.sides = {
      left: trans.__('Left'),
      right: trans.__('Right'),
      top: trans.__('Above'),
      bottom: trans.__('Below')
    };
  }

  fill(): void {
    const { menu, trans, figure, plot, openProperties } = this.context;
    const { cell, path } = this.shown;
    if (cell.kind === 'title' || cell.kind === 'legend') {
      const title = cell.kind === 'title' ? trans.__('Title') : trans.__('Legend');
      menu.add(trans.__('%1 Properties…', title), () =>
        openProperties(title, finder(path, cell.kind))
      );
    }
    const plots = plot ? [plot] : cell.kind === 'rect' ? plotsIn(figure, cell) : [];
    if (plots.length === 1) {
      menu.addSubmenu(trans.__('Move Plot To'), submenu => this.moving(submenu, plots[0]));
    } else {
      menu.addSubmenu(trans.__('Move Plot'), submenu =>
        plots.forEach(one => submenu.addSubmenu(brief(one.name), to => this.moving(to, one)))
      );
    }
    menu.addSubmenu(trans.__('Split Cell'), submenu =>
      SIDES.forEach(side => {
        const label = trans.__('New Cell %1', this.sides[side]);
        this.add(submenu, label, figure => grids.splitCell(figure, path, side));
      })
    );
    menu.addSubmenu(trans.__('Add to Layout'), submenu => this.adding(submenu));
    menu.addSubmenu(trans.__('Rows and Columns'), submenu => this.tracks(submenu));
    if (cell.kind === 'rect' && !cell.space) {
      menu.addSubmenu(trans.__('Margin Group'), submenu => this.margins(submenu, cell));
    }
    this.insetEntries();
    if (path.length && !this.shown.host) {
      this.add(menu, trans.__('Remove Cell'), figure => grids.removeCell(figure, path));
    }
  }

  private apply(label: string, edit: (figure: Figure) => Figure): void {
    this.context.edit(label, figure => edit(grids.pinGrids(figure, this.context.scene.cells)));
  }

  private add(menu: PopupMenu, label: string, edit: (figure: Figure) => Figure): void {
    menu.add(label, () => this.apply(label, edit));
  }

  /** As dragging does, for a figure without legends too. */
  private moving(menu: PopupMenu, plot: Plot): void {
    const { figure, names, trans } = this.context;
    const own = rectOfPlot(figure, plot);
    if (!own) {
      return;
    }
    const others = rectsOf(figure.layout).filter(rect => rect !== own);
    for (const rect of others) {
      this.add(menu, names.rect(rect), now => movePlot(now, plot.id, pathOfRect(now, rect.id)));
    }
    const gap = this.context.scene.cells.find(({ cell }) => cell.kind === 'empty');
    if (gap) {
      this.add(menu, trans.__('First Empty Cell'), now => movePlot(now, plot.id, gap.path));
    }
    if (figure.plots.some(other => other !== plot && rectOfPlot(figure, other) === own)) {
      for (const side of SIDES) {
        this.add(menu, trans.__('New Cell %1', this.sides[side]), now =>
          movePlot(now, plot.id, pathOfRect(now, own.id), side)
        );
      }
    }
  }

  /** Into an empty cell, and otherwise beside this one. */
  private adding(menu: PopupMenu): void {
    const { trans, figure, names, openProperties } = this.context;
    const { cell, path, host } = this.shown;
    const put = (added: Cell, side: Side) => (now: Figure) => {
      if (cell.kind === 'empty') {
        return editCell(now, path, () => added);
      }
      // A row of its own keeps the neighbours level.
      return (host || !path.length ? grids.splitCell : grids.addBeside)(now, path, side, added);
    };
    const title = (label: string, edit: (added: Cell) => (now: Figure) => Figure) =>
      menu.add(label, () => {
        const added: Cell = { kind: 'title', text: trans.__('Title') };
        let at: Path | undefined;
        this.apply(label, now => {
          const next = edit(added)(now);
          at = cellsOf(next.layout).find(one => one.cell === added)?.path;
          return next;
        });
        if (at) {
          openProperties(trans.__('Title'), finder(at, 'title'));
        }
      });
    const rect = cell.kind === 'rect' ? cell : undefined;
    const bars = (rect ? [rect] : rectsOf(figure.layout)).flatMap(owner =>
      owner.colorScales.map(({ id }) => ({ owner, bar: { kind: 'colorBar', scale: id } as const }))
    );
    title(trans.__('Title'), added => put(added, 'top'));
    this.add(menu, trans.__('Legend of All Plots'), put({ kind: 'legend' }, 'right'));
    for (const { owner, bar } of bars) {
      this.add(menu, trans.__('Colour Bar of %1', names.rect(owner)), put(bar, 'right'));
    }
    if (rect) {
      const float = (inner: Cell) => (now: Figure) => addInset(now, rect.id, { cell: inner });
      menu.addItem({ type: 'separator' });
      this.add(menu, trans.__('Inset for a Plot'), float(EMPTY));
      this.add(menu, trans.__('Inset Legend'), float({ kind: 'legend', rects: [rect.id] }));
      title(trans.__('Inset Title'), float);
      bars.forEach(({ bar }) => this.add(menu, trans.__('Inset Colour Bar'), float(bar)));
    }
  }

  private tracks(menu: PopupMenu): void {
    const { trans, scene, figure } = this.context;
    const { path } = this.shown;
    const outer = path.slice(0, -1);
    const grid = cellAt(grids.pinGrids(figure, scene.cells).layout, outer);
    if (path.length && grid?.kind === 'grid') {
      const [row, column] = (['row', 'column'] as const).map(direction =>
        grids.indexIn(grid, path.at(-1)!, direction)
      );
      const edits = [
        [trans.__('Insert Row Above'), grids.insertTrack, 'row', row],
        [trans.__('Insert Row Below'), grids.insertTrack, 'row', row + 1],
        [trans.__('Insert Column Left'), grids.insertTrack, 'column', column],
        [trans.__('Insert Column Right'), grids.insertTrack, 'column', column + 1],
        [trans.__('Remove Row'), grids.removeTrack, 'row', row],
        [trans.__('Remove Column'), grids.removeTrack, 'column', column]
      ] as const;
      for (const [label, edit, direction, index] of edits) {
        this.add(menu, label, now => edit(now, outer, direction, index));
      }
      menu.addItem({ type: 'separator' });
      this.sizing(menu, trans.__('Row Size'), outer, 'row', row);
      this.sizing(menu, trans.__('Column Size'), outer, 'column', column);
      menu.add(trans.__('Grid Spacing and Properties…'), () =>
        this.context.openProperties(trans.__('Grid'), finder(outer, 'grid'))
      );
      this.add(menu, trans.__('Reset Sizes'), now =>
        editGrid(now, outer, old => ({ ...old, rowSizes: [], columnSizes: [] }))
      );
    }
    this.add(menu, trans.__('Remove Empty Rows and Columns'), grids.removeEmpty);
  }

  private sizing(
    menu: PopupMenu,
    title: string,
    path: Path,
    direction: Direction,
    index: number
  ): void {
    const key = `${direction}Sizes` as const;
    const find = (figure: Figure) =>
      (finder(path, 'grid')(figure) as Grid | undefined)?.[key]?.[index];
    menu.add(`${title}…`, () => {
      // A form needs something to hold its values.
      if (!find(this.context.figure)) {
        this.apply(title, figure =>
          editGrid(figure, path, grid => ({
            ...grid,
            [key]: grids.linesOf(grid, direction).map(({ track }) => track)
          }))
        );
      }
      this.context.openProperties(title, find);
    });
  }

  private margins(menu: PopupMenu, rect: AxisRect): void {
    const { trans, figure } = this.context;
    const used = rectsOf(figure.layout).flatMap(one => Object.values(one.marginGroups ?? {}));
    const names = [...new Set(used)];
    let count = 1;
    while (names.includes(String(count))) {
      count++;
    }
    const choices: [string, readonly Side[]][] = [
      [trans.__('Left and Right'), ['left', 'right']],
      [trans.__('Top and Bottom'), ['top', 'bottom']]
    ];
    for (const [label, sides] of choices) {
      menu.addSubmenu(label, submenu => {
        const offer = (text: string, name?: string) =>
          submenu.add(
            text,
            () =>
              this.context.edit(trans.__('Margin Group'), now =>
                setMarginGroup(now, rect.id, sides, name)
              ),
            { checked: sides.every(side => rect.marginGroups?.[side] === name) }
          );
        offer(trans.__('Automatic'));
        names.forEach(name => offer(trans.__('Group %1', name), name));
        offer(trans.__('New Group'), String(count));
      });
    }
  }

  private insetEntries(): void {
    const { menu, trans, scene, openProperties } = this.context;
    const inset = scene.cells.find(({ host, level }) => host && level === this.shown.level);
    if (inset) {
      const find = ({ layout }: Figure) => {
        const host = cellAt(layout, inset.path.slice(0, -1));
        return host?.kind === 'rect' ? host.insets?.[inset.path.at(-1)!] : undefined;
      };
      menu.add(trans.__('Inset Properties…'), () => openProperties(trans.__('Inset'), find));
      this.add(menu, trans.__('Remove Inset'), figure => grids.removeCell(figure, inset.path));
    }
  }
}

function finder(path: Path, kind: Cell['kind']): (figure: Figure) => Cell | undefined {
  return ({ layout }) => {
    const cell = cellAt(layout, path);
    return cell?.kind === kind ? cell : undefined;
  };
}
