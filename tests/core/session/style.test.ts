import { expect, test, vi } from 'vitest';
import type { Snapshot } from '../../../src/core/data/snapshot';
import { finish } from '../../../src/core/data/task';
import { localSnapshot } from '../../../src/core/data/values';
import { lightTheme } from '../../../src/core/draw/theme';
import { composeFigure } from '../../../src/core/edit/compose';
import { figureFileOf, pictureOf, restore } from '../../../src/core/formats/stored';
import type { Program } from '../../../src/core/inspect/client/program';
import { plotTypes } from '../../../src/core/plots';
import { defaultDisplay } from '../../../src/core/plots/shared/display';
import { colorCount } from '../../../src/core/session/components/colors';
import { newest, partOf } from '../../../src/core/session/components/component';
import { withExtent } from '../../../src/core/session/components/domain';
import { Follower } from '../../../src/core/session/follower';
import { partsAt } from '../../../src/core/session/history/timeline-parts';
import { capture } from '../../../src/core/session/persistence/kept';
import { revive } from '../../../src/core/session/persistence/revive';
import { Sessions } from '../../../src/core/session/sessions';

const array = (shape: number[], extra: Partial<Snapshot> = {}, seed = 1) => {
  const length = shape.reduce((a, b) => a * b);
  const data = Float64Array.from({ length }, (_, i) => Math.sin(seed * i * i) + i);
  return localSnapshot('float64', shape, data, extra);
};
const points = (seed = 1) => array([6, 2], { role: 'versus' }, seed);
const complex = () => localSnapshot('complex128', [2], Float64Array.of(1, 2, 3, 5));

function reloaded(sessions: Sessions, amend: (key: string, value: unknown) => unknown): Sessions {
  let keys = 0;
  const { state, numbers } = capture(sessions, () => `${keys++}`);
  const again = new Sessions();
  again.restore(revive(JSON.parse(JSON.stringify(state, amend)), numbers).sessions, state.active);
  return again;
}
const whole = (_: string, value: unknown) => value;

test('plotting a name again keeps its fit and style', () => {
  const sessions = new Sessions();
  const fitted = sessions.plot('y vs x', points(), 'smooth');
  sessions.restyle(fitted, { options: { fit: 'parametric', color: '#ff0000' } });
  sessions.plot('y vs x', points(2));
  expect(sessions.components).toMatchObject([
    { type: 'smooth', options: { fit: 'parametric', color: '#ff0000' } }
  ]);
});

test('another plot type takes the options that suit it, and the rest return, after a reload too', () => {
  const sessions = new Sessions();
  const options = { fit: 'parametric', color: '#ff0000', width: 4 };
  const fitted = sessions.plot('y vs x', points(), 'smooth');
  sessions.restyle(fitted, { options });
  sessions.plot('y vs x', points(), 'scatter');
  expect([fitted.type, fitted.options]).toEqual(['scatter', { color: '#ff0000' }]);
  const again = reloaded(sessions, whole);
  again.list.retype(again.components[0], 'smooth');
  expect(again.components[0].options).toEqual(options);
  sessions.steps.undo();
  expect([fitted.type, fitted.options]).toEqual(['smooth', options]);
  sessions.steps.redo();
  expect(fitted.type).toBe('scatter');
});

test('undoing a move to another session restores the order, but no type that has ceased to fit', () => {
  const sessions = new Sessions();
  const [a] = ['a', 'b'].map(name => sessions.plot(name, array([4, 2]), 'curve'));
  sessions.list.retype(a, 'heatmap');
  sessions.steps.undo();
  expect(sessions.get('curve').components.map(({ name }) => name)).toEqual(['a', 'b']);
  sessions.steps.redo();
  sessions.update(a, array([4, 4]));
  sessions.steps.undo();
  expect(a.type).toBe('heatmap');
});

test('another C++ type keeps the style, and Undo brings back the history', () => {
  const sessions = new Sessions();
  const old = sessions.plot('u', array([3], { cppType: 'float[3]' }));
  sessions.update(old, array([3], { cppType: 'float[3]' }, 2));
  sessions.restyle(old, { options: { width: 4 } });
  const fresh = sessions.plot('u', array([3], { cppType: 'double[3]' }));
  expect([fresh.options, fresh.snapshots.length]).toEqual([{ width: 4 }, 1]);
  sessions.steps.undo();
  expect(sessions.components).toEqual([old]);
  expect([old.snapshots.length, old.live]).toEqual([2, false]);
  sessions.steps.redo();
  expect(sessions.components).toEqual([fresh]);
});

test('a type that was chosen for a vector is not that of a matrix of the same name', () => {
  const sessions = new Sessions();
  sessions.plot('u', array([3], { cppType: 'V' }), 'histogram');
  expect(sessions.plot('u', array([4, 4], { cppType: 'M' })).type).toBe('heatmap');
});

