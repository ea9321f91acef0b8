import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { absentValues, localSnapshot } from '../../../src/core/data/values';
import { composeFigure } from '../../../src/core/edit/compose';
import { Zoom } from '../../../src/core/edit/gestures/zoom';
import { FILE_LIMIT, restore } from '../../../src/core/formats/stored';
import { applyView } from '../../../src/core/formats/stored/view';
import { partOf } from '../../../src/core/session/components/component';
import { encodeComponent } from '../../../src/core/session/export/component';
import { fileOfSession, pictureOfSession } from '../../../src/core/session/export/figure';
import { parseExport } from '../../../src/core/session/export/request';
import { upload, type Folder } from '../../../src/core/session/export/upload';
import { Sessions } from '../../../src/core/session/sessions';

const vector = (...values: number[]) =>
  localSnapshot('float64', [values.length], Float64Array.from(values));

async function exported(sessions: Sessions, args: Record<string, unknown>): Promise<Buffer> {
  return Buffer.concat([...(await encodeComponent(sessions, parseExport(args))).parts]);
}

describe('the arguments', () => {
  test.each([
    [{}, '"path" must be given'],
    [{ path: 'u.txt' }, 'u.txt names no format'],
    [{ path: 'a/../../u.npy' }, 'outside the Jupyter workspace'],
    [{ path: 'u.npy', name: 3 }, '"name" must be a string'],
    [{ path: 'u.npy', revision: 0.5 }, 'whole number'],
    [{ path: 'u.csv', revision: 'all' }, 'Only a .npy'],
    [{ path: 'u.svg', revision: 0 }, 'Leave out "revision"'],
    [{ path: 'u.png', scale: NaN }, 'from 0.25 to 16']
  ])('%j is refused', (args, message) => {
    expect(() => parseExport(args)).toThrow(message);
  });

  test('a path is from the root, and its extension may be in capitals', () => {
    expect(parseExport({ path: '/a/./b/../U.NPY', name: null })).toMatchObject({
      path: 'a/U.NPY',
      extension: '.npy',
      name: undefined
    });
  });
});

describe('a component', () => {
  const history = () => {
    const sessions = new Sessions();
    [vector(1, 2), vector(3, 4), vector(5, 0.1)].forEach(one => sessions.plot('u', one));
    return sessions;
  };
  const csv = async (sessions: Sessions, args: object) =>
    (await exported(sessions, { path: 'a.csv', ...args })).toString();

  test('is the newest revision, and revision 0 is the oldest kept', async () => {
    const sessions = history();
    expect(await csv(sessions, {})).toBe('u\n5\n0.1\n');
    expect(await csv(sessions, { revision: 0 })).toBe('u\n1\n2\n');
    for (const revision of [-1, 3]) {
      await expect(csv(sessions, { revision })).rejects.toThrow('Use 0 (the oldest kept) to 2');
    }
    sessions.historyBytes = 16;
    sessions.plot('u', vector(7, 8));
    expect(await csv(sessions, { revision: 0 })).toBe('u\n5\n0.1\n');
  });

  test('is looked up in the active session first', async () => {
    const sessions = history();
    sessions.plot('=w', vector(9));
    await expect(csv(sessions, {})).rejects.toThrow('holds u, =w');
    sessions.plot('u', localSnapshot('float64', [2, 2], Float64Array.of(1, 2, 3, 4)), 'curve');
    expect(await csv(sessions, { name: 'u' })).toBe('u_0,u_1\n1,2\n3,4\n');
    expect(await csv(sessions, { name: '=w' })).toBe("'=w\n9\n");
    await expect(csv(sessions, { name: 'v' })).rejects.toThrow('v is not plotted');
  });

  test('stacks its history, unless the shapes differ', async () => {
    const sessions = history();
    const all = { path: 'a.npy', revision: 'all' };
    const file = await exported(sessions, all);
    expect(file.toString('latin1')).toContain("'<f8', 'fortran_order': False, 'shape': (3, 2)");
    expect(file.subarray(128)).toEqual(Buffer.from(Float64Array.of(1, 2, 3, 4, 5, 0.1).buffer));
    sessions.plot('u', vector(1, 2, 3));
    await expect(exported(sessions, all)).rejects.toThrow(/revisions of u .* revision 3 is/);
  });

  test('waits for its values, and is never written from an overview', async () => {
    const sessions = new Sessions();
    const values = absentValues('The kernel is gone.');
    sessions.plot('lost', { ...vector(1), values });
    const load = async () => Float64Array.of(6);
    sessions.plot('late', { ...vector(6), values: { ...values, load } });
    expect(await csv(sessions, { name: 'late' })).toBe('late\n6\n');
    await expect(csv(sessions, { name: 'lost' })).rejects.toThrow('The kernel is gone.');
  });
});

