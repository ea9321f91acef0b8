import fc from 'fast-check';
import { expect, test } from 'vitest';
import { elementCount } from '../../../src/core/data/dtype';
import { Reader } from '../../../src/core/inspect/read/reader';
import { loadSpecs } from '../../../src/core/inspect/spec/specs';
import { contents, double, long, pointer, specFile, struct } from '../inspect/read/fake';
import { containers, program, TENSOR } from './containers';
import { codeOf, outcomesOf, textsLike } from './harness';

const readerWith = (spec: object) =>
  new Reader(program, loadSpecs([specFile(spec)]), { maxBytes: 2 ** 16 });
const reader = readerWith({ Arrays: [TENSOR] });

/** All that the menus, the side panel and recording ask. It gives what became of the reading. */
async function ask(reader: Reader, text: string): Promise<string> {
  for (const question of ['outline', 'request', 'cppType', 'members', 'length', 'place'] as const) {
    await reader[question](text).catch(codeOf);
  }
  await reader.head(text, 5).catch(codeOf);
  return reader.read(text).then(({ shape, sparse, values }) => {
    expect(shape.filter(extent => !Number.isSafeInteger(extent) || extent < 0)).toEqual([]);
    expect(values.data).toHaveLength(sparse?.rows.length ?? elementCount(shape));
    return 'read';
  }, codeOf);
}

const plottable = [...containers].filter(([, { values }]) => values.length > 1);

test.each(plottable)('%s is read or refused, whatever its memory holds', async (name, own) => {
  expect((await contents(reader, name))[1]).toEqual(own.values);
  const address = fc.nat((own.to - own.from) / 8).map(at => own.from + 8 * at);
  const header = fc.nat(7).map(at => own.from + 8 * at);
  const edges = [31n, 32n, 40n, 47n, 53n, 61n, 63n].flatMap(n => [2n ** n - 8n, 2n ** n]);
  const word = fc.oneof(
    address.map(BigInt),
    fc.bigInt({ min: -2n, max: 70n }),
    fc.constantFrom(0n, ...edges),
    fc.bigInt({ min: 0n, max: 2n ** 64n - 1n })
  );
  const write = fc.tuple(fc.oneof(header, address), word, fc.constantFrom(false, false, true));
  const writes = fc.oneof(
    { arbitrary: fc.array(write, { minLength: 1, maxLength: 3 }), weight: 4 },
    fc.array(write, { minLength: 40, maxLength: 40 })
  );
  const parts = name.includes('sparse') ? [] : ['[1]', '[-1]', '[::-2]', '[:2]', '[:, 0]', ' vs v'];
  const suffix = fc.constantFrom('', '', '', ...parts);
  const outcomes = await outcomesOf(fc.tuple(writes, suffix), 30, async ([writes, suffix]) => {
    const undo = writes.map(([at, word, adds]) => {
      const old = program.poke(at, word);
      program.poke(at, adds ? old + word : word);
      return () => program.poke(at, old);
    });
    try {
      return await ask(reader, name + suffix);
    } finally {
      undo.reverse().forEach(restore => restore());
    }
  });
  expect(outcomes).toEqual(expect.arrayContaining(['read', 'unmapped']));
});

test('any expression is read or refused', async () => {
  const texts = textsLike([
    ...containers.keys(),
    'v[1:n * 2:2]',
    'm[:, -1]',
    'rows[::3, n][0]',
    'p,n,3',
    'p,0,4',
    'pp,2,3',
    'pp[0:2][1:3]',
    '(*pp)[4:0:-1]',
    'p[0:6:2]',
    'p[3]',
    'map[:].second vs list by deque[:n + 1]',
    'm.m_storage.m_data,(n - 1) % 2',
    'list_rows[0][bits[0]:]',
    'tensor.shape[0]'
  ]);
  expect(await outcomesOf(texts, 400, text => ask(reader, text))).toEqual(
    expect.arrayContaining(['read', 'syntax', 'missing', 'unplottable', 'unmapped', 'failed'])
  );
});

test('a formula that moves a pointer beyond all memory is refused', async () => {
  const own = readerWith({ Arrays: [{ ...TENSOR, Assert: `data + ${'9'.repeat(400)}` }] });
  await expect(own.read('tensor')).rejects.toThrow('Correct its offset');
});

test('a spec that asks twice of each link in a chain is refused', async () => {
  const links = struct('Link', { data: pointer(double), next: pointer(long), last: long });
  Object.assign((await program.layout({ type: links, address: 0 })).fields[1].type, {
    target: links
  });
  let next = 0;
  for (let count = 0; count < 30; count++) {
    next = program.define('chain', links, [[1], next, Number(!count)]);
  }
  const MemberSize = 'last ? 1 : size(*next) * size(next)';
  const own = readerWith({ Vectors: [{ TypeName: 'Link', MemberPointer: 'data', MemberSize }] });
  await expect(own.read('chain')).rejects.toThrow('correct its spec');
});

test('any formula of a spec is followed or refused, and asks only for plain names', async () => {
  const formula = textsLike([
    'n',
    '2',
    '$N',
    'data + n * 2',
    'data + 2 > data',
    '(data + 3) - data',
    'first(shape)',
    'shape[1] * stride(strides, 0)',
    'size(shape) ? extent(shape, 0) : rank(data)',
    'pointer(shape, 8)',
    '*&n / sizeof(n) % argument(shape, 0)',
    'absent ?? !n || -n && true',
    'shape._Mypair._Myval2._Mylast',
    'shape._M_impl._M_start->x'
  ]);
  const plain = { MemberPointer: 'data' };
  const lists = {
    Vectors: { ...plain, MemberLast: 'data + n', When: 1 },
    ConsecutiveMatrices: { ...plain, MemberRowSize: 2, MemberColumnSize: 3, RowMajor: 1 },
    Arrays: { ...plain, Shape: [2, 3], ByteStrides: [24, 8], Assert: 1 },
    Pointers: plain,
    Wrappers: { MemberData: 'shape', HasValue: 1 }
  };
  const keys = Object.entries(lists).flatMap(([list, entry]) =>
    Object.keys(entry).map(key => [list, key])
  );
  const member = program.member.bind(program);
  const asked = new Set<string>();
  program.member = (object, name) => (asked.add(name), member(object, name));
  const cases = fc.tuple(fc.constantFrom(...keys), formula, fc.constantFrom('', '', '[1]', ',2'));
  const outcomes = await outcomesOf(cases, 300, ([[list, key], text, suffix]) => {
    const old = lists[list][key];
    const value = Array.isArray(old) ? old.with(1, text) : text;
    const entry = { TypeName: TENSOR.TypeName, ...lists[list], [key]: value };
    return ask(readerWith({ [list]: [entry] }), `tensor${suffix}`);
  });
  expect(outcomes).toEqual(expect.arrayContaining(['read', 'unplottable', 'unmapped']));
  expect([...asked].filter(name => !/^[\p{L}_][\p{L}\p{N}_]*$/u.test(name))).toEqual([]);
});
