import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ScopeError } from '../../../../src/core/data/errors';
import { parseExpression } from '../../../../src/core/inspect/memory/expression';
import { Reader } from '../../../../src/core/inspect/read/reader';
import { loadSpecs } from '../../../../src/core/inspect/spec/specs';
import { array, contents, double, FakeProgram, int, long, pointer, struct, vector } from './fake';

const program = new FakeProgram();
const doubles = vector(double);
const particle = struct('Particle', { id: int, x: double, at: array(double, 2) });
const matrix = (rows: number, columns: number) =>
  struct(`Eigen::Matrix<double, ${rows}, ${columns}, 0, ${rows}, ${columns}>`, {
    m_storage: struct('DenseStorage', { m_data: pointer(double), m_rows: long, m_cols: long })
  });
const v = program.define('v', doubles, [0, 1, 2, 3, 4, 5]);
program.define('llvm', vector(double, 'libc++'), [1, 2]);
program.define('m', matrix(-1, -1), [[[1, 4, 2, 5, 3, 6], 2, 3]]);
program.define('row', matrix(1, -1), [[[7, 8, 9], 1, 3]]);
program.define('ragged', vector(vector(int)), [[1, 2, 3], [], [4]]);
program.define('none', vector(array(int, 3)), []);
program.define('ps', vector(particle), [
  [1, 0.5, [1, 2]],
  [2, 1.5, [3, 4]]
]);
program.define('p', pointer(double), [1, 2, 3, 4]);
program.define('rows', pointer(pointer(double)), [
  [1, 2],
  [3, 4]
]);
program.define('n', int, 2);
program.define('pv', pointer(doubles), v);
program.define('nothing', pointer(doubles), 0);
program.define('wild', pointer(doubles), 0x7000_0000);
program.define('garbage', doubles, { words: [4096, 2 ** 46, 2 ** 46] });
// Its first elements can be copied, and the rest lies beyond the memory.
program.define('overhang', doubles, { words: [0x1ff000, 0x202000, 0x202000] });
program.define(
  'self',
  pointer(struct('Solver', { b: doubles }, [struct('Base', { steps: int })])),
  [[[9], [3, 4]]]
);
program.define('derived', struct('Derived', { tag: int }, [doubles]), [[5, 6], 1]);
program.define('both', struct('Both', {}, [doubles, vector(int)]), [[5], [6]]);
program.define('deep', Array(9).fill(1).reduce(array, int), [[[[[[[[[1]]]]]]]]]);
const reader = program.reader();

test.each([
  ['llvm', [2], [1, 2]],
  ['m', [2, 3], [1, 2, 3, 4, 5, 6]],
  ['m[:, 1]', [2], [2, 5]],
  ['m[1]', [3], [4, 5, 6]],
  ['m[1][-1]', [], [6]],
  ['m[0:1, ::-1]', [3], [3, 2, 1]],
  ['row[2]', [], [9]],
  ['row[0][1]', [], [8]],
  ['row[0, 1:]', [2], [8, 9]],
  ['v[n::n]', [2], [2, 4]],
  ['v[-n - 1:][:2]', [2], [3, 4]],
  ['ragged', [3, 3], [1, 2, 3, NaN, NaN, NaN, 4, NaN, NaN]],
  ['ragged[2]', [1], [4]],
  ['ragged[::-1, 0]', [3], [4, NaN, 1]],
  ['none', [0, 3], []],
  ['ps[:].x', [2], [0.5, 1.5]],
  ['ps[:].at[1]', [2], [2, 4]],
  ['ps[1].at', [2], [3, 4]],
  ['p,n', [2], [1, 2]],
  ['p, n, n', [2, 2], [1, 2, 3, 4]],
  ['p[1:3]', [2], [2, 3]],
  ['*p', [], [1]],
  ['rows,2,2', [2, 2], [1, 2, 3, 4]],
  ['v,2,3', [2, 3], [0, 1, 2, 3, 4, 5]],
  ['pv[:2]', [2], [0, 1]],
  ['(*pv)[3]', [], [3]],
  ['self->b', [2], [3, 4]],
  ['self->steps', [], [9]],
  ['derived', [2], [5, 6]],
  ['v[:2] vs ps[:].id', [2, 2], [1, 0, 2, 1]],
  ['ps[:].x vs ps[:].at[0]', [2, 2], [1, 0.5, 3, 1.5]]
])('%s has the shape %j', async (text, shape, values) => {
  expect(await contents(reader, text)).toEqual([shape, values]);
});

