/** All that release 2330d29 stored opens whole. See tests/compatibility/README.md. */
import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { decodeDatabase } from '../../compatibility/database';
import { openFigure, openSessions } from './product';

const file = (name: string) =>
  readFileSync(new URL(`../../compatibility/2330d29/${name}`, import.meta.url), 'utf8');
const outputs = new Map<string, any>(
  JSON.parse(file('outputs.ipynb'))
    .cells.filter(cell => cell.outputs.length)
    .map(cell => [cell.id, cell.outputs[0].data['application/vnd.cppscope.figure+json']])
);
const textsOf = (svg: string) => [...svg.matchAll(/>([^<>]+)<\/text>/g)].map(([, text]) => text);

const U = { name: 'u', cppType: 'std::vector<double>', shape: [5], values: [3, 1, 4, 1, 5] };
const R = { name: 'r', values: [1, 0.5, 0.25, 0.125, 0.0625] };
const M = { name: 'm', dtype: 'int32', shape: [2, 3], values: [1, 2, 3, 4, 5, 6] };
const ALPHA = { name: 'alpha', shape: [2, 3], values: [1, 0.5, 0.25, 0, 0.75, 1] };
const CUBE = { name: 'cube', dtype: 'int16', shape: [2, 2, 2], values: [1, 2, 3, 4, 5, 6, 7, 8] };
const Z = { name: 'z', dtype: 'complex64', shape: [2], values: [1, 2, 3, -4] };
const WIDE = { name: 'wide', dtype: 'int64', values: [9007199254740993n, -1n] };
const ODD = { name: 'odd', dtype: 'float32', values: [0.5, NaN, Infinity, -2] };
const A = { name: 'A', type: 'spy', shape: [3, 4], values: [5, 7], rows: [0, 2], columns: [1, 3] };
const XY = { name: 'y vs x', shape: [5, 2], values: [0, 1, 1, 3, 2, 5, 3, 7, 4, 9] };
const CLOUD = { shape: [5, 3], values: [0, 0, 1, 1, 0, 2, 0, 1, 3, 1, 1, 4, 2, 1, 5] };
const FADED = {
  ...M,
  type: 'heatmap',
  options: { opacity: 'alpha' },
  extras: { alpha: ALPHA.values }
};
const FIT = { ...XY, type: 'smooth', options: { fit: 'function', marker: 'diamond' } };
const DASHED = { color: '#aa0000', line: 'dashed' };

const ITEMS = [
  { kind: 'tracer', plot: 'u', x: 2.5, interpolate: true, style: 'square', size: 9 },
  { kind: 'text', text: 'First peak', bold: true, position: { from: { item: 'peak' }, x: 30 } },
  { kind: 'line', head: 'arrow', tail: 'dot', pen: { color: '#ff00ff', width: 2, line: 'dotted' } },
  { kind: 'straight', point1: { x: 0, y: 2 }, point2: { x: 1, y: 2 } },
  { kind: 'curve', startControl: { x: 0.5, y: 7 }, end: { x: 1.5, y: 6 } },
  {
    kind: 'rectangle',
    layer: 'bands',
    fill: { opacity: 0.3 },
    topLeft: { unit: ['plot', 'rect'] }
  },
  { kind: 'ellipse', clip: false, topLeft: { x: 0.1, y: 0.2, unit: 'figure' } },
  { kind: 'image', scaling: 'ignore', bottomRight: { x: 20, y: 20, unit: 'pixel' } },
  { kind: 'bracket', style: 'round', length: 6 },
  { kind: 'text', layer: 'drafts', text: 'Not shown' }
];
const MAIN = {
  id: 'main',
  fullBox: true,
  background: { color: '#f0f0e0' },
  axes: [
    { label: 'step', link: 'steps', ticker: { kind: 'fixed', step: 2, origin: 1 } },
    { label: 'height', range: [0, 8] },
    { label: 'error', side: 'right', scale: 'log', ticker: { kind: 'log', base: 2 } }
  ],
  insets: [
    { x: 0.6, width: 0.35, cell: { axes: [{ ticker: { kind: 'pi' } }, { reversed: true }] } }
  ]
};
const HEAD = [
  { kind: 'title', text: 'Panels', size: 15 },
  { kind: 'legend', rects: ['main'] },
  MAIN
];
const MAP = { id: 'map', colorScales: [{ map: 'magma', range: [0, 10] }] };
const BAR = { kind: 'grid', cells: [{ kind: 'empty' }, { kind: 'colorBar', scale: 'heat' }] };
const TICKERS = { axes: ['date', 'span', 'text'].map(kind => ({ ticker: { kind } })) };
const PART = { name: 'u[1:4]', values: [1, 4, 1] };
const DESIGNED = {
  size: { width: 800, height: 600 },
  plots: [{ ...U, options: DASHED }, R, PART, FADED, FIT],
  figure: {
    title: 'Designed',
    layout: {
      columns: 2,
      rowSizes: [{}, { stretch: 2, max: 900 }, { min: 120 }],
      cells: [...HEAD, MAP, TICKERS, BAR]
    },
    items: ITEMS,
    layers: [{ name: 'bands' }, {}, {}, { name: 'drafts', hidden: true }]
  }
};
const DESIGNED_TEXTS = ['Designed', 'Panels', 'signal', 'step', 'error', 'First peak'];

