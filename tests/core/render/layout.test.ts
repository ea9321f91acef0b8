import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { finish } from '../../../src/core/data/task';
import { lightTheme } from '../../../src/core/draw/theme';
import { composeFigure } from '../../../src/core/edit/compose';
import { dividerUnder, draggedBox, insetHandleUnder } from '../../../src/core/edit/gestures/layout';
import { Zoom } from '../../../src/core/edit/gestures/zoom';
import * as grids from '../../../src/core/edit/grid-edits';
import * as rects from '../../../src/core/edit/rect-edits';
import { canShare, rectOfPlot } from '../../../src/core/edit/sharing';
import { cellsOf, EMPTY, rectsOf } from '../../../src/core/figure/layout';
import { defaultDisplay } from '../../../src/core/plots/shared/display';
import { buildScene } from '../../../src/core/render/build';
import { readScene } from '../../../src/core/render/describe';
import { CellPlacer } from '../../../src/core/render/layout/place';
import { distribute, spansOf, sum } from '../../../src/core/render/layout/tracks';
import { svgOf } from '../../../src/core/render/output/svg';
import { prepareFigure } from '../../../src/core/render/prepare';
import { doubles, part } from './scenes';

const holds = (property, numRuns = 200) => fc.assert(property, { seed: 7, numRuns });
const sides = fc.constantFrom('left', 'right', 'top', 'bottom');

const parts = [
  part('u', 'series', doubles([1, 3, 2])),
  part('v', 'series', doubles([-0.00123, 0, 0.0025])),
  part('m', 'heatmap', doubles([1, 2, 3, 4, 5, 6], [2, 3]))
];
const data = new Map(parts.map(({ name, snapshot }) => [name, snapshot]));
const compose = (some = parts, columns: any = 1) => {
  const figure = composeFigure(some, defaultDisplay);
  return { ...figure, layout: { ...figure.layout, columns } };
};
const drawings = finish(prepareFigure(compose(), data));
const show = (figure, width = 800, height = 600) =>
  buildScene(figure, drawings, { width, height, ratio: 1, zoom: new Map(), theme: lightTheme });
const areaOf = (scene, name) =>
  scene.panels.find(({ layers }) => layers.some(({ plot }) => plot.name === name)).box;
const edges = ({ x, width }) => [x, x + width];
const series = compose(parts.slice(0, 2));
const stacked = rects.movePlot(series, 'v', [0], 'bottom');

describe('rows and columns', () => {
  const claims = fc.array(
    fc
      .tuple(fc.integer({ min: 1, max: 40 }), fc.nat(150), fc.option(fc.nat(300), { freq: 2 }))
      .map(([stretch, min, more]) => ({
        stretch: stretch / 4,
        min,
        max: min + (more ?? Infinity)
      })),
    { minLength: 1, maxLength: 7 }
  );

  it('share the room by stretch, around one that is held', () => {
    const free = stretch => ({ stretch, min: 0, max: Infinity });
    expect(distribute(600, [free(1), free(2), free(3)])).toEqual([100, 200, 300]);
    expect(distribute(600, [free(1), free(2), { ...free(3), max: 150 }])).toEqual([150, 300, 150]);
  });

  it('fill the room as far as their maxima let them, within their limits and spacing', () =>
    holds(
      fc.property(claims, fc.nat(900), fc.nat(30), (all, extra, gap) => {
        const room = sum(all.map(({ min }) => min)) + extra;
        const spans = spansOf({ start: 5, size: room + gap * (all.length - 1) }, all, gap);
        expect(sum(spans.map(({ size }) => size))).toBe(Math.min(room, sum(all.map(c => c.max))));
        spans.forEach(({ start, size }, i) => {
          expect(size >= all[i].min && size <= all[i].max).toBe(true);
          expect(start).toBe(i ? spans[i - 1].start + spans[i - 1].size + gap : 5);
        });
      })
    ));

  it('are in proportion, so that none that could shrink has more than one that could grow', () =>
    holds(
      fc.property(claims, fc.nat(900), (all, extra) => {
        const sizes = distribute(sum(all.map(({ min }) => min)) + extra, all);
        const units = keep =>
          all.flatMap((c, i) => (keep(c, sizes[i]) ? sizes[i] / c.stretch : []));
        expect(Math.max(...units((c, size) => size > c.min + 1e-9))).toBeLessThanOrEqual(
          Math.min(...units((c, size) => size < c.max - 1e-9)) + 1e-6
        );
      })
    ));
});

