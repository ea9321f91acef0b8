import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { absentValues, localSnapshot } from '../../../src/core/data/values';
import { evicted } from '../../../src/core/session/history/eviction';
import { AutoSaver } from '../../../src/core/session/persistence/auto-saver';
import { capture, type Capture } from '../../../src/core/session/persistence/kept';
import { revive } from '../../../src/core/session/persistence/revive';
import { Sessions } from '../../../src/core/session/sessions';

const vector = (...values: number[]) =>
  localSnapshot('float64', [values.length], new Float64Array(values));
let serial = 0;
const uniqueKey = () => `key ${serial++}`;

/** A page whose storage copies as IndexedDB does. */
function page(stored?: Capture) {
  const sessions = new Sessions();
  const disk = { stored, writes: 0, room: Infinity, failures: [] as unknown[] };
  const write = async (next: Capture) => {
    if ([...next.numbers.values()].some(({ data }) => data!.byteLength > disk.room)) {
      throw new Error('full');
    }
    disk.stored = structuredClone(next);
    disk.writes++;
  };
  const later = (call: () => void, milliseconds: number) => {
    const timer = setTimeout(call, milliseconds);
    return () => clearTimeout(timer);
  };
  const failed = (error: unknown) => void disk.failures.push(error);
  const storage = { read: async () => disk.stored, write };
  return { sessions, disk, saver: new AutoSaver(sessions, storage, { later, uniqueKey, failed }) };
}

function sample(): Capture {
  const sessions = new Sessions();
  sessions.plot('u', vector(1, 2));
  return structuredClone(capture(sessions, uniqueKey));
}

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

test('the zoom of a session and of a panel comes back, until the plot is cleared', async () => {
  const { sessions, disk, saver } = page();
  await saver.restore();
  const u = sessions.plot('u', vector(1, 2));
  await vi.runAllTimersAsync();
  const view = (to: number) => ({ ranges: [{ axis: 'index/x', range: [0, to] }], cameras: [] });
  sessions.display.keepView(sessions.active, view(0.5));
  sessions.display.keepView(u, view(0.25));
  await vi.runAllTimersAsync();

  const next = page(disk.stored);
  await next.saver.restore();
  const { active } = next.sessions;
  expect([active.view, active.components[0].view]).toEqual([view(0.5), view(0.25)]);
  next.sessions.list.clear();
  expect(active.view).toBeUndefined();
  disk.stored!.state.sessions.data.view = view(NaN);
  await expect(page(disk.stored).saver.restore()).rejects.toThrow('a zoom is not valid');
});

test('sessions come back exact, and are live only once they match again', async () => {
  const { sessions, disk, saver } = page();
  await saver.restore();
  const u = sessions.plot('u', vector(1, 2), 'histogram');
  sessions.update(u, vector(NaN, 4));
  sessions.restyle(u, { hidden: true, options: { bins: 7 } });
  sessions.freeze(
    sessions.plot('n', localSnapshot('int64', [1], BigInt64Array.of(2n ** 62n + 1n))),
    true
  );
  const sparse = { rows: Int32Array.of(999_999), columns: Int32Array.of(3) };
  sessions.plot('A', localSnapshot('float32', [1e6, 1e6], Float32Array.of(5), { sparse }), 'spy');
  sessions.plot('p', localSnapshot('float64', [3, 2], new Float64Array(6)), 'contour');
  sessions.display.configure(sessions.active, { title: 'Orbit', xRange: [0, null] });
  await vi.runAllTimersAsync();

  const next = page(disk.stored);
  await next.saver.restore();
  const [v, n, A] = next.sessions.components;
  expect(next.sessions.active).toMatchObject({
    id: 'surface',
    display: { title: 'Orbit', xRange: [0, null] },
    components: [{ name: 'p', live: false }]
  });
  expect(v).toMatchObject({ type: 'histogram', hidden: true, options: { bins: 7 }, live: false });
  expect(v.snapshots.flatMap(({ values }) => [...values.data!])).toEqual([1, 2, NaN, 4]);
  expect([n.frozen, n.snapshots[0].values.data![0]]).toEqual([true, 4611686018427387905n]);
  expect([...A.snapshots[0].sparse!.rows]).toEqual([999_999]);
  next.sessions.update(v, vector(NaN, 4));
  expect([v.live, v.snapshots.length]).toEqual([true, 2]);
  await vi.runAllTimersAsync();
  expect(next.disk.writes).toBe(0);
});

test('inputs are kept too', () => {
  const sessions = new Sessions();
  const m = sessions.plot('m', localSnapshot('float64', [2, 2], new Float64Array(4)), 'heatmap');
  sessions.restyle(m, { options: { opacity: 't' } });
  sessions.update(m, { ...m.snapshots[0], inputs: new Map([['t', vector(5, 3)]]) });
  const { state, numbers } = structuredClone(capture(sessions, uniqueKey));
  const [kept] = revive(state, numbers).sessions[0].components;
  expect(kept.snapshots[0].inputs?.get('t')).toMatchObject({
    values: { data: Float64Array.of(5, 3) }
  });
});

