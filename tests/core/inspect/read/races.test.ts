import { expect, test } from 'vitest';
import { ScopeError } from '../../../../src/core/data/errors';
import type { CopyRequest } from '../../../../src/core/inspect/inspector';
import { double, FakeProgram, int, pointer, struct, vector } from './fake';

/** A program with a thread, which acts just before each copy. It checks copies as the bridge does. */
class Threaded extends FakeProgram {
  copies = 0;
  thread: (copies: number) => 'unsteady' | void = () => {};

  override async copy(request: CopyRequest) {
    const unsteady = this.thread(++this.copies) === 'unsteady';
    const { addresses = [], masks = '', bytes = '' } = request.expected ?? {};
    const [used, then] = [masks, bytes].map(text => Buffer.from(text, 'hex'));
    for (const [word, address] of addresses.entries()) {
      const now = await this.bytes(address, 8);
      if (now.some((byte, at) => (used[word] >> at) & 1 && byte !== then[8 * word + at])) {
        throw new ScopeError('changed', 'changed');
      }
    }
    return { ...(await super.copy(request)), unsteady };
  }

  /** Gives the vector at `address` new storage, and leaves garbage in the old. */
  replace(address: number, values: number[]): void {
    const start = this.store(double, values);
    const end = start + 8 * values.length;
    const [old] = [start, end, end].map((word, index) => this.poke(address + 8 * index, word));
    this.poke(Number(old), 12345);
  }

  async read(text: string, spec = {}) {
    const { values, notes } = await this.reader(spec).read(text);
    return { values: [...(await values.load())], notes };
  }
}

const NOTED = [expect.stringContaining('Another thread is writing')];

test.each([
  ['v', [7, 7, 7]],
  ['v[::2]', [7, 7]],
  ['v vs v', [7, 7, 7, 7, 7, 7]]
])('%s is read again if its storage was replaced before the copy', async (text, values) => {
  const program = new Threaded();
  const address = program.define('v', vector(double), [7, 7]);
  program.thread = copies => void (copies === 1 && program.replace(address, [7, 7, 7]));
  expect(await program.read(text)).toEqual({ values, notes: NOTED });
});

test('a value that never holds still is refused', async () => {
  const program = new Threaded();
  const address = program.define('v', vector(double), [7]);
  program.thread = () => program.replace(address, [7, 7]);
  await expect(program.read('v')).rejects.toThrow(/^v kept moving.*another thread.*watch/);
});

test('the last of many rows is checked too', async () => {
  const program = new Threaded();
  const address = program.define('rows', vector(vector(double)), Array(2000).fill([7]));
  const first = new DataView((await program.bytes(address, 8)).buffer).getBigUint64(0, true);
  expect((await program.read('rows')).notes).toEqual([]);
  program.thread = copies => void (copies === 2 && program.replace(Number(first) + 24 * 1999, [8]));
  expect(await program.read('rows')).toEqual({ values: [...Array(1999).fill(7), 8], notes: NOTED });
});

test('a vector that is caught half assigned is not called uninitialized', async () => {
  const program = new Threaded();
  const address = program.define('v', vector(double), [7, 7]);
  const end = program.poke(address + 8, 8);
  const bytes = program.bytes.bind(program);
  program.bytes = (...range) => bytes(...range).finally(() => program.poke(address + 8, end));
  expect((await program.read('v')).values).toEqual([7, 7]);
});

test('numbers that change in place are shown with a note, unless their storage moves too', async () => {
  const program = new Threaded();
  const address = program.define('v', vector(double), [7]);
  program.thread = () => 'unsteady';
  expect(await program.read('v')).toEqual({ values: [7], notes: NOTED });
  program.copies = 0;
  program.thread = copies => (copies === 1 ? program.replace(address, [7]) : 'unsteady');
  await expect(program.read('v')).rejects.toThrow('kept moving');
});

test('a counter beside a size disturbs no reading', async () => {
  const program = new Threaded();
  const type = struct('Run', { data: pointer(double), size: int, steps: int });
  const address = program.define('run', type, [[1, 2], 2, 0]);
  program.thread = copies => void program.poke(address + 8, 2 + copies * 2 ** 32);
  const spec = { Vectors: [{ TypeName: 'Run', MemberPointer: 'data', MemberSize: 'size' }] };
  expect(await program.read('run', spec)).toEqual({ values: [1, 2], notes: [] });
  expect(program.copies).toBe(1);
});
