import { expect, test } from 'vitest';
import { Draft } from '../../../src/core/preview/drafting';
import { frugal, previewOf } from '../../../src/core/preview/preview';
import { thumbnailOf } from '../../../src/core/preview/thumbnail';
import { loadSpecs } from '../../../src/core/spec';
import { localSnapshot } from '../../../src/core/values';
import { array, double, FakeProgram, int, pointer, struct, vector } from '../read/fake';

const specs = loadSpecs([]);

test('a sparkline keeps a one-sample spike and marks a NaN', () => {
  const data = new Float64Array(4800);
  [data[150], data[4799]] = [1.7e308, NaN];
  const line: any = thumbnailOf(localSnapshot('float64', [4800], data));
  expect(line.high.slice(0, 3)).toEqual([0, 1, 0]);
  expect(line.flags.findIndex(Boolean)).toBe(47);
});

test('a value over the limit shows its shape, and an unwanted one asks nothing', async () => {
  const inspector = new FakeProgram();
  inspector.define('v', vector(double), [1, 2, 3]);
  const large = await previewOf({ inspector, specs }, 'v', 16);
  expect(large).toMatchObject({ kind: 'large', outline: { shape: [3] } });
  inspector.trips = 0;
  const unwanted = previewOf({ inspector: frugal(inspector, () => false), specs }, 'v');
  await expect(unwanted).rejects.toMatchObject({ code: 'cancelled' });
  expect(inspector.trips).toBe(0);
});

test.each<[string, any, any, number[], number]>([
  ['Point', { x: double, y: double, z: double }, [1, 2, 6], [3], 3],
  [
    'Grid',
    { dims: array(int, 2), v: vector(double) },
    [
      [2, 3],
      [1, 2, 3, 4, 5, 9]
    ],
    [2, 3],
    4
  ],
  ['Stack', { items: array(double, 4), count: int }, [[1, 3, 9, 9], 2], [2], 2],
  ['Outer', { in: struct('In', { p: pointer(double), n: int }) }, [[[4, 6], 2]], [2], 5]
])('the proposal for %s reads its numbers', async (name, fields, value, shape, mean) => {
  const inspector = new FakeProgram();
  inspector.define('a', struct(name, fields), value);
  const follower: any = {
    whenStill: (work: any) => work({ inspector, reader: inspector.reader() })
  };
  const transport: any = { request: async () => ({ body: { own: 'f', files: [] }, buffers: [] }) };
  const draft = await Draft.open(follower, transport, 'a');
  expect(await draft.preview(draft.proposal)).toMatchObject({
    outline: { shape },
    stats: { mean }
  });
});
