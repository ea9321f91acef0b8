import { expect, test } from 'vitest';
import type { Program, ExecutionContext } from '../../../src/core/inspect/client/program';
import type { Inspector, Variable } from '../../../src/core/inspect/inspector';
import { BindingReader } from '../../../src/core/inspect/read/bindings';
import { loadSpecs } from '../../../src/core/inspect/spec/specs';
import { Follower } from '../../../src/core/session/follower';
import { hiddenIn, isReadableIdle } from '../../../src/core/session/history/identity';
import { capture } from '../../../src/core/session/persistence/kept';
import { revive } from '../../../src/core/session/persistence/revive';
import { Sessions } from '../../../src/core/session/sessions';
import { array, double, FakeProgram } from '../inspect/read/fake';

const PAIR = array(double, 2);

/** A program whose every variable is named u. A stack lists its frames from the innermost. */
function notebook() {
  const memory = new FakeProgram();
  const specs = loadSpecs([]);
  const state = { epoch: 1, stack: [] as Variable[] };
  const variable = (first: number, owner?: string): Variable => ({
    ...{ name: 'u', type: PAIR, address: memory.store(PAIR, [[first, 0]]), owner },
    ...(owner ? { scope: 'local', declaration: `u@${owner}` } : { scope: 'global' })
  });
  let global = variable(100);
  const moment = () => {
    const paused = state.stack.length > 0;
    const origin = { paused, ...(paused ? { stop: state.epoch } : { cell: state.epoch }) };
    return { bridge: 'b', epoch: state.epoch, origin };
  };
  const open = async (now = moment(), frame = 0) => {
    const inspector: Inspector = Object.assign(Object.create(memory), { origin: now.origin });
    inspector.locate = async name =>
      ({ u: state.stack[frame] ?? global, '::u': global })[name] ??
      state.stack.find(({ declaration }) => declaration === name) ??
      null;
    const reader = new BindingReader(inspector, specs, `${now.epoch}`);
    return { moment: now, inspector, specs, reader } as ExecutionContext;
  };
  const program = {
    open,
    state: async () => moment(),
    still: () => new Promise(() => undefined),
    whenStill: async (
      work: (still: ExecutionContext) => unknown,
      frameAt: (now: unknown) => number
    ) => work(await open(moment(), await frameAt(moment())))
  } as unknown as Program;
  const sessions = new Sessions();
  const follower = new Follower(program, sessions);
  /** With no frames, the cell has ended. */
  const stopIn = (...stack: Variable[]) => {
    Object.assign(state, { epoch: state.epoch + 1, stack });
    return follower.chooseFrame(0);
  };
  const history = () => sessions.components[0].snapshots.map(({ values }) => values.data![0]);
  const redefine = (first: number) => (global = variable(first));
  return { sessions, follower, variable, stopIn, history, redefine, global };
}

test('a local keeps to its declaration in other frames, later calls and after the cell', async () => {
  const { follower, variable, stopIn, history } = notebook();
  const outer = variable(50, 'outer()');
  await stopIn(variable(1, 'inner()'), outer);
  const u = await follower.plot('u');
  await follower.chooseFrame(1);
  expect([history(), u.live, hiddenIn(u)]).toEqual([[1], true, ['u']]);
  await stopIn(outer);
  expect([history(), u.live]).toEqual([[1], false]);
  await stopIn(variable(60, 'callee()'), variable(2, 'inner()'), outer);
  await stopIn();
  expect([history(), isReadableIdle(u)]).toEqual([[1, 2], false]);
  expect(u.reason).toMatch(/^The u of inner\(\) is not in scope here, and the u that is here is/);
});

test('a global goes on through a redefinition, and behind a local of its name', async () => {
  const { follower, variable, stopIn, history, redefine } = notebook();
  const u = await follower.plot('u');
  redefine(101);
  await stopIn(variable(1, 'inner()'));
  expect([history(), hiddenIn(u), isReadableIdle(u)]).toEqual([[100, 101], ['u'], true]);
  await stopIn();
  expect([history(), hiddenIn(u), u.live]).toEqual([[100, 101], [], true]);
});

test.each(['outer()', 'inner()'])(
  'plotting the namesake in %s starts another history, and Undo brings back the first',
  async caller => {
    const { sessions, follower, variable, stopIn, history } = notebook();
    await stopIn(variable(1, 'inner()'), variable(50, caller));
    await follower.plot('u');
    await follower.chooseFrame(1);
    expect(history()).toEqual([1]);
    await follower.plot('u');
    await follower.chooseFrame(0);
    expect(history()).toEqual([50]);
    sessions.steps.undo();
    expect(history()).toEqual([1]);
  }
);

test('a reference to the global of its name follows that global once the call has ended', async () => {
  const { follower, variable, stopIn, history, redefine, global } = notebook();
  await stopIn({ ...variable(0, 'step()'), address: global.address });
  const u = await follower.plot('u');
  await stopIn();
  redefine(101);
  await stopIn();
  expect([history(), u.live, isReadableIdle(u)]).toEqual([[100, 101], true, true]);
});

test('a local is not read before the next call has reached its declaration', async () => {
  const { follower, variable, stopIn, history } = notebook();
  await stopIn(variable(1, 'inner()'));
  const u = await follower.plot('u');
  await stopIn({ ...variable(-999, 'inner()'), declaration: undefined, ahead: true });
  expect([history(), u.live]).toEqual([[1], false]);
});

test('a recorded namesake is not taken, also after a reload', async () => {
  const [first, other] = [notebook(), notebook()];
  await first.stopIn(first.variable(1, 'inner()'));
  await first.follower.plot('u');
  await other.stopIn(other.variable(50, 'outer()'));
  const [namesake] = (await other.follower.plot('u')).snapshots;
  const { state, numbers } = capture(first.sessions, () => 'key');
  const { sessions, active } = revive(structuredClone(state), numbers);
  const reloaded = new Sessions();
  reloaded.restore(sessions, active);
  reloaded.append([['u', { ...namesake, origin: { paused: false, hit: 1 } }]]);
  const [{ snapshots, reason }] = reloaded.components;
  expect([snapshots.length, reason]).toEqual([1, expect.stringContaining('another variable')]);
});
