import { afterEach, expect, test, vi } from 'vitest';
import { Emitter } from '../../../../src/core/data/emitter';
import { RemoteValues, Transfers } from '../../../../src/core/inspect/client/transfers';
import { Loader } from '../../../../src/views/chart/loader';

const ELEMENTS = 700_000;

afterEach(() => void vi.useRealTimers());

function bridge() {
  const data = Float64Array.from({ length: ELEMENTS }, (_, i) => i);
  const log: string[] = [];
  const state = { gone: false };
  const transfers = new Transfers({
    async request(name: string, { handle, start, length }: any): Promise<any> {
      log.push(`${name} ${handle}`);
      if (state.gone) {
        throw new Error('The kernel has ended.');
      }
      return { body: {}, buffers: [new Uint8Array(data.buffer, start ?? 0, length ?? 0)] };
    }
  });
  const values = (handle: string) =>
    new RemoteValues(transfers, handle, 'float64', ELEMENTS, {} as any);
  return { log, state, values };
}

test('the newest snapshot arrives first, and each copy is released when it has', async () => {
  const { log, values } = bridge();
  const [old, fresh] = await Promise.all([values('old').load(), values('new').load()]);
  expect([old[ELEMENTS - 1], fresh[300_000]]).toEqual([ELEMENTS - 1, 300_000]);
  expect(log.filter(entry => entry.startsWith('release'))).toEqual(['release new', 'release old']);
});

test('a cancelled transfer can be taken up again', async () => {
  const values = bridge().values('u');
  const first = values.load();
  values.cancel();
  await expect(first).rejects.toThrow(/cancelled/);
  expect(values.data).toBeUndefined();
  expect((await values.load()).every((value, i) => value === i)).toBe(true);
});

test('half an array is never shown as the data', async () => {
  const { state, values } = bridge();
  const u = values('u');
  const loading = u.load();
  state.gone = true;
  await expect(loading).rejects.toThrow(/Only an overview.*kernel has ended/);
  expect(u.data).toBeUndefined();
});

test('a chart draws again when a cancelled transfer is taken up and ends', async () => {
  const snapshot: any = { values: bridge().values('u') };
  const drawn: (string | undefined)[] = [];
  const loader = new Loader(() => drawn.push(loader.failure(snapshot)));
  loader.want([snapshot]);
  snapshot.values.cancel();
  await expect.poll(() => drawn).toEqual(['the transfer stopped. It was cancelled.']);
  await snapshot.values.load();
  expect(drawn).toEqual(['the transfer stopped. It was cancelled.', undefined]);
});

test('values that arrive together are drawn once', async () => {
  const { values } = bridge();
  const snapshots: any[] = ['a', 'b', 'c'].map(name => ({ values: values(name) }));
  const drawn: number[] = [];
  const loader = new Loader(() => drawn.push(snapshots.filter(one => one.values.data).length));
  vi.useFakeTimers();
  loader.want(snapshots);
  await vi.runAllTimersAsync();
  expect(drawn).toEqual([3]);
});

test('a value that has arrived is drawn although another is slow', async () => {
  const slow: any = { values: { changed: new Emitter(), load: () => new Promise(() => {}) } };
  const settled = vi.fn();
  vi.useFakeTimers();
  new Loader(settled).want([slow, { values: bridge().values('quick') } as any]);
  await vi.runAllTimersAsync();
  expect(settled).toHaveBeenCalledOnce();
});
