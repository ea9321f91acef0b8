import { expect, test } from 'vitest';
import { finish } from '../../../src/core/data/task';
import { localSnapshot } from '../../../src/core/data/values';
import { lightTheme } from '../../../src/core/draw/theme';
import { composeFigure } from '../../../src/core/edit/compose';
import { holdLayout } from '../../../src/core/edit/fixed-columns';
import type { Figure } from '../../../src/core/figure/document';
import {
  FIGURE_MIME,
  figureFileOf,
  FILE_LIMIT,
  outputOf,
  restore
} from '../../../src/core/formats/stored';
import { keepColumns } from '../../../src/core/formats/stored/restore';
import { runMagic } from '../../../src/core/magic';
import { defaultDisplay } from '../../../src/core/plots/shared/display';
import { buildScene } from '../../../src/core/render/build';
import { prepareFigure } from '../../../src/core/render/prepare';
import { doubles, part } from '../render/scenes';

const parts = ['a', 'b', 'c'].map(name => part(name, 'heatmap', doubles([1, 2, 3, 4], [2, 2])));
const plain = composeFigure(parts, defaultDisplay);
const labelled: Figure = {
  ...plain,
  items: [{ kind: 'text', id: 't', text: 'on c', position: { x: 0.7, y: 0.8, unit: 'figure' } }]
};
const [SAVED, WIDE, TALL] = [
  { width: 640, height: 500 },
  { width: 1500, height: 400 },
  { width: 400, height: 900 }
];

/** The cells' left, top and width, in fractions of the figure. */
function cellsAt(figure: Figure, size: typeof SAVED): number[][] {
  const drawings = finish(prepareFigure(figure, new Map(parts.map(p => [p.name, p.snapshot]))));
  const viewing = { ...size, zoom: new Map(), ratio: 1, theme: lightTheme };
  const { cells, width, height } = buildScene(figure, drawings, viewing);
  return cells
    .filter(({ cell }) => cell.kind === 'rect')
    .map(({ box }) => [box.x / width, box.y / height, box.width / width].map(n => +n.toFixed(2)));
}
const TWO_OVER_ONE = [
  [0, 0, 0.5],
  [0.5, 0, 0.5],
  [0, 0.5, 1]
];

test('a figure file opens as it was arranged, at any size', () => {
  expect(cellsAt(plain, SAVED)).toEqual(TWO_OVER_ONE);
  expect(cellsAt(plain, WIDE)).not.toEqual(TWO_OVER_ONE);
  const file = JSON.parse(figureFileOf(parts, defaultDisplay, { size: SAVED }));
  const { figure, design } = restore(file, FILE_LIMIT);
  // Earlier releases left the columns automatic.
  const old = keepColumns(restore({ ...file, figure: plain }, FILE_LIMIT), true).figure;
  for (const opened of [figure, design!, old]) {
    [SAVED, WIDE, TALL].forEach(size => expect(cellsAt(opened, size)).toEqual(TWO_OVER_ONE));
  }
});

test('an output follows its width, unless an item is placed on the figure itself', () => {
  const opened = (design?: Figure) =>
    keepColumns(
      restore(outputOf(parts, defaultDisplay, { size: SAVED, design }).bundle[FIGURE_MIME])
    ).figure;
  expect(opened().layout.columns).toBe('auto');
  expect(cellsAt(opened(labelled), WIDE)).toEqual(TWO_OVER_ONE);
});

test('placing such an item fixes the columns, and other edits leave them automatic', () => {
  expect(cellsAt(holdLayout(plain, labelled, SAVED), WIDE)).toEqual(TWO_OVER_ONE);
  expect(holdLayout(labelled, { ...labelled, title: 'T' }, SAVED).layout.columns).toBe('auto');
});

test('a figure file that cannot hold all values says which it cut', async () => {
  // More than may be unpacked from a file, however well it packs.
  const big = localSnapshot('float64', [3200, 3200], new Float64Array(3200 * 3200));
  const notes: string[] = [];
  const warn = (note: string) => notes.push(note);
  figureFileOf(parts, defaultDisplay, {}, warn);
  expect(notes).toEqual([]);

  const program = { whenStill: work => work({ reader: { read: async () => big } }) };
  const line = 'big --type histogram --save big.json';
  const output = await runMagic(program, line, async () => undefined, undefined!);
  expect(output['bundle'][FIGURE_MIME].data[0].notes).toEqual([
    expect.stringMatching(/^values were dropped: .* holds only an overview of big;/)
  ]);
});