describe('the figure', () => {
  const zoomed = () => {
    const sessions = new Sessions();
    sessions.plot('u', vector(...Array.from({ length: 1000 }, (_, i) => i % 7)));
    sessions.restyle(sessions.plot('w', vector(1, 2)), { hidden: true });
    const { active } = sessions;
    const [{ xAxis }] = composeFigure(active.components.map(partOf), active.display).plots;
    const zoom = new Zoom();
    zoom.ranges.set(xAxis, [300, 310]);
    return { sessions, zoom, xAxis };
  };

  test('is pictured with its zoom, and without hidden plots', async () => {
    const { sessions, zoom } = zoomed();
    const svg = await pictureOfSession(sessions.active, { zoom });
    expect(svg).toContain('Series of u, x from 300 to 310');
    expect(svg).not.toContain('Series of w');
  });

  test('keeps its design and zoom in a file', async () => {
    const { sessions, zoom, xAxis } = zoomed();
    sessions.display.editFigure(sessions.active, 'title', figure => ({
      ...figure,
      title: 'By hand'
    }));
    expect(await pictureOfSession(sessions.active, {})).toContain('>By hand</text>');
    const text = await fileOfSession(sessions.active, { zoom });
    const { figure, view } = restore(JSON.parse(text), FILE_LIMIT);
    const again = new Zoom();
    applyView(again, figure, view!);
    again.follow(figure);
    expect([figure.title, ...again.ranges]).toEqual(['By hand', [xAxis, [300, 310]]]);
  });

  test('is refused when empty', async () => {
    await expect(pictureOfSession(new Sessions().active, {})).rejects.toThrow('Plot a value first');
  });
});

test('an upload leaves the whole new file or the whole old one, wherever it fails', async () => {
  const parts = fc.array(fc.uint8Array({ maxLength: 9 }), { maxLength: 5 });
  const property = fc.asyncProperty(
    parts,
    fc.nat(14),
    fc.boolean(),
    async (parts, failing, isNew) => {
      const old: [string, Buffer][] = isNew ? [] : [['u.npy', Buffer.from('old')]];
      const files = new Map(old);
      let calls = 0;
      const risk = (path: string) => {
        if (calls++ === failing) {
          throw new Error(`Unexpected error while saving file: ${path} [Errno 28] No space left`);
        }
      };
      const folder: Folder = {
        kindOf: async path => (files.has(path) ? 'file' : undefined),
        save: async (path, base64, chunk = 1) => {
          // As Jupyter's server does, a write that fails leaves a new file behind.
          files.set(path, files.get(path) ?? Buffer.alloc(0));
          risk(path);
          const before = chunk === 1 ? [] : [files.get(path)!];
          files.set(path, Buffer.concat([...before, Buffer.from(base64, 'base64')]));
        },
        rename: async (from, to) => {
          risk(from);
          expect(files.has(to)).toBe(false);
          files.set(to, files.get(from)!).delete(from);
        },
        delete: async path => files.delete(path)
      };
      const error = await upload(folder, 'u.npy', parts, 4).catch(String);
      expect(error ?? '').toMatch(calls > failing ? /u.npy was not written: No space left/ : /^$/);
      expect([...files]).toEqual(error ? old : [['u.npy', Buffer.concat(parts)]]);
    }
  );
  await fc.assert(property, { seed: 7, numRuns: 300 });
});
