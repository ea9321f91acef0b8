import { afterEach, expect, test, vi } from 'vitest';
import schema from '../../../schema/plugin.json';
import { localSnapshot } from '../../../src/core/data/values';
import {
  controlsOfComponent,
  controlsOfSession,
  displayFrom,
  sessionControls
} from '../../../src/core/edit/settings';
import type { Program } from '../../../src/core/inspect/client/program';
import { defaultDisplay } from '../../../src/core/plots/shared/display';
import { Follower } from '../../../src/core/session/follower';
import { Resampler } from '../../../src/core/session/resampler';
import { Sessions } from '../../../src/core/session/sessions';

afterEach(() => void vi.useRealTimers());

test('defaults reach every setting but those that the user chose', () => {
  const sessions = new Sessions();
  const [data, curve] = [sessions.get('data'), sessions.get('curve')];
  sessions.display.configure(data, { colorMap: 'viridis' });
  sessions.display.setDefaults(
    displayFrom({ colorMap: 'gray', bins: 7, samples: null, legend: 'no' })
  );
  expect(data.display).toEqual({ ...defaultDisplay, bins: 7 });
  expect(curve.display).toEqual({ ...defaultDisplay, bins: 7, colorMap: 'gray' });
  sessions.display.resetDisplay(data);
  expect(data.display.colorMap).toBe('gray');
});

test('the Settings Editor has the built-in defaults, choices and bounds', () => {
  const offered = Object.entries<any>(schema.properties).filter(([key]) => key in sessionControls);
  expect(offered.map(([key]) => key)).toEqual(expect.arrayContaining(['colorMap', 'bins']));
  for (const [key, property] of offered) {
    const { choices, min, max } = sessionControls[key] as any;
    expect([
      key,
      property.default ?? 'auto',
      property.enum,
      property.minimum,
      property.maximum
    ]).toEqual([key, defaultDisplay[key], choices, min, max]);
  }
});

test('only controls that mean something are offered', () => {
  const offered = (key: string) =>
    (['curve', 'surface', 'data'] as const).filter(id => key in controlsOfSession(id, []));
  expect(['title', 'bins', 'zLabel', 'samples'].map(offered)).toEqual([
    ['curve', 'surface', 'data'],
    ['data'],
    ['surface'],
    ['curve', 'surface']
  ]);
  const [matrix, cube] = [
    [2, 4],
    [2, 2, 2]
  ].map(shape =>
    controlsOfComponent('histogram', localSnapshot('float64', shape, new Float64Array(8)))
  );
  expect(['slice' in matrix, 'slice' in cube, 'bins' in cube]).toEqual([false, true, false]);
});

test('a function is sampled once for a burst of edits, and a failure keeps its data', async () => {
  vi.useFakeTimers();
  const asked: unknown[] = [];
  const read = async (_: string, { domain: { x = [-1, 1], samples } }) => {
    asked.push([x, samples]);
    if (x[1] > 100) {
      throw new Error('f threw.');
    }
    const pairs = localSnapshot('float64', [2, 2], Float64Array.of(x[0], 0, x[1], samples));
    return { ...pairs, role: 'function', evaluated: true };
  };
  const still = { moment: { epoch: 1 }, specs: { problems: [] }, reader: { read } };
  const program = { whenStill: work => work(still), still: () => new Promise(() => undefined) };
  const sessions = new Sessions();
  const follower = new Follower(program as unknown as Program, sessions);
  const resampler = new Resampler(follower);
  sessions.display.configure(sessions.get('curve'), { samples: 50 });
  const f = await follower.plot('f');
  sessions.restyle(f, { hidden: true });
  const edit = async (...ends: number[]) => {
    ends.forEach(end => resampler.request(f, { x: [0, end] }));
    await vi.runAllTimersAsync();
  };
  await edit(1, 12);
  expect([f.hidden, resampler.statusOf(f)]).toEqual([true, undefined]);
  await edit(123);
  expect(resampler.statusOf(f)?.problem).toBe('f threw.');
  sessions.freeze(f, true);
  await edit(5);
  expect(asked).toEqual([
    [[-1, 1], 50],
    [[0, 12], 50],
    [[0, 123], 50]
  ]);
  expect([...f.snapshots.at(-1)!.values.data!]).toEqual([0, 0, 12, 50]);
});
