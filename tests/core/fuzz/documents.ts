import { composeFigure, type FigurePart } from '../../../src/core/edit/compose';
import { sessionControls } from '../../../src/core/edit/settings';
import { FIGURE_SCHEMAS } from '../../../src/core/figure/schemas';
import { plotType, plotTypes } from '../../../src/core/plots';
import { defaultDisplay } from '../../../src/core/plots/shared/display';
import { images } from '../render/items/images';
import { at, boxed, line, on, px, text } from '../render/items/scenes';
import { doubles, part } from '../render/scenes';

const wave = (count: number) => Array.from({ length: count }, (_, i) => 3 * Math.sin(i * i));

export const VALUES = {
  u: doubles([1, 100, -10, NaN, 4, 4]),
  m: doubles(wave(12), [3, 4]),
  cube: doubles(wave(18), [2, 3, 3]),
  xy: doubles(wave(12), [6, 2]),
  xyz: doubles(wave(24), [8, 3])
};

/** For each plot type that a user can choose, a part with all its options written out. */
export const PARTS: FigurePart[] = plotTypes.flatMap(({ id, session, defaults, accepts }) => {
  const order = session === 'curve' ? ['xy'] : id.endsWith('3d') ? ['xyz'] : ['u', 'cube', 'm'];
  const name = order.find(key => accepts(VALUES[key]));
  return name ? part(name, id, VALUES[name], { options: { ...defaults } }) : [];
});

const TICKERS = [
  { kind: 'auto', count: 5, strategy: 'count', origin: 0, subTickCount: 2, format: '' },
  { kind: 'fixed', step: 20, origin: 0 },
  { kind: 'log', base: 2 },
  { kind: 'date', unit: 's', utcOffset: 60, format: '%Y' },
  { kind: 'span', unit: 's' },
  { kind: 'pi', count: 4 },
  { kind: 'text', labels: [{ value: 1, text: 'one' }] }
];

const pen = { color: '#f00', width: 2, line: 'dashed' };
const ITEMS = [
  line('line', at(0, 1, 'plot'), px(50, 50), { head: 'arrow', tail: 'bar', pen, clip: false }),
  { kind: 'straight', id: 'straight', point1: at(0, 0), point2: at(1, 1), pen },
  line('curve', at(0, 0), at(3, 3), {
    kind: 'curve',
    startControl: at(1, 9),
    endControl: px(9, 9)
  }),
  boxed('rectangle', at(0.1, 0.1, 'rect'), at(2, 2), { fill: { color: 'auto', opacity: 0.5 } }),
  boxed('ellipse', on('rectangle', 'top'), at(4, 50), { pen, layer: 'notes' }),
  boxed('image', at(0, 50), at(2, 0), { image: images.png, scaling: 'fit' }),
  text('text', on('line', 'end', 1, 1), { size: 12, rotation: 30, align: 'left' }),
  { kind: 'bracket', id: 'bracket', left: at(0, 5), right: at(3, 5), length: 8, style: 'curly' },
  { kind: 'tracer', id: 'tracer', plot: 'u', x: 1, interpolate: true, style: 'crosshair', size: 6 }
];

const series = PARTS.find(({ type }) => type === 'series')!;
const heatmap = PARTS.find(({ type }) => type === 'heatmap')!;
const plain = (...parts: FigurePart[]): any =>
  structuredClone(composeFigure(parts, defaultDisplay));

function withTicker(ticker: object) {
  const design = plain(series);
  for (const axis of design.layout.cells[0].axes) {
    Object.assign(axis, { ticker, range: [1, 100], label: 'label' });
  }
  return { parts: [series], design };
}

function arranged() {
  const design = plain(series, heatmap);
  const [first, second] = design.layout.cells;
  const inset = {
    cell: { kind: 'legend', rects: [first.id] },
    x: 0.5,
    y: 0,
    width: 0.3,
    height: 0.3
  };
  const background = { color: '#eee', image: images.png, scaling: 'fill' };
  Object.assign(first, { insets: [inset], background, equalAspect: true, fullBox: true });
  const bar = { kind: 'colorBar', scale: second.colorScales[0].id };
  const cells = [{ kind: 'title', text: 'Title', size: 14 }, bar, { kind: 'empty' }];
  design.layout.cells.push({ kind: 'grid', columns: 1, cells, rowSpacing: 4 });
  Object.assign(design.layout, { columns: 3, columnSizes: [{ stretch: 2, min: 10, max: 300 }] });
  return { parts: [series, heatmap], design };
}

const annotated = {
  parts: [series],
  design: { ...plain(series), items: ITEMS, layers: [{ name: 'notes', hidden: false }] }
};

/** Between them they have every plot type, item, ticker and kind of cell. */
export const FIGURES: { parts: FigurePart[]; design?: any }[] = [
  ...PARTS.map(one => ({ parts: [one], design: plotType(one.type).chart && plain(one) })),
  ...TICKERS.map(withTicker),
  ...Array(3).fill(arranged()),
  ...Array(6).fill(annotated)
];

/** By key, the choices and bounds that the schemas and the controls give. */
export const HINTS = new Map<string, unknown[]>();

function collect(node: any, key = '') {
  if (node && typeof node === 'object') {
    const found = [node.enum, node.choices, node.minimum, node.maximum, node.min, node.max]
      .flat()
      .filter(value => ['string', 'number'].includes(typeof value));
    if (found.length) {
      HINTS.set(key, [...(HINTS.get(key) ?? []), ...found]);
    }
    Object.entries(node).forEach(([name, child]) => collect(child, name));
  }
}
collect([FIGURE_SCHEMAS, sessionControls, plotTypes.map(({ controls }) => controls)]);
HINTS.set(
  'type',
  plotTypes.map(({ id }) => id)
);
HINTS.set('image', ['https://example.org/a.png', 'data:image/svg+xml,<svg/>', images.gif]);
