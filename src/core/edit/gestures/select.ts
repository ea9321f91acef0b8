import type { Selection } from '../../data/selection';
import { contains, type Box } from '../../draw/box';
import type { Mark } from '../../draw/marks';
import type { Theme } from '../../draw/theme';
import type { Highlight } from '../../plots/shared/drawing';
import { overlayOf } from '../../render/items/stack';
import type { Layer, Scene } from '../../render/scene';
import { distanceToPath, nearest } from './hit-test';

/** How near a click must be to a point or a line, in pixels. */
const REACH = 7;
/** Anything smaller gets a ring, or it would be lost among its neighbours. */
const LEAST_BOX = 6;
const GLOW = 'rgba(255, 179, 0, 0.45)';

/** What a click selects: the nearest element, or else the nearest line. */
export function pick({ panels }: Scene, atX: number, atY: number): Selection | undefined {
  const panel = panels.find(({ box }) => contains(box, atX, atY));
  if (!panel) {
    return undefined;
  }
  const [x, y] = [atX - panel.box.x, atY - panel.box.y];
  // The layer on top comes first, so that it wins a tie.
  const layers = [...panel.layers].reverse();
  const elements = layers.flatMap(({ plot: { data: name }, drawing, view }) => {
    const reading = drawing.read?.(view, x, y);
    const block = reading?.block;
    return reading
      ? [{ found: { name, ...(block && { block }) }, gap: gapTo(reading.box, x, y) }]
      : [];
  });
  const gapToLine = (mark: Mark) =>
    mark.kind === 'path' ? distanceToPath(mark.points, x, y) : Infinity;
  const lines = () =>
    layers.map(({ plot: { data: name }, drawing, view }) => ({
      found: { name },
      gap: Math.min(...drawing.marks(view).map(gapToLine))
    }));
  const gapOf = ({ gap }: { gap: number }) => gap;
  return (nearest(elements, gapOf, REACH) ?? nearest(lines(), gapOf, REACH))?.found;
}

function gapTo(box: Box, x: number, y: number): number {
  return Math.hypot(
    Math.max(box.x - x, 0, x - box.x - box.width),
    Math.max(box.y - y, 0, y - box.y - box.height)
  );
}

/** Adds a glow behind the selected plot, or marks over its selected elements. */
export function markSelection(scene: Scene, selection: Selection | undefined, theme: Theme): Scene {
  const overlays = [...(scene.overlays ?? [])];
  const panels = scene.panels.map(panel => {
    const layer = panel.layers.find(({ plot }) => plot.data === selection?.name);
    if (!layer) {
      return panel;
    }
    const place = selection?.block && layer.drawing.locate?.(layer.view, selection.block);
    if (place && overlays.length) {
      overlays.push(overlayOf(panel.box, marksAt(place, theme)));
      return panel;
    }
    const marks = place
      ? [...panel.marks, ...marksAt(place, theme)]
      : [...glowOf(layer), ...panel.marks];
    return { ...panel, marks };
  });
  return { ...scene, panels, overlays };
}

/** Whether the first of some elements is drawn outside its axis rect, or nowhere. */
export function isOutOfView({ panels }: Scene, { name, block }: Selection): boolean {
  return panels.some(({ box, layers }) => {
    const layer = layers.find(({ plot }) => plot.data === name);
    const place = block && layer?.drawing.locate?.(layer.view, block);
    const [x, y] = [...(place?.points ?? []), ...(place?.boxes ?? [])];
    return !!place && !contains(box, box.x + x, box.y + y);
  });
}

function glowOf({ drawing, view }: Layer): Mark<string>[] {
  return drawing.marks(view).flatMap((mark): Mark<string>[] => {
    if (mark.kind === 'path') {
      return [{ kind: 'path', points: mark.points, width: mark.width + 5, color: GLOW }];
    }
    if (mark.kind === 'boxes') {
      const boxes = mark.boxes.map((value, i) => (i % 4 < 2 ? value - 2.5 : value + 5));
      return [{ kind: 'boxes', boxes, opacity: 1, color: GLOW }];
    }
    return mark.kind === 'dots'
      ? [{ kind: 'dots', points: mark.points, radius: mark.radius + 2.5, color: GLOW }]
      : [];
  });
}

/** Two tones, so that one of them shows on any colour. */
function marksAt({ points = [], path = [], boxes = [] }: Highlight, theme: Theme): Mark<string>[] {
  const [dots, outlines] = [[...points], [] as number[]];
  for (let i = 0; i < boxes.length; i += 4) {
    const [x, y, width, height] = boxes.slice(i, i + 4);
    const [right, bottom] = [x + width, y + height];
    if (Math.max(width, height) < LEAST_BOX) {
      dots.push(x + width / 2, y + height / 2);
    } else {
      outlines.push(x, y, right, y, right, bottom, x, bottom, x, y, NaN, NaN);
    }
  }
  const color = '#ffb300';
  return [
    { kind: 'path', points: outlines, width: 4, color: '#212121' },
    { kind: 'path', points: outlines, width: 2, color },
    { kind: 'path', points: path, width: 3, color },
    { kind: 'dots', points: dots, radius: 5.5, color: theme.text },
    { kind: 'dots', points: dots, radius: 4, color }
  ];
}
