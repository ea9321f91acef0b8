/** Where the data has its peak, as a fraction of its width. Each round moves it. */
export interface Marker {
  kind: 'series' | 'heatmap';
  at: number;
}

const TOLERANCE = 0.02;
/** In pixels. */
const GAP = 4;

/** Axes, text and backgrounds are nearly grey in all three libraries, and data is not. */
function isInk(data: Uint8ClampedArray, pixel: number): boolean {
  const [r, g, b] = [data[4 * pixel], data[4 * pixel + 1], data[4 * pixel + 2]];
  return Math.max(r, g, b) - Math.min(r, g, b) > 65;
}

/** The highest point of the line. Seen from below, the line ends before a legend begins. */
function spike({ data, width, height }: ImageData): number {
  let [left, right, top] = [width, 0, NaN];
  for (let y = height - 1; y >= 0; y--) {
    let found = false;
    for (let x = 0; x < width; x++) {
      if (isInk(data, y * width + x)) {
        found = true;
        top = x;
        left = Math.min(left, x);
        right = Math.max(right, x);
      }
    }
    if (!found && right) {
      break;
    }
  }
  return (top - left) / (right - left);
}

/** The brightest point of the middle row, up to the gap before a colour bar. */
function stripe({ data, width, height }: ImageData): number {
  const row = (height >> 1) * width;
  const light = (pixel: number): number => data[4 * pixel] + data[4 * pixel + 1];
  let left = row;
  while (left < row + width && !isInk(data, left)) {
    left++;
  }
  let [right, best] = [left, left];
  // Where two colours blend, a pixel or two can be grey.
  for (let at = left; at < row + width && at < right + GAP; at++) {
    if (isInk(data, at)) {
      right = at;
      best = light(at) > light(best) ? at : best;
    }
  }
  return (best - left) / (right - left);
}

export function shows(picture: ImageData, { kind, at }: Marker): boolean {
  return Math.abs((kind === 'series' ? spike : stripe)(picture) - at) < TOLERANCE;
}
