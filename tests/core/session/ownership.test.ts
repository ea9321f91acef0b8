import { expect, test } from 'vitest';
import { ScopeError } from '../../../src/core/data/errors';
import type { SnapshotOwner } from '../../../src/core/data/owner';
import type { Values } from '../../../src/core/data/snapshot';
import { Program, type ExecutionContext } from '../../../src/core/inspect/client/program';
import type { Moment } from '../../../src/core/inspect/client/transport';
import type { CopyRequest } from '../../../src/core/inspect/inspector';
import { BindingReader } from '../../../src/core/inspect/read/bindings';
import { loadSpecs } from '../../../src/core/inspect/spec/specs';
import { Follower } from '../../../src/core/session/follower';
import { previewOf } from '../../../src/core/session/preview/preview';
import { Sessions } from '../../../src/core/session/sessions';
import { double, FakeProgram, vector } from '../inspect/read/fake';

/** A program with `u` and `v`. `held` lists the copies that nobody has released, by first number. */
function setUp() {
  const copies = new Set<Values>();
  const bridge = {
    beforeCopy: (): 'unsteady' | void => undefined,
    held: () => [...copies].map(({ data }) => data![0])
  };
  const inspector = new (class extends FakeProgram {
    override async copy(request: CopyRequest) {
      const unsteady = bridge.beforeCopy() === 'unsteady';
      const copy = await super.copy(request);
      copies.add(copy.values);
      copy.values.release = () => expect(copies.delete(copy.values)).toBe(true);
      return { ...copy, unsteady };
    }
  })();
  inspector.define('u', vector(double), [1, 2]);
  inspector.define('v', vector(double), [3, 4]);
  const specs = loadSpecs([]);
  const program = new (class extends Program {
    override async still(after?: number) {
      return after ? new Promise<Moment>(() => {}) : ({ bridge: 'b', epoch: 1 } as Moment);
    }
    override async open(
      moment: Moment,
      _?: number,
      owner?: SnapshotOwner
    ): Promise<ExecutionContext> {
      const reader = new BindingReader(inspector, specs, '', {}, owner);
      return { moment, inspector, specs, reader };
    }
  })({ request: () => Promise.reject(new Error('unused')) });
  const sessions = new Sessions();
  return { bridge, inspector, specs, program, sessions, follower: new Follower(program, sessions) };
}

test('work keeps no copy but the one that it returns', async () => {
  const { bridge, program, inspector, specs } = setUp();
  await previewOf({ inspector, specs }, 'u');
  await program.whenStill(async ({ reader }) => {
    await Promise.all([reader.read('u'), reader.read('u vs v'), reader.head('u', 1)]);
    return reader.read('v');
  });
  expect(bridge.held()).toEqual([3]);
});

test('a read that is repeated frees each copy before it makes the next', async () => {
  const { bridge, inspector } = setUp();
  const before: number[] = [];
  bridge.beforeCopy = () => (before.push(bridge.held().length), 'unsteady');
  await inspector.reader().read('u');
  expect([before, bridge.held()]).toEqual([[0, 0, 0], [1]]);
});

test('the history keeps what was plotted until it is disposed, and nothing refused', async () => {
  const { bridge, follower, sessions } = setUp();
  await follower.plot('u');
  await expect(follower.plot('v', 'surface')).rejects.toThrow();
  expect(bridge.held()).toEqual([1]);
  sessions.dispose();
  expect(bridge.held()).toEqual([]);
});

test('what was read before the program ran on is freed', async () => {
  const { bridge, follower, inspector, sessions } = setUp();
  await follower.plot('u');
  await follower.plot('v');
  inspector.define('u', vector(double), [5, 6]);
  let count = 0;
  bridge.beforeCopy = () => {
    if (++count === 2) {
      throw new ScopeError('moved', 'The program ran on.');
    }
  };
  sessions.revived.emit();
  await expect.poll(() => count).toBe(2);
  await follower.enqueue(async () => undefined);
  expect(bridge.held()).toEqual([1, 3]);
});