describe('any nested grid', () => {
  const track = fc.record(
    { stretch: fc.integer({ min: 1, max: 5 }), min: fc.nat(300), max: fc.nat(300) },
    { requiredKeys: [] }
  );
  const gridOf = depth => {
    const leaf = fc.constantFrom(EMPTY, { kind: 'title', text: 'a' }, { kind: 'legend' });
    return fc.record({
      kind: fc.constant('grid'),
      columns: fc.constantFrom(1, 2, 3, 'auto'),
      cells: fc.array(depth ? fc.oneof(leaf, gridOf(depth - 1)) : leaf, {
        minLength: 1,
        maxLength: 5
      }),
      rowSizes: fc.array(track, { maxLength: 2 }),
      columnSizes: fc.array(track, { maxLength: 2 }),
      rowSpacing: fc.nat(40),
      columnSpacing: fc.nat(40)
    });
  };
  const need = ({ kind }) => ({ size: 30, compact: kind === 'title' });
  const place = (layout, width = 800, height = 600) =>
    new CellPlacer({ width: need, height: need }).placeAll(layout, { x: 0, y: 0, width, height });
  const overlap = (a, b) =>
    Math.max(0, Math.min(a.x + a.width, b.x + b.width) - Math.max(a.x, b.x)) *
    Math.max(0, Math.min(a.y + a.height, b.y + b.height) - Math.max(a.y, b.y));

  it('keeps its cells inside it, and apart', () =>
    holds(
      fc.property(gridOf(2), fc.nat(1000), fc.nat(800), (layout, width, height) => {
        const all = place(layout, width, height);
        const leaves = all.filter(({ tracks }) => !tracks).map(({ box }) => box);
        return leaves.every(
          (box, i) =>
            box.width >= 0 &&
            box.height >= 0 &&
            overlap(box, all[0].box) === box.width * box.height &&
            leaves.slice(0, i).every(other => !overlap(box, other))
        );
      })
    ));

  it('is as before once an inserted row or column is removed', () =>
    holds(
      fc.property(
        gridOf(1),
        fc.constantFrom('row', 'column'),
        fc.nat(),
        (layout, direction, at) => {
          const figure = grids.pinGrids({ ...compose([]), layout }, place(layout));
          const count = grids.linesOf(figure.layout, direction).length;
          const index = at % (count + 1);
          const more = grids.insertTrack(figure, [], direction, index);
          expect(grids.linesOf(more.layout, direction)).toHaveLength(count + 1);
          const back = grids.removeTrack(more, [], direction, index);
          expect(back.layout.cells).toEqual(figure.layout.cells);
          expect(place(back.layout).map(c => c.box)).toEqual(place(figure.layout).map(c => c.box));
        }
      ),
      60
    ));

  it('loses only empty cells with its empty rows and columns, and all at once', () =>
    holds(
      fc.property(gridOf(2), layout => {
        const kinds = root =>
          cellsOf(root).flatMap(({ cell: { kind } }) => (/grid|empty/.test(kind) ? [] : kind));
        const simple = grids.removeEmpty({ ...compose([]), layout });
        expect(kinds(simple.layout)).toEqual(kinds(layout));
        expect(grids.removeEmpty(simple)).toEqual(simple);
      }),
      60
    ));
});

describe('edges', () => {
  it('line up in a column at any size, unless the grid says not to', () => {
    holds(
      fc.property(fc.integer({ min: 200, max: 1200 }), fc.nat(900), (width, height) => {
        const scene = show(stacked, width, height);
        expect(edges(areaOf(scene, 'u'))).toEqual(edges(areaOf(scene, 'v')));
      }),
      25
    );
    const loose = show({ ...stacked, layout: { ...stacked.layout, align: false } });
    expect(areaOf(loose, 'u').x).toBeLessThan(areaOf(loose, 'v').x);
  });

  it('line up in a margin group, also those of a heatmap', () => {
    const figure = compose();
    const grouped = rectsOf(figure.layout).reduce(
      (next, { id }) => rects.setMarginGroup(next, id, ['left', 'right'], 'a'),
      { ...figure, layout: { ...figure.layout, align: false } }
    );
    const scene = show(grouped);
    expect(edges(areaOf(scene, 'm'))).toEqual(edges(areaOf(scene, 'u')));
  });
});

