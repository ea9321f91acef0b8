import { expect, test } from 'vitest';
import { Sessions } from '../../../src/core/session/sessions';
import { localSnapshot } from '../../../src/core/values';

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
  expect(sessions.active.components.map(c => [c.name, c.type])).toEqual([['u', 'series']]);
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
  sessions.clear();
  sessions.update(u, vector([3, 4]));
  expect([sessions.components, u.snapshots.length]).toEqual([[], 1]);
});
