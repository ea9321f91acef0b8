import { expect, test, vi } from 'vitest';
import { localCopy } from '../../../src/core/data/values';
import type { Program } from '../../../src/core/inspect/client/program';
import { splitVersus } from '../../../src/core/inspect/read/compiled';
import { Follower } from '../../../src/core/session/follower';
import { Sessions } from '../../../src/core/session/sessions';

test('C++ is run again only when the user asks', async () => {
  let [epoch, reads] = [1, 0];
  let runCell = (): void => undefined;
  const read = async () => ({
    ...localCopy('float64', [2], Float64Array.of(++reads, 0)),
    ...{ cppType: 'T', dtype: 'float64', shape: [2], notes: [], evaluated: true },
    origin: { paused: false, cell: epoch }
  });
  const still = () => ({ moment: { epoch }, specs: { problems: [] }, reader: { read } });
  const program = {
    whenStill: (work: (still: unknown) => unknown) => work(still()),
    open: async () => still(),
    still: () => new Promise(resolve => (runCell = () => resolve({ epoch: ++epoch })))
  };
  const follower = new Follower(program as unknown as Program, new Sessions());
  const component = await follower.plot('a + b');
  runCell();
  await vi.waitFor(() => expect(component.reason).toMatch(/has run since/));
  expect([component.live, reads]).toEqual([false, 1]);
  await follower.evaluate(component);
  expect([component.live, reads, component.snapshots.length]).toEqual([true, 2, 2]);
});

test('vs splits only between two operands', () => {
  expect(splitVersus('f(vs) * 2 vs -x')).toEqual(['f(vs) * 2', '-x']);
  expect(splitVersus('vs vs vs')).toEqual(['vs', 'vs']);
  expect(['2 * vs + 1', 'a.vs * 2', 'f(" vs ")'].map(splitVersus)).toEqual(
    Array(3).fill(undefined)
  );
});
