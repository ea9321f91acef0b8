import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import type { Origin } from '../../../../src/core/data/snapshot';
import { finish } from '../../../../src/core/data/task';
import { absentValues, localSnapshot, localValues } from '../../../../src/core/data/values';
import { lightTheme } from '../../../../src/core/draw/theme';
import {
  composeFigure,
  dataOf,
  historiesOf,
  type FigurePart
} from '../../../../src/core/edit/compose';
import { rectsOf } from '../../../../src/core/figure/layout';
import { restore } from '../../../../src/core/formats/stored/restore';
import { buildScene } from '../../../../src/core/render/build';
import { prepareFigure } from '../../../../src/core/render/prepare';
import { fileOfSession } from '../../../../src/core/session/export/figure';
import { snapshotAt } from '../../../../src/core/session/history/timeline';
import { partsAt } from '../../../../src/core/session/history/timeline-parts';
import { Player } from '../../../../src/core/session/history/timeline-player';
import { cellPath } from '../../../../src/core/session/history/timeline-source';
import { HeldLimits } from '../../../../src/core/session/history/held-limits';
import { capture } from '../../../../src/core/session/persistence/kept';
import { revive } from '../../../../src/core/session/persistence/revive';
import { Sessions } from '../../../../src/core/session/sessions';

const stop = (stop: number): Origin => ({ paused: true, cell: 2, path: 'p', line: 7, stop });
const at = (n: number, values: number[], shape = [values.length]) =>
  localSnapshot('float64', shape, new Float64Array(values), { origin: stop(n) });
const firsts = ({ active, timeline }: Sessions) =>
  timeline.instants.map(instant =>
    partsAt(active.components, instant).map(({ snapshot }) => snapshot.values.data![0])
  );

/** `u` holds these values in turn, at stops 1, 2 and so on. */
function stepped(values: number[], sessions = new Sessions()) {
  values.forEach((value, i) => sessions.append([['u', at(i + 1, [value, 0])]], true));
  return { sessions, u: sessions.components[0], timeline: sessions.timeline };
}

afterEach(() => void vi.useRealTimers());

test('every stop is an instant, but only a change is a revision, and equal data is stored once', () => {
  const { sessions, u, timeline } = stepped([5, 5, 6, 5]);
  expect(timeline.instants.map(({ origin }) => origin.stop)).toEqual([1, 2, 3, 4]);
  expect(firsts(sessions)).toEqual([[5], [5], [6], [5]]);
  expect(u.snapshots.map(({ origin }) => origin.stop)).toEqual([1, 3, 4]);
  expect(u.snapshots[2].values).toBe(u.snapshots[0].values);
});

test('shared data counts once against the budget', () => {
  const sessions = new Sessions();
  sessions.historyBytes = 16;
  const { u } = stepped([5, 6, 5, 6, 5, 6], sessions);
  expect([u.snapshots.length, u.dropped]).toEqual([6, 0]);
  sessions.update(u, at(7, [7, 0]));
  expect([firsts(sessions), u.dropped]).toEqual([[[6], [7]], 5]);
});

test('beside the newest snapshot, 512 MiB are kept by default', () => {
  const sessions = new Sessions();
  // The system gives an array no memory until it is written.
  const large = (stop: number) => ({
    ...at(stop, [stop]),
    shape: [2 ** 25],
    values: localValues(new Float64Array(2 ** 25))
  });
  const u = sessions.plot('u', large(1));
  const dropped = [2, 3, 4, 5].map(stop => (sessions.update(u, large(stop)), u.dropped));
  expect(dropped).toEqual([0, 0, 1, 2]);
  expect(u.snapshots.map(({ origin }) => origin.stop)).toEqual([3, 4, 5]);
});

test('any history keeps its true newest part within the budget, and releases the rest once', () => {
  const frames = fc.array(fc.tuple(fc.nat(3), fc.nat(3)), { minLength: 1, maxLength: 25 });
  const property = fc.property(frames, fc.nat(5), (pairs, room) => {
    const sessions = new Sessions();
    sessions.historyBytes = 8 * room;
    const made = pairs.flatMap((pair, i) => {
      const both = pair.map(value => at(i, [value]));
      const spies = both.map(({ values }) => ({ values, release: vi.spyOn(values, 'release') }));
      sessions.append(
        [
          ['a', both[0]],
          ['b', both[1]]
        ],
        true
      );
      return spies;
    });
    const { components, timeline } = sessions;
    const held = new Set(components.flatMap(one => one.snapshots.map(({ values }) => values)));
    expect(held.size - 2).toBeLessThanOrEqual(room);
    expect(made.map(({ release }) => release.mock.calls.length)).toEqual(
      made.map(({ values }) => (held.has(values) ? 0 : 1))
    );
    const kept = pairs.slice(-timeline.instants.length);
    expect(firsts(sessions).slice(1)).toEqual(kept.slice(1));
    expect(firsts(sessions).at(-1)).toEqual(pairs.at(-1));
  });
  fc.assert(property, { seed: 8, numRuns: 60 });
});

