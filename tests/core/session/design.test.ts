import { expect, test } from 'vitest';
import { updateAxis } from '../../../src/core/edit/axis-edits';
import { editedSettings } from '../../../src/core/edit/following';
import { canShare, plotsIn } from '../../../src/core/edit/sharing';
import type { Figure } from '../../../src/core/figure/document';
import { mapRects, rectsOf } from '../../../src/core/figure/layout';
import { figureOf } from '../../../src/core/session/editing';
import { capture } from '../../../src/core/session/persistence/kept';
import { revive } from '../../../src/core/session/persistence/revive';
import { Sessions } from '../../../src/core/session/sessions';
import { doubles } from '../render/scenes';

const labelled = (label: string) => (figure: Figure) => ({
  ...figure,
  layout: mapRects(figure.layout, rect => ({
    ...rect,
    axes: [{ ...rect.axes[0], label }, rect.axes[1]]
  }))
});

function edited() {
  const sessions = new Sessions();
  const u = sessions.plot('u', doubles([1, 2, 3]));
  const session = sessions.active;
  sessions.display.editFigure(session, 'label', labelled('time'));
  const rects = () => rectsOf(figureOf(session).layout);
  const cells = () =>
    rects().map(rect => [rect.axes[0].label, ...plotsIn(figureOf(session), rect).map(p => p.id)]);
  return { sessions, session, u, rects, cells };
}

test('a new component joins its kind or gets a cell, and new data changes nothing', () => {
  const { sessions, session, u, rects, cells } = edited();
  sessions.plot('v', doubles([4, 5]));
  sessions.plot('m', doubles([1, 2, 3, 4], [2, 2]));
  const figure = figureOf(session);
  expect(cells().map(cell => cell.slice(1))).toEqual([['u', 'v'], ['m']]);
  expect(cells()[0][0]).toBe('time');
  expect(rects().map(rect => canShare(figure, figure.plots[0], rect))).toEqual([true, false]);
  sessions.update(u, doubles([7, 8, 9, 10]));
  expect(figureOf(session)).toEqual(figure);
});

test('a retyped plot keeps its cell, but not labels that were made for another type', () => {
  const { sessions, u, cells } = edited();
  sessions.list.retype(u, 'histogram');
  expect(cells()).toEqual([[expect.not.stringMatching('time'), 'u']]);
  sessions.list.retype(u, 'series');
  expect(cells()).toEqual([['time', 'u']]);
});

test('the settings show the edits that hold everywhere, and take them back', () => {
  const { sessions, session, rects } = edited();
  const shown = () => editedSettings(session.design, session.display);
  sessions.display.editFigure(session, 'title', figure => ({ ...figure, title: 'By hand' }));
  expect(shown()).toEqual({ title: 'By hand', xLabel: 'time' });
  sessions.display.configure(session, { title: '' });
  expect([figureOf(session).title, rects()[0].axes[0].label]).toEqual(['', 'time']);
  sessions.plot('m', doubles([1, 2, 3, 4], [2, 2]));
  sessions.display.editFigure(session, 'label', labelled('step'));
  expect(shown()).toEqual({ xLabel: 'step' });
  sessions.display.editFigure(session, 'label', figure =>
    updateAxis(figure, rects()[1].axes[0].id, { label: 'node' })
  );
  expect(shown()).toEqual({});
});

test('a display setting applies to an edited figure, and outlasts undo and redo', () => {
  const { sessions, session, rects } = edited();
  const state = () => [rects()[0].axes[0].label, rects()[0].axes[1].scale];
  sessions.display.editFigure(session, 'label', labelled('step'));
  sessions.display.configure(session, { logY: true });
  expect(state()).toEqual(['step', 'log']);
  sessions.steps.undo();
  expect(state()).toEqual(['time', 'log']);
  sessions.steps.redo();
  expect(state()).toEqual(['step', 'log']);
});

test("a gesture's edits are one step, and a plot's style goes to its component", () => {
  const { sessions, session, u, cells } = edited();
  const gesture = {};
  const widen = (figure: Figure) => ({
    ...figure,
    plots: figure.plots.map(plot => ({ ...plot, options: { width: 3 } }))
  });
  [labelled('a'), widen].forEach(edit =>
    sessions.display.editFigure(session, 'drag', edit, gesture)
  );
  expect(u.options).toEqual({ width: 3 });
  sessions.steps.undo();
  expect([cells(), u.options]).toEqual([[['time', 'u']], {}]);
  sessions.steps.redo();
  expect([cells(), u.options]).toEqual([[['a', 'u']], { width: 3 }]);
});

test('Clear Plot takes the edits, and undo brings them back', () => {
  const { sessions, session, cells } = edited();
  sessions.list.clear();
  expect(session.design).toBeUndefined();
  sessions.steps.undo();
  expect(cells()).toEqual([['time', 'u']]);
});

test('edits survive a reload, and damaged ones are refused', () => {
  const { sessions, session } = edited();
  const { state, numbers } = capture(sessions, () => 'key');
  const kept = JSON.parse(JSON.stringify(state));
  const again = new Sessions();
  again.restore(revive(kept, numbers).sessions, 'data');
  expect(figureOf(again.active).layout).toEqual(figureOf(session).layout);
  kept.sessions.data.design.plots[0].xAxis = 'gone';
  expect(() => revive(kept, numbers)).toThrow('an edited figure is not valid');
});

test('going back to the plain figure leaves no design, and is undone', () => {
  const { sessions, session, cells } = edited();
  sessions.display.editFigure(session, 'reset', () => figureOf({ ...session, design: undefined }));
  expect(session.design).toBeUndefined();
  sessions.steps.undo();
  expect(cells()).toEqual([['time', 'u']]);
});
