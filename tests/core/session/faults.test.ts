import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ScopeError } from '../../../src/core/data/errors';
import { localCopy, localSnapshot } from '../../../src/core/data/values';
import { Loss } from '../../../src/core/inspect/client/losses';
import { Program, type ExecutionContext } from '../../../src/core/inspect/client/program';
import { PROTOCOL, type Moment } from '../../../src/core/inspect/client/transport';
import { Follower } from '../../../src/core/session/follower';
import { Sessions } from '../../../src/core/session/sessions';

const settled = () => new Promise(resolve => setImmediate(resolve));

/** A paused program. Each variable holds the number of the stop, and the frame it was read in. */
class Paused extends Program {
  names = ['u', 'v'];
  /** How late each answer is. */
  delay = async (): Promise<unknown> => undefined;
  private bridge = 1;
  private epoch = 1;
  private readonly waiting: (() => void)[] = [];

  constructor() {
    super({ request: () => Promise.reject(new Error('unused')) });
  }

  step() {
    this.epoch++;
    this.waiting.splice(0).forEach(wake => wake());
  }

  restart(...names: string[]) {
    Object.assign(this, { names, bridge: this.bridge + 1, epoch: 1, waiting: [] });
  }

  override async state(): Promise<Moment> {
    const { epoch, bridge } = this;
    const origin = { paused: true, cell: 1, stop: epoch };
    await this.delay();
    return { protocol: PROTOCOL, bridge: `${bridge}`, busy: false, epoch, origin, specs: '' };
  }

  override async still(after = 0): Promise<Moment> {
    if (this.epoch <= after) {
      await new Promise<void>(resolve => this.waiting.push(resolve));
    }
    return this.state();
  }

  override async open(moment: Moment, frame = 0): Promise<ExecutionContext> {
    const read = async (name: string) => {
      await this.delay();
      const { epoch } = this;
      await this.delay();
      if (epoch !== moment.epoch) {
        throw new ScopeError('moved', 'The program ran on.');
      }
      if (!this.names.includes(name)) {
        throw new ScopeError('missing', `There is no variable ${name} here.`);
      }
      const copy = localCopy('float64', [2], Float64Array.of(epoch, frame));
      return {
        ...copy,
        cppType: 'T',
        dtype: 'float64',
        shape: [2],
        notes: [],
        origin: moment.origin
      };
    };
    const reader = { read, cppType: async () => 'T' };
    return { moment, specs: { problems: [] }, reader } as unknown as ExecutionContext;
  }
}

async function plotted(...names: string[]) {
  const [program, sessions] = [new Paused(), new Sessions()];
  const follower = new Follower(program, sessions);
  for (const name of names) {
    await follower.plot(name);
  }
  const comeBack = (loss: string) => {
    follower.lose(loss);
    follower.resume();
    return settled();
  };
  return { program, sessions, follower, comeBack, u: sessions.components[0] };
}

test('however steps and answers interleave, each instant is of one stop, in order', async () => {
  const property = fc.asyncProperty(fc.scheduler(), fc.nat(8), async (scheduler, steps) => {
    const { program, sessions } = await plotted('u', 'v');
    program.delay = () => scheduler.schedule(Promise.resolve());
    scheduler.scheduleSequence(Array(steps).fill(async () => program.step()));
    while (scheduler.count()) {
      await scheduler.waitNext(1);
      await settled();
    }
    const stops = sessions.timeline.instants.map(({ origin }) => origin.stop!);
    expect(stops).toEqual([...new Set(stops)].sort((a, b) => a - b));
    expect(stops.at(-1)).toBe(steps + 1);
    for (const { snapshots, visits } of sessions.components) {
      expect(snapshots.map(({ values }) => values.data![0])).toEqual(stops);
      expect(visits.map(({ instant }) => instant.origin.stop)).toEqual(stops);
    }
  });
  await fc.assert(property, { seed: 9, numRuns: 100 });
});

test.each([
  [Loss.died, Loss.died],
  [Loss.shutDown, Loss.restarted],
  [Loss.offline, Loss.restarted]
])('after "%s" a new kernel does not hide the cause', async (loss, reason) => {
  const { program, comeBack, u } = await plotted('u');
  program.restart();
  await comeBack(loss);
  expect([u.live, u.reason, u.snapshots.length]).toEqual([false, reason, 1]);
  await comeBack(Loss.offline);
  expect(u.reason).toBe(reason);

  program.names = ['u'];
  program.step();
  await settled();
  expect(u.live).toBe(true);
  program.names = [];
  program.step();
  await settled();
  expect(u.reason).toMatch(/not in scope/);
});

test('the first stops of two kernels are two instants', async () => {
  const { program, sessions, follower, comeBack } = await plotted('u');
  program.restart('v');
  await comeBack(Loss.restarted);
  await follower.plot('v');
  expect(sessions.timeline.instants).toHaveLength(2);
});

test('the chosen frame outlasts a lost connection, but not its kernel', async () => {
  const { program, follower, comeBack, u } = await plotted('u');
  const frames = () => u.snapshots.map(({ values }) => values.data![1]);
  await follower.chooseFrame(7);
  await comeBack(Loss.offline);
  expect([u.live, frames()]).toEqual([true, [0, 7]]);
  program.restart('u');
  await comeBack(Loss.restarted);
  expect(frames()).toEqual([0, 7, 0]);
});

test('a stop at a recorded hit is the instant of that hit', () => {
  const sessions = new Sessions();
  const at = (origin: object) =>
    localSnapshot('float64', [2], Float64Array.of(NaN, 0), {
      origin: { paused: false, cell: 2, line: 5, ...origin }
    });
  const u = sessions.plot('u', at({ hit: 196 }));
  sessions.update(u, at({ hit: 196, paused: true, stop: 1 }));
  expect(sessions.timeline.instants).toHaveLength(1);
  sessions.update(u, at({ paused: true, stop: 2 }));
  expect(sessions.timeline.instants).toHaveLength(2);
});
