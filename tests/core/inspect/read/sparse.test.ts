import fc from 'fast-check';
import { expect, test } from 'vitest';
import { entriesOf, linesOf } from '../../../../src/core/inspect/read/sparse/entries';

test('entries come in row-major order from any storage, with gaps or unsorted', () => {
  const length = 2 ** 31 - 1;
  const index = fc.oneof(fc.nat(5), fc.nat(length - 1));
  const line = fc.record({ indices: fc.uniqueArray(index, { maxLength: 5 }), gap: fc.nat(2) });
  fc.assert(
    fc.property(fc.array(line, { maxLength: 5 }), fc.boolean(), (given, rowMajor) => {
      const storage: number[] = [];
      const starts: number[] = [];
      const expected = given.flatMap(({ indices, gap }, outer) => {
        storage.push(...Array(gap).fill(-7));
        starts.push(storage.length);
        return indices.map(inner => [
          ...(rowMajor ? [outer, inner] : [inner, outer]),
          storage.push(inner) - 1
        ]);
      });
      const counts = given.map(({ indices }) => indices.length);
      const lines = linesOf(starts, counts, storage.length);
      const { rows, columns, places } = entriesOf(
        lines,
        storage.slice(lines.low),
        length,
        rowMajor
      );
      expect([...rows].map((row, at) => [row, columns[at], places[at] + lines.low])).toEqual(
        expected.sort((a, b) => a[0] - b[0] || a[1] - b[1])
      );
    }),
    { seed: 4, numRuns: 40 }
  );
});

test('indices that no matrix can have are refused', () => {
  expect(() => linesOf([0, 2, 0], undefined, 2)).toThrow('overlap');
  expect(() => linesOf([0, 1], [2, 1], 9)).toThrow('overlap');
  const lines = linesOf([0, 3], undefined, 3);
  expect(() => entriesOf(lines, [0, -1, 2], 4, true)).toThrow('column -1 of 4');
  expect(() => entriesOf(lines, [1, 2, 1], 4, false)).toThrow('two entries at [1, 0]');
});
