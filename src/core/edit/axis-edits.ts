/** Pure edits of a figure's axes. A zoom lies over the figure, so the view resets that itself. */
import { ScopeError } from '../data/errors';
import type { Axis, RectOptions, Side } from '../figure/axis';
import { axesOf, isHorizontal, isOn, type Figure, type Plot } from '../figure/document';
import { rectsOf, type AxisRect } from '../figure/layout';
import { checkPicture } from '../render/items/picture';
import { needsLinear } from '../render/rect/ranges';
import { freeName } from './names';

/** Of one axis rect. */
const MAX_AXES = 64;

function found<T extends { id: string }>(all: readonly T[], id: string, what: string): T {
  const match = all.find(other => other.id === id);
  if (!match) {
    throw new ScopeError('missing', `The figure has no ${what} ${id}. Choose another.`);
  }
  return match;
}

function rectWith(figure: Figure, axisId: string): AxisRect {
  const axis = found(axesOf(figure), axisId, 'axis');
  return rectsOf(figure.layout).find(rect => rect.axes.includes(axis))!;
}

/** Edits a copy of the layout in place, however deep its axis rects lie. */
function edited(figure: Figure, edit: (copy: Figure) => void): Figure {
  const copy = { ...figure, layout: JSON.parse(JSON.stringify(figure.layout)) as Figure['layout'] };
  edit(copy);
  return copy;
}

/** A change to `undefined` takes the key away. */
function assign<T extends object>(target: T, changes: Partial<T>): void {
  Object.assign(target, changes);
  for (const key of Object.keys(changes) as (keyof T)[]) {
    if (changes[key] === undefined) {
      delete target[key];
    }
  }
}

/** The id that `addAxis` gives next. */
export function newAxisId(figure: Figure, rectId: string, side: Side): string {
  const taken = axesOf(figure).map(({ id }) => id);
  return freeName(count => `${rectId}/${isHorizontal({ side }) ? 'x' : 'y'}${count + 1}`, taken);
}

/** Adds an axis outside those on that side, as the last of its axis rect. */
export function addAxis(
  figure: Figure,
  rectId: string,
  side: Side,
  options: Partial<Omit<Axis, 'id' | 'side'>> = {}
): Figure {
  return edited(figure, copy => {
    const rect = found(rectsOf(copy.layout), rectId, 'axis rect');
    if (rect.space) {
      throw new ScopeError('unplottable', 'A 3-D scene has three axes. Add it to a 2-D plot.');
    }
    if (rect.axes.length >= MAX_AXES) {
      throw new ScopeError('limit', `An axis rect has at most ${MAX_AXES} axes. Remove one first.`);
    }
    const like = rect.axes.find(axis => isHorizontal(axis) === isHorizontal({ side }));
    rect.axes.push({
      id: newAxisId(figure, rectId, side),
      side,
      scale: 'linear',
      reversed: false,
      range: [null, null],
      padding: like?.padding ?? 0.05,
      label: '',
      ticker: { kind: 'auto' },
      wheel: like?.wheel ?? true,
      ...options
    });
  });
}

/** Its plots move to the first other axis of that direction. */
export function removeAxis(figure: Figure, axisId: string): Figure {
  return edited(unlinkAxis(figure, axisId), copy => {
    const rect = rectWith(copy, axisId);
    const horizontal = isHorizontal(found(rect.axes, axisId, 'axis'));
    rect.axes = rect.axes.filter(({ id }) => id !== axisId);
    const heir = rect.axes.find(axis => isHorizontal(axis) === horizontal);
    if (!heir) {
      const direction = horizontal ? 'horizontal' : 'vertical';
      throw new ScopeError('failed', `This is the only ${direction} axis. Add another first.`);
    }
    copy.plots = copy.plots.map(plot =>
      isOn(plot, axisId) ? { ...plot, [horizontal ? 'xAxis' : 'yAxis']: heir.id } : plot
    );
  });
}

