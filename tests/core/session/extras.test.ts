import { expect, test, vi } from 'vitest';
import { ScopeError } from '../../../src/core/data/errors';
import { restore } from '../../../src/core/formats/stored';
import type { Program } from '../../../src/core/inspect/client/program';
import { runMagic } from '../../../src/core/magic/run';
import { partOf } from '../../../src/core/session/components/component';
import { Follower } from '../../../src/core/session/follower';
import { capture } from '../../../src/core/session/persistence/kept';
import { Sessions } from '../../../src/core/session/sessions';
import { doubles, sceneOf } from '../render/scenes';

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

test('the magic stores it, and a window that takes the figure over can still be kept', async () => {
  const values = {
    m: doubles([1, 2, 3, 4], [2, 2]),
    w: doubles([0, 1, 0, 1], [2, 2]),
    v: doubles([1, 2])
  };
  const program = { whenStill: work => work({ reader: { read: async name => values[name] } }) };
  const run = (line: string) =>
    runMagic(
      program,
      line,
      async () => undefined,
      async () => new Uint8Array()
    );
  await expect(run('m --set opacity=v')).rejects.toThrow(
    'v cannot give the opacity. Its shape is 2, but the heatmap needs 2×2.'
  );
  await expect(run('m --set part=phase')).rejects.toThrow('--set part does not apply to m');
  const output = await run('m --set opacity=w');
  const { parts, display } = restore(output['bundle']['application/vnd.cppscope.figure+json']);
  const sessions = new Sessions();
  const [component] = sessions.adopt(parts, display, 'stored');
  expect(sceneOf([partOf(component)]).panels[0].notes).toEqual(['m: opacity from w']);
  const { state } = structuredClone(capture(sessions, () => 'key'));
  expect(state.sessions.data.components[0].options).toEqual({ opacity: 'w' });
});
