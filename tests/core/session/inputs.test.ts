import { readFileSync } from 'node:fs';
import { describe, expect, test, vi } from 'vitest';
import { ScopeError } from '../../../src/core/data/errors';
import type { Origin, Snapshot } from '../../../src/core/data/snapshot';
import { utf8 } from '../../../src/core/data/utf8';
import { figureFileOf, restore } from '../../../src/core/formats/stored';
import type { Frame } from '../../../src/core/inspect/client/frames';
import type { Program } from '../../../src/core/inspect/client/program';
import { runMagic } from '../../../src/core/magic/run';
import { defaultDisplay } from '../../../src/core/plots/shared/display';
import { partOf, type Component } from '../../../src/core/session/components/component';
import { Follower } from '../../../src/core/session/follower';
import { partAt } from '../../../src/core/session/history/timeline-parts';
import { recordable } from '../../../src/core/session/marks';
import { capture } from '../../../src/core/session/persistence/kept';
import { revive } from '../../../src/core/session/persistence/revive';
import { Sessions } from '../../../src/core/session/sessions';
import { doubles, sceneOf } from '../render/scenes';

const MIME = 'application/vnd.cppscope.figure+json';
const matrix = (last: number, more: Partial<Snapshot> = {}) =>
  doubles([0, 0, 0, last], [2, 2], more);
const notesAt = (component: Component, visit = -1) =>
  sceneOf([partAt(component, component.visits.at(visit)!.instant)!]).panels[0].notes;

/** For each visit, the last element of the main value and of the input `w`. */
const course = (component: Component) =>
  component.visits.map(({ instant }) => {
    const { values, inputs } = partAt(component, instant)!.snapshot;
    const w = inputs?.get('w');
    return [values.data![3], typeof w === 'object' ? w.values.data![3] : w];
  });

/** A program whose variables are 2x2 matrices, each given by its last element. */
function running(variables: Record<string, number>) {
  let epoch = 1;
  let wake = (): void => undefined;
  const read = async (name: string, { evaluate = false } = {}) => {
    if (!(name in variables)) {
      throw new ScopeError('missing', `There is no variable ${name}.`);
    }
    const evaluated = name.includes('(');
    if (evaluated && !evaluate) {
      throw new ScopeError('unplottable', `${name} would run C++.`);
    }
    return matrix(variables[name], { origin: { paused: false, cell: epoch }, evaluated });
  };
  const reader = { read, cppType: async () => 'float64' };
  const still = () => ({ moment: { epoch }, specs: { problems: [] }, reader });
  const program = {
    whenStill: (work: (still: unknown) => unknown) => work(still()),
    open: async () => still(),
    still: async (after?: number) =>
      after ? new Promise(resolve => (wake = () => resolve({ epoch: ++epoch }))) : { epoch }
  } as unknown as Program;
  const sessions = new Sessions();
  const follower = new Follower(program, sessions);
  /** Runs a cell. A variable without a value goes out of scope. */
  const run = async (change: Record<string, number | undefined> = {}) => {
    for (const [name, value] of Object.entries(change)) {
      void (value === undefined ? delete variables[name] : (variables[name] = value));
    }
    wake();
    await vi.waitFor(() => expect(sessions.timeline.instants.at(-1)!.origin.cell).toBe(epoch), {
      interval: 1
    });
    await follower.enqueue(async () => undefined);
  };
  const plot = (name: string, inputs?: Record<string, string>, type?: string) =>
    follower.plot(name, type, undefined, inputs);
  return { sessions, run, plot };
}

function reloaded(sessions: Sessions, room?: number): Sessions {
  let key = 0;
  const { state, numbers } = structuredClone(capture(sessions, () => `${key++}`, room));
  const next = new Sessions();
  next.restore(revive(state, numbers).sessions, state.active);
  return next;
}

