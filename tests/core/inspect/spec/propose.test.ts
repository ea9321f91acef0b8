import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseFile } from '../../../../src/core/inspect/spec/file';
import {
  choose,
  entryOf,
  isUndecided,
  propose,
  templateParts,
  unread,
  type Part
} from '../../../../src/core/inspect/spec/propose';
import { withEntry } from '../../../../src/core/inspect/spec/propose-file';

const pointer = (formula: string): Part => ({ formula, kind: 'pointer' });
const integer = (formula: string, value: number): Part => ({ formula, kind: 'integer', value });
const container = (formula: string, value: number): Part => ({ formula, kind: 'container', value });

test.each<[string, Part[], object]>([
  [
    'Buffer',
    [integer('capacity_', 8), pointer('data_'), integer('size_', 3)],
    { TypeName: 'Buffer', MemberPointer: 'data_', MemberSize: 'size_' }
  ],
  [
    'ns::Run<float>',
    [pointer('end'), pointer('begin')],
    { TypeName: 'ns::Run<*>', MemberPointer: 'begin', MemberLast: 'end' }
  ],
  [
    'Signal',
    [integer('channel', 1), container('samples', 9)],
    { TypeName: 'Signal', MemberData: 'samples' }
  ]
])('proposes an entry for %s', (type, parts, entry) => {
  expect(entryOf(type, propose([...parts, ...templateParts(type)])!).entry).toEqual(entry);
});

test.each([
  ['m_cols', 'm_rows'],
  ['ncol', 'nrow'],
  ['width_', 'height_'],
  ['nc', 'nr'],
  ['w', 'h']
])('%s counts the columns and %s the rows, without asking', (columns, rows) => {
  const parts = [integer('colours', 3), integer(columns, 3), integer(rows, 2), pointer('data')];
  expect(propose(parts)).toMatchObject({ form: 'matrix', rows, columns });
});

test.each([
  ['n', 'm'],
  ['nx', 'ny'],
  ['N', 'M'],
  ['size_x', 'size_y'],
  ['dims[0]', 'dims[1]'],
  ['h', 'c'],
  ['a', 'b']
])('it asks whether %s or %s counts the rows', (first, second) => {
  const parts = [integer('id', 1), integer(first, 2), integer(second, 3), container('data', 6)];
  const proposal = propose(parts)!;
  expect(isUndecided(proposal)).toBe(true);
  const one = choose(parts, proposal, { rows: first });
  expect(one).toMatchObject({ rows: first, columns: second });
  expect(isUndecided(one)).toBe(false);
  expect(choose(parts, one, { rows: second })).toMatchObject({ rows: second, columns: first });
});

test("a template's arguments can be the extents", () => {
  const parts = [container('a', 6), ...templateParts('Small<double, 2, 3>')];
  const proposal = choose(parts, propose(parts)!, { rows: '$N1' });
  expect(entryOf('Small<double, 2, 3>', proposal).entry).toEqual({
    TypeName: 'Small<*, $N1, $N2>',
    MemberPointer: 'a',
    MemberRowSize: '$N1',
    MemberColumnSize: '$N2',
    RowMajor: 'TRUE'
  });
});

test('a matrix that is smaller than its container counts what it leaves out', () => {
  const parts = [integer('width', 3), integer('height', 2), container('rgb', 18)];
  expect(unread(parts, propose(parts)!)).toBe(12);
});

const ENTRY = { TypeName: 'Größe', MemberPointer: 'p', MemberSize: 'n' };
const OLD = '{"TypeName": "Old", "MemberPointer": "p", "MemberSize": 1}';

test('a saved entry only inserts, in any encoding', () => {
  const texts = fc.constantFrom(
    '',
    '// é',
    '{}',
    '{ // é\r\n}',
    '{"vectors": [/* é */]}',
    `/* é */ {"Vectors": [ // [\n${OLD},\n],}`,
    '{"Wrappers": [{"TypeName": "Old", "MemberData": "d"}]}'
  );
  const encodings = fc.constantFrom<(text: string) => Buffer>(
    text => Buffer.from(text),
    text => Buffer.from(text, 'latin1'),
    text => Buffer.from(`\ufeff${text}`),
    text => Buffer.from(`\ufeff${text}`, 'utf16le'),
    text => Buffer.from(`\ufeff${text}`, 'utf16le').swap16()
  );
  fc.assert(
    fc.property(texts, encodings, (text, encode) => {
      const old = encode(text);
      const bytes = withEntry({ path: 'f', bytes: old }, 'Vectors', ENTRY);
      const { entries, problems } = parseFile({ path: 'f', bytes });
      expect(problems).toEqual([]);
      const names = entries.map(({ pattern }) => pattern.parts[0].name);
      expect(names).toEqual(text.includes('Old') ? ['Größe', 'Old'] : ['Größe']);
      const from = old.findIndex((byte, at) => byte !== bytes[at]);
      const rest = old.subarray(from < 0 ? old.length : from);
      expect([...bytes.subarray(bytes.length - rest.length)]).toEqual([...rest]);
    }),
    { seed: 4, numRuns: 100 }
  );
});

test.each(['{"Vectors": [', '[]', '{"Version": 2}', '{"Vectors": 3}'])(
  'refuses to edit %s',
  text => {
    expect(() => withEntry({ path: 'f', bytes: Buffer.from(text) }, 'Vectors', ENTRY)).toThrow(
      /f, line 1.*not changed/
    );
  }
);
