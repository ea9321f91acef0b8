import type { Snapshot } from '../../data/snapshot';
import { finish } from '../../data/task';
import type { Box } from '../../draw/box';
import type { Mark, Picture, TextLayout } from '../../draw/marks';
import { pngOf } from '../../draw/png';
import { SMALL_FONT_SIZE } from '../../draw/text';
import { lightTheme, type Theme } from '../../draw/theme';
import { isHorizontal, type Figure } from '../../figure/document';
import { buildScene } from '../build';
import { describeScene } from '../describe';
import type { Histories } from '../history';
import { prepareFigure } from '../prepare';
import { drawnAxes, SUB_TICK_LENGTH, TICK_GAP, TICK_LENGTH } from '../rect/axes';
import type { ViewState } from '../rect/entry';
import { mergeDecorations, moveDecorations } from '../rect/legend';
import type { Label, Panel, PlacedAxis, Swatch } from '../scene';
import { zLevelsOf } from '../scene/z-order';
import { layOutTable, type Table } from '../table';

export interface SvgOptions {
  /** Shown below the figure. */
  tables?: readonly Table[];
  histories?: Histories;
  /** Samples per pixel. Fewer give a smaller, coarser picture that still has every extreme. */
  detail?: number;
  zoom?: Pick<ViewState, 'cameras'> & { ranges: ViewState['zoom'] };
  /** The radius of the background's corners. */
  corner?: number;
}

const TABLE_ROWS = 12;
const TITLE_ONLY = 28;
const MAX_DESCRIPTION = 1000;

/**
 * A picture that stands alone. It is written from the scene and not by ECharts, so that it needs no
 * classes or style sheet, and equal input gives equal bytes. It keeps to SVG 1.1, for Inkscape,
 * which makes the pictures of nbconvert's PDF.
 */
export function svgOf(
  figure: Figure,
  data: ReadonlyMap<string, Snapshot>,
  size: { width: number; height: number },
  theme: Theme = lightTheme,
  { tables = [], histories, detail = 1, zoom, corner = 4 }: SvgOptions = {}
): string {
  const { width } = size;
  const scene = buildScene(figure, finish(prepareFigure(figure, data, histories)), {
    width,
    height: figure.plots.length || !tables.length ? size.height : figure.title ? TITLE_ONLY : 0,
    theme,
    ratio: detail,
    zoom: zoom?.ranges ?? new Map(),
    cameras: zoom?.cameras
  });
  let { height } = scene;
  const below = tables.map(table => {
    const laidOut = layOutTable(table, width, Math.ceil(TABLE_ROWS * detail), theme);
    height += laidOut.height;
    return moveDecorations(laidOut, 0, height - laidOut.height);
  });
  const zLevels = zLevelsOf({ ...scene, ...mergeDecorations([scene, ...below]) });
  const description = figure.plots.length
    ? describeScene(scene)
    : tables.map(({ name }) => `Table of ${name}.`).join(' ');
  const root = {
    xmlns: 'http://www.w3.org/2000/svg',
    'xmlns:xlink': 'http://www.w3.org/1999/xlink',
    width,
    height,
    viewBox: `0 0 ${width} ${height}`,
    role: 'img',
    'font-family': theme.fontFamily
  };
  const clips: Clips = new Map();
  const children = [
    element('desc', {}, escape(description.slice(0, MAX_DESCRIPTION))),
    // Without a background, dark text would vanish on a dark page.
    element('rect', { width, height, rx: corner, fill: theme.background ?? 'none' }),
    ...zLevels.flatMap(({ panels, swatches, labels }) => [
      ...panels.flatMap(panel => panelOf(panel, theme, clips)),
      ...swatches.flatMap(swatchOf),
      ...labels.map(textOf)
    ]),
    clips.size ? element('defs', {}, [...clips.values()].join('')) : ''
  ];
  return element('svg', root, `\n${children.filter(Boolean).join('\n')}\n`);
}

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