test.each([
  ['q', 'missing', 'no variable q'],
  ['self->c', 'missing', 'Solver has no member c. It has steps and b.'],
  ['ps.x', 'missing', 'ps[:].x'],
  ['p', 'unplottable', 'p is a double* with no length. Plot p,n to read n elements.'],
  ['p[1:]', 'unplottable', 'no length'],
  ['ps', 'unplottable', 'no spec'],
  ['both', 'unplottable', 'inherits data from'],
  ['m vs v', 'unplottable', 'shape [2, 3]'],
  ['nothing', 'unmapped', 'null pointer'],
  ['wild', 'unmapped', 'unmapped memory (0x70000000)'],
  ['garbage', 'unmapped', 'claims 8.8e12 elements'],
  ['garbage[:2]', 'unmapped', 'probably not initialized'],
  ['overhang', 'unmapped', 'probably not initialized'],
  ['overhang[:2]', 'unmapped', 'probably not initialized'],
  ['overhang[::2000]', 'unmapped', 'probably not initialized'],
  ['p,1000000000000', 'unmapped', 'unmapped memory'],
  ['p,-n', 'unmapped', 'negative'],
  ['v[6]', 'failed', 'Use 0 to 5'],
  ['v,7', 'failed', 'has 6 elements'],
  ['v[::0]', 'syntax', 'step'],
  ['v[n++]', 'syntax', 'Assign it to a variable'],
  ['deep', 'limit', '9 dimensions'],
  ['é'.repeat(2049), 'limit', '4 KB']
])('%.20s is refused as %s', async (text, code, message) => {
  await expect(reader.read(text)).rejects.toMatchObject({
    code,
    message: expect.stringContaining(message)
  });
});

test('a whole array takes one request for its header and one for its copy', async () => {
  const own = new FakeProgram();
  own.define('wide', doubles, Array(1000).fill(1));
  expect((await own.reader().read('wide')).shape).toEqual([1000]);
  expect(own.trips).toBe(2);
});

test('a slice picks what stepping through the indices picks', async () => {
  const bound = fc.option(fc.integer({ min: -9, max: 9 }));
  const steps = fc.integer({ min: -7, max: 7 }).filter(step => step !== 0);
  const property = fc.asyncProperty(bound, bound, steps, async (start, stop, step) => {
    const from = (index: number) => (index < 0 ? index + 6 : index);
    const order = step > 0 ? [0, 1, 2, 3, 4, 5] : [5, 4, 3, 2, 1, 0];
    const expected = order
      .filter(at => start === null || (at - from(start)) * step >= 0)
      .filter(at => stop === null || (at - from(stop)) * step < 0)
      .filter((_, position) => position % step === 0);
    expect(await contents(reader, `v[${start ?? ''}:${stop ?? ''}:${step}]`)).toEqual([
      [expected.length],
      expected
    ]);
  });
  await fc.assert(property, { seed: 1, numRuns: 500 });
});

test('nested rows of any lengths are padded, and head gives their start', async () => {
  const rows = fc.array(fc.array(fc.integer(), { maxLength: 5 }), { minLength: 1, maxLength: 5 });
  const property = fc.asyncProperty(rows, fc.nat(12), async (lists, count) => {
    const own = new FakeProgram();
    own.define('m', vector(vector(int)), lists);
    const width = Math.max(...lists.map(list => list.length));
    const padded = lists.flatMap(list => Array.from({ length: width }, (_, at) => list[at] ?? NaN));
    expect((await contents(own.reader(), 'm'))[1]).toEqual(padded);
    expect([...(await own.reader().head('m', count)).data]).toEqual(padded.slice(0, count));
  });
  await fc.assert(property, { seed: 1 });
});

