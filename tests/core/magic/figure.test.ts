import { expect, test } from 'vitest';
import { rectsOf } from '../../../src/core/figure/layout';
import { draftSchema } from '../../../src/core/formats/figure-file/schema';
import { savedDraftOf } from '../../../src/core/formats/figure-file/write';
import { FIGURE_MIME, restore } from '../../../src/core/formats/stored';
import { completeMagic, runMagic } from '../../../src/core/magic';
import { composeFigureMagic } from '../../../src/core/magic/compose';
import { figureOf } from '../../../src/core/session/editing';
import { Sessions } from '../../../src/core/session/sessions';
import { doubles } from '../render/scenes';

const FIT = {
  layout: {
    cells: [
      {
        kind: 'rect',
        id: 'main',
        axes: [{ side: 'left' }, { id: 'log', side: 'right', scale: 'log' }]
      }
    ]
  },
  plots: [
    { data: 'u', rect: 'main' },
    { id: 'r', data: 'residual', yAxis: 'log' }
  ]
};

async function plot(line: string, file: unknown = FIT) {
  const evaluated: string[] = [];
  const read = async (name: string, { evaluate }) => {
    evaluated.push(...(evaluate ? [name] : []));
    return /^[mw]/.test(name) ? doubles([1, 2, 3, 4], [2, 2]) : doubles([1, 2, 3]);
  };
  const bytes = Buffer.isBuffer(file)
    ? file
    : Buffer.from(typeof file === 'string' ? file : JSON.stringify(file, null, 1));
  const program = { whenStill: work => work({ reader: { read } }) };
  const output = await runMagic(
    program,
    line,
    async () => undefined,
    async () => bytes
  );
  const stored = output['bundle'][FIGURE_MIME];
  return { ...restore(stored), stored, evaluated };
}

test.each([
  ['', ['u', 'residual'], []],
  ['a b', ['a', 'b'], ['a', 'b']],
  ['"r=A * x - b"', ['u', 'A * x - b'], ['A * x - b']],
  ['u=b a', ['b', 'a'], ['b', 'a']],
  ['2=a', ['u', 'a'], ['a']]
])('the words %j bind the plots, and only they may run C++', async (words, data, typed) => {
  const { figure, evaluated } = await plot(`${words} --figure f.json`);
  expect(figure.plots.map(one => one.data)).toEqual(data);
  expect(figure.plots.map(one => one.yAxis)).toEqual(['main/y', 'log']);
  expect(evaluated).toEqual(typed);
});

test("a value that a file's option names runs no C++ either", async () => {
  const file = { plots: [{ data: 'm', options: { opacity: 'w' } }] };
  expect((await plot('m --figure f.json', file)).evaluated).toEqual(['m']);
});

test.each([
  ['', { plots: [{ data: 'next()' }] }, 'f.json: plots[0].data is next(), which would run C++'],
  [
    '',
    '{\n"plots": [{"data": "u",\n"hiden": true}]}',
    'f.json, line 3: plots[0].hiden is no key. Did you mean hidden?'
  ],
  ['', '{\n"plots" []}', 'f.json, line 2: This is not the JSON of a figure: colon expected.'],
  [
    '',
    { plots: [{ data: 'u', yAxis: 'q' }] },
    'plots[0].yAxis is q, but the layout offers it none'
  ],
  ['', { version: 2 }, 'from a newer CppScope'],
  ['', '['.repeat(1e5), 'nests too deeply'],
  ['q=a', FIT, 'f.json has no plot q. It has u, r.'],
  ['m', FIT, 'plots[1] (series) cannot share main with a heatmap plot'],
  ['--grid 2x2', FIT, 'both give a layout']
])('fault %# is named with its place', async (words, file, message) => {
  await expect(plot(`${words} --figure f.json`, file)).rejects.toThrow(message);
});

test('a file may have comments and be UTF-16, and the line applies on top', async () => {
  const file = Buffer.from('\ufeff// mine\n{"title": "π", "plots": [{"data": "m"},]}', 'utf16le');
  const { figure } = await plot('--figure f.json --xlabel t', file);
  const [x, y] = rectsOf(figure.layout)[0].axes;
  expect([figure.title, x.label, y.reversed]).toEqual(['π', 't', true]);
});

test('an output, the window and an inserted cell all give the same figure', async () => {
  const { figure, design, parts, display, stored } = await plot('--figure f.json --title T');
  expect((await plot('--figure f.json', stored)).figure).toEqual(figure);
  const sessions = new Sessions();
  sessions.adopt(parts, display, '', design);
  expect(figureOf(sessions.active).layout).toEqual(figure.layout);
  const draft = savedDraftOf(figure, parts);
  const line = composeFigureMagic('my fit.json', draft, display);
  expect(line).toBe('%plot u residual --figure "my fit.json"');
  expect((await plot(line.slice(6), draft)).figure).toEqual(figure);
  expect((await plot('u m')).design).toBeUndefined();
});

test('--grid gives each value a cell', async () => {
  const { layout, plots } = (await plot('a b m --grid 2x2')).figure;
  expect(layout.columns).toBe(2);
  expect(layout.cells.map(cell => cell.kind)).toEqual(['rect', 'rect', 'rect', 'empty']);
  expect(new Set(plots.map(one => one.xAxis)).size).toBe(3);
  await expect(plot('a b c --grid 1x2')).rejects.toThrow('too few cells for 3 values');
  expect(completeMagic('u --fi', 6, []).matches).toEqual(['--figure']);
});

test('the published schema has all that it refers to', () => {
  const schema = draftSchema();
  const known = Object.keys(schema['definitions']).map(name => `#/definitions/${name}`);
  const used = [...JSON.stringify(schema).matchAll(/"\$ref":"(.*?)"/g)].map(match => match[1]);
  expect(used).toContain('#/definitions/axis-ticker');
  expect(used.filter(one => !known.includes(one))).toEqual([]);
});
