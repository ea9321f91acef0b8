import { expect, test } from 'vitest';
import { dataFormats } from '../../../src/core/formats/arrays';
import { doubles } from '../render/scenes';

const sparse = { rows: Int32Array.of(0, 1), columns: Int32Array.of(2, 0) };

function encode(extension, snapshot, name = 'A') {
  const { parts, note } = dataFormats[extension](name, snapshot, snapshot.values.data);
  return { bytes: Buffer.concat([...parts]), note };
}

test('a sparse matrix is a list of entries in a .csv, however large its shape', () => {
  const { bytes } = encode('.csv', doubles([1.5, -2], [1e6, 1e6], { sparse }));
  expect(String(bytes)).toBe('row,column,A\n0,2,1.5\n1,0,-2\n');
});

test('a sparse matrix is dense in a .npy only with a note, and only if it is small', () => {
  const { bytes, note } = encode('.npy', doubles([1.5, -2], [2, 3], { sparse }));
  expect([...new Float64Array(Uint8Array.from(bytes.subarray(128)).buffer)]).toEqual([
    0, 0, 1.5, -2, 0, 0
  ]);
  expect(note).toMatch(/dense/);
  expect(() => encode('.npy', doubles([1.5, -2], [1e6, 1e6], { sparse }))).toThrow(/as \.csv/);
});

test('a heading is one cell of text on one line', () => {
  const { bytes } = encode('.csv', doubles([], [0, 2]), '=f("π",\n1)');
  expect(String(bytes)).toBe(`"'=f(""π"", 1)_0","'=f(""π"", 1)_1"\n`);
});
