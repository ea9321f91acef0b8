import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ScopeError } from '../../../src/core/data/errors';
import { completeMagic, parseMagic } from '../../../src/core/magic';
import { helpText } from '../../../src/core/magic/help';
import { optionNames, options, usageOf } from '../../../src/core/magic/options';
import { splitWords } from '../../../src/core/magic/words';

test.each([
  ['u  residual', ['u', 'residual']],
  ['m[:, 3] p,n *q', ['m[:, 3]', 'p,n', '*q']],
  ['"A * x - b" \'a + b\' a\\ +\\ c', ['A * x - b', 'a + b', 'a + c']],
  ['y vs x by t ay vs ax by vs bx by', ['y vs x by t', 'ay vs ax', 'by vs bx', 'by']],
  ['y vs x z "2 * z" vs m[:, 0]', ['y vs x', 'z', '2 * z vs m[:, 0]']],
  ['table["a ] b"] f(a, \')\')', ['table["a ] b"]', "f(a, ')')"]],
  ['vs "vs" -v', ['vs', '-v']],
  ['u; // the "solution', ['u']],
  ['u --dock v # note', ['u', 'v']]
])('%s has the expressions %j', (line, expressions) => {
  expect(parseMagic(line).expressions).toEqual(expressions);
});

test('every option reaches the request', () => {
  const line = String.raw`m --type heatmap --title "a \"b\" \n" --xlabel=t=0 --ylabel '--y'
    --xlim -1:1e3 --ylim=:-.5 --log x --log y --cmap gray --bins 7 --size 800x300
    --x -2:2 --y 0:1 --set slice=5,2 --save a.NPY --save "b c.svg" --dock`;
  expect(parseMagic(line)).toMatchObject({
    expressions: ['m'],
    type: 'heatmap',
    display: {
      title: 'a "b" \\n',
      xLabel: 't=0',
      yLabel: '--y',
      xRange: [-1, 1000],
      yRange: [null, -0.5],
      logX: true,
      logY: true,
      colorMap: 'gray',
      bins: 7
    },
    size: { width: 800, height: 300 },
    domain: { x: [-2, 2], y: [0, 1] },
    settings: { slice: [5, 2] },
    files: ['a.NPY', 'b c.svg'],
    dock: true
  });
});

test.each([
  ['u --titel a', /option --titel\. Did you mean --title\?/],
  ['u -title a', /option -title\. Did you mean --title\?/],
  ['u --xlimit 0:1', /--xlimit\. Did you mean --xlim\?/],
  ['u --colormap gray', /--colormap\. .*--cmap/],
  ['u --type hist', /plot type hist\. Did you mean histogram\?/],
  ['u --type pie', /plot type pie\. Use one of .*series/],
  ['u v --type series,hist', /plot type hist\. Did you mean histogram\?/],
  ['u v w --type series,grid', /2 types for u, v, w\. Give one type for all/],
  ['u --cmap Virdis', /colour map Virdis\. Did you mean viridis\?/],
  ['u --set slcie=1', /slcie\. Did you mean slice\?/],
  ['u --set slice=a', /slice takes indices.*not a/],
  ['u --set bins=0', /bins takes .*not 0/],
  ['u --save u.npz', /\.npz\. Did you mean \.npy\?/],
  ['u v --save u.npy', /u\.npy holds one value, but there are 2/],
  ['u --log z', /x, y or xy, not z/],
  ['u --xlim 2:1', /rising range.*not 2:1/],
  ['f --x 0:', /both ends/],
  ['u --size 8x4', /pixels.*not 8x4/],
  ['u --title --dock', /--title needs a value/],
  ['u --dock=no', /--dock takes no value/],
  ['A * x', /\* is no expression\. Put quotes/],
  ['p, n', /p, has a stray comma/],
  ['y vs --dock', /vs needs an expression on each side/],
  ['m[:, 3 --dock', /\[ in m\[:, 3 --dock is never closed/],
  ['u --title "a', /" in "a is never closed/],
  ['', /needs something to plot/]
])('the mistake in "%s" is named', (line, message) => {
  expect(() => parseMagic(line)).toThrow(message);
});

test.each([
  ['u --x|', ['--xlabel', '--xlim', '--x'], 2],
  ['u --type h|', ['heatmap', 'histogram'], 9],
  ['u --cmap=vi|', ['viridis'], 9],
  ['u --title r|', [], 10],
  ['--title 😀 y vs re| --dock', ['residual', 'rest'], 15],
  ['"2 * resi|', ['residual'], 5],
  ['solver.re|', [], 7]
])('Tab at %s offers %j', (marked, matches, start) => {
  const end = [...marked].indexOf('|');
  const found = completeMagic(marked.replace('|', ''), end, ['u', 'rest', 'residual']);
  expect(found).toEqual({ matches, start, end });
});

test('the help and the manual have every option', () => {
  const manual = readFileSync('docs/magic.md', 'utf8').replace(/ +/g, ' ').replace(/\\\|/g, '|');
  for (const option of options) {
    expect(helpText()).toContain(usageOf(option));
    expect(manual).toContain(`| \`${usageOf(option)}\` | ${option.summary} |`);
  }
});

const seeded = { seed: 5, numRuns: 1000 };

test('any text gives a request or a named error, and completes within the line', () => {
  const piece = fc.constantFrom(...optionNames, ...' "\'\\[]():=,;#', 'vs', 'u', '1', '__proto__');
  const lines = fc.array(fc.oneof(piece, fc.constant(' '), fc.string({ unit: 'binary' })));
  const property = fc.property(lines, fc.nat(40), (pieces, cursor) => {
    const line = pieces.join('');
    const outcome = (() => {
      try {
        // A figure file brings its own expressions.
        const { help, figure, expressions } = parseMagic(line);
        return help || figure !== undefined || expressions.length > 0;
      } catch (error) {
        return error instanceof ScopeError;
      }
    })();
    const { start, end } = completeMagic(line, cursor, ['u']);
    return outcome && start >= 0 && start <= end && end <= [...line].length;
  });
  fc.assert(property, seeded);
});

test('any text comes back from between quotes', () => {
  const property = fc.property(fc.array(fc.string()), texts => {
    const line = texts.map(text => `"${text.replace(/["\\]/g, '\\$&')}"`).join(' ');
    expect(splitWords(line).map(word => word.text)).toEqual(texts);
  });
  fc.assert(property, seeded);
});
