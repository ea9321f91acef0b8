import { expect, test } from 'vitest';
import { localSnapshot } from '../../../src/core/data/values';
import { Sessions } from '../../../src/core/session/sessions';

const vector = (values: number[], cppType = 'std::vector<double>') =>
  localSnapshot('float64', [values.length], new Float64Array(values), { cppType });

test('revisions rise only when the data changed', () => {
  const sessions = new Sessions();
  const u = sessions.plot('u', vector([1, 2]));
  sessions.update(u, vector([1, 2]));
  expect(u.snapshots).toHaveLength(1);
  sessions.update(u, vector([1, 3]));
  expect(u.snapshots.map(s => [...s.values.data!])).toEqual([
    [1, 2],
    [1, 3]
  ]);
});

test('plotting a name again keeps its history only for the same C++ type', () => {
  const sessions = new Sessions();
  sessions.plot('u', vector([1, 2]));
  expect(sessions.plot('u', vector([3, 4]), 'histogram').snapshots).toHaveLength(2);
  expect(sessions.plot('u', vector([5, 6], 'double[2]')).snapshots).toHaveLength(1);
  expect(sessions.active.components.map(c => [c.name, c.type])).toEqual([['u', 'histogram']]);
});

test('a plot type that does not fit is refused, and the earlier plot stays', () => {
  const sessions = new Sessions();
  sessions.plot('u', vector([1, 2]));
  expect(() => sessions.plot('u', vector([3, 4]), 'heatmap')).toThrow(
    /cannot be drawn as heatmap. Use series/
  );
  expect(sessions.components[0].snapshots).toHaveLength(1);
});

test('the oldest snapshots go first, and each newest one is outside the budget', () => {
  const sessions = new Sessions();
  sessions.historyBytes = 32;
  const [a, b] = [sessions.plot('a', vector([0, 0])), sessions.plot('b', vector([9, 0]))];
  sessions.update(a, vector([1, 0]));
  sessions.update(b, vector([8, 0]));
  sessions.update(b, vector([7, 0]));
  const firsts = (c: typeof a) => c.snapshots.map(s => s.values.data![0]);
  expect([firsts(a), a.dropped, firsts(b), b.dropped]).toEqual([[1], 1, [9, 8, 7], 0]);
});

test('a deleted component takes no late update', () => {
  const sessions = new Sessions();
  const u = sessions.plot('u', vector([1, 2]));
  sessions.list.clear();
  sessions.update(u, vector([3, 4]));
  expect([sessions.components, u.snapshots.length]).toEqual([[], 1]);
});

const pairs = (...values: number[]) =>
  localSnapshot('float64', [values.length / 2, 2], new Float64Array(values));
const names = (sessions: Sessions) => sessions.components.map(c => `${c.name} ${c.type}`);

test('Clear empties the active session only, and is undone with its history', () => {
  const sessions = new Sessions();
  sessions.plot('p', pairs(1, 2, 3, 4), 'contour');
  const [u, w] = ['u', 'w'].map(name => sessions.plot(name, vector([1, 2])));
  sessions.update(u, vector([3, 4]));
  sessions.list.remove(u);
  sessions.list.clear();
  expect(names(sessions)).toEqual(['p contour']);
  sessions.activate('surface');
  sessions.steps.undo();
  sessions.steps.undo();
  expect(sessions.active.components).toEqual([u, w]);
  expect([u.snapshots.length, u.live]).toEqual([2, false]);
  sessions.steps.redo();
  expect(names(sessions)).toEqual(['w series', 'p contour']);
});

test('undoing keeps the newer plot of a name', () => {
  const sessions = new Sessions();
  sessions.plot('u', vector([1, 2]));
  sessions.list.clear();
  sessions.plot('u', vector([3, 4]), 'histogram');
  sessions.steps.undo();
  expect(names(sessions)).toEqual(['u histogram']);
});

test('deleted data counts against the history budget, but the last deletion can be undone', () => {
  const sessions = new Sessions();
  sessions.historyBytes = 8;
  ['a', 'b'].forEach(name => sessions.list.remove(sessions.plot(name, vector([1, 2]))));
  sessions.steps.undo();
  sessions.steps.undo();
  expect(names(sessions)).toEqual(['b series']);
});

test('a type of another session moves the component there, with its history', () => {
  const sessions = new Sessions();
  sessions.plot('m', pairs(0, 0, 0, 0), 'contour');
  const m = sessions.plot('m', pairs(1, 2, 3, 4), 'heatmap');
  sessions.update(m, pairs(5, 6, 7, 8));
  sessions.list.retype(m, 'contour');
  expect([sessions.active.id, sessions.components]).toEqual(['surface', [m]]);
  expect(m.snapshots.map(({ values }) => values.data![0])).toEqual([0, 1, 5]);
  sessions.steps.undo();
  expect(names(sessions)).toEqual(['m heatmap', 'm contour']);
});

test('a frozen component takes no updates, and says so', () => {
  const sessions = new Sessions();
  const u = sessions.plot('u', vector([1, 2]));
  sessions.freeze(u, true);
  sessions.update(u, vector([3, 4]));
  sessions.suspend(u, 'The kernel has ended.');
  expect([u.snapshots.length, u.live, u.reason]).toEqual([
    1,
    false,
    'It is frozen, and takes no updates.'
  ]);
  sessions.freeze(u, false);
  sessions.update(u, vector([3, 4]));
  expect([u.snapshots.length, u.live]).toEqual([2, true]);
});
