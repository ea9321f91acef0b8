import { clamp } from '../data/range';

/**
 * The pixels that boxes cover, as vertical runs that do not overlap. Both lists hold left, top,
 * width and height in turn. The time does not depend on how large the boxes are.
 */
export function unionOfBoxes(
  boxes: readonly number[],
  width: number,
  height: number,
  ratio: number
): number[] {
  const [columns, rows] = [Math.ceil(width * ratio) + 1, Math.ceil(height * ratio) + 1];
  // A 2-D prefix sum over these corners gives the number of boxes on each pixel.
  const corners = new Int32Array(columns * rows);
  for (let i = 0; i < boxes.length; i += 4) {
    const left = clamp(Math.floor(boxes[i] * ratio), 0, columns - 1);
    const top = clamp(Math.floor(boxes[i + 1] * ratio), 0, rows - 1);
    const right = clamp(Math.ceil((boxes[i] + boxes[i + 2]) * ratio), 0, columns - 1);
    const bottom = clamp(Math.ceil((boxes[i + 1] + boxes[i + 3]) * ratio), 0, rows - 1);
    corners[left * rows + top]++;
    corners[left * rows + bottom]--;
    corners[right * rows + top]--;
    corners[right * rows + bottom]++;
  }
  const changes = new Int32Array(rows);
  const runs: number[] = [];
  for (let column = 0; column < columns; column++) {
    for (let row = 0, count = 0, top = 0; row < rows; row++) {
      const next = count + (changes[row] += corners[column * rows + row]);
      if (!count) {
        top = row;
      } else if (!next) {
        runs.push(column / ratio, top / ratio, 1 / ratio, (row - top) / ratio);
      }
      count = next;
    }
  }
  return runs;
}
