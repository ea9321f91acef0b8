import { hasCode, ScopeError } from '../../data/errors';
import type { Snapshot } from '../../data/snapshot';
import type { Size } from '../../draw/box';
import { lightTheme, type Theme } from '../../draw/theme';
import { composeFigure, dataOf, type FigurePart } from '../../edit/compose';
import { withFixedColumns } from '../../edit/fixed-columns';
import type { Figure } from '../../figure/document';
import { plotType } from '../../plots';
import { defaultDisplay, type Display } from '../../plots/shared/display';
import { svgOf } from '../../render/output/svg';
import { overviewOf, rawSize, roomFor, wholeOf } from './fit';
import type { Stored } from './format';
import {
  DEFAULT_SIZE,
  FIGURE_MIME,
  FILE_LIMIT,
  MAX_EXPANSION,
  MAX_PLOTS,
  OUTPUT_LIMIT,
  STORED_VERSION
} from './limits';
import { weigh, weighText } from './measure';
import { restore, type Restored } from './restore';
import { summaryOf } from './text';
import { sizeOf, validate } from './validate';
import type { View } from './view';

export interface Placing {
  size?: Size;
  /** The zoom that it opens with. */
  view?: View;
  /** Whether the page sends it to the plot window too. */
  dock?: boolean;
  /** The magic's line. */
  line?: string;
  /** The figure as the user has edited it. */
  design?: Figure;
}

export interface Output {
  bundle: { [FIGURE_MIME]: object; 'image/svg+xml': string; 'text/plain': string };
  metadata: Record<string, object>;
}

type Source = Pick<Restored, 'figure' | 'data' | 'parts' | 'display'>;

/** For the keys around an output, its metadata, and the text's remark on overviews. */
const MARGIN = 20_000;
/** What the numbers leave for the picture, at least: for any, and for each plot. */
const PICTURE = { base: 260_000, each: 6_000 };
/** The picture's images have about this many pixels at most. */
const MAX_PIXELS = 2e6;

/** A cell output. The values of every snapshot must have been loaded. */
export function outputOf(
  parts: readonly FigurePart[],
  display: Display,
  placing: Placing = {}
): Output {
  return output(sourceOf(parts, display, placing.design), placing);
}

/** The same from a ready figure, which then has no parts to switch or send to the plot window. */
export function outputOfFigure(
  figure: Figure,
  data: ReadonlyMap<string, Snapshot>,
  placing: Placing = {}
): Output {
  const used = new Map([...data].filter(([key]) => figure.plots.some(plot => plot.data === key)));
  const display = { ...defaultDisplay, title: figure.title };
  return output({ figure, data: used, parts: [], display }, placing);
}

/** The text of a figure file. `warn` is told if some values are not in it in full. */
export function figureFileOf(
  parts: readonly FigurePart[],
  display: Display,
  placing: Placing = {},
  warn?: (note: string) => void
): string {
  const source = sourceOf(parts, display, placing.design);
  const figure = withFixedColumns(source.figure, placing.size ?? DEFAULT_SIZE);
  const stored = store({ ...source, figure }, placing, FILE_LIMIT, MARGIN);
  const losses = [...source.data.keys()].flatMap(name => {
    const value = stored.data.find(({ key }) => key === name);
    // A table that was cut is stored under the name of its slice.
    return value?.whole ? [] : value ? `an overview of ${name}` : `the start of ${name}`;
  });
  if (losses.length) {
    warn?.(
      `values were dropped: the figure file, of ${FILE_LIMIT / 1e6} MB at most, holds only ${losses.join(' and ')}; a .npy holds them all`
    );
  }
  return `${JSON.stringify(stored, null, 1)}\n`;
}

/** An SVG of parts, with those that are no chart as tables below the figure. */
export function pictureOf(
  parts: readonly FigurePart[],
  display: Display,
  size: Size = DEFAULT_SIZE,
  theme: Theme = lightTheme,
  design?: Figure
): string {
  return draw(sourceOf(parts, display, design), size, theme, 1);
}

function draw({ figure, data, parts }: Source, size: Size, theme: Theme, detail: number): string {
  const tables = parts.filter(({ type, hidden }) => !hidden && !plotType(type).chart);
  return svgOf(figure, data, size, theme, { tables, detail });
}

function sourceOf(given: readonly FigurePart[], display: Display, design?: Figure): Source {
  const parts = [...new Map(given.map(part => [part.name, { ...part, live: true }])).values()];
  return { figure: composeFigure(parts, display, design), data: dataOf(parts), parts, display };
}

