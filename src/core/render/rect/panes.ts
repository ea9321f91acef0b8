import type { Projection } from '../../draw/3d/camera';
import type { AxisBox } from '../../draw/3d/geometry';
import type { Mark } from '../../draw/marks';
import { Scale } from '../../draw/scale';
import { FONT_SIZE, LINE_HEIGHT, SMALL_FONT_SIZE, textWidth, truncate } from '../../draw/text';
import type { Theme } from '../../draw/theme';
import { ticksFor } from '../../draw/ticks';
import type { Label } from '../scene';

const TICK = 5;
const GAP = 8;
/** An axis that points at the viewer has no room for labels. */
const LEAST_LENGTH = 24;

/** The three far panes of the box, which no geometry can be behind, and the axes along their edges. */
export function panesOf(
  { scales, half }: AxisBox,
  projection: Projection,
  titles: readonly string[],
  gridLines: boolean,
  theme: Theme
): { marks: Mark<string>[]; labels: Label[] } {
  const [right, , toward] = projection.basis;
  const far = toward.map(part => (part >= 0 ? -1 : 1));
  const pixel = (corner: readonly number[], axis: number, at: number): number[] => {
    const [x, y] = projection.all(corner.map((side, k) => (k === axis ? at : side) * half[k]));
    return [x, y];
  };
  const flip = (k: number) => far.map((side, i) => (i === k ? -side : side));
  const [edges, grid]: number[][] = [[], []];
  const labels: Label[] = [];
  for (const [axis, { range, kind }] of scales.entries()) {
    const [u, v] = [0, 1, 2].filter(k => k !== axis);
    const rim = [flip(u), far, flip(v)];
    rim.forEach(corner =>
      edges.push(...pixel(corner, axis, -1), ...pixel(corner, axis, 1), NaN, NaN)
    );

    // x and y are marked at the front of the floor, and z on the edge that is furthest left.
    const outward = axis < 2 ? u : far[0] * right[0] > far[1] * right[1] ? 0 : 1;
    const edge = flip(outward);
    const [start, end] = [pixel(edge, axis, -1), pixel(edge, axis, 1)];
    const length = Math.hypot(end[0] - start[0], end[1] - start[1]);
    if (length < LEAST_LENGTH) {
      continue;
    }
    const [dx, dy] = [0, 1].map(k => (end[k] - start[k]) / length);
    const [middle, centre] = [pixel(edge, axis, 0), pixel([0, 0, 0], axis, 0)];
    const sign = (middle[0] - centre[0]) * dy - (middle[1] - centre[1]) * dx >= 0 ? 1 : -1;
    const [outX, outY] = [sign * dy, -sign * dx];
    const scale = new Scale(range, kind, length);
    const room = (text: string) =>
      Math.min(
        (textWidth(text, SMALL_FONT_SIZE) + 10) / Math.abs(dx),
        (LINE_HEIGHT + 1) / Math.abs(dy)
      );
    const ticks = ticksFor(scale, { spacing: 55, room });
    const align = outX > 0.25 ? 'left' : outX < -0.25 ? 'right' : 'center';
    const small = { align, size: SMALL_FONT_SIZE, color: theme.mutedText } as const;
    let depth = GAP;
    for (const { value, label: text } of ticks) {
      const at = (2 * scale.pixel(value)) / length - 1;
      grid.push(...rim.flatMap(corner => pixel(corner, axis, at)), NaN, NaN);
      const [x, y] = pixel(edge, axis, at);
      edges.push(x, y, x + TICK * outX, y + TICK * outY, NaN, NaN);
      labels.push({ ...small, text, x: x + GAP * outX, y: y + (GAP + 5) * outY });
      const wide = textWidth(text, SMALL_FONT_SIZE);
      depth = Math.max(depth, GAP + wide * Math.abs(outX) + (LINE_HEIGHT - 2) * Math.abs(outY));
    }
    const turned = Math.abs(dx) < 0.1;
    const reach = depth + GAP + (turned ? 2 : 0);
    const [x, y] = [middle[0] + reach * outX, middle[1] + reach * outY];
    const free = { left: projection.width - x, right: x, center: length }[align];
    labels.push({
      text: truncate(titles[axis], turned ? length : free),
      x,
      y,
      align: turned ? 'center' : align,
      size: FONT_SIZE,
      color: theme.text,
      turned: turned && titles[axis].length > 2
    });
  }
  return {
    marks: [
      { kind: 'path', points: gridLines ? grid : [], width: 1, color: theme.gridLine },
      { kind: 'path', points: edges, width: 1, color: theme.axis }
    ],
    labels: withoutClashes(labels, projection)
  };
}

/** Two axes meet at a corner, and zooming moves labels out of the picture. */
function withoutClashes(labels: readonly Label[], { width, height }: Projection): Label[] {
  const kept: { label: Label; left: number; right: number }[] = [];
  for (const label of labels) {
    const wide = label.turned ? label.size : textWidth(label.text, label.size);
    const left = label.x - wide * { left: 0, center: 0.5, right: 1 }[label.align];
    const right = left + wide;
    const clashes = kept.some(
      other => other.left < right && left < other.right && Math.abs(other.label.y - label.y) < 10
    );
    if (!clashes && left > -GAP && right < width + GAP && label.y > 0 && label.y < height) {
      kept.push({ label, left, right });
    }
  }
  return kept.map(({ label }) => label);
}
