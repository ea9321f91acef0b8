import { expect, test } from 'vitest';
import { localSnapshot } from '../../../src/core/data/values';
import { sessionControls, sessionDefaults } from '../../../src/core/edit/settings';
import { composeMagic } from '../../../src/core/magic/compose';
import { parseMagic } from '../../../src/core/magic/parse';
import { plotTypes } from '../../../src/core/plots';
import { parseValue, type Control, type Controls } from '../../../src/core/plots/shared/controls';
import { defaultDisplay } from '../../../src/core/plots/shared/display';

const snapshot = localSnapshot('float64', [2], Float64Array.of(1, 2));

/** For each control, a value that is not its default. */
function unusual(controls: Controls, defaults: Record<string, unknown>) {
  const other = (control: Control, usual: unknown) =>
    ({
      choice: control.kind === 'choice' && control.choices.find(choice => choice !== usual),
      number:
        control.kind === 'number' &&
        [control.max, control.min, 3].find(n => n !== undefined && n !== usual),
      boolean: !usual,
      range: [-1.5, 2e21],
      color: '#12ab9f',
      text: ' a "b" = c:\\',
      expression: 'm[:, 3]',
      indices: [2, 1]
    })[control.kind];
  return Object.fromEntries(
    Object.entries(controls).map(([key, control]) => [key, other(control, defaults[key])])
  );
}

function rewritten(type: string, options: Record<string, unknown>, display = defaultDisplay) {
  const line = composeMagic([{ name: 'u', type, snapshot, live: true, options }], display);
  return parseMagic(line.replace('%plot', ''));
}

test('an inserted cell carries every display setting', () => {
  const display = { ...defaultDisplay, ...unusual(sessionControls, sessionDefaults) };
  expect(rewritten('series', {}, display).display).toEqual(display);
});

test.each(plotTypes)(
  'an inserted cell carries every option of $id',
  ({ id, controls = {}, defaults }) => {
    const own = Object.entries(controls).filter(([, { scope }]) => scope !== 'session');
    const options = unusual(Object.fromEntries(own), defaults);
    expect(rewritten(id, options).settings).toEqual(options);
  }
);

test.each<[object, string, unknown]>([
  [{ kind: 'number', min: 0, max: 1 }, '1e-2', 0.01],
  [{ kind: 'number', min: 0, max: 1 }, '1.5', undefined],
  [{ kind: 'number' }, 'auto', undefined],
  [{ kind: 'number' }, '0x10', undefined],
  [{ kind: 'number', whole: true }, '2.5', undefined],
  [{ kind: 'range' }, '-1:', [-1, null]],
  [{ kind: 'range' }, 'auto', null],
  [{ kind: 'range' }, '2:2', undefined],
  [{ kind: 'range' }, 'a:2', undefined],
  [{ kind: 'color' }, 'url(x)', undefined],
  [{ kind: 'boolean' }, 'yes', undefined],
  [{ kind: 'indices' }, '[5, 2]', [5, 2]],
  [{ kind: 'indices' }, '-1', undefined]
])('%j reads %s as %j', (kind, text, value) => {
  expect(parseValue({ label: '', ...kind } as Control, text)).toEqual(value);
});
