import type { Snapshot } from '../data/snapshot';
import { DEFAULT_CAMERA } from '../draw/3d/camera';
import type { Axis } from '../figure/axis';
import type { PlotOptions } from '../figure/document';
import type { AxisRect, Space } from '../figure/layout';
import { plotType } from '../plots';
import type { Display } from '../plots/shared/display';
import { placedFrame } from '../plots/shared/extent';
import type { Frame } from '../plots/shared/type';

/** The axes that a value asks for, when it is drawn as this chart. */
export function frameOf(type: string, snapshot: Snapshot, options?: PlotOptions): Frame {
  const { frame, placed } = plotType(type).chart!;
  return placed ? placedFrame(frame, snapshot, options) : frame;
}

function spaceFor({ logZ, zRange, zLabel }: Readonly<Display>): Space {
  return {
    z: { scale: logZ ? 'log' : 'linear', range: zRange ?? [null, null], label: zLabel || 'z' },
    camera: DEFAULT_CAMERA
  };
}

/** The axis rect that nobody has edited. */
export function rectFor(id: string, frame: Frame, display: Readonly<Display>): AxisRect {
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
