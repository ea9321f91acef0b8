import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  attach,
  detach,
  moveItems,
  removeItems,
  setPosition,
  updateItem
} from '../../../../src/core/edit/item-edits';
import { POINT_NAMES } from '../../../../src/core/figure/items';
import { checkItems } from '../../../../src/core/render/items/check';
import { images } from './images';
import { at, boxed, figureWith, line, marksIn, on, pointsOf, px, show, text, u } from './scenes';

const SEEDED = { seed: 7, numRuns: 40 };
const near = ({ x, y }) => ({ x: expect.closeTo(x, 4), y: expect.closeTo(y, 4) });
const pixels = fc.integer({ min: -300, max: 700 });
const KINDS = Object.keys(POINT_NAMES).filter(kind => kind !== 'tracer');
const extras = { text: { text: 'a\nb' }, image: { image: images.png } };

/** Items of any kind in any order, whose positions may hang from those that were made earlier. */
const forests = fc
  .array(
    fc.record({
      kind: fc.constantFrom(...KINDS),
      rank: fc.nat(),
      points: fc.array(
        fc.tuple(pixels, pixels, fc.constantFrom('plot', 'pixel', 'rect', 'figure'), fc.nat(99)),
        { minLength: 4, maxLength: 4 }
      )
    }),
    { minLength: 2, maxLength: 6 }
  )
  .map(drafts =>
    drafts
      .map(({ kind, rank, points }, i) => {
        const positions = POINT_NAMES[kind].positions.map((name, j) => {
          const [x, y, unit, choice] = points[j];
          const anchors = Object.values(POINT_NAMES[drafts[choice % (i || 1)].kind]).flat();
          const factor = unit === 'pixel' ? 1 : 0.01;
          return i && choice % 5
            ? [name, on(`i${choice % i}`, anchors[choice % anchors.length], x, y)]
            : [name, at(x * factor, y * factor, unit)];
        });
        const item = { kind, id: `i${i}`, ...extras[kind], ...Object.fromEntries(positions) };
        return { rank, item };
      })
      .sort((a, b) => a.rank - b.rank)
      .map(({ item }) => item)
  );

function expectMoved(before, after, by = { x: 0, y: 0 }) {
  expect(after.items.length).toBeGreaterThan(0);
  for (const { item, positions } of after.items) {
    for (const name of Object.keys(positions)) {
      const { x, y } = pointsOf(before, item.id)[name];
      expect(positions[name]).toEqual(near({ x: x + by.x, y: y + by.y }));
    }
  }
}

test('each unit measures from its own origin, in each direction', () => {
  const items = [
    line('a', at(1, 25), px(7, 9)),
    line('b', at(0.5, 0.25, 'figure'), at(3, 0.25, ['plot', 'rect']))
  ];
  const scene = show(figureWith(items, [u], { xRange: [0, 4], yRange: [0, 100] }));
  const { x, y, width, height } = scene.panels[0].box;
  expect(pointsOf(scene, 'a')).toMatchObject({
    start: near({ x: x + width / 4, y: y + 0.75 * height }),
    end: { x: 7, y: 9 }
  });
  expect(pointsOf(scene, 'b')).toMatchObject({
    start: { x: 300, y: 100 },
    end: near({ x: x + 0.75 * width, y: y + height / 4 })
  });
});

test('rectangles and images have two positions and six anchors, however the corners lie', () => {
  const property = fc.property(pixels, pixels, pixels, pixels, (x, y, right, bottom) => {
    const items = [
      boxed('rectangle', px(x, y), px(right, bottom)),
      boxed('image', px(x, y), px(right, bottom), { image: images.png, scaling: 'ignore' })
    ];
    const [midX, midY] = [(x + right) / 2, (y + bottom) / 2];
    for (const { positions, anchors } of show(figureWith(items)).items!) {
      expect(positions).toEqual({ topLeft: { x, y }, bottomRight: { x: right, y: bottom } });
      expect(anchors).toEqual({
        topRight: { x: right, y },
        bottomLeft: { x, y: bottom },
        top: { x: midX, y },
        right: { x: right, y: midY },
        bottom: { x: midX, y: bottom },
        left: { x, y: midY }
      });
    }
  });
  fc.assert(property, SEEDED);
});