/** Also replaces the characters that XML cannot hold. */
function escape(text: string): string {
  return text.replace(/[&<>"\p{Cc}\p{Cs}\ufffe\uffff]/gu, found => ENTITIES[found] ?? ' ');
}

function short(value: number): number {
  return Math.round(value * 10) / 10;
}

type Attributes = Record<string, string | number | undefined>;

function element(name: string, attributes: Attributes, content?: string): string {
  const written = Object.entries(attributes)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => ` ${key}="${typeof value === 'number' ? short(value) : escape(value!)}"`)
    .join('');
  return content === undefined ? `<${name}${written}/>` : `<${name}${written}>${content}</${name}>`;
}

/** A picture's clipping paths by id. Inkscape draws what overflows an inner `svg` without them. */
type Clips = Map<string, string>;

/** An inner picture that fills the box, and shows nothing outside it. Its path joins `clips`. */
function innerSvg(clips: Clips, box: Box, content: string, attributes: Attributes = {}): string {
  const { x, y, width, height } = box;
  // The id spells out the box, so pictures that share a page agree on what it means.
  const id = ['clip', ...[x, y, width, height].map(short)].join('_');
  clips.set(id, element('clipPath', { id }, element('rect', { x, y, width, height })));
  const inner = element('svg', { ...box, ...attributes, overflow: 'hidden' }, content);
  return element('g', { 'clip-path': `url(#${id})` }, inner);
}

function panelOf(panel: Panel, theme: Theme, clips: Clips): string[] {
  const { box, background } = panel;
  const drawn = drawnAxes(panel).map(axis => axisOf(axis, box, theme));
  const clipped = (marks: readonly Mark<string>[]) =>
    innerSvg(clips, box, marks.map(mark => markOf(mark, box, clips)).join(''));
  return [
    background ? clipped(background) : '',
    ...drawn.map(axis => axis.grid),
    clipped(panel.marks),
    ...drawn.flatMap(axis => axis.rest)
  ];
}

function axisOf(axis: PlacedAxis, box: Box, theme: Theme): { grid: string; rest: string[] } {
  const { side, offset, scale, ticks } = axis;
  const horizontal = isHorizontal(axis);
  const outward = side === 'left' || side === 'top' ? -1 : 1;
  const [start, near, depth] = horizontal ? [box.x, box.y, box.height] : [box.y, box.x, box.width];
  const base = near + (outward > 0 ? depth : 0) + outward * (offset + 0.5);
  const point = (along: number, across: number) =>
    (horizontal ? [along, across] : [across, along]).map(short);
  const placeOf = (value: number) =>
    start + Math.min(Math.floor(scale.pixel(value)), scale.length - 1) + 0.5;
  const places = ticks.map(({ value }) => placeOf(value));
  const across = (from: number, to: number, all = places) =>
    all.map(at => `M${point(at, from)} ${point(at, to)}`).join('');
  const strokes =
    across(base, base + outward * TICK_LENGTH) +
    across(base, base + outward * SUB_TICK_LENGTH, (axis.subTicks ?? []).map(placeOf));
  const line = `M${point(start, base)} ${point(start + scale.length, base)}`;
  const labels = ticks.map(({ label }, i) => {
    const [x, y] = point(
      places[i],
      base + outward * (TICK_GAP + (horizontal ? SMALL_FONT_SIZE / 2 : 0))
    );
    const align = horizontal ? 'center' : outward > 0 ? 'left' : 'right';
    return textOf({ text: label, x, y, align, size: SMALL_FONT_SIZE, color: theme.mutedText });
  });
  return {
    grid: axis.gridLines
      ? element('path', { d: across(near, near + depth), stroke: theme.gridLine })
      : '',
    rest: [element('path', { d: line + strokes, stroke: theme.axis }), ...labels]
  };
}

function markOf(mark: Mark<string>, { width, height }: Box, clips: Clips): string {
  if (mark.kind === 'text') {
    const { points, align = 'center' } = mark;
    const texts = mark.texts.map((text, i) =>
      textOf({ ...mark, text, x: points[2 * i], y: points[2 * i + 1], align })
    );
    return texts.join('');
  }
  if (mark.kind === 'picture') {
    return pictureOf(mark, clips);
  }
  if (mark.kind === 'image') {
    return element('image', {
      width,
      height,
      preserveAspectRatio: 'none',
      'image-rendering': 'optimizeSpeed',
      style: 'image-rendering:pixelated',
      'xlink:href': pngOf(mark.pixels)
    });
  }
  let d = '';
  if (mark.kind === 'boxes') {
    const boxes = mark.boxes.map(short);
    for (let i = 0; i < boxes.length; i += 4) {
      d += `M${boxes[i]} ${boxes[i + 1]}h${boxes[i + 2]}v${boxes[i + 3]}h${-boxes[i + 2]}z`;
    }
    return d && element('path', { d, fill: mark.color, opacity: String(mark.opacity) });
  }
  const points = mark.points.map(short);
  for (let i = 0; i < points.length; i += 2) {
    const place = `${points[i]} ${points[i + 1]}`;
    if (mark.kind === 'dots') {
      // A stroke of no length with round ends is a dot.
      d += `M${place}h.01`;
    } else if (!Number.isNaN(points[i])) {
      d += `${i && !Number.isNaN(points[i - 2]) ? ' ' : 'M'}${place}`;
    }
  }
  if (mark.kind === 'area') {
    return d && element('path', { d: `${d}z`, fill: mark.color, opacity: String(mark.opacity) });
  }
  const stroke = {
    stroke: mark.color,
    'stroke-width': mark.kind === 'dots' ? 2 * mark.radius : mark.width,
    'stroke-dasharray': mark.kind === 'path' ? mark.dash?.map(short).join(' ') : undefined,
    opacity: mark.opacity?.toFixed(2),
    'stroke-linejoin': 'round',
    'stroke-linecap': 'round'
  };
  return d && element('path', { d, fill: 'none', ...stroke });
}

function pictureOf({ href, size, part, box, mirrored }: Picture, clips: Clips): string {
  const viewBox = [part.x, part.y, part.width, part.height].map(at => +at.toFixed(4)).join(' ');
  const stretched = { preserveAspectRatio: 'none' };
  const image = element('image', { ...size, ...stretched, 'xlink:href': href });
  const inner = innerSvg(clips, box, image, { viewBox, ...stretched });
  const [across, down] = mirrored.map(Number);
  const shift = [across * (2 * box.x + box.width), down * (2 * box.y + box.height)].map(short);
  const transform = `matrix(${1 - 2 * across} 0 0 ${1 - 2 * down} ${shift.join(' ')})`;
  return across || down ? element('g', { transform }, inner) : inner;
}

/** A gradient is drawn as solid steps. */
function swatchOf({ box, colors }: Swatch): string[] {
  const steps = Math.min(colors.length, 7);
  return Array.from({ length: steps }, (_, i) => {
    const fill = colors[Math.round((i * (colors.length - 1)) / Math.max(1, steps - 1))];
    const x = box.x + (i * box.width) / steps;
    return element('rect', { ...box, x, width: box.x + box.width - x, fill });
  });
}

function textOf(label: Label & TextLayout): string {
  const { text, x, y, align, size, color, bold, turned, rotation = turned ? -90 : 0 } = label;
  const attributes = {
    x,
    // Not every viewer knows `dominant-baseline`.
    y: y + 0.35 * size,
    'font-size': size,
    'font-weight': bold ? 600 : undefined,
    'text-anchor': { left: undefined, center: 'middle', right: 'end' }[align],
    transform: rotation ? `rotate(${short(rotation)} ${short(x)} ${short(y)})` : undefined,
    fill: color
  };
  return text && element('text', attributes, escape(text));
}
