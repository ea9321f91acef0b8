import Ajv from 'ajv';
import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { BUILT_IN_FILES } from '../../../../src/core/inspect/spec/builtin';
import schema from '../../../../src/core/inspect/spec/spec.schema.json';
import { loadSpecs } from '../../../../src/core/inspect/spec/specs';
import {
  array,
  contents,
  double,
  FakeProgram,
  int,
  long,
  pointer,
  specFile,
  struct,
  vector
} from '../read/fake';

const gde = readFileSync('tests/cases/mathwrist.gde.spec.json', 'utf8');
const manual = [...readFileSync('docs/specs.md', 'utf8').matchAll(/```json\n([^`]*)```/g)].map(
  block => block[1]
);
const six = [1, 2, 3, 4, 5, 6];
const buffer = struct('Buffer', { m_data: pointer(double), m_size: long });
const entry = { TypeName: 'Buffer', MemberPointer: 'm_data', MemberSize: 'm_size' };

test('the built-in file, a GDE file and the manual follow the published schema', () => {
  const validate = new Ajv({ strict: false }).compile(schema);
  for (const spec of [
    ...Object.values(BUILT_IN_FILES),
    ...[gde, ...manual].map(text => JSON.parse(text))
  ]) {
    expect(validate(spec) || validate.errors).toBe(true);
    expect(loadSpecs([specFile(spec)]).problems).toEqual([]);
  }
});

test.each(['libstdc++', 'libc++'] as const)(
  "Microsoft's vector members work on %s",
  async library => {
    const program = new FakeProgram();
    const storage = vector(double, library);
    const matrix = struct('mathwrist::GDEDemo::Matrix', {
      m_rows: long,
      m_cols: long,
      m_row_wise: int,
      m_storage: storage
    });
    program.define('v', storage, [1, 2]);
    program.define('m', matrix, [2, 3, 0, six]);
    program.define('short', matrix, [3, 3, 1, six]);
    const reader = program.reader(gde);
    expect(await contents(reader, 'v')).toEqual([[2], [1, 2]]);
    expect(await contents(reader, 'm')).toEqual([
      [2, 3],
      [1, 3, 5, 2, 4, 6]
    ]);
    await expect(reader.read('short')).rejects.toThrow('more than its storage holds');
  }
);

const data = pointer(double);
test.each([
  [buffer, [six, 2], [2], [1, 2]],
  [
    struct('Small<double, 2, 3>', { cells: array(array(double, 3), 2) }),
    [
      [
        [1, 2, 3],
        [4, 5, 6]
      ]
    ],
    [2, 3],
    six
  ],
  [struct('Point', { x: double, y: double, z: double }), [1, 2, 3], [3], [1, 2, 3]],
  [
    struct('Image', { bytes: pointer(long), height: int, width: int, pitch: int }),
    [[2 ** 33 + 1, 2 ** 34 + 3], 2, 1, 8],
    [2],
    [1, 3]
  ],
  [
    struct('Tensor<double>', { values: vector(double), dims: vector(int) }),
    [six, [1, 2, 3]],
    [1, 2, 3],
    six
  ],
  [
    struct('Field', { cells: data, n: array(int, 2) }),
    [[...Array(16).keys()], [2, 2]],
    [2, 2],
    [5, 6, 9, 10]
  ],
  [struct('Signal', { rate: int, samples: vector(double) }), [1, six], [6], six],
  [struct('Handle<Buffer>', { raw: pointer(buffer) }), [[[six, 1]]], [1], [1]],
  [struct('Span<double, -1>', { first: data, len: int }), [six, 2], [2], [1, 2]],
  [struct('Span<double, 3>', { first: data }), [six], [3], [1, 2, 3]],
  [struct('Columns', { values: vector(double), rows: int }), [six, 2], [2, 3], [1, 3, 5, 2, 4, 6]],
  [
    struct('Opaque<double>', { handle: struct('Token', { p: data }), count: int }),
    [[six], 2],
    [2],
    [1, 2]
  ],
  [struct('Packet', { samples: data, bytes: int }), [six, 24], [3], [1, 2, 3]]
])("the manual's entry reads $name", async (type, value, shape, values) => {
  const program = new FakeProgram();
  program.define('x', type, value);
  expect(await contents(program.reader(...manual), 'x')).toEqual([shape, values]);
});

test("the manual's pair of pointers reads, unless its assertion fails", async () => {
  const program = new FakeProgram();
  const at = program.store(double, six);
  const members = { begin: data, end: data, limit: data };
  program.define('good', struct('Stack', members), [at, at + 16, at + 48]);
  program.define('bad', struct('Pool', members), [at, at + 16, at + 8]);
  const reader = program.reader(...manual);
  expect(await contents(reader, 'good')).toEqual([[2], [1, 2]]);
  await expect(reader.read('bad')).rejects.toThrow(/initiali/);
});

test('a later file wins, and in one file the closer name', async () => {
  const program = new FakeProgram();
  program.define('b', struct('Box<int, 2>', { p: data }), [six]);
  const sized = (TypeName: string, MemberSize: number) => ({
    TypeName,
    MemberPointer: 'p',
    MemberSize
  });
  const first = { Vectors: [sized('Box<*>', 1), sized('Box < int >', 2), sized('Box<float>', 3)] };
  expect((await program.reader(first).outline('b')).shape).toEqual([2]);
  expect((await program.reader(first, { Vectors: [sized('Box', 4)] }).outline('b')).shape).toEqual([
    4
  ]);
});

test('a member that the type lacks is named with those it has', async () => {
  const program = new FakeProgram();
  program.define('b', buffer, [six, 2]);
  await expect(
    program.reader({ Vectors: [{ ...entry, MemberSize: 'm_len' }] }).read('b')
  ).rejects.toThrow(
    'cppscope.spec.json, Vectors[0]: Buffer has no member m_len. It has m_data and m_size.'
  );
});

test.each([
  [{ MemberSize: undefined }, 'line 3, Vectors[0]: Give exactly one of MemberSize and MemberLast'],
  [{ MemberPointer: undefined }, 'MemberPointer is missing'],
  [{ Size: 1 }, 'line 7, Vectors[0]: Size is not a key'],
  [
    { MemberSize: 'size_of()' },
    'line 6, Vectors[0]: MemberSize "size_of()" is not valid: a spec cannot call'
  ],
  [{ MemberPointer: 'a); exit(1' }, 'expected the end'],
  [{ MemberSize: '$N' }, '$N is not in TypeName'],
  [{ MemberSize: 1.5 }, 'must be of type'],
  [{ TypeName: 'A; int b' }, 'TypeName "A; int b" is not valid']
])('the mistake %j costs only its entry', async (change, message) => {
  const spec = { Vectors: [{ ...entry, TypeName: 'Other', ...change }, entry] };
  expect(loadSpecs([specFile(spec)]).problems).toEqual([expect.stringContaining(message)]);
  const program = new FakeProgram();
  program.define('b', buffer, [six, 1]);
  expect(await contents(program.reader(spec), 'b')).toEqual([[1], [1]]);
});

test.each([
  ['{\n"Vectors": [{} {}]}', 'cppscope.spec.json, line 2: This is not valid JSON: comma expected.'],
  ['{"Version": 2}', 'reads version 1'],
  ['{"Vector": []}', 'Vector is not a list'],
  ['['.repeat(100_000), 'nests too deeply'],
  [' '.repeat(2 ** 20 + 1), '1 MB']
])('the file %.20j is reported', (text, message) => {
  expect(loadSpecs([specFile(text)]).problems).toEqual([expect.stringContaining(message)]);
});

test('a file reads the same however it was saved', () => {
  const text = `\ufeff// größe\r\n${gde.replace('MemberSize', 'membersize').replace(/\]\s*\}\s*$/, '],}')}`;
  const entries = (bytes: Uint8Array) => loadSpecs([{ path: 'a', bytes }]).entries;
  for (const bytes of [
    Buffer.from(text),
    Buffer.from(text, 'utf16le'),
    Buffer.from(text, 'utf16le').swap16()
  ]) {
    expect(entries(bytes)).toEqual(entries(Buffer.from(gde)));
  }
});

test('any value of any key gives an entry or a problem', () => {
  const keys = fc.constantFrom('TypeName', 'MemberPointer', 'MemberSize', 'When', 'Element');
  const before = loadSpecs([]).entries.length;
  const property = fc.property(keys, fc.oneof(fc.string(), fc.jsonValue()), (key, value) => {
    const specs = loadSpecs([specFile({ Vectors: [{ ...entry, [key]: value }] })]);
    return specs.entries.length > before !== specs.problems.length > 0;
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

test('a count given as MemberLast is a mistake of the spec, not of the object', async () => {
  const program = new FakeProgram();
  program.define('b', buffer, [six, 2]);
  const spec = { Vectors: [{ ...entry, MemberSize: undefined, MemberLast: 'm_size' }] };
  await expect(program.reader(spec).read('b')).rejects.toThrow('For a count, use MemberSize');
});