describe('in the window', () => {
  test('an input is read at once, and again at each stop', async () => {
    const { sessions, run, plot } = running({ m: 4, w: 5 });
    const m = await plot('m');
    const shows = (note: string) =>
      vi.waitFor(() => expect(sceneOf([partOf(m)]).panels[0].notes).toEqual([note]));
    sessions.restyle(m, { options: { opacity: 'v' } });
    await shows('m: v cannot give the opacity. There is no variable v.');
    sessions.restyle(m, { options: { opacity: 'w' } });
    await shows('m: opacity is |w| / 5');
    expect([m.snapshots.length, m.visits.length]).toEqual([1, 1]);
    await run({ w: 7 });
    await shows('m: opacity is |w| / 7');
    expect([m.live, m.snapshots.length]).toEqual([true, 2]);
  });

  test('each instant keeps the input that was read with it, over a reload too', async () => {
    const { sessions, run, plot } = running({ m: 1, w: 5 });
    const m = await plot('m', { opacity: 'w' });
    for (const change of [{ m: 2 }, { w: 6 }, {}, { w: undefined }, { m: 3, w: 7 }]) {
      await run(change);
    }
    const expected = [
      [1, 5],
      [2, 5],
      [2, 6],
      [2, 6],
      [2, 'There is no variable w.'],
      [3, 7]
    ];
    expect([course(m), m.snapshots.length]).toEqual([expected, 5]);
    expect(notesAt(m, 0)).toEqual(['m: opacity is |w| / 5']);
    expect(course(reloaded(sessions).components[0])).toEqual(expected);
  });

  test('an input never shows at an instant at which it was not read', async () => {
    const { sessions, run, plot } = running({ m: 1, w: 5 });
    const m = await plot('m');
    await run();
    await plot('m', { opacity: 'w' });
    await run();
    await plot('m', { opacity: '' });
    await run({ w: 9 });
    expect(m.snapshots.length).toBe(1);
    sessions.steps.undo();
    expect(notesAt(m)).toEqual(['m: w cannot give the opacity. It was not read at this moment.']);
    await vi.waitFor(() => expect(notesAt(m)).toEqual(['m: opacity is |w| / 9']));
    const seen = course(m).map(([, w]) => w);
    expect(seen).toEqual([undefined, 5, undefined, undefined, 9]);
    expect(course(reloaded(sessions).components[0])).toEqual(course(m));
  });

  test('inputs count against the budget, and one that stays the same counts once', async () => {
    const { sessions, run, plot } = running({ m: 1, w: 5 });
    // Room for two matrices of four doubles.
    sessions.historyBytes = 64;
    const m = await plot('m', { opacity: 'w' });
    await run({ m: 2 });
    await run({ m: 3 });
    expect(m.dropped).toBe(0);
    await run({ m: 4, w: 6 });
    expect(course(m)).toEqual([
      [3, 5],
      [4, 6]
    ]);
  });

  test('undoing Clear history brings the inputs back', async () => {
    const { sessions, run, plot } = running({ m: 1, w: 5 });
    const m = await plot('m', { opacity: 'w' });
    await run({ w: 6 });
    await run({ w: 7 });
    sessions.clearHistory();
    sessions.steps.undo();
    expect(course(m).map(([, w]) => w)).toEqual([5, 6, 7]);
  });

  test('C++ in an input runs only when the user plots', async () => {
    const { run, plot } = running({ m: 1, 'f()': 5 });
    const m = await plot('m', { opacity: 'f()' });
    await run();
    expect(notesAt(m, 0)).toEqual(['m: opacity is |f()| / 5']);
    expect(notesAt(m)).toEqual(['m: f() cannot give the opacity. f() would run C++.']);
    await plot('m');
    expect(notesAt(m)).toEqual(['m: opacity is |f()| / 5']);
  });

  test('a value that ran C++ takes an input until the program runs on', async () => {
    const { sessions, plot } = running({ 'f()': 1, w: 5 });
    const f = await plot('f()');
    sessions.restyle(f, { options: { opacity: 'w' } });
    await vi.waitFor(() => expect(course(f)).toEqual([[1, 5]]));
  });

  test.each([
    [{ opacity: 'v' }, undefined, 'v cannot give the opacity. There is no variable v.'],
    [{ size: 'w' }, undefined, 'The plot type heatmap has no input size. It takes opacity.'],
    [{ opacity: 'w' }, 'contour', 'The plot type contour has no input opacity.']
  ])('%j as %s is refused, and nothing is plotted', async (inputs, type, message) => {
    const { sessions, plot } = running({ m: 1, w: 5 });
    await expect(plot('m', inputs, type)).rejects.toThrow(message);
    expect(sessions.components).toEqual([]);
  });
});

describe('in a recording', () => {
  function faded() {
    const sessions = new Sessions();
    const m = sessions.plot('m', matrix(0));
    sessions.restyle(m, { options: { opacity: 'w' } });
    const frames: Frame[] = [];
    const give = (at: Partial<Origin>, main: number, w: number, more: Partial<Snapshot> = {}) => {
      const origin = { paused: false, cell: 1, frame: frames.length + 1, ...at };
      const items = [
        { name: 'm', origin, snapshot: matrix(main, { origin }) },
        { name: 'w', origin, snapshot: matrix(w, { origin, ...more }) }
      ];
      frames.push({ number: origin.frame, origin, kept: true, items });
      sessions.append([['m', items[0].snapshot]], false, items);
    };
    return { sessions, m, frames, give };
  }

  test('a hit reads the inputs too, but none that would run C++', () => {
    const { sessions, m } = faded();
    expect(recordable(sessions.components)).toEqual(['m', 'w']);
    sessions.restyle(m, { options: { opacity: 'launch()' } });
    expect(recordable(sessions.components)).toEqual(['m']);
  });

  test('the input is that of the same hit and the same variable, and a watch has none', () => {
    const { m, give } = faded();
    give({ hit: 1 }, 1, 5, { bindings: {} });
    give({ hit: 2 }, 1, 6, { bindings: { w: { declaration: 'f::w' } } });
    give({ call: 1 }, 2, 7);
    expect(course(m).slice(1)).toEqual([
      [1, 5],
      [1, 'The one that was recorded is another variable of that name.'],
      [2, undefined]
    ]);
  });

  test('hits that the browser had no room for come back from the bridge with their inputs', () => {
    const { sessions, frames, give } = faded();
    [1, 2, 3].forEach(hit => give({ hit }, hit, hit + 4));
    const next = reloaded(sessions, 64);
    expect(course(next.components[0])).toEqual([[3, 7]]);
    next.backfill(frames);
    expect(course(next.components[0])).toEqual([
      [1, 5],
      [2, 6],
      [3, 7]
    ]);
  });
});

