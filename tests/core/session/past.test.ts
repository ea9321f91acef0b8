import { expect, test } from 'vitest';
import { ScopeError } from '../../../src/core/data/errors';
import type { Program } from '../../../src/core/inspect/client/program';
import { Follower } from '../../../src/core/session/follower';
import { snapshotAt } from '../../../src/core/session/history/timeline';
import { recordable } from '../../../src/core/session/marks';
import { doubles } from '../render/scenes';
import { recorded } from './history/runs';

const matrix = (first: number, more = {}) => doubles([first, 0, 0, 0], [2, 2], more);
const run = () => recorded([1, 2, 3].map(first => ({ m: matrix(first) })));

test('a value that is plotted in a second session brings its history, which outlives the first', () => {
  const { sessions, timeline, add } = run();
  const [heatmap] = sessions.components;
  const surface = sessions.plot('m', matrix(3), 'surface');
  const past = () => timeline.instants.map(one => snapshotAt(surface, one)?.values.data![0]);
  expect(past()).toEqual([1, 2, 3, 3]);
  sessions.list.remove(heatmap);
  sessions.steps.clear();
  add({ m: matrix(4) });
  expect(past()).toEqual([1, 2, 3, 3, 4]);
});

test('a shared history counts once against the budget, and its oldest still go first', () => {
  const { sessions, timeline, add } = run();
  sessions.historyBytes = 64;
  sessions.plot('m', matrix(3), 'surface');
  const kept = () => sessions.components.map(one => one.snapshots.map(s => s.values.data![0]));
  expect(kept()).toEqual(Array(2).fill([1, 2, 3]));
  add({ m: matrix(4) });
  expect(kept()).toEqual(Array(2).fill([2, 3, 4]));
  expect(timeline.instants[0].origin.stop).toBe(2);
});

test('the history of another value of that name is not taken over', () => {
  const [other, watched] = [run().sessions, run().sessions];
  expect(other.plot('m', matrix(3, { cppType: 'Other' }), 'surface').snapshots).toHaveLength(1);
  watched.components[0].watch = { cell: 1 };
  expect(watched.plot('m', matrix(3), 'surface').snapshots).toHaveLength(1);
});

test('clearing the history keeps the plot and what is recorded, and can be undone', () => {
  const { sessions, timeline, add } = run();
  const [m] = sessions.components;
  const past = () => timeline.instants.map(one => snapshotAt(m, one)?.values.data![0]);
  sessions.clearHistory();
  expect([sessions.components, recordable(sessions.components)]).toEqual([[m], ['m']]);
  expect([past(), m.dropped]).toEqual([[3], 0]);
  add({ m: matrix(4) });
  sessions.steps.undo();
  expect([past(), m.dropped]).toEqual([[1, 2, 3, 4], 0]);
  sessions.steps.redo();
  expect(past()).toEqual([3, 4]);
});

test('a cleared history gives up its room to the next run', () => {
  const { sessions, add } = run();
  const [m] = sessions.components;
  const kept = () => [m.snapshots.map(({ values }) => values.data![0]), m.dropped];
  sessions.historyBytes = 64;
  sessions.clearHistory();
  [4, 5].forEach(first => add({ m: matrix(first) }));
  expect(kept()).toEqual([[3, 4, 5], 0]);
  sessions.steps.undo();
  expect(kept()).toEqual([[3, 4, 5], 2]);
});

test('a recorded local is said to be out of scope, and not to be misspelt', async () => {
  const { sessions } = run();
  const cppType = () => Promise.reject(new ScopeError('missing', 'There is no variable m here.'));
  const moment = { epoch: 1 };
  const open = async () => ({ moment, specs: { problems: [] }, reader: { cppType } });
  const program = { state: async () => moment, open } as unknown as Program;
  await new Follower(program, sessions).chooseFrame(0);
  expect(sessions.components[0].reason).toMatch(/^It is not in scope here/);
});