test('a long history loses its oldest in one piece, and stays in order', () => {
  const sessions = new Sessions();
  sessions.historyBytes = 16 * 2999;
  const { u, timeline } = stepped([...Array(3001).keys()], sessions);
  expect([u.dropped, u.snapshots.length, timeline.instants.length]).toEqual([30, 2971, 2971]);
  expect(firsts(sessions).flat()).toEqual([...Array(3001).keys()].slice(30));
});

test('a copy that was lost gives way to a later one of the same data, wherever it stands', () => {
  const sessions = new Sessions();
  const u = sessions.plot('u', { ...at(1, [5]), values: absentValues('lost') });
  [at(2, [6]), at(3, [5])].forEach(snapshot => sessions.update(u, snapshot));
  expect(firsts(sessions)).toEqual([[5], [6], [5]]);
});

test('the past shows no later data, and marks what was not read then', () => {
  const { sessions, u, timeline } = stepped([1, 2]);
  const v = sessions.plot('v', at(2, [20]));
  sessions.update(u, { ...at(3, [3, 0]), inputs: new Map([['w', at(3, [9, 9])]]) });
  expect(firsts(sessions)).toEqual([[1], [2, 20], [3, 20]]);
  expect(snapshotAt(v, timeline.instants[0])).toBeUndefined();
  const [, before, last] = timeline.instants.map(instant => partsAt([u, v], instant));
  expect(last.map(({ live }) => live)).toEqual([true, false]);
  expect([before, last].map(([part]) => !!part.snapshot.inputs?.has('w'))).toEqual([false, true]);
});

test('names that are watched in one loop share an instant', () => {
  const sessions = new Sessions();
  for (const call of [1, 2]) {
    ['u', 'v'].forEach((name, line) => {
      const origin = { paused: false, cell: 1, line, call };
      sessions.append([[name, { ...at(0, [10 * call + line, 0]), origin }]], true);
    });
  }
  expect(firsts(sessions)).toEqual([
    [10, 11],
    [20, 21]
  ]);
});

test('new frames leave the user in the past, until the budget drops that instant', () => {
  const { sessions, u, timeline } = stepped([1, 2, 3]);
  timeline.seekIndex(1);
  sessions.update(u, at(4, [4, 0]));
  sessions.append([['w', at(5, [5, 0])]], true);
  expect(timeline.position!.origin.stop).toBe(2);
  sessions.historyBytes = 32;
  sessions.update(u, at(6, [6, 0]));
  expect([timeline.position!.origin.stop, timeline.index]).toEqual([3, 0]);
  sessions.plot('x', at(6, [0, 0]));
  expect(timeline.position).toBeUndefined();
});

test('the instants of a deleted component go with it, and come back with it', () => {
  const { sessions, timeline } = stepped([1, 2, 3]);
  timeline.seekIndex(0);
  sessions.list.clear();
  expect([timeline.instants, timeline.position]).toEqual([[], undefined]);
  sessions.plot('v', at(4, [40]));
  sessions.steps.undo();
  expect(firsts(sessions)).toEqual([[1], [2], [3], [3, 40]]);
});

test('instants, their origins and shared data survive a reload', () => {
  const { sessions } = stepped([5, 5, 6, 5]);
  sessions.plot('v', at(4, [40]));
  let count = 0;
  const { state, numbers } = structuredClone(capture(sessions, () => `${count++}`));
  const again = new Sessions();
  again.restore(revive(state, numbers).sessions, 'data');
  const [u] = again.components;
  again.update(u, at(5, [6, 0]));
  expect(firsts(again)).toEqual([[5], [5], [6], [5, 40], [6, 40]]);
  expect(again.timeline.instants.map(({ origin }) => origin)).toEqual([1, 2, 3, 4, 5].map(stop));
  expect([numbers.size, new Set(u.snapshots.map(({ values }) => values)).size]).toEqual([3, 2]);
  state.sessions.data.components[0].visits.reverse();
  expect(() => revive(state, numbers)).toThrow('a history is not valid');
});

test('a figure file holds the instant on show', async () => {
  const { sessions, timeline } = stepped([1, 2, 3]);
  sessions.plot('v', at(3, [30, 0]));
  timeline.seekIndex(1);
  const { parts } = restore(JSON.parse(await fileOfSession(sessions.active, { timeline })), 1e6);
  expect(parts.map(({ name, snapshot }) => [name, ...snapshot.values.data!])).toEqual([
    ['u', 2, 0]
  ]);
});

