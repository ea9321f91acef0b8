import { expect, test } from 'vitest';
import { Scale } from '../../../src/core/draw/scale';
import { Zoom } from '../../../src/core/edit/gestures/zoom';
import type { PlacedAxis } from '../../../src/core/render/scene';

test('a drag past the last double stays where it had got to, and can come back', () => {
  const scale = new Scale([0, 1e308], 'linear', 100, false);
  const axis: PlacedAxis = {
    ...{ id: 'x', side: 'bottom', offset: 0, depth: 20 },
    ...{ scale, ticks: [], gridLines: false, wheel: true }
  };
  const grip = { box: { x: 0, y: 0, width: 100, height: 100 }, axes: [axis] };
  const zoom = new Zoom();
  const after = (dx: number) => {
    zoom.drag(grip, dx, 0);
    return zoom.ranges.get('x');
  };
  expect(after(-50)).toEqual([5e307, 1.5e308]);
  expect(after(-100)).toEqual([5e307, 1.5e308]);
  expect(after(0)).toEqual([0, 1e308]);
});
