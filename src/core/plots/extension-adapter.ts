/** Makes a plot type of the registry from an extension's, or from its id alone. */
import { formatRounded } from '../data/decimal';
import { messageOf } from '../data/errors';
import { union } from '../data/range';
import type { Snapshot } from '../data/snapshot';
import type { Task } from '../data/task';
import type { PlotOptions } from '../figure/document';
import type { LineStyle } from '../figure/items';
import {
  extensionAccepts,
  missingExtension,
  type IMark,
  type IPlotOption,
  type IPlotType
} from './extensions';
import { blank, denseRank, nonFinite, WAITING } from './shared/common';
import { allows, type Control, type Controls } from './shared/controls';
import { CURVE_FRAME } from './shared/curves';
import type { Drawing } from './shared/drawing';
import { plainPairs, type Pairs } from './shared/pairs';
import { drawPoints, type UnlabelledDrawing } from './shared/points';
import {
  colorOf,
  LINE_CONTROLS,
  LINE_STYLE,
  POINT_CONTROLS,
  POINT_STYLE,
  type PointStyle
} from './shared/style';
import type { Frame, PlotType } from './shared/type';

/** An extension's options are stored under this prefix, so that none ever means one of ours. */
const PREFIX = 'x-';

function frameFor({ id, xLabel, yLabel }: Pick<IPlotType, 'id' | 'xLabel' | 'yLabel'>): Frame {
  const { x, y } = CURVE_FRAME;
  return { ...CURVE_FRAME, id, x: { ...x, label: xLabel }, y: { ...y, label: yLabel } };
}

function controlOf(option: IPlotOption): Control {
  const { label } = option;
  if ('choices' in option) {
    return { kind: 'choice', label, choices: option.choices };
  }
  const { min, max } = option as { min?: number; max?: number };
  return typeof option.default === 'number'
    ? { kind: 'number', label, min, max }
    : { kind: 'boolean', label };
}

function pairsOfMark({ kind, x, y }: IMark): Pairs {
  if ((kind !== 'line' && kind !== 'points') || !(x?.length >= 0) || x.length !== y?.length) {
    throw new Error('A mark needs the kind "line" or "points", and as many x as y.');
  }
  const points = new Float64Array(2 * x.length);
  for (let i = 0; i < x.length; i++) {
    points[2 * i] = x[i];
    points[2 * i + 1] = y[i];
  }
  const text = (at: number) => formatRounded(points[at], 15);
  return plainPairs(points, i => `: (${text(2 * i)}, ${text(2 * i + 1)})`);
}

function* draw(type: IPlotType, snapshot: Snapshot, options: PlotOptions): Task<Drawing> {
  const { cppType, dtype, shape, values } = snapshot;
  if (!values.data) {
    return blank(WAITING);
  }
  const style = options as LineStyle & PointStyle;
  const own = Object.keys(type.options ?? {}).map(key => [key, options[PREFIX + key]]);
  let marks: { kind: IMark['kind']; pairs: Pairs }[];
  try {
    // A copy, since sorting the numbers in place would change the history.
    const value = { cppType, dtype, shape: [...shape], values: values.data.slice() };
    marks = type
      .draw(value, Object.fromEntries(own))
      .map(mark => ({ kind: mark.kind, pairs: pairsOfMark(mark) }));
  } catch (error) {
    return blank(`the plot type ${type.id} failed: ${messageOf(error)}`);
  }
  const drawings: UnlabelledDrawing[] = [];
  for (const { kind, pairs } of marks) {
    const lacks = kind === 'line' ? { marker: 'none' as const } : { line: undefined };
    drawings.push(yield* drawPoints(pairs, { ...style, ...lacks }));
  }
  const [x, y] = [union(drawings.map(one => one.x)), union(drawings.map(one => one.y))];
  const holes = nonFinite(snapshot);
  if (x.min > x.max || y.min > y.max) {
    return blank(`nothing to draw${holes && `; has ${holes}`}`);
  }
  return {
    x,
    y,
    keys: [{ suffix: '', colors: [colorOf(style)] }],
    notes: holes ? [`has ${holes}`] : [],
    marks: view => drawings.flatMap(drawing => drawing.marks(view)),
    read: (view, atX, atY) =>
      drawings
        .flatMap(drawing => drawing.read?.(view, atX, atY) ?? [])
        .sort((a, b) => a.distance - b.distance)[0]
  };
}

export function adapt(type: IPlotType): PlotType {
  const each = <T>(of: (option: IPlotOption) => T) =>
    Object.fromEntries(Object.entries(type.options ?? {}).map(([k, one]) => [PREFIX + k, of(one)]));
  const controls: Controls = { ...each(controlOf), ...LINE_CONTROLS, ...POINT_CONTROLS };
  const defaults: PlotOptions = { ...each(one => one.default), ...LINE_STYLE, ...POINT_STYLE };
  // A kept plot may have been made by another version of the extension.
  const valid = (options: PlotOptions) =>
    Object.entries(controls).map(([key, control]) => [
      key,
      (allows(control, options[key]) ? options : defaults)[key]
    ]);
  return {
    id: type.id,
    label: type.label,
    session: 'data',
    defaults,
    controls,
    accepts: outline => extensionAccepts(type, outline),
    chart: {
      frame: frameFor(type),
      prepare: (snapshot, options) => draw(type, snapshot, Object.fromEntries(valid(options)))
    }
  };
}

/** Lets a plot whose extension is absent keep its place, its options and its history. */
export function placeholder(id: string): PlotType {
  return {
    id,
    label: `${id} (not installed)`,
    session: 'data',
    defaults: {},
    accepts: outline => denseRank(outline) >= 1,
    chart: {
      frame: frameFor({ id }),
      *prepare() {
        yield;
        return blank(missingExtension(id));
      }
    }
  };
}