test('a figure file keeps held limits', async () => {
  const sessions = new Sessions();
  sessions.plot('m', at(1, [-8, 0, 0, 9], [2, 2]), 'surface');
  sessions.plot('m', at(2, [1, 2, 3, 4], [2, 2]), 'surface');
  sessions.timeline.steady = true;
  const { figure } = restore(
    JSON.parse(await fileOfSession(sessions.active, { timeline: sessions.timeline })),
    1e6
  );
  const [{ space, colorScales }] = rectsOf(figure.layout);
  expect([space!.z.range, colorScales[0].range]).toEqual([
    [-8, 9],
    [-8, 9]
  ]);
});

test('playing visits each instant, waits for the views, and ends at the present', async () => {
  vi.useFakeTimers();
  const { timeline } = stepped([1, 2, 3, 4]);
  const player = new Player(timeline);
  const seen: number[] = [];
  timeline.changed.on(() => seen.push(timeline.index));
  player.audience.add(() => new Promise(resolve => setTimeout(resolve, 400)));
  player.play();
  await vi.advanceTimersByTimeAsync(500);
  expect(seen).toEqual([0, 1]);
  await vi.runAllTimersAsync();
  expect([seen, player.playing, timeline.position]).toEqual([[0, 1, 2, 3], false, undefined]);
  player.play();
  timeline.seekIndex(2);
  await vi.runAllTimersAsync();
  expect([player.playing, timeline.index]).toEqual([false, 2]);
});

/** The range of every axis and colour bar, at each instant. */
function rangesOver({ active, timeline }: Sessions, held: boolean): number[][][] {
  const steady = new HeldLimits(active);
  finish(steady.measure());
  const ranges = (parts: FigurePart[]) => {
    const figure = composeFigure(parts, active.display);
    const drawings = finish(prepareFigure(figure, dataOf(parts), historiesOf(parts)));
    const viewing = { width: 200, height: 160, theme: lightTheme, ratio: 1, zoom: new Map() };
    return buildScene(figure, drawings, viewing).panels.flatMap(({ axes, layers }) =>
      [...axes.map(axis => axis.scale), ...(layers[0]?.view.space?.axisBox.scales ?? [])].map(
        ({ range }) => [...range]
      )
    );
  };
  return timeline.instants
    .map(instant => partsAt(active.components, instant))
    .map(parts => ranges(held ? steady.hold(parts) : parts));
}

test.each([
  ['row-series', [4, 3]],
  ['histogram', [12]],
  ['heatmap', [2, 2, 3]],
  ['spy', [4, 3]],
  ['curve', [6, 2]],
  ['contour', [4, 3]],
  ['surface', [4, 3]],
  ['scatter3d', [4, 3]]
])('held limits of a %s are the same at every instant', (type, shape) => {
  const sessions = new Sessions();
  const values = [1, 2, 4, 8, 3, 5, 7, 6, 9, 11, 10, 12];
  sessions.plot('m', at(1, values, shape), type);
  const longer = [2 * shape[0], ...shape.slice(1)];
  sessions.plot(
    'm',
    at(
      2,
      [...values, ...values].map(v => -9 * v),
      longer
    ),
    type
  );
  const [[first, second], free] = [rangesOver(sessions, true), rangesOver(sessions, false)];
  expect(first).toEqual(second);
  expect(free[0]).not.toEqual(free[1]);
  first.forEach(([low, high], i) =>
    free.forEach(own => expect([low <= own[i][0], high >= own[i][1]]).toEqual([true, true]))
  );
});

test('held limits are those of the slice, and leave room for a plot that comes later', () => {
  const cube = new Sessions();
  cube.plot('c', at(1, [1, 2, 3, 4, 90, 90, 90, 90], [2, 2, 2]), 'heatmap');
  cube.plot('c', at(2, [0, 2, 3, 8, 70, 70, 70, 70], [2, 2, 2]), 'heatmap');
  expect(rangesOver(cube, true).map(ranges => ranges.at(-1))).toEqual([
    [0, 8],
    [0, 8]
  ]);
  const { sessions } = stepped([1, 2]);
  sessions.plot('v', at(2, [50, 0, 0]));
  const [first, second] = rangesOver(sessions, true);
  expect(first).toEqual(second);
});

// The expected paths are those of the bridge's cell_path.
test.each([
  ['', 3990065800],
  ['a', 2167009006],
  ['ab', 2805137849],
  ['int', 3836553040],
  ['x++;', 4287633124],
  ['int x = 1;\n// é π 😀', 1400930633]
])('the path of the cell %j is the one that the bridge gives it', (code, hash) => {
  expect(cellPath(code)).toBe(`/ipykernel_cppscope/${hash}.cpp`);
});