/** A change of range, scale or sign goes to the axes that are linked to it too. */
export function updateAxis(figure: Figure, axisId: string, changes: Partial<Axis>): Figure {
  return edited(figure, copy => {
    const axis = found(axesOf(copy), axisId, 'axis');
    if (changes.side && isHorizontal({ side: changes.side }) !== isHorizontal(axis)) {
      throw new ScopeError('failed', 'An axis can only move to the opposite side. Add a new one.');
    }
    const [low, high] = changes.range ?? [null, null];
    if (low !== null && high !== null && low > high) {
      changes = { ...changes, range: [high, low] };
    }
    const joins = changes.link && changes.link !== axis.link;
    assign(axis, { ...changes, id: axisId });
    const others = axesOf(copy).filter(
      other => other !== axis && axis.link && other.link === axis.link
    );
    const { range, scale, sign } = (joins && others[0]) || axis;
    for (const each of [axis, ...others]) {
      assign(each, { range, scale, sign });
      const even = scale === 'log' && copy.plots.find(plot => needsLinear(plot, each));
      if (even) {
        throw new ScopeError(
          'unplottable',
          `${even.name} needs a linear axis. Give it another plot type, or another axis.`
        );
      }
    }
  });
}

export function updateRect(
  figure: Figure,
  rectId: string,
  changes: Partial<RectOptions & Pick<AxisRect, 'gridLines' | 'legend' | 'equalAspect'>>
): Figure {
  if (changes.background?.image) {
    checkPicture(changes.background.image, 'A background image');
  }
  return edited(figure, copy => {
    assign<AxisRect>(found(rectsOf(copy.layout), rectId, 'axis rect'), changes);
  });
}

/** Puts a plot on other axes of its axis rect. */
export function setPlotAxes(
  figure: Figure,
  plotId: string,
  axes: Partial<Pick<Plot, 'xAxis' | 'yAxis'>>
): Figure {
  const plot = found(figure.plots, plotId, 'plot');
  const { xAxis = plot.xAxis, yAxis = plot.yAxis } = axes;
  const own = rectWith(figure, plot.xAxis).axes;
  const [x, y] = [xAxis, yAxis].map(id => own.find(axis => axis.id === id));
  if (!x || !y || !isHorizontal(x) || isHorizontal(y)) {
    throw new ScopeError(
      'failed',
      `${plot.name} needs a horizontal and a vertical axis of its own axis rect. Choose from those.`
    );
  }
  const plots = figure.plots.map(other => (other === plot ? { ...plot, xAxis, yAxis } : other));
  return { ...figure, plots };
}

/**
 * Makes axes follow the data again: the two of one plot follow that plot alone, and those of an
 * axis rect or the whole figure follow all their plots.
 */
export function rescale(figure: Figure, only: { plot?: string; rect?: string } = {}): Figure {
  return edited(figure, copy => {
    const all = axesOf(copy);
    const plot = only.plot === undefined ? undefined : found(copy.plots, only.plot, 'plot');
    const within =
      only.rect === undefined ? all : found(rectsOf(copy.layout), only.rect, 'axis rect').axes;
    const chosen = plot ? all.filter(({ id }) => isOn(plot, id)) : within;
    for (const axis of all) {
      if (chosen.some(other => other === axis || (axis.link && other.link === axis.link))) {
        assign(axis, { range: [null, null], fit: plot?.id });
      }
    }
  });
}

/** Links the axes, and those already linked to them. All take the range and scale of the first. */
export function linkAxes(figure: Figure, axisIds: readonly string[]): Figure {
  const all = axesOf(figure);
  const chosen = [...new Set(axisIds)].map(id => found(all, id, 'axis'));
  if (chosen.length < 2) {
    throw new ScopeError('failed', 'A link joins axes. Choose at least two.');
  }
  const links = all.map(axis => axis.link);
  const link = chosen[0].link || freeName(count => `link ${count}`, links);
  const joined = all.filter(axis => axis.link && chosen.some(other => other.link === axis.link));
  return [...chosen, ...joined].reduce((next, { id }) => updateAxis(next, id, { link }), figure);
}

export function unlinkAxis(figure: Figure, axisId: string): Figure {
  return edited(figure, copy => {
    const { link } = found(axesOf(copy), axisId, 'axis');
    const group = axesOf(copy).filter(axis => link && axis.link === link);
    for (const axis of group) {
      if (axis.id === axisId || group.length === 2) {
        delete axis.link;
      }
    }
  });
}
