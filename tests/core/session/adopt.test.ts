import { expect, test, vi } from 'vitest';
import type { Snapshot } from '../../../src/core/data/snapshot';
import { localSnapshot } from '../../../src/core/data/values';
import type { Program } from '../../../src/core/inspect/client/program';
import { defaultDisplay } from '../../../src/core/plots/shared/display';
import { newest } from '../../../src/core/session/components/component';
import { Follower } from '../../../src/core/session/follower';
import { Sessions } from '../../../src/core/session/sessions';

const vector = (first: number, extra: Partial<Snapshot> = {}) =>
  localSnapshot('float64', [2], Float64Array.of(first, 0), extra);
const part = (name: string, snapshot = vector(1)) => ({
  name,
  type: 'series',
  snapshot,
  live: true
});

test('a stored figure follows the program by name and type, and runs no C++', async () => {
  const read = vi.fn(async () => vector(7));
  const reader = { read, cppType: async () => 'float64' };
  const program = {
    open: async (moment: unknown) => ({ moment, specs: { problems: [] }, reader }),
    still: (after?: number) => new Promise(resolve => after ?? resolve({ epoch: 1 }))
  };
  const sessions = new Sessions();
  const follower = new Follower(program as unknown as Program, sessions);
  const others = [
    part('v', vector(1, { cppType: 'T' })),
    part('f()', vector(1, { evaluated: true }))
  ];
  follower.adopt([part('u'), ...others], defaultDisplay);
  const states = () => sessions.components.map(one => [one.live, newest(one).stats.max]);
  expect(states()).toEqual(Array(3).fill([false, 1]));
  await vi.waitFor(() =>
    expect(states()).toEqual([
      [true, 7],
      [false, 1],
      [false, 1]
    ])
  );
  expect(read.mock.calls).toEqual([['u', { bound: {} }]]);
  follower.adopt([part('late')], defaultDisplay);
  await vi.waitFor(() => expect(states()[3]).toEqual([true, 7]));
});

test('a stored figure resets the display only where it is alone', () => {
  const sessions = new Sessions();
  sessions.adopt([part('u')], { ...defaultDisplay, title: 'First' }, '');
  sessions.adopt([part('u')], { ...defaultDisplay, xLabel: 'time' }, '');
  sessions.adopt([part('v')], { ...defaultDisplay, logY: true }, '');
  expect(sessions.active.display).toEqual({ ...defaultDisplay, xLabel: 'time', logY: true });
});

test('a title goes with Clear Plot, and comes back with undo', () => {
  const sessions = new Sessions();
  sessions.adopt([part('u')], { ...defaultDisplay, title: 'First' }, '');
  sessions.list.clear();
  sessions.display.configure(sessions.active, { legend: false });
  expect(sessions.active.display.title).toBe('');
  sessions.steps.undo();
  expect(sessions.active.overrides).toEqual({ title: 'First', legend: false });
  expect(sessions.active.display.title).toBe('First');
});

test('stored values give way to those of the program, and are no revision of their own', () => {
  const sessions = new Sessions();
  const dockThenRead = (first: number) => {
    const stored = part('u', vector(first, { digest: `stored ${first}` }));
    const [component] = sessions.adopt([stored], defaultDisplay, '');
    sessions.update(component, vector(first));
    return component.snapshots.map(snapshot => snapshot.stats.max);
  };
  expect([1, 1, 2].map(dockThenRead)).toEqual([[1], [1], [1, 2]]);
});