describe('in the magic', () => {
  const values = { m: matrix(4), w: matrix(1), u: matrix(3), v: doubles([1, 2]) };
  const reads: [string, boolean][] = [];
  const read = async (name: string, { evaluate }) => (reads.push([name, evaluate]), values[name]);
  const program = { whenStill: work => work({ reader: { read } }) };
  const run = async (line: string, file = {}) => {
    const output = await runMagic(
      program,
      line,
      async () => undefined,
      async () => utf8(JSON.stringify(file))
    );
    return output['bundle'];
  };

  test.each([
    ['m --set opacity=v', 'v cannot give the opacity. Its shape is 2, but the heatmap needs 2×2.'],
    ['m --with opacity=v', 'v cannot give the opacity. Its shape is 2, but the heatmap needs 2×2.'],
    ['m --set part=phase', '--set part does not apply to m'],
    [
      'v --with opacity=w',
      '--with opacity does not apply to v as series. It is an input of heatmap.'
    ],
    ['m --with opacty=w', 'There is no input opacty. Did you mean opacity?'],
    ['m --with opacity=', '--with takes NAME=EXPR'],
    ['m --with w', '--with takes NAME=EXPR']
  ])('%s is refused', (line, message) => expect(run(line)).rejects.toThrow(message));

  test.each(['--set', '--with'])('%s stores it, and the window keeps it', async option => {
    const { parts, display } = restore((await run(`m v ${option} opacity=w`))[MIME]);
    expect(parts.map(({ options }) => options)).toEqual([{ opacity: 'w' }, {}]);
    const sessions = new Sessions();
    sessions.adopt(parts, display, 'stored');
    const [m] = reloaded(sessions).components;
    expect(sceneOf([partOf(m)]).panels[0].notes).toEqual(['m: opacity from w']);
    expect(m.options).toEqual({ opacity: 'w' });
  });

  test("each plot of a figure file has its own, and only the line's may run C++", async () => {
    const plots = ['v', 'u'].map(opacity => ({ data: 'm', options: { opacity } }));
    const layout = { cells: [{ kind: 'rect' }, { kind: 'rect' }] };
    reads.length = 0;
    const bundle = await run('--figure f.json --with opacity=w', { plots, layout });
    expect(reads).toEqual([
      ['m', false],
      ['w', true],
      ['u', false]
    ]);
    expect(bundle['image/svg+xml']).toMatch(/opacity from w<[^]*opacity is \|u\| \/ 3</);
  });

  test('only a figure with inputs needs version 2', async () => {
    const [plain, faded] = [(await run('m'))[MIME], (await run('m --with opacity=w'))[MIME]];
    expect([plain.version, faded.version, faded.data[0].inputs[0].key]).toEqual([1, 2, 'w']);
  });
});

describe('from version 1', () => {
  test('a stored figure is saved again with its inputs, and the original is not changed', () => {
    const url = new URL('../../compatibility/2330d29/saved.figure.json', import.meta.url);
    const text = readFileSync(url, 'utf8');
    const old = JSON.parse(text);
    const { data } = JSON.parse(figureFileOf(restore(old).parts, defaultDisplay));
    const [before, after] = [old.data, data].map(all => all.find(({ key }) => key === 'm'));
    expect([after.extras, after.inputs]).toEqual([undefined, before.extras]);
    expect(old).toEqual(JSON.parse(text));
  });

  test('kept inputs belong to the last visit alone', async () => {
    const { sessions, run, plot } = running({ m: 1, w: 5 });
    await plot('m', { opacity: 'w' });
    await run();
    let key = 0;
    const { state, numbers } = capture(sessions, () => `${key++}`);
    const [m] = state.sessions.data.components;
    const { inputs: extras, ...snapshot } = m.snapshots[0];
    const visits = m.visits.map(visit => visit.slice(0, 2));
    Object.assign(m, { extras, snapshots: [snapshot], visits });
    expect(course(revive({ ...state, version: 1 }, numbers).sessions[0].components[0])).toEqual([
      [1, undefined],
      [1, 5]
    ]);
  });
});
