import { expect, test } from 'vitest';
import { localSnapshot } from '../../../src/core/data/values';
import { recordable, recordingOf } from '../../../src/core/session/marks';
import { Sessions } from '../../../src/core/session/sessions';

test('a recording takes each hit and never stops, unless it is told otherwise', () => {
  expect(recordingOf({})).toEqual({ every: 1, stopOnNonFinite: false, expressions: [] });
  expect(
    recordingOf({ every: 5, stopOnNonFinite: true, expressions: [' u', 'u', 'p,n', 'm[:, 3]'] })
  ).toEqual({ every: 5, stopOnNonFinite: true, expressions: ['u', 'p,n', 'm[:, 3]'] });
});

test.each([
  [{ every: 0 }, 'whole number'],
  [{ every: 1.5 }, 'whole number'],
  [{ every: '2' }, 'whole number'],
  [{ stopOnNonFinite: 'yes' }, 'true or false'],
  [{ expressions: 'u' }, 'list of strings'],
  [{ expressions: ['advance(u)'] }, 'advance(u) would run C++']
])('%j is refused', (args, message) => {
  expect(() => recordingOf(args)).toThrow(message);
});

test('a hit reads each name once, and nothing that is frozen, deleted or runs C++', () => {
  const sessions = new Sessions();
  const matrix = (extra = {}) => localSnapshot('float64', [4, 4], new Float64Array(16), extra);
  sessions.plot('m', matrix());
  sessions.plot('m', matrix(), 'contour');
  sessions.plot('A * B', matrix({ evaluated: true }));
  sessions.freeze(sessions.plot('frozen', matrix()), true);
  sessions.list.remove(sessions.plot('deleted', matrix()));
  expect(recordable(sessions.components)).toEqual(['m']);
});