/** By cell: what its output holds, and some of the texts that it draws. */
const OUTPUTS: Record<string, [object, string[]]> = {
  series: [
    {
      plots: [U, R].map(one => ({ ...one, type: 'series', options: { ...DASHED, width: 3 } })),
      display: { xRange: [-1, 6], yRange: [0.01, null], logX: false, logY: true },
      size: { width: 400, height: 300 },
      dock: false
    },
    ['Two lines', 'step', 'size', 'u', 'r']
  ],
  dtypes: [
    {
      plots: [Z, WIDE, ODD, { dtype: 'bool', values: [1, 0, 1] }],
      figure: { layout: { columns: 2, cells: Array(4).fill({ kind: 'rect' }) } }
    },
    ['wide', 'odd', 'flags']
  ],
  heatmap: [
    {
      plots: [
        { ...FADED, options: { numbers: false, origin: 'top' }, extent: { x: [0, 1], y: [2, 4] } }
      ],
      display: { colorMap: 'magma', colorScale: 'symmetric', colorRange: [-8, 8] }
    },
    ['m']
  ],
  slice: [
    { plots: [{ ...CUBE, options: { slice: [1], xExtent: [10, 20], yExtent: [30, 40] } }] },
    ['5', '6', '7', '8']
  ],
  lines: [
    {
      plots: [
        { ...M, type: 'row-series' },
        { ...ALPHA, type: 'column-series' }
      ],
      display: { gridLines: false, legend: false }
    },
    ['6']
  ],
  histogram: [{ plots: [{ ...U, type: 'histogram' }], display: { bins: 4 } }, ['u']],
  grid: [
    { plots: [{ ...Z, type: 'grid', options: { part: 'imaginary', colored: true } }] },
    ['-4']
  ],
  spy: [{ plots: [A] }, ['A']],
  'over-time': [{ plots: [{ type: 'over-time', shape: [], values: [2.5] }] }, ['energy']],
  curve: [
    {
      plots: [
        {
          type: 'curve',
          values: [0, 1, 4, 1, 3, 3, 2, 5, 2, 3, 7, 1, 4, 9, 0],
          options: {
            steps: 'middle',
            fill: true,
            marker: 'square',
            markerSize: 9,
            parameter: [1, 3]
          }
        }
      ],
      display: { equalAspect: true }
    },
    ['y vs x by t']
  ],
  scatter: [
    {
      plots: [{ ...XY, type: 'scatter', options: { marker: 'cross' } }],
      display: { logX: true, logY: true, xRange: [0.5, 8], yRange: [1, 100] }
    },
    ['Points', 'across', 'up']
  ],
  smooth: [
    { plots: [{ ...FIT, options: { fit: 'function' } }], display: { smoothing: 0.5 } },
    ['y vs x']
  ],
  function: [{ plots: [{ type: 'curve', values: [0, 0, 1, 2, 2, 4] }] }, ['twice']],
  scatter3d: [
    {
      plots: [{ ...CLOUD, type: 'scatter3d', options: { join: true } }],
      display: { zRange: [1, 10], logZ: true }
    },
    ['height']
  ],
  smooth3d: [{ plots: [{ ...CLOUD, type: 'smooth3d' }], display: { smoothing: 2 } }, ['cloud']],
  surface: [
    {
      plots: [
        {
          type: 'surface',
          values: [0, 0.5, 1, 10, 10.5, 11, 20, 20.5, 21],
          extent: { x: [0, 1], y: [0, 2] }
        }
      ]
    },
    ['plane']
  ],
  contour: [
    { plots: [{ ...M, type: 'contour', options: { levels: '2.5,4.5', labels: false } }] },
    ['m']
  ],
  expressions: [
    {
      plots: [
        { name: 'p,2,2', shape: [2, 2], values: [3, 1, 4, 1] },
        { name: 'm[:, 1]', values: [2, 5] },
        { name: 'u[::-2]', values: [5, 4, 3] },
        { name: 'energy * 2', values: [5] }
      ]
    },
    ['energy * 2']
  ],
  // The axis reaches the one spike.
  overview: [
    { plots: [{ shape: [1200000], values: undefined, stats: { min: 1, max: 9 } }] },
    ['big', '8']
  ],
  design: [DESIGNED, [...DESIGNED_TEXTS, 'low', 'high', 'Jan 03']],
  rebound: [{ plots: [U, { name: 'x', values: [0, 1, 2, 3, 4] }, PART, FADED, FIT] }, ['Panels']],
  dock: [{ plots: [U], dock: true }, ['u']],
  'cell-magic': [{ plots: [{ name: 'later', dtype: 'int32', values: [7, 8] }] }, ['later']]
};

