import { expect, test, vi } from 'vitest';
import type { IPlotType } from '../../../src/core/plots/extensions';

/** The core as a freshly loaded page has it, with these extensions' types. */
async function page(...types: IPlotType<any>[]) {
  vi.resetModules();
  const { addExtensionType } = await import('../../../src/core/plots/extensions');
  types.forEach(addExtensionType);
  const core = {
    addExtensionType,
    ...(await import('../../../src/core/plots')),
    ...(await import('../../../src/core/formats/stored')),
    ...(await import('../../../src/core/magic')),
    ...(await import('../../../src/core/session/components/component')),
    ...(await import('../../../src/core/session/export/figure')),
    ...(await import('../../../src/core/session/persistence/auto-saver')),
    ...(await import('../../../src/core/session/sessions')),
    ...(await import('../render/scenes'))
  };
  const sessions = new core.Sessions();
  const panel = () => core.sceneOf(sessions.active.components.map(core.partOf)).panels[0];
  const keep = async (disk: { stored?: any }) => {
    const storage = {
      read: async () => disk.stored,
      write: async (next: unknown) => void (disk.stored = structuredClone(next))
    };
    const failed = (error: unknown) => expect.unreachable(String(error));
    const host = { later: () => () => undefined, uniqueKey: () => `${serial++}`, failed };
    const saver = new core.AutoSaver(sessions, storage, host);
    await saver.restore();
    return saver;
  };
  return { ...core, sessions, panel, keep };
}

let serial = 0;

// The first load compiles the core, which is no test's time.
await page();

function sorted(more: Partial<IPlotType<any>> = {}) {
  const seen: unknown[] = [];
  const type: IPlotType<any> = {
    id: 'stats:sorted',
    label: 'Sorted',
    options: { width: { label: 'Step', default: 10, min: 1 } },
    accepts: ({ shape }) => shape.length === 1,
    draw: ({ values }, options) => {
      seen.push([[...values], options]);
      const y = (values as Float64Array).sort();
      return [{ kind: 'points', x: y.map((_, i) => i * options.width), y }];
    },
    ...more
  };
  return { type, seen };
}

test('a type is offered last, and draws its marks from a copy of the numbers', async () => {
  const { type } = sorted();
  const { sessions, doubles, typesFor, addExtensionType, plotType } = await page();
  addExtensionType(type);
  const snapshot = doubles([5, -1, 3]);
  const ids = typesFor(snapshot).map(({ id }) => id);
  expect([ids[0], ids.at(-1)]).toEqual(['series', 'stats:sorted']);
  expect(typesFor(doubles([1, 2, 3, 4], [2, 2])).map(({ id }) => id)).not.toContain(type.id);
  expect(sessions.plot('u', snapshot).type).toBe('series');

  const { chart, defaults } = plotType(type.id);
  const { finish } = await import('../../../src/core/data/task');
  // The built-in option `width` is that of the line, and not the extension's.
  const drawing = finish(chart!.prepare(snapshot, { ...defaults, width: 3 }));
  expect([drawing.x, drawing.y]).toMatchObject([
    { min: 0, max: 20 },
    { min: -1, max: 5 }
  ]);
  expect([...snapshot.values.data!]).toEqual([5, -1, 3]);
});

test('a type that is not valid is refused, and one that fails is named in its plot', async () => {
  const fail = (): never => {
    throw new Error('out of ideas');
  };
  const { addExtensionType, sessions, doubles, panel, typesFor } = await page(
    sorted({ draw: fail }).type,
    sorted({ id: 'stats:ragged', draw: () => [{ kind: 'line', x: [1], y: [] }] }).type
  );
  const add = (more: Partial<IPlotType>) => () => addExtensionType(sorted(more).type);
  expect(add({})).toThrow('Another has that id already.');
  expect(add({ id: 'series' })).toThrow('as in my-extension:my-type');
  expect(add({ id: 'a:b', draw: undefined })).toThrow('the functions accepts and draw');
  expect(add({ id: 'a:b', options: { n: { label: 'N', default: 0, min: 1 } } })).toThrow(
    'The default of n must be'
  );

  sessions.plot('u', doubles([1, 2]), 'stats:sorted');
  expect(panel().notes).toEqual(['u: the plot type stats:sorted failed: out of ideas']);
  sessions.plot('u', doubles([1, 2]), 'stats:ragged');
  expect(panel().notes[0]).toContain('as many x as y');

  add({ id: 'stats:plain' })();
  sessions.plot('u', doubles([NaN, NaN]), 'stats:plain');
  expect(panel().notes).toEqual(['u: nothing to draw; has 2 NaN values']);

  const log = vi.spyOn(console, 'error').mockImplementation(() => undefined);
  add({ id: 'stats:shy', accepts: fail })();
  expect(typesFor(doubles([1, 2])).at(-1)!.id).toBe('stats:plain');
  expect(log.mock.calls[0][0]).toContain('stats:shy');
  log.mockRestore();
});

test('a kept plot and its output outlast a visit without the extension', async () => {
  const disk = {};
  const first = await page(sorted().type);
  let saver = await first.keep(disk);
  const u = first.sessions.plot('u', first.doubles([2, 1]), 'stats:sorted');
  first.sessions.restyle(u, { options: { 'x-width': 7 } });
  const { bundle } = await first.outputOfSession(first.sessions.active, {});
  const stored = bundle['application/vnd.cppscope.figure+json'];
  await saver.flush();

  const missing = 'The plot type stats:sorted needs the JupyterLab extension stats.';
  const without = await page();
  expect(() => without.plotType('stats:sorted')).toThrow(missing);
  saver = await without.keep(disk);
  expect(without.panel().notes[0]).toContain(missing);
  expect(() => without.restore(stored)).toThrow(missing);
  without.sessions.update(without.sessions.components[0], without.doubles([4, 3]));
  await saver.flush();

  const { type, seen } = sorted();
  const again = await page(type);
  await again.keep(disk);
  again.panel();
  expect(seen).toEqual([[[4, 3], { width: 7 }]]);
  expect(again.sessions.components[0].snapshots).toHaveLength(2);
  expect(again.restore(stored).parts).toMatchObject([{ type: type.id, options: { 'x-width': 7 } }]);

  const newer = sorted({ options: { width: { label: 'Step', default: 2, max: 5 } } });
  const upgraded = await page(newer.type);
  await upgraded.keep(disk);
  upgraded.panel();
  expect(newer.seen).toEqual([[[4, 3], { width: 2 }]]);
});

test("%plot says why it has no extension's type", async () => {
  const { parseMagic } = await page();
  expect(() => parseMagic('u --type stats:sorted')).toThrow('%plot draws in the kernel');
});
