import { expect, test } from 'vitest';
import { updateAxis } from '../../../src/core/edit/axis-edits';
import { applyEverywhere, countOverrides } from '../../../src/core/edit/panel-settings';
import type { Axis } from '../../../src/core/figure/axis';
import { rectsOf } from '../../../src/core/figure/layout';
import { defaultDisplay, type Display } from '../../../src/core/plots/shared/display';
import { figureOf } from '../../../src/core/session/editing';
import { capture } from '../../../src/core/session/persistence/kept';
import { revive } from '../../../src/core/session/persistence/revive';
import { Sessions } from '../../../src/core/session/sessions';
import { doubles } from '../render/scenes';

/** A series and a histogram, where the first has an axis of its own. */
function panels(own: Partial<Axis>, direction = 0) {
  const sessions = new Sessions();
  const u = sessions.plot('u', doubles([1, 2, 3]));
  sessions.plot('v', doubles([1, 2, 3]), 'histogram');
  const session = sessions.active;
  const axes = (of = sessions) =>
    rectsOf(figureOf(of.active).layout).map(rect => rect.axes[direction]);
  sessions.display.editFigure(session, 'axis', figure => updateAxis(figure, axes()[0].id, own));
  const set = (change: Partial<Display>, field?: string) =>
    sessions.display.undoably(session, () => sessions.display.configure(session, change), field);
  return { sessions, session, u, axes, set };
}

test('a label for the session spares a panel that has its own, and typing it is one step', () => {
  const { sessions, session, axes, set } = panels({ label: 't' });
  const labels = () => axes().map(({ label }) => label);
  const before = labels();
  ['t', 'ti', 'time'].forEach(xLabel => set({ xLabel }, 'xLabel'));
  expect(labels()).toEqual(['t', 'time']);
  sessions.steps.undo();
  expect([labels(), session.overrides]).toEqual([before, {}]);
  sessions.steps.redo();
  expect([labels(), session.display.xLabel]).toEqual([['t', 'time'], 'time']);

  const overrides = () => countOverrides(figureOf(session), session.display, 'xLabel');
  expect(overrides()).toBe(1);
  sessions.display.editFigure(session, 'all', now =>
    applyEverywhere(now, session.display, 'xLabel')
  );
  expect([labels(), overrides()]).toEqual([['time', 'time'], 0]);
});

test('a logarithmic panel stays so when the session goes there and back, over a reload', () => {
  const { sessions, axes, set } = panels({ scale: 'log' }, 1);
  set({ logY: true });
  expect(axes().map(({ scale }) => scale)).toEqual(['log', 'log']);
  let keys = 0;
  const { state, numbers } = capture(sessions, () => `${keys++}`);
  const again = new Sessions();
  again.restore(revive(JSON.parse(JSON.stringify(state)), numbers).sessions, 'data');
  again.display.configure(again.active, { logY: false });
  expect(axes(again).map(({ scale }) => scale)).toEqual(['log', 'linear']);
});

test('ranges, new defaults and a reset spare a panel too', () => {
  const { sessions, session, axes, set } = panels({ range: [1, 2], label: 'own' });
  set({ xRange: [0, 9] });
  sessions.display.setDefaults({ ...defaultDisplay, xLabel: 'usual' });
  const shown = () => axes().map(({ range, label }) => `${label} ${range}`);
  expect(shown()).toEqual(['own 1,2', 'usual 0,9']);
  sessions.display.undoably(session, () => sessions.display.resetDisplay(session));
  expect(shown()).toEqual(['own 1,2', 'usual ,']);
  sessions.steps.undo();
  expect(shown()).toEqual(['own 1,2', 'usual 0,9']);
});

test("undoing a component's option leaves alone what was no step", () => {
  const { sessions, session, u, set } = panels({ label: 't' });
  sessions.display.undoably(session, () => sessions.restyle(u, { options: { width: 3 } }));
  sessions.restyle(u, { hidden: true });
  set({ samples: 50 });
  sessions.steps.undo();
  expect([u.options, u.hidden, session.display.samples]).toEqual([{}, true, 50]);
});
