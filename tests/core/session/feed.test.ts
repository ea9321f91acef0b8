import { expect, test } from 'vitest';
import type { Origin } from '../../../src/core/data/snapshot';
import { localCopy } from '../../../src/core/data/values';
import {
  Frames,
  type Cursor,
  type Frame,
  type Item
} from '../../../src/core/inspect/client/frames';
import type { Program } from '../../../src/core/inspect/client/program';
import { Comparison } from '../../../src/core/session/compare/comparison';
import { Feed } from '../../../src/core/session/feed';
import { Follower } from '../../../src/core/session/follower';
import { gapsBefore } from '../../../src/core/session/history/runs';
import { capture } from '../../../src/core/session/persistence/kept';
import { revive } from '../../../src/core/session/persistence/revive';
import { Sessions } from '../../../src/core/session/sessions';
import { doubles } from '../render/scenes';

const never = () => new Promise<never>(() => undefined);

/** Holds frames as the bridge does, and gives three at a time. */
class Bridge {
  frames: Frame[] = [];
  dropped: [string, number][] = [];
  private newest = 0;
  private waiting: (() => void)[] = [];

  give(at: Partial<Origin>, values: Record<string, number | Partial<Item>>, kept = true) {
    const origin = { paused: false, cell: 1, ...at, frame: ++this.newest };
    const items = Object.entries(values).map(([name, value]): Item => {
      if (typeof value !== 'number') {
        return { name, origin, ...value };
      }
      const copy = localCopy('float64', [2], Float64Array.of(value, 0));
      const head = { cppType: 'V', dtype: 'float64', shape: [2], notes: [], origin } as const;
      return { name, origin, snapshot: { ...copy, ...head } };
    });
    this.frames.push({ number: this.newest, origin, kept, items });
    this.waiting.splice(0).forEach(wake => wake());
  }

  link(): Frames {
    return Object.assign(new Frames({ request: never }, 'page'), {
      pending: async () => true,
      next: async (cursor?: Cursor, wait?: boolean) => {
        const after = cursor?.after ?? 0;
        if (wait && this.newest <= after) {
          await new Promise<void>(resolve => this.waiting.push(resolve));
        }
        const frames = this.frames.filter(({ number }) => number > after).slice(0, 3);
        return { bridge: 'b', newest: this.newest, dropped: this.dropped, frames };
      }
    });
  }
}

/** With `before`, it is that page after a reload, whose storage had room for these bytes. */
function open(bridge: Bridge, before?: Sessions, room?: number) {
  const sessions = new Sessions();
  const program = { still: never } as unknown as Program;
  const feed = new Feed(bridge.link(), sessions, new Follower(program, sessions));
  if (before) {
    let key = 0;
    const { state, numbers } = capture(before, () => `${key++}`, room);
    const revived = revive(structuredClone(state), numbers);
    sessions.cursor = revived.cursor;
    sessions.restore(revived.sessions, revived.active);
  }
  feed.start();
  return { sessions, feed };
}

const histories = ({ components }: Sessions) =>
  Object.fromEntries(components.map(c => [c.name, c.snapshots.map(s => s.values.data![0])]));

test.each([undefined, 32, 112])('a reload with room for %s bytes loses no hit', async room => {
  const bridge = new Bridge();
  const record = (hit: number) => bridge.give({ hit }, { u: hit, v: Math.ceil(hit / 4) });
  const first = open(bridge);
  [1, 2, 3, 4, 5, 6, 7, 8].forEach(record);
  await first.feed.settle();
  [9, 10].forEach(record);

  const { sessions, feed } = open(bridge, first.sessions, room);
  await feed.settle();
  const hits = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10];
  expect(histories(sessions)).toEqual({ u: hits, v: [1, 2, 3] });
  expect(sessions.timeline.instants.map(({ origin }) => origin.hit)).toEqual(hits);
  expect(sessions.components.map(({ dropped }) => dropped)).toEqual([0, 0]);
  expect(sessions.components[1].visits.at(-1)!.revision).toBe(2);
  const comparison = Comparison.of(sessions);
  comparison.against = 'previous';
  const previous = hits.map((_, index) => {
    sessions.timeline.seekIndex(index);
    const baseline = comparison.baselineOf(sessions.components[0]);
    return typeof baseline === 'object' ? baseline.values.data![0] : baseline;
  });
  expect(previous).toEqual(['first', 1, 2, 3, 4, 5, 6, 7, 8, 9]);
  // What was put back can be stored again.
  expect(histories(open(new Bridge(), sessions).sessions)).toEqual(histories(sessions));
});

test('only the frames that a page never got count as missed', async () => {
  const bridge = new Bridge();
  const { sessions, feed } = open(bridge);
  [1, 2].forEach(hit => bridge.give({ hit }, { u: hit }));
  await feed.settle();
  [3, 4, 5, 6].forEach(hit => bridge.give({ hit }, { u: hit }));
  Object.assign(bridge, { frames: bridge.frames.slice(5), dropped: [['u', 5]] });
  await feed.settle();
  await feed.settle();
  expect([histories(sessions), sessions.components[0].missed]).toEqual([{ u: [1, 2, 6] }, 3]);
});

