import { expect, test, vi } from 'vitest';
import { ScopeError } from '../../../src/core/errors';
import type { Program } from '../../../src/core/link/program';
import { partOf } from '../../../src/core/session/component';
import { Follower } from '../../../src/core/session/follower';
import { Sessions } from '../../../src/core/session/sessions';
import { doubles, sceneOf } from '../figure/scenes';

test('a value that an option names is read at once, and again at each stop', async () => {
  let epoch = 1;
  let wake = (): void => undefined;
  const variables = { m: [1, 2, 3, 4], w: [0, 0, 0, 5] };
  const read = async (name: string) => {
    if (!variables[name]) {
      throw new ScopeError('missing', `There is no variable ${name}.`);
    }
    return doubles(variables[name], [2, 2]);
  };
  const reader = { read, cppType: async () => 'float64' };
  const still = () => ({ moment: { epoch }, specs: { problems: [] }, reader });
  const program = {
    whenStill: (work: (still: unknown) => unknown) => work(still()),
    open: async () => still(),
    still: async (after?: number) =>
      after ? new Promise(resolve => (wake = () => resolve({ epoch: ++epoch }))) : { epoch }
  };
  const sessions = new Sessions();
  const component = await new Follower(program as unknown as Program, sessions).plot('m');
  const shows = (note: string) =>
    vi.waitFor(() => expect(sceneOf([partOf(component)]).panels[0].notes).toEqual([note]));

  sessions.restyle(component, { options: { opacity: 'v' } });
  await shows('m: v cannot give the opacity. There is no variable v.');
  sessions.restyle(component, { options: { opacity: 'w' } });
  await shows('m: opacity is |w| / 5');
  variables.w = [0, 0, 0, 7];
  wake();
  await shows('m: opacity is |w| / 7');
  expect([component.live, component.snapshots.length]).toEqual([true, 1]);
});
