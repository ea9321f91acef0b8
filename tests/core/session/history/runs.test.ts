import { expect, test } from 'vitest';
import type { Origin } from '../../../../src/core/data/snapshot';
import { finish } from '../../../../src/core/data/task';
import {
  firstNonFinite,
  lastNonFinite,
  searchStart
} from '../../../../src/core/session/history/non-finite';
import { gapsBefore, runStarts } from '../../../../src/core/session/history/runs';
import { Sessions } from '../../../../src/core/session/sessions';
import { doubles } from '../../render/scenes';

type Reading = [at: Partial<Origin>, value: number];

function history(...readings: Reading[]) {
  const sessions = new Sessions();
  for (const [at, value] of readings) {
    const origin = { paused: false, ...at };
    // Each NaN has a neighbour of its own, as the values of a diverged solver do.
    const data = [value, Number.isNaN(value) ? (at.call ?? at.hit ?? 0) : 0];
    sessions.append([['u', doubles(data, [2], { origin })]], true);
  }
  const { components, timeline } = sessions;
  const { instants } = timeline;
  const search = async (index = instants.length - 1) => {
    const since = instants[searchStart(components, instants, index)];
    const found = await firstNonFinite(components, async task => finish(task), since);
    return [found?.instant.origin, lastNonFinite(components, since)?.origin];
  };
  const gaps = (index: number) => gapsBefore(components[0], instants.at(index)!);
  return { instants, search, gaps };
}

const calls = (cell: number, values: number[], bridge = 'a'): Reading[] =>
  values.map((value, index) => [{ bridge, cell, call: index + 1 }, value]);
const after = (cell: number, value: number): Reading => [{ bridge: 'a', cell }, value];

test('after a fix, the search keeps to the new run and points to the old one', async () => {
  const { instants, search } = history(
    after(1, 0),
    ...calls(2, [1, NaN, NaN]),
    ...calls(3, [1, 2])
  );
  expect(runStarts(instants)).toEqual([1, 4]);
  expect(await search()).toMatchObject([undefined, { cell: 2 }]);
  expect(await search(3)).toMatchObject([{ cell: 2, call: 2 }, undefined]);
  expect(await search(0)).toMatchObject([{ cell: 2, call: 2 }, undefined]);
});

test('a new run that fails later is found at its own step', async () => {
  const { search } = history(...calls(2, [1, NaN]), ...calls(3, [1, 2, 3, NaN]));
  expect(await search()).toMatchObject([{ cell: 3, call: 4 }, { cell: 2 }]);
});

test('a restarted kernel gives another run, though its cell has the same count', async () => {
  const { instants, search } = history(...calls(2, [1, NaN]), ...calls(2, [1, 2], 'b'));
  expect(runStarts(instants)).toEqual([0, 2]);
  expect(await search()).toMatchObject([undefined, { bridge: 'a' }]);
});

test('later cells do not hide the run, unless they have made the value finite', async () => {
  const run = calls(2, [1, NaN]);
  const found = [{ cell: 2, call: 2 }, undefined];
  expect(await history(...run, after(3, NaN), after(4, NaN)).search()).toMatchObject(found);
  expect(await history(...calls(2, [1, NaN, 5]), after(3, 5)).search()).toMatchObject(found);
  expect(await history(...run, after(3, 7)).search()).toMatchObject([undefined, { cell: 2 }]);
});

test('the calls that were skipped are counted, and those just before an instant named', () => {
  const seen = (cell: number, ...numbers: number[]) =>
    numbers.map((call): Reading => [{ cell, call }, call]);
  const { gaps } = history(...seen(1, 1, 2, 3), ...seen(2, 1, 430, 482, 483));
  expect(gaps(2)).toBeUndefined();
  expect(gaps(-2)).toEqual({ unit: 'call', count: 479, last: [431, 481] });
  expect(gaps(-1)).toEqual({ unit: 'call', count: 479 });
});

test('each recorded line has its own hits', () => {
  const hit = (line: number, hit: number): Reading => [{ cell: 1, line, hit }, line + hit];
  const { gaps } = history(hit(3, 10), hit(50, 1), hit(3, 20), hit(50, 2));
  expect(gaps(-1)).toBeUndefined();
  expect(gaps(-2)).toEqual({ unit: 'hit', count: 18, last: [11, 19] });
});