test('a hanging position keeps its offset, and marks stay near the view, at any zoom', () => {
  const views = fc.tuple(fc.integer({ min: -12, max: 12 }), fc.boolean(), fc.boolean());
  const property = fc.property(forests, views, (items, [power, logY, reversed]) => {
    const figure = figureWith(items, [u], { logY });
    const [rect] = figure.layout.cells as any[];
    rect.axes.forEach(axis => (axis.reversed = reversed));
    const zoom = new Map(rect.axes.map(({ id }) => [id, [1, 1 + 10 ** power]]));
    const scene = show(figure, [u], { zoom });
    expect(logY || scene.items!.length === items.length).toBe(true);
    for (const { item, positions } of scene.items ?? []) {
      for (const [name, point] of Object.entries(positions)) {
        const { from, x, y } = item[name];
        const parent = from && pointsOf(scene, from.item)?.[from.anchor];
        expect(point).toEqual(parent ? { x: parent.x + x, y: parent.y + y } : point);
      }
    }
    const numbers = marksIn(scene).flatMap(mark => mark.points ?? Object.values(mark.box ?? {}));
    expect(numbers.filter(number => Math.abs(number) > 700)).toEqual([]);
  });
  fc.assert(property, { ...SEEDED, numRuns: 100 });
});

test('moving all items moves each position once', () => {
  const property = fc.property(forests, pixels, pixels, (items, x, y) => {
    const [figure, ids] = [figureWith(items), items.map(({ id }) => id)];
    const scene = show(figure);
    expectMoved(scene, show(moveItems(figure, scene, ids, { x, y })), { x, y });
  });
  fc.assert(property, SEEDED);
});

test('deleting an item, renaming it or changing its units moves nothing', () => {
  const property = fc.property(forests, items => {
    const figure = figureWith(items);
    const scene = show(figure);
    expectMoved(scene, show(removeItems(figure, scene, ['i0'])));
    const [name] = POINT_NAMES[items[0].kind].positions;
    expectMoved(scene, show(detach(figure, scene, items[0].id, name, 'rect')));
    const renamed = show(updateItem(figure, 'i0', { id: 'first' }));
    expect(pointsOf(renamed, 'i1')).toEqual(pointsOf(scene, 'i1'));
  });
  fc.assert(property, SEEDED);
});

test('a dragged handle ends under the pointer', () => {
  const property = fc.property(forests, pixels, pixels, (items, x, y) => {
    const figure = figureWith(items);
    const [name] = POINT_NAMES[items[0].kind].positions;
    const after = show(setPosition(figure, show(figure), items[0].id, name, { x, y }));
    expect(pointsOf(after, items[0].id)[name]).toEqual(near({ x, y }));
  });
  fc.assert(property, SEEDED);
});

test('an attachment is refused exactly when it would close a cycle', () => {
  const links = fc.array(fc.tuple(fc.nat(5), fc.nat(5), fc.constantFrom('position', 'top')));
  const property = fc.property(links, wanted => {
    let figure = figureWith([0, 1, 2, 3, 4, 5].map(i => text(`t${i}`, px(0, 0))));
    const parents = new Map();
    const reaches = (from, to) =>
      from === to || (parents.has(from) && reaches(parents.get(from), to));
    for (const [child, parent, anchor] of wanted) {
      const edit = () => attach(figure, `t${child}`, 'position', { item: `t${parent}`, anchor });
      if (reaches(parent, child)) {
        expect(edit).toThrow('cycle');
      } else {
        figure = edit();
        parents.set(child, parent);
      }
    }
  });
  fc.assert(property, SEEDED);
});

test('a refusal names the cycle, or the anchors that there are', () => {
  const check = (...items) => checkItems({ items });
  expect(() => check(text('a', on('b', 'start')), line('b', on('a', 'top'), px(0, 0)))).toThrow(
    'a.top → a.position → b.start → a.top'
  );
  expect(() => check(line('b', px(0, 0), on('b', 'center')))).toThrow(
    'b.center → b.end → b.center'
  );
  expect(() => check(line('b', px(0, 0), on('b', 'top')))).toThrow('It has start, end, center.');
  expect(() => check(text('a', on('z', 'top')))).toThrow('a.position hangs from z');
  expect(() => check(line('b', px(0, 0), on('b', 'start', 5)))).not.toThrow();
});