test('a skipped last call is never taken for the result', async () => {
  const bridge = new Bridge();
  const { sessions, feed } = open(bridge);
  bridge.give({ call: 940 }, { skipped: 1, variable: 1 }, false);
  bridge.give({ call: 1000 }, { last: 1 }, false);
  bridge.give({ final: true }, { skipped: { calls: 1000 }, variable: 2, last: { calls: 1000 } });
  await feed.settle();
  expect(sessions.components.map(({ live, reason }) => [live, reason])).toEqual([
    [false, expect.stringContaining('call 940 of 1,000 in cell [1], not the result')],
    [true, undefined],
    [false, 'This is call 1,000 of 1,000 in cell [1], the last one.']
  ]);
});

test('the calls after the last frame count as skipped, once the cell has ended', async () => {
  const bridge = new Bridge();
  const { sessions, feed } = open(bridge);
  [1, 40].forEach(call => bridge.give({ call }, { u: call }));
  bridge.give({ final: true }, { u: { ...bridge.frames[0].items[0], calls: 50 } });
  const [{ origin, items }] = bridge.frames.slice(-1);
  items[0] = { ...items[0], origin, snapshot: { ...items[0].snapshot!, origin } };
  await feed.settle();
  expect(gapsBefore(sessions.components[0], sessions.timeline.instants[2])).toEqual({
    unit: 'call',
    count: 48,
    last: [41, 50]
  });
});

test('a watch of a local does not go on with the history of a global of its name', async () => {
  const bridge = new Bridge();
  const { sessions, feed } = open(bridge);
  ['local', 'global'].forEach(name => sessions.plot(name, doubles([9, 0], [2], { cppType: 'V' })));
  [1, 2].forEach(call => bridge.give({ call }, { local: call, global: call }));
  bridge.give({ final: true }, { local: { calls: 2 }, global: 3 });
  await feed.settle();
  expect(histories(sessions)).toEqual({ local: [1, 2], global: [9, 1, 2, 3] });
});

test('a reload does not bring back a history that was cleared', async () => {
  const bridge = new Bridge();
  const first = open(bridge);
  [1, 2, 3].forEach(hit => bridge.give({ hit }, { u: hit }));
  await first.feed.settle();
  first.sessions.clearHistory();
  [4, 5, 6].forEach(hit => bridge.give({ hit }, { u: hit }));
  await first.feed.settle();
  const { sessions, feed } = open(bridge, first.sessions, 32);
  await feed.settle();
  expect(histories(sessions)).toEqual({ u: [3, 4, 5, 6] });
});

test('a frozen watch takes no frame, and a deleted one returns with the next run', async () => {
  const bridge = new Bridge();
  const { sessions, feed } = open(bridge);
  let shown = 0;
  feed.began.on(() => shown++);
  const step = (cell: number, call: number) => {
    bridge.give({ cell, call }, { u: call, v: call }, false);
    return feed.settle();
  };
  await step(1, 1);
  sessions.freeze(sessions.components[0], true);
  sessions.list.remove(sessions.components[1]);
  await step(1, 2);
  expect([histories(sessions), shown]).toEqual([{ u: [1] }, 1]);
  await step(2, 7);
  expect([histories(sessions), shown]).toEqual([{ u: [1], v: [7] }, 2]);
});

test('a watch changes the session only if none of its names is on show', async () => {
  const bridge = new Bridge();
  const { sessions, feed } = open(bridge);
  const run = async (cell: number, ...frames: Record<string, number>[]) => {
    frames.forEach(frame => bridge.give({ cell, call: 1 }, frame));
    await feed.settle();
    return sessions.active.id;
  };
  await run(1, { u: 1 }, { m: 1 });
  sessions.plot('m', doubles([1, 2, 3, 4], [2, 2]), 'surface');
  expect(await run(2, { u: 2 }, { m: 2 })).toBe('surface');
  expect(await run(3, { w: 3, m: 3 })).toBe('surface');
  expect(await run(4, { x: 4 })).toBe('data');
});

test.each([
  [false, ['m']],
  [true, ['m', 'w']]
])('a recorded input is a component only if the user named it: %s', async (named, names) => {
  const bridge = new Bridge();
  const { sessions, feed } = open(bridge);
  const m = sessions.plot('m', doubles([1, 2, 3, 4], [2, 2]));
  sessions.restyle(m, { options: { opacity: 'w' } });
  feed.isRequested = name => named && name === 'w';
  bridge.give({ hit: 1 }, { w: 5 });
  await feed.settle();
  expect(sessions.components.map(({ name }) => name)).toEqual(names);
});