test('one Undo takes back all that a stored figure replaced', () => {
  const sessions = new Sessions();
  const u = sessions.plot('u', array([3]));
  sessions.restyle(u, { options: { width: 4 } });
  sessions.display.configure(sessions.active, { xLabel: 'node' });
  const part = { name: 'u', type: 'histogram', snapshot: array([3]), live: true };
  sessions.adopt([part], { ...defaultDisplay, title: 'Stored' }, '');
  const state = () => [u.type, u.options, sessions.active.overrides];
  expect(state()).toEqual(['histogram', {}, { title: 'Stored' }]);
  sessions.steps.undo();
  expect(state()).toEqual(['series', { width: 4 }, { xLabel: 'node' }]);
  sessions.steps.redo();
  expect(state()).toEqual(['histogram', {}, { title: 'Stored' }]);
});

test('a function keeps its domain and a matrix its extent, whatever the new type', async () => {
  const read = vi.fn(async (name: string, { domain: { x = [-1, 1] } }) =>
    name === 'm'
      ? array([4, 4])
      : localSnapshot('float64', [2, 2], Float64Array.of(x[0], 0, x[1], 1), {
          role: 'function',
          evaluated: true
        })
  );
  const still = { moment: { epoch: 1 }, specs: { problems: [] }, reader: { read } };
  const program = { whenStill: work => work(still), still: () => new Promise(() => undefined) };
  const sessions = new Sessions();
  const follower = new Follower(program as unknown as Program, sessions);
  await follower.resample(await follower.plot('f'), { x: [2, 7] });
  for (const type of [undefined, 'scatter', 'heatmap']) {
    expect([...newest(await follower.plot('f', type)).values.data!]).toEqual([2, 0, 7, 1]);
  }
  sessions.plot('m', withExtent(array([4, 4]), { x: [0, 1], y: [5, 6] }));
  expect(newest(await follower.plot('m')).extent).toEqual({ x: [0, 1], y: [5, 6] });
});

/** The places in the palette of the colours that a picture shows, in the order of its legend. */
function colorsIn(svg: string): number[] {
  const places = (svg.match(/#[\da-f]{6}/g) ?? []).map(color => lightTheme.palette.indexOf(color));
  return [...new Set(places.filter(place => place >= 0))];
}
const colorsOf = ({ active, timeline }: Sessions) =>
  colorsIn(pictureOf(partsAt(active.components, timeline.position), active.display));

test('a component keeps its colour while others come, change and go', () => {
  const sessions = new Sessions();
  const a = sessions.plot('a', complex());
  const [b] = ['b', 'c'].map(name => sessions.plot(name, array([3])));
  expect(colorsOf(sessions)).toEqual([0, 1, 2, 3]);
  sessions.list.remove(b);
  expect(colorsOf(sessions)).toEqual([0, 1, 3]);
  sessions.steps.undo();
  sessions.restyle(a, { options: { part: 'real' } });
  expect(colorsOf(sessions)).toEqual([0, 2, 3]);
  sessions.list.retype(a, 'grid');
  sessions.restyle(b, { options: { color: '#123456' } });
  expect(colorsOf(sessions)).toEqual([3]);
  sessions.plot('d', array([3]));
  expect(colorsOf(sessions)).toEqual([3, 0]);
  expect(colorsOf(reloaded(sessions, whole))).toEqual([3, 0]);

  const file = figureFileOf(sessions.active.components.map(partOf), defaultDisplay);
  const { parts, display, design } = restore(JSON.parse(file));
  expect(colorsIn(pictureOf(parts, display))).toEqual([3, 0]);
  const opened = new Sessions();
  opened.adopt(parts, display, '', design);
  expect(colorsOf(opened)).toEqual([3, 0]);
});

test('a plot that needs more colours leaves its neighbours theirs', () => {
  const sessions = new Sessions();
  const [a] = ['a', 'b'].map(name => sessions.plot(name, points()));
  sessions.list.retype(a, 'smooth');
  expect(colorsOf(sessions)).toEqual([2, 3, 1]);
  sessions.steps.undo();
  expect(colorsOf(sessions)).toEqual([0, 1]);
});

test('sessions that were kept without colours come back in those that they had', () => {
  const sessions = new Sessions();
  const [a] = ['a', 'b', 'c'].map(name => sessions.plot(name, array([3])));
  sessions.restyle(a, { options: { color: '#123456' } });
  const old = reloaded(sessions, (key, value) => (key === 'colors' ? undefined : value));
  expect(colorsOf(old)).toEqual([0, 1]);
});

test('every plot type says how many colours it draws in', () => {
  const values = [array([5]), complex(), points(), array([5, 3]), array([12, 4])];
  for (const type of plotTypes.filter(({ chart }) => chart)) {
    for (const snapshot of values.filter(one => type.accepts(one))) {
      const [plot] = composeFigure(
        [{ name: 'u', type: type.id, snapshot, live: true }],
        defaultDisplay
      ).plots;
      const { keys } = finish(type.chart!.prepare(snapshot, type.defaults, {}));
      const drawn = keys.filter(({ colors }) => typeof colors[0] === 'number').length;
      expect(colorCount(plot, snapshot), `${type.id} of ${snapshot.shape}`).toBe(drawn);
    }
  }
});
