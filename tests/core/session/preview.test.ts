import { expect, test } from 'vitest';
import { localSnapshot } from '../../../src/core/data/values';
import { choose, entryOf, type Proposal } from '../../../src/core/inspect/spec/propose';
import { loadSpecs } from '../../../src/core/inspect/spec/specs';
import { SpecDraft } from '../../../src/core/session/preview/spec-draft';
import { withLimits, previewOf } from '../../../src/core/session/preview/preview';
import { thumbnailOf } from '../../../src/core/session/preview/thumbnail';
import {
  array,
  contents,
  double,
  FakeProgram,
  int,
  pointer,
  struct,
  vector
} from '../inspect/read/fake';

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
  const unwanted = previewOf({ inspector: withLimits(inspector, () => false), specs }, 'v');
  await expect(unwanted).rejects.toMatchObject({ code: 'cancelled' });
  expect(inspector.trips).toBe(0);
});

async function draftOf(name: string, fields: any, value: any) {
  const inspector = new FakeProgram();
  inspector.define('a', struct(name, fields), value);
  const follower: any = {
    whenStill: (work: any) => work({ inspector, reader: inspector.reader() })
  };
  const transport: any = { request: async () => ({ body: { own: 'f', files: [] }, buffers: [] }) };
  const draft = await SpecDraft.open(follower, transport, 'a');
  const reader = (proposal: Proposal) => {
    const { list, entry } = entryOf(name, proposal);
    return inspector.reader({ [list]: [entry] });
  };
  return { draft, reader };
}

const FLAT = [1, 2, 3, 4, 5, 9];
const ROWS = [FLAT.slice(0, 3), FLAT.slice(3)];
const nested = vector(vector(double));

test.each<[string, any, any, number[], number[]]>([
  ['Point', { x: double, y: double, z: double }, [1, 2, 6], [3], [1, 2, 6]],
  ['Stack', { items: array(double, 4), count: int }, [[1, 3, 9, 9], 2], [2], [1, 3]],
  ['Outer', { in: struct('In', { p: pointer(double), n: int }) }, [[[4, 6], 2]], [2], [4, 6]],
  ['Nested', { n: int, m: int, a: nested }, [2, 3, ROWS], [2, 3], FLAT],
  ['NestedOtherWay', { n: int, m: int, a: nested }, [3, 2, ROWS], [2, 3], FLAT],
  ['NestedNamed', { rows: int, cols: int, a: nested }, [2, 3, ROWS], [2, 3], FLAT],
  ['NestedWidth', { n: int, a: nested }, [3, ROWS], [2, 3], FLAT],
  ['Roomy', { rows: int, cols: int, a: array(array(double, 3), 2) }, [2, 2, ROWS], [2, 3], FLAT],
  ['Points', { count: int, a: array(array(double, 3), 4) }, [2, ROWS], [2, 3], FLAT],
  ['ToRows', { n: int, m: int, a: pointer(vector(double)) }, [3, 2, ROWS], [2, 3], FLAT],
  ['ToFlat', { rows: int, cols: int, a: pointer(vector(double)) }, [2, 3, [FLAT]], [2, 3], FLAT],
  ['ToOne', { a: pointer(vector(double)) }, [[FLAT]], [6], FLAT]
])('the proposal for %s reads its numbers', async (name, fields, value, shape, numbers) => {
  const { draft, reader } = await draftOf(name, fields, value);
  expect(await draft.preview(draft.proposal)).toMatchObject({ outline: { shape } });
  expect(await contents(reader(draft.proposal), 'a')).toEqual([shape, numbers]);
});

test.each([
  ['dims[0]', [2, 3]],
  ['dims[1]', [3, 2]]
])('a matrix has as many rows as the chosen member, %s', async (rows, shape) => {
  const { draft } = await draftOf('Grid', { dims: array(int, 2), v: vector(double) }, [
    [2, 3],
    FLAT
  ]);
  expect(await draft.preview(choose(draft.parts, draft.proposal, { rows }))).toMatchObject({
    outline: { shape },
    stats: { mean: 4 }
  });
});

test('an entry that takes rows for numbers is told to use Wrappers', async () => {
  const { draft } = await draftOf('Rows', { rows: int, cols: int, a: nested }, [2, 3, ROWS]);
  const { reason } = await draft.preview({ ...draft.proposal, form: 'matrix' });
  expect(reason).toMatch(/holds 2 objects, and the shape asks for 6.*MemberData under Wrappers/);
});