describe('edits', () => {
  it('move a divider by as much as the pointer, and no further than a minimum', () => {
    const divider = dividerUnder(show(stacked), 400, 302)!;
    const heights = by =>
      show(grids.moveDivider(stacked, divider, by)).cells.map(c => c.box.height);
    expect(heights(70)).toEqual([600, 370, 230]);
    expect(heights(5000)).toEqual([600, 510, 90]);
  });

  it('refuse to remove a row with a plot, and sizes that make no sense', () => {
    expect(() => grids.removeTrack(stacked, [], 'row', 1)).toThrow('This row still holds v.');
    expect(() => grids.setTrack(stacked, [], 'row', 0, { stretch: NaN })).toThrow('stretch factor');
    expect(() => grids.insertTrack(stacked, [], 'row', 3)).toThrow('no row 4');
    const spaced = show({ ...stacked, layout: { ...stacked.layout, rowSpacing: 20 } });
    expect(spaced.cells[2].box).toEqual({ x: 0, y: 310, width: 800, height: 290 });
  });

  it('give a plot a cell of its own beside one that it cannot share', () => {
    const { layout, plots } = rects.movePlot(compose(), 'v', [1]);
    expect(layout.cells[1]).toMatchObject({ columns: 2, cells: [{}, { id: 'cell 1' }] });
    expect(plots[1].xAxis).toBe('cell 1/x');
  });

  it('close the cell that the last plot leaves', () =>
    expect(rects.movePlot(stacked, 'v', [0])).toEqual(series));

  it('keep every plot in an axis rect that suits it, wherever it is dropped', () =>
    holds(
      fc.property(
        fc.array(
          fc.tuple(fc.constantFrom('u', 'v', 'm'), fc.nat(), fc.option(sides, { freq: 2 })),
          {
            maxLength: 4
          }
        ),
        moves => {
          const start = compose();
          let figure = rects.addInset(start, rectsOf(start.layout)[0].id, { cell: EMPTY });
          for (const [name, at, edge] of moves) {
            const leaves = cellsOf(figure.layout).filter(({ cell }) => cell.kind !== 'grid');
            figure = rects.movePlot(
              figure,
              name,
              leaves[at % leaves.length].path,
              edge ?? undefined
            );
          }
          const ids = rectsOf(figure.layout).flatMap(rect => rect.axes.map(({ id }) => id));
          expect(new Set(ids).size).toBe(ids.length);
          expect(figure.plots.every(p => canShare(figure, p, rectOfPlot(figure, p)!))).toBe(true);
          expect(composeFigure(parts, defaultDisplay, figure)).toEqual(figure);
        }
      )
    ));

  it('leave an item with no axes of its own in the axis rect that it was in', () => {
    const item = { kind: 'text', id: 'note', text: 'a', position: { x: 1, y: 3 } };
    const { items, plots } = rects.movePlot({ ...series, items: [item] } as any, 'v', [0], 'top');
    expect(items).toEqual([{ ...item, xAxis: plots[0].xAxis, yAxis: plots[0].yAxis }]);
  });
});

describe('cells that are no axis rects', () => {
  it('take the room that they need, and replace the legends and the bar', () => {
    let figure = grids.addBeside(compose(), [0], 'top', { kind: 'title', text: 'Run 4' });
    const scale = figure.plots[2].colorScale!;
    figure = grids.addBeside(figure, [2], 'right', { kind: 'colorBar', scale });
    const scene = show(grids.splitCell(figure, [], 'bottom', { kind: 'legend' }));
    const boxOf = kind => scene.cells.find(({ cell }) => cell.kind === kind)!.box;
    expect([boxOf('title').height, boxOf('legend').height]).toEqual([26, 26]);
    expect(scene.legend.map(({ text, box }) => [text, box.y])).toEqual(
      ['u', 'v', 'm'].map(name => [name, 578])
    );
    const bars = scene.panels.filter(({ id }) => id === scale).map(({ box }) => box);
    expect(bars).toMatchObject([{ x: boxOf('colorBar').x + 10, y: areaOf(scene, 'm').y }]);
  });

  it('leave no trace in a picture when empty', () => {
    const picture = figure => svgOf(figure, data, { width: 400, height: 300 });
    const host = rectsOf(series.layout)[0].id;
    expect(picture(rects.addInset(series, host, { cell: EMPTY }))).toBe(picture(series));
  });
});

describe('an inset', () => {
  const empty = rects.addInset(series, rectsOf(series.layout)[0].id, { cell: EMPTY });
  const figure = rects.movePlot(empty, 'v', [0, 0]);
  const scene = show(figure);
  const { box } = scene.cells[2];

  it('gets the pointer before its host, also in its margins', () => {
    const { x, y, width, height } = areaOf(scene, 'v');
    expect(readScene(scene, x + width / 2, y + height / 2)?.lines).toEqual(['v[1] = 0']);
    expect(readScene(scene, box.x + 2, box.y + 2)).toBeUndefined();
    expect(new Zoom().grip(scene, box.x + 2, box.y + 2, () => true)).toBeUndefined();
  });

  it('is drawn after all of its host', () => {
    const svg = svgOf(figure, data, { width: 800, height: 600 });
    const order = ['>u</text>', `<svg x="${box.x}" y="${box.y}"`, '>v</text>'];
    expect(order.map(text => svg.indexOf(text) > 0)).toEqual([true, true, true]);
    expect(order.toSorted((a, b) => svg.indexOf(a) - svg.indexOf(b))).toEqual(order);
  });

  it('goes where it is dragged, and stays in its host', () =>
    holds(
      fc.property(fc.boolean(), fc.integer({ min: -900, max: 900 }), (corner, by) => {
        const grip = insetHandleUnder(scene, box.x + (corner ? 0 : 6), box.y + (corner ? 0 : 30))!;
        expect(grip.sides).toEqual(corner ? ['left', 'top'] : []);
        const wanted = draggedBox(grip, by, -by);
        const moved = show(rects.placeInset(figure, [0, 0], wanted, grip.inset.host, corner));
        expect(moved.cells[2].box).toEqual(wanted);
      }),
      20
    ));
});