function tooMuch(limit: number): ScopeError {
  return new ScopeError(
    'limit',
    `This figure cannot be stored in ${limit / 1e6} MB. Plot fewer values at once, ${MAX_PLOTS} at most. Embedded images count too.`
  );
}

function output(source: Source, placing: Placing): Output {
  const lines = [...source.data].map(([name, snapshot]) => summaryOf(name, snapshot));
  const reserved = MARGIN + weighText(lines.join('\n'));
  const stored = store(
    source,
    placing,
    OUTPUT_LIMIT,
    reserved + PICTURE.base + PICTURE.each * lines.length
  );
  // Drawn from what is stored, so that the picture is the one that the page will show.
  const restored = restore(stored);
  const keys = [...source.data.keys()];
  const text = lines.map((line, i) => {
    const kept = restored.data.get(keys[i]);
    return kept && !kept.values.reduced ? line : `${line} (the figure holds an overview)`;
  });
  const room = OUTPUT_LIMIT - reserved - weigh(stored);
  const { size } = restored;
  for (
    let detail = Math.min(1, Math.sqrt(MAX_PIXELS / (size.width * size.height)));
    detail > 1e-3;
  ) {
    const svg = draw(restored, size, lightTheme, detail);
    const excess = weighText(svg) / room;
    if (excess <= 1) {
      return {
        bundle: { [FIGURE_MIME]: stored, 'image/svg+xml': svg, 'text/plain': text.join('\n') },
        metadata: {}
      };
    }
    detail *= 0.85 / excess ** 0.75;
  }
  throw tooMuch(OUTPUT_LIMIT);
}

function store(
  { figure, data, parts, display }: Source,
  placing: Placing,
  limit: number,
  reserved: number
): Stored {
  const { line = '', dock = false, size = DEFAULT_SIZE } = placing;
  const stored: Stored = {
    // A figure without inputs is the same in version 1, which earlier releases open too.
    version: 1,
    line: line.slice(0, 8192),
    dock,
    size,
    view: placing.view,
    display,
    figure,
    parts: parts.map(({ name, type, hidden = false, options = {} }) => ({
      name,
      type,
      hidden,
      options
    })),
    data: []
  };
  const left = {
    packed: limit - reserved - weigh(stored),
    unpacked: MAX_EXPANSION * limit - MARGIN
  };
  if (data.size > MAX_PLOTS || left.packed < 0) {
    throw tooMuch(limit);
  }
  // The smallest go first, and what they leave of an equal share goes to the rest.
  const queue = [...data].sort(([, a], [, b]) => rawSize(a) - rawSize(b) || 0);
  for (const [i, [key, snapshot]] of queue.entries()) {
    if (!snapshot.values.data && !snapshot.values.reduced) {
      throw new ScopeError('unavailable', `The values of ${key} have not arrived. Plot it again.`);
    }
    const uses = figure.plots.filter(plot => plot.data === key);
    const [sharers, times] = [queue.length - i, Math.max(1, uses.length)];
    const budget = { packed: left.packed / sharers, unpacked: left.unpacked / sharers / times };
    let value = wholeOf(key, snapshot, budget);
    const part = stored.parts.find(({ name }) => name === key);
    const type = part && plotType(part.type);
    if (!value && type?.excerpt) {
      const excerpt = type.excerpt(
        snapshot,
        { ...type.defaults, ...part!.options },
        0.98 * roomFor(key, snapshot, budget)
      );
      part!.name = (/^[\w.]+$/.test(key) ? key : `(${key})`) + excerpt.subscript;
      value = wholeOf(part!.name, excerpt.snapshot, { packed: Infinity, unpacked: Infinity });
    }
    value ??= overviewOf(key, snapshot, uses, { ...display }, budget, limit);
    stored.data.push(value);
    stored.version = value.inputs ? STORED_VERSION : stored.version;
    left.packed -= weigh(value);
    left.unpacked -= sizeOf(value) * times;
  }
  if (weigh(stored) > limit - reserved + MARGIN / 2) {
    throw tooMuch(limit);
  }
  try {
    // Through JSON, which drops what is undefined and makes NaN null.
    return validate(JSON.parse(JSON.stringify(stored)), limit);
  } catch (error) {
    if (hasCode(error, 'damaged')) {
      throw new ScopeError(
        'limit',
        `This figure cannot be stored: ${error.cause}. Change that, and plot it again.`
      );
    }
    throw error;
  }
}
