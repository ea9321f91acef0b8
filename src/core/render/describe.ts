import { formatRounded } from '../data/decimal';
import type { Range } from '../data/range';
import { contains, type Box } from '../draw/box';
import type { Camera } from '../figure/layout';
import { plotType } from '../plots';
import type { Layer, Scene } from './scene';

/** With digits enough to tell the ends well apart. */
function describeRange([low, high]: Range): string {
  const depth = Math.log10(Math.max(-low, high) / 2 / (high / 2 - low / 2));
  const digits = Math.min(17, 4 + Math.max(0, Math.ceil(depth)));
  return `from ${formatRounded(low, digits)} to ${formatRounded(high, digits)}`;
}

function describeCamera({ azimuth, elevation, zoom }: Camera): string {
  const [around, up, scale] = [azimuth, elevation, 100 * zoom].map(Math.round);
  return `3-D view from azimuth ${around}°, elevation ${up}°, zoom ${scale}%`;
}

/** What the scene shows, in words: a sentence for each visible plot, and then the notes. */
export function describeScene({ panels }: Scene): string {
  const sentences = panels.flatMap(({ layers, notes, projection }) => [
    ...layers.map(({ plot, view: { x, y, color, space } }) =>
      [
        `${plotType(plot.type).label} of ${plot.name}${plot.live ? '' : ' (not live)'}`,
        `x ${describeRange(x.range)}`,
        `y ${describeRange(y.range)}`,
        ...(space ? [`z ${describeRange(space.axisBox.scales[2].range)}`] : []),
        ...(color ? [`colour ${describeRange(color.range)}`] : [])
      ].join(', ')
    ),
    ...(projection ? [describeCamera(projection.camera)] : []),
    ...notes
  ]);
  return sentences.map(sentence => sentence.replace(/\.?$/, '.')).join(' ') || 'No plots.';
}

export interface Readout {
  /** What is nearest to the pointer, and then the other plots at the same x. */
  lines: string[];
  /** The outline of the nearest element, in the scene's pixels. */
  box: Box;
}

const MAX_LINES = 6;

/** The exact values at a point of the scene. */
export function readScene({ panels }: Scene, x: number, y: number): Readout | undefined {
  const panel = panels.find(({ box }) => contains(box, x, y));
  if (!panel) {
    return undefined;
  }
  const [nearest] = readLayers(panel.layers, x - panel.box.x, y - panel.box.y);
  if (!nearest) {
    return undefined;
  }
  const { box } = nearest;
  const rest = panel.layers.filter(layer => layer !== nearest.layer);
  const found = [nearest, ...readLayers(rest, box.x + box.width / 2)].slice(0, MAX_LINES);
  const [left, top] = [Math.max(0, box.x), Math.max(0, box.y)];
  return {
    lines: found.map(({ text }) => text),
    box: {
      x: panel.box.x + left,
      y: panel.box.y + top,
      width: Math.max(0, Math.min(panel.box.width, box.x + box.width) - left),
      height: Math.max(0, Math.min(panel.box.height, box.y + box.height) - top)
    }
  };
}

function readLayers(layers: readonly Layer[], x: number, y?: number) {
  return layers
    .flatMap(layer => {
      const reading = layer.drawing.read?.(layer.view, x, y);
      return reading
        ? [{ ...reading, layer, text: bracketed(layer.plot.name, reading.text) + reading.text }]
        : [];
    })
    .sort((a, b) => a.distance - b.distance);
}

/** Brackets a name such as `a + b`, so that an index after it does not seem to apply to `b`. */
export function bracketed(name: string, rest: string): string {
  const bare = /^[\w.:]+$/.test(name.replace(/->|\[[^\]]*\]/g, ''));
  return bare || !rest.startsWith('[') ? name : `(${name})`;
}