test('any text is read or refused with a ScopeError', async () => {
  const tokens =
    'v m p ps rows ragged pv self n x at b . -> [ ] [ ] : , * ( ) - 0 1 99999999999999999999 vs'.split(
      ' '
    );
  const texts = fc
    .array(fc.constantFrom(...tokens), { maxLength: 7 })
    .map(items => items.join(' '));
  const property = fc.asyncProperty(
    fc.constantFrom(...tokens.slice(0, 8)),
    texts,
    async (name, text) => {
      await reader.read(`${name} ${text}`).catch(error => expect(error).toBeInstanceOf(ScopeError));
    }
  );
  await fc.assert(property, { seed: 1, numRuns: 3000 });
});

test.each(['A * x - b', 'A.diagonal()', 'v[--i]', 'p,v.size()', '('.repeat(4000)])(
  '%.20s is C++',
  text => {
    expect(parseExpression(text).kind).toBe('cpp');
  }
);

test('the size limit stops read, but not outline or head', async () => {
  const small = new Reader(program, loadSpecs([]), { maxBytes: 16 });
  await expect(small.read('v')).rejects.toMatchObject({ code: 'limit' });
  expect(await small.outline('v')).toEqual({
    cppType: 'std::vector<double>',
    dtype: 'float64',
    shape: [6]
  });
  expect([...(await small.head('v', 3)).data]).toEqual([0, 1, 2]);
});

test('a thousand rows cost a handful of round trips', async () => {
  const own = new FakeProgram();
  own.define('m', vector(doubles), Array(1000).fill([1, 2]));
  await own.reader().read('m');
  expect(own.trips).toBeLessThanOrEqual(6);
});

test('when paused, a member of this hides a global but not a local', async () => {
  const own = new FakeProgram();
  own.origin.paused = true;
  own.define('this', pointer(struct('Grid', { a: int, b: int })), [[1, 2]], 'local');
  own.define('a', int, 10);
  own.define('b', int, 20, 'local');
  expect(await contents(own.reader(), 'a')).toEqual([[], [1]]);
  expect(await contents(own.reader(), 'b')).toEqual([[], [20]]);
});

test('a program that ran on is reported as moved', async () => {
  const moved = new ScopeError('moved', 'moved');
  const own = Object.assign(Object.create(program), { bytes: () => Promise.reject(moved) });
  await expect(own.reader().read('v')).rejects.toBe(moved);
});

describe('questions that copy nothing', () => {
  test.each([
    ['garbage', 'std::vector<double>'],
    ['ragged[7]', 'std::vector<int>'],
    ['m[:, 1]', 'Eigen::Matrix<double, -1, -1, 0, -1, -1>'],
    ['*nothing', 'std::vector<double>'],
    ['p,n', 'double*']
  ])('the type of %s is %s', async (text, name) => {
    expect(await reader.cppType(text)).toBe(name);
  });

  test('length counts the valid indices', async () => {
    const lengths = await Promise.all(
      ['ps', 'm', 'm[0]', 'row', 'p', 'n'].map(text => reader.length(text))
    );
    expect(lengths).toEqual([2, 2, 3, 3, null, null]);
  });

  test('members are listed through pointers and bases', async () => {
    const expressions = async (text: string) =>
      (await reader.members(text)).map(member => member.expression);
    expect(await expressions('self')).toEqual(['self->steps', 'self->b']);
    expect(await expressions('*self')).toEqual(['(*self).steps', '(*self).b']);
    expect(await expressions('pv')).toEqual(['(*pv)']);
    expect(await reader.place('*pv')).toEqual({ type: doubles, address: v });
  });
});

test('of unequal lengths the shorter counts, and a parameter is a third column', async () => {
  const { shape, values, notes } = await reader.read('v vs llvm by v[::-1]');
  expect(shape).toEqual([2, 3]);
  expect([...values.data!]).toEqual([1, 0, 5, 2, 1, 4]);
  expect(notes).toEqual([expect.stringContaining('v has 6, llvm has 2')]);
});