function expectWhole(stored: any, holds: object, texts: string[]): string {
  const opened = openFigure(structuredClone(stored));
  expect(opened).toMatchObject(holds);
  const { title, layout, plots } = stored.figure;
  expect(opened.figure).toMatchObject({ title, layout, plots });
  expect(textsOf(opened.svg)).toEqual(expect.arrayContaining(texts));
  return opened.svg;
}

test.each([...outputs])('the output of the cell %s opens whole', (cell, stored) => {
  expectWhole(stored, ...OUTPUTS[cell]);
});

test('a saved figure opens whole, and draws its styles and items', () => {
  const svg = expectWhole(JSON.parse(file('saved.figure.json')), DESIGNED, DESIGNED_TEXTS);
  const colors = 'aa0000 0000aa f0f0e0 006600 ff00ff 111111 222222 ffcc00 333333 444444';
  expect(colors.split(' ').filter(color => !svg.includes(`#${color}`))).toEqual([]);
  expect(textsOf(svg)).not.toContain('Not shown');
});

test('a figure from the window opens with its zoom', () => {
  const range = [expect.closeTo(0.5625, 3), expect.closeTo(2.6425, 3)];
  const holds = {
    plots: [U, R, PART, FADED],
    view: { ranges: [{ axis: 'x', range }] },
    figure: { layout: { cells: [...HEAD, MAP, BAR] }, items: ITEMS }
  };
  expectWhole(JSON.parse(file('zoomed.figure.json')), holds, DESIGNED_TEXTS);
});

describe('kept sessions', () => {
  let kept: Awaited<ReturnType<typeof openSessions>>;
  const named = (name: string) => kept.data.components.find(one => one.name === name)!;
  beforeAll(async () => {
    kept = await openSessions(decodeDatabase(file('database.json')));
  });

  test('have their components, with values and styles', () => {
    expect(kept.active).toBe('curve');
    expect(kept.data.components).toMatchObject([
      { name: 'u', type: 'series', options: DASHED, hidden: false, frozen: false },
      { name: 'r', options: { color: '#0000aa' } },
      PART,
      FADED,
      { name: 'energy', type: 'over-time' },
      { name: 'square', watched: true },
      { shape: [1200000], values: undefined, stats: { min: 2, max: 2 } },
      A,
      { ...WIDE, type: 'grid', frozen: true },
      { ...ODD, type: 'histogram', hidden: true },
      { ...CUBE, type: 'row-series' },
      { ...ALPHA, type: 'column-series' },
      { name: 'big' }
    ]);
    expect(kept.curve.components).toMatchObject([
      FIT,
      { ...Z, type: 'scatter' },
      { name: 'twice', type: 'curve', shape: [1001, 2], stats: { min: -20, max: 20 } }
    ]);
    expect(kept.surface.components).toMatchObject([
      { ...CLOUD, type: 'smooth3d', options: { color: '#00aa00' } },
      { type: 'scatter3d', values: CLOUD.values.slice(0, 9) },
      { ...M, type: 'contour' },
      { ...ALPHA, type: 'surface' }
    ]);
  });

  test('have a large array that was stored in pieces', () => {
    const values = named('big').allValues();
    expect([values.length, values.indexOf(9)]).toEqual([1200000, 700000]);
    expect(values.filter(value => value !== 1)).toEqual([9]);
  });

  test('have their histories of cells, watched calls and recorded hits', () => {
    expect(named('u').history).toEqual([
      U.values,
      [6, 1, 4, 1, 5],
      [6, 1, 4, 1, 1],
      [6, 1, 4, 1, 2]
    ]);
    expect(named('u').visits.filter(({ hit }) => hit)).toMatchObject([
      { cell: 6, line: 3, hit: 1, revision: 2 },
      { cell: 6, line: 3, hit: 2, revision: 3 }
    ]);
    expect(named('energy').history).toEqual([[10], [20], [30]]);
    expect(named('square').history).toEqual([[1], [4], [9]]);
    expect(named('square').visits.slice(0, 3)).toMatchObject(
      [1, 2, 3].map(call => ({ cell: 5, call, revision: call - 1 }))
    );
  });

  test('have their settings, layouts and items, and draw them', () => {
    const { data, curve, surface } = kept;
    expect(data.figure.items).toMatchObject(ITEMS);
    expect(data.figure.layout.cells.slice(0, 5)).toMatchObject([...HEAD, MAP, BAR]);
    expect(textsOf(data.svg)).toEqual(expect.arrayContaining(DESIGNED_TEXTS));
    expect(curve.figure.layout.cells[2]).toMatchObject(TICKERS);
    expect(textsOf(curve.svg)).toEqual(expect.arrayContaining(['Fitted', 'low', 'high']));
    expect(surface.display).toMatchObject({ smoothing: 2, zLabel: 'height' });
    expect(textsOf(surface.svg)).toContain('height');
  });
});
