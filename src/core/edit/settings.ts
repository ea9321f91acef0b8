import type { Outline } from '../data/snapshot';
import { plotType, plotTypes } from '../plots';
import { allows, type Controls } from '../plots/shared/controls';
import { defaultDisplay, displayControls, type Display } from '../plots/shared/display';
import type { SessionKind } from '../plots/shared/type';

const added = plotTypes.flatMap(({ controls = {}, defaults }) =>
  Object.entries(controls)
    .filter(([key, { scope }]) => scope === 'session' && !(key in displayControls))
    .map(([key, control]) => ({ key, control, value: defaults[key] }))
);

/** All that a `Display` can hold: the settings of every figure, then those that plot types add. */
export const sessionControls: Controls = {
  ...displayControls,
  ...Object.fromEntries(added.map(({ key, control }) => [key, control]))
};

/** The built-in value of each of `sessionControls`. */
export const sessionDefaults: Readonly<Display> = {
  ...defaultDisplay,
  ...Object.fromEntries(added.map(({ key, value }) => [key, value]))
};

/** The display that the user's settings ask for. What is null or not valid stays as built in. */
export function displayFrom(settings: Readonly<Record<string, unknown>>): Display {
  const valid = Object.entries(settings).filter(
    ([key, value]) => Object.hasOwn(sessionControls, key) && allows(sessionControls[key], value)
  );
  return { ...defaultDisplay, ...Object.fromEntries(valid) };
}

/** The display settings that mean something in a session that holds these values. */
export function controlsOfSession(session: SessionKind, outlines: readonly Outline[]): Controls {
  const types = plotTypes.filter(type => type.session === session);
  const frames = types.flatMap(type => type.chart?.frame ?? []);
  const colored = frames.some(frame => frame.colorScale);
  const deep = session === 'surface';
  const means: Record<string, boolean> = {
    title: true,
    xLabel: true,
    yLabel: true,
    zLabel: deep,
    xRange: true,
    yRange: true,
    zRange: deep,
    logX: frames.some(frame => !frame.x.linear),
    logY: frames.some(frame => !frame.y.linear),
    logZ: deep,
    equalAspect: frames.some(({ x, y }) => x.wheel && y.wheel),
    gridLines: true,
    legend: true,
    colorMap: colored,
    colorScale: colored,
    colorRange: colored,
    samples: session !== 'data' || outlines.some(({ role }) => role === 'function')
  };
  return Object.fromEntries(
    Object.entries(sessionControls).filter(
      ([key]) => means[key] || types.some(type => key in type.defaults)
    )
  );
}

/** The options that one component has for itself. */
export function controlsOfComponent(type: string, outline: Outline): Controls {
  return Object.fromEntries(
    Object.entries(plotType(type).controls ?? {}).filter(
      ([, control]) => control.scope !== 'session' && (control.applies?.(outline) ?? true)
    )
  );
}
