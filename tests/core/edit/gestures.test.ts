import { describe, expect, it } from 'vitest';
import { finish } from '../../../src/core/data/task';
import { lightTheme } from '../../../src/core/draw/theme';
import { composeFigure } from '../../../src/core/edit/compose';
import { shownValue } from '../../../src/core/edit/form/digits';
import { handleAt, handlesOf } from '../../../src/core/edit/gestures/handles';
import {
  clickedEnd,
  convertItem,
  drawing,
  moving,
  placeImage,
  draggingHandle,
  releaseItem,
  selectionOnClick,
  selectionOnPress
} from '../../../src/core/edit/gestures/items';
import { defaultDisplay } from '../../../src/core/plots/shared/display';
import { buildScene } from '../../../src/core/render/build';
import { hideLayer, renameLayer, setLayer } from '../../../src/core/render/items/layers';
import { prepareFigure } from '../../../src/core/render/prepare';
import { doubles, part } from '../render/scenes';

const parts = [
  part('low', 'series', doubles([0, 1, 2, 3, 4])),
  part('high', 'series', doubles([9, 9, 9, 9, 9]))
];
const bare = composeFigure(parts, defaultDisplay);
const drawings = finish(prepareFigure(bare, new Map(parts.map(p => [p.name, p.snapshot]))));
const viewing = { width: 600, height: 400, zoom: new Map(), ratio: 1, theme: lightTheme };
const sceneOf = figure => buildScene(figure, drawings, viewing);
const at = (x, y) => ({ x, y });
const near = (x, y) => ({ x: expect.closeTo(x), y: expect.closeTo(y) });
const placed = (figure, id) => sceneOf(figure).items!.find(({ item }) => item.id === id)!.positions;
const draw = (figure, kind, from, to) => drawing(sceneOf(figure), kind, from)(to).edit(figure);
const pull = (figure, id, from, to) => {
  const scene = sceneOf(figure);
  return draggingHandle(scene, handleAt(scene, [id], from)!)(to).edit(figure);
};
const move = (figure, id, x, y) => moving(sceneOf(figure), [id], at(0, 0))(at(x, y)).edit(figure);

const boxed = draw(bare, 'rectangle', at(200, 100), at(300, 160));
const lined = draw(boxed, 'line', at(400, 300), at(350, 250));
const hung = pull(lined, 'line1', at(350, 250), at(303, 132));

describe('selecting', () => {
  it('keeps a group for a drag, and narrows or toggles it on a click', () => {
    expect(selectionOnPress(['a', 'b'], 'a', false)).toEqual(['a', 'b']);
    expect(selectionOnPress(['a', 'b'], 'c', false)).toEqual(['c']);
    expect(selectionOnPress(['a'], 'c', true)).toEqual(['a', 'c']);
    expect(selectionOnClick(['a', 'b'], 'a', false)).toEqual(['a']);
    expect(selectionOnClick(['a', 'b'], 'a', true)).toEqual(['b']);
    expect(selectionOnClick(['a'], 'b', true)).toEqual(['a', 'b']);
  });
});

describe('handles', () => {
  it('are eight on a box, and none can be pulled in a group', () => {
    expect(handlesOf(sceneOf(boxed), ['rectangle1'])).toHaveLength(8);
    expect(handleAt(sceneOf(lined), ['rectangle1', 'line1'], at(200, 100))).toBeUndefined();
  });

  it.each([
    ['a stored corner', at(300, 160), near(200, 100), near(340, 120)],
    ['another corner', at(300, 100), near(200, 120), near(340, 160)],
    ['a side', at(300, 130), near(200, 100), near(340, 160)],
    ['the top', at(250, 100), near(200, 120), near(300, 160)]
  ])('resize by %s', (_, from, topLeft, bottomRight) => {
    const resized = pull(boxed, 'rectangle1', from, at(340, 120));
    expect(placed(resized, 'rectangle1')).toEqual({ topLeft, bottomRight });
  });
});

