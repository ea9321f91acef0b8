import { plotType, type PlotOptions } from '../plots';
import { placedFrame } from '../plots/placing';
import type { Frame } from '../plots/type';
import type { Snapshot } from '../snapshot';
import { DEFAULT_CAMERA } from '../space/camera';
import type { Display } from './display';
import {
  FIGURE_VERSION,
  type Axis,
  type AxisRect,
  type Figure,
  type Plot,
  type Space
} from './document';

/** A component of a session. */
export interface FigurePart {
  name: string;
  type: string;
  snapshot: Snapshot;
  live: boolean;
  hidden?: boolean;
  options?: PlotOptions;
}

/**
 * Puts parts that can share axes in one axis rect, and each of the others in its own. Ids depend
 * only on names and types, so a view can keep its zoom. A type that is no chart is left out.
 */
export function composeFigure(parts: readonly FigurePart[], display: Readonly<Display>): Figure {
  const rects = new Map<string, AxisRect>();
  const plots: Plot[] = [];
  for (const { name, type, snapshot, live, hidden = false, options } of parts) {
    const { chart, defaults } = plotType(type);
    if (!chart) {
      continue;
    }
    const id = chart.frame.shared ? chart.frame.id : `${chart.frame.id}:${name}`;
    const frame = chart.placed ? placedFrame(chart.frame, snapshot, options) : chart.frame;
    const rect = rects.get(id) ?? rectFor(id, frame, display);
    rects.set(id, rect);
    const settings = Object.entries(display).filter(([key]) => key in defaults);
    plots.push({
      id: name,
      type,
      name,
      data: name,
      xAxis: rect.axes[0].id,
      yAxis: rect.axes[1].id,
      ...(chart.frame.colorScale && { colorScale: rect.colorScales[0].id }),
      hidden,
      live,
      options: { ...Object.fromEntries(settings), ...options }
    });
  }
  return {
    version: FIGURE_VERSION,
    title: display.title,
    layout: { kind: 'grid', columns: 'auto', cells: [...rects.values()] },
    plots
  };
}

function spaceFor({ logZ, zRange, zLabel }: Readonly<Display>): Space {
  return {
    z: { scale: logZ ? 'log' : 'linear', range: zRange ?? [null, null], label: zLabel || 'z' },
    camera: DEFAULT_CAMERA
  };
}

function rectFor(id: string, frame: Frame, display: Readonly<Display>): AxisRect {
  const axis = (name: 'x' | 'y'): Axis => {
    const { label = '', whole = false, reversed = false, linear, padding, wheel } = frame[name];
    return {
      id: `${id}/${name}`,
      side: name === 'x' ? 'bottom' : 'left',
      scale: (name === 'x' ? display.logX : display.logY) && !linear ? 'log' : 'linear',
      reversed,
      range: display[`${name}Range`] ?? [null, null],
      padding,
      label: display[`${name}Label`] || label,
      ticker: { kind: 'auto', whole },
      wheel
    };
  };
  const range = display.colorRange ?? ([null, null] as const);
  return {
    kind: 'rect',
    id,
    axes: [axis('x'), axis('y')],
    colorScales: frame.colorScale
      ? [{ id: `${id}/color`, map: display.colorMap, scale: display.colorScale, range }]
      : [],
    gridLines: display.gridLines && (!frame.colorScale || !!frame.space),
    ...(frame.space && { space: spaceFor(display) }),
    legend: display.legend,
    // An index, or a count, has no unit in common with the other axis.
    ...(display.equalAspect && frame.x.wheel && frame.y.wheel && { equalAspect: true })
  };
}