test('large data is written when stepping has paused', async () => {
  const { sessions, disk, saver } = page();
  const large = (fill: number) => ({
    ...vector(fill),
    shape: [140_000],
    values: localSnapshot('float64', [1], new Float64Array(140_000).fill(fill)).values
  });
  await saver.restore();
  const u = sessions.plot('u', large(0));
  for (const step of [1, 2, 3]) {
    await vi.advanceTimersByTimeAsync(1000);
    sessions.update(u, large(step));
    expect(disk.writes).toBe(1);
  }
  await vi.runAllTimersAsync();
  expect([disk.writes, disk.stored!.numbers.size]).toEqual([2, 4]);

  disk.room = 1000;
  sessions.plot('w', vector(8));
  await vi.runAllTimersAsync();
  expect([`${disk.failures[0]}`, u.snapshots.length]).toEqual(['Error: full', 4]);
  expect(disk.stored!.state.sessions.data.components.map(c => c.name)).toEqual(['u', 'w']);
});

test('a full storage keeps what fits, and all of it once there is room again', async () => {
  const { sessions, disk, saver } = page();
  const plot = (name: string, length: number) =>
    sessions.plot(name, localSnapshot('uint8', [length], new Uint8Array(length)));
  const kept = () => [...disk.stored!.numbers.values()].map(({ data }) => data!.length);
  await saver.restore();
  disk.room = 3e6;
  plot('fits', 2e6);
  plot('large', 4e6);
  await vi.runAllTimersAsync();
  expect([kept(), disk.failures.length]).toEqual([[2e6], 1]);
  disk.room = Infinity;
  plot('small', 2);
  await vi.runAllTimersAsync();
  expect(kept()).toEqual([2, 2e6, 4e6]);
});

test('past the budget a value is kept as its overview, or by name alone', () => {
  const sessions = new Sessions();
  const [min, max] = [Float64Array.of(1), Float64Array.of(9)];
  const overview = { block: [8], shape: [1], min, max, flags: Uint8Array.of(0) };
  const eight = vector(1, 2, 3, 4, 5, 6, 7, 9);
  sessions.plot('bare', eight);
  sessions.plot('remote', { ...eight, values: { ...eight.values, overview } });
  sessions.plot('coming', { ...eight, values: absentValues('late', overview) });
  sessions.update(sessions.plot('small', vector(1, 2)), vector(3, 4));
  const { state, numbers } = structuredClone(capture(sessions, uniqueKey, 60));
  const kept = revive(state, numbers).sessions[0].components;
  expect(
    kept.map(({ name, dropped, snapshots: [{ values }] }) => [
      name,
      dropped,
      values.data?.[0],
      values.overview?.max[0]
    ])
  ).toEqual([
    ['bare', 0, undefined, undefined],
    ['remote', 0, undefined, 9],
    ['coming', 0, undefined, 9],
    ['small', 1, 3, undefined]
  ]);
});

const first = (state: any) => state.sessions.data.components[0];
test.each<[string, (state: any, numbers: Map<string, any>) => unknown, string]>([
  ['a later version', state => (state.version = 3), 'newer'],
  ['a missing session', state => delete state.sessions.curve, 'damaged'],
  ['a bad setting', state => (state.sessions.data.display.bins = -1), 'damaged'],
  ['a type that does not fit', state => (first(state).type = 'heatmap'), 'damaged'],
  ['a wrong shape', state => (first(state).snapshots[0].shape = [3]), 'damaged'],
  ['a wrong dtype', state => (first(state).snapshots[0].dtype = 'int64'), 'damaged'],
  ['no snapshots', state => (first(state).snapshots = []), 'damaged'],
  ['lost numbers', (_, numbers) => numbers.clear(), 'damaged']
])('state with %s is refused, and not written over', async (_, spoil, code) => {
  const stored = sample();
  spoil(stored.state, stored.numbers);
  const { sessions, disk, saver } = page(stored);
  await expect(saver.restore()).rejects.toMatchObject({ code });
  sessions.plot('w', vector(1));
  await vi.runAllTimersAsync();
  saver.stop();
  expect([sessions.components.length, disk.writes]).toEqual([1, 0]);
});

test('the entries written longest ago are evicted, by size and by age', () => {
  const entry = (day: number, mib: number) => ({
    day,
    saved: day * 86_400_000,
    bytes: mib * 2 ** 20
  });
  const days = (...entries: ReturnType<typeof entry>[]) =>
    evicted(entries, 100 * 86_400_000).map(({ day }) => day);
  expect(days(entry(98, 200), entry(100, 200), entry(99, 200))).toEqual([98]);
  expect(days(entry(9, 1), entry(11, 1))).toEqual([9]);
});