describe('hanging', () => {
  it('snaps to an anchor, and follows it', () => {
    expect(hung.items[1].end.from).toEqual({ item: 'rectangle1', anchor: 'right' });
    expect(placed(move(hung, 'rectangle1', 10, 20), 'line1').end).toEqual(near(310, 150));
  });

  it('comes off elsewhere, unless anchors are ignored', () => {
    const off = pull(hung, 'line1', at(300, 130), at(330, 200));
    expect(placed(move(off, 'rectangle1', 10, 0), 'line1').end).toEqual(near(330, 200));
    const offset = pull(hung, 'line1', at(300, 130), { x: 330, y: 200, free: true });
    expect(placed(move(offset, 'rectangle1', 10, 0), 'line1').end).toEqual(near(340, 200));
    const released = releaseItem(hung, sceneOf(hung), 'line1');
    expect(placed(move(released, 'rectangle1', 10, 0), 'line1').end).toEqual(near(300, 130));
  });

  it('counts a move once when it goes on before the next scene', () => {
    const gesture = moving(sceneOf(hung), ['line1'], at(0, 0));
    const moved = gesture(at(2, 0)).edit(gesture(at(1, 0)).edit(hung));
    expect(placed(moved, 'line1')).toEqual({ start: near(402, 300), end: near(302, 130) });
  });

  it('refuses a cycle', () => {
    expect(() => pull(hung, 'rectangle1', at(200, 100), at(350, 215))).toThrow(/cycle/);
  });

  it('hangs the ends of a new line from the anchors under them', () => {
    const { start, end } = draw(boxed, 'line', at(251, 99), at(201, 161)).items[1];
    expect([start.from.anchor, end.from.anchor]).toEqual(['top', 'bottomLeft']);
  });
});

describe('drawing', () => {
  it('gives a click a size, towards the middle', () => {
    const end = clickedEnd(sceneOf(bare), 'ellipse', at(500, 100));
    expect(placed(draw(bare, 'ellipse', at(500, 100), end), 'ellipse1')).toEqual({
      topLeft: near(420, 100),
      bottomRight: near(500, 150)
    });
  });

  it('keeps a tracer on the plot that was pressed', () => {
    const { box, layers } = sceneOf(bare).panels[0];
    const point = (x, y) =>
      at(box.x + layers[0].view.x.pixel(x), box.y + layers[0].view.y.pixel(y));
    const traced = draw(bare, 'tracer', point(1, 1), point(3, 9));
    expect(traced.items[0]).toMatchObject({ plot: bare.plots[0].id, x: expect.closeTo(3) });
    expect(pull(traced, 'tracer1', point(3, 3), point(2, 8)).items[0].x).toBeCloseTo(2);
  });

  it('centres an image where it is dropped', () => {
    const image = 'data:image/gif;base64,R0lGODlhKAAUAAAA';
    const figure = placeImage(bare, sceneOf(bare), image, { width: 40, height: 20 }, at(300, 200));
    expect(placed(figure, 'image1')).toEqual({
      topLeft: near(280, 190),
      bottomRight: near(320, 210)
    });
  });

  it('changes units without a move', () => {
    const { topLeft } = convertItem(boxed, sceneOf(boxed), 'rectangle1', 'figure').items![0] as any;
    expect(topLeft).toEqual({ ...near(1 / 3, 1 / 4), unit: 'figure' });
  });
});

describe('renaming a layer', () => {
  const members = { items: ['rectangle1'], plots: [bare.plots[0].id] };
  const figure = hideLayer(setLayer(boxed, 'background', members), 'background', true);

  it('keeps its place, its state and its members', () => {
    const { layers, items, plots } = renameLayer(figure, 'background', 'notes');
    expect(layers).toEqual([{ name: 'notes', hidden: true }, { name: 'plots' }, { name: 'items' }]);
    expect([items![0].layer, plots[0].layer, plots[1].layer]).toEqual([
      'notes',
      'notes',
      undefined
    ]);
  });

  it('refuses a name that is taken, and a default layer', () => {
    expect(() => renameLayer(figure, 'background', 'items')).toThrow(/no other layer/);
    expect(() => renameLayer(figure, 'plots', 'lines')).toThrow(/cannot be renamed/);
  });
});

describe('a new text on an anchor', () => {
  const boxOf = (figure, x, y) =>
    sceneOf(draw(figure, 'text', at(x, y), at(x, y))).items!.at(-1)!.anchors;

  it('lies beyond the end of a line, or outside a box', () => {
    expect(boxOf(draw(bare, 'line', at(400, 200), at(300, 210)), 400, 200).left).toEqual(
      near(400, 200)
    );
    expect(boxOf(draw(bare, 'line', at(400, 200), at(410, 300)), 400, 200).bottom).toEqual(
      near(400, 200)
    );
    expect(boxOf(boxed, 200, 130).right).toEqual(near(200, 130));
  });
});

describe('a coordinate in the form', () => {
  const shown = (x, unit) => {
    const figure = { ...boxed, items: [{ ...boxed.items[0], topLeft: { x, y: 0, unit } }] };
    const slot = { path: ['items', 0, 'topLeft', 'x'], schema: {}, required: false, value: x };
    return shownValue(figure, slot, sceneOf(figure));
  };

  it('has the digits that place it, or all that were typed', () => {
    expect(shown(1000 / 3, 'pixel')).toBe(333.3);
    expect(shown(1 / 3, 'figure')).toBe(0.3333);
    expect(shown(1.23456789, 'plot')).toBe(1.23456789);
  });
});
