import fc from 'fast-check';
import { expect, test } from 'vitest';
import { localSnapshot } from '../../../src/core/data/values';
import { colorMaps } from '../../../src/core/draw/colors';
import type { FigurePart } from '../../../src/core/edit/compose';
import { composeMagic } from '../../../src/core/magic/compose';
import { parseMagic } from '../../../src/core/magic/parse';
import { defaultDisplay } from '../../../src/core/plots/shared/display';

const vector = localSnapshot('float64', [2], Float64Array.of(1, 2));
const cube = localSnapshot('float64', [2, 2, 2], new Float64Array(8));
const part = (name: string, more: Partial<FigurePart> = {}): FigurePart => ({
  ...{ name, type: 'series', snapshot: vector, live: true },
  ...more
});

test('a line is written as a person would write it', () => {
  const parts = ['u', 'm[:, 3]', 'y vs x', 'A * x - b'].map(name => part(name));
  const display = { ...defaultDisplay, title: 'A "good" fit', logY: true };
  expect(composeMagic(parts, { ...display, xRange: [-1, null] })).toBe(
    '%plot u m[:, 3] y vs x "A * x - b" --title "A \\"good\\" fit" --xlim -1: --log y'
  );
});

test('parts that need different options get a line each, and hidden ones none', () => {
  const snapshot = { ...cube, extent: { x: [0, 0.5], y: [-1, 1] } as const };
  const parts = [
    part('a'),
    part('b', { type: 'histogram' }),
    part('c'),
    part('d', { hidden: true }),
    part('e', { type: 'heatmap', snapshot, options: { slice: [1] } })
  ];
  expect(composeMagic(parts, defaultDisplay).split('\n')).toEqual([
    '%plot a c --type series',
    '%plot b --type histogram',
    '%plot e --type heatmap --x 0:0.5 --y -1:1 --set slice=1'
  ]);
  expect(() => composeMagic([parts[3]], defaultDisplay)).toThrow('Plot something first');
});

test('the parser reads back what was written', () => {
  const pieces = [...'a é"\'\\()[]{};#=-–,', '//', 'vs', ' vs ', '--dock', '-title'];
  const text = fc.array(fc.constantFrom(...pieces), { maxLength: 6 }).map(list => list.join(''));
  const name = fc.oneof(
    fc.constantFrom(
      'u',
      'p,n',
      '*p',
      's->b',
      'v[-3:]',
      'y vs x',
      'y vs x by t',
      'by',
      'vs',
      '-v',
      '--i',
      'a + b vs x'
    ),
    text.map(inner => `f(${inner})`),
    text.map(inner => `a ${inner} b`)
  );
  const limits = fc
    .uniqueArray(fc.double({ noNaN: true, noDefaultInfinity: true }), {
      ...{ minLength: 2, maxLength: 2 },
      selector: end => end + 0
    })
    .map(ends => ends.map(end => end + 0).sort((a, b) => a - b))
    .chain(([a, b]) =>
      fc.constantFrom(
        null,
        ...([
          [a, b],
          [a, null],
          [null, b]
        ] as const)
      )
    );
  const display = fc.record({
    ...{ title: text, xLabel: text, yLabel: text, xRange: limits, yRange: limits },
    ...{ logX: fc.boolean(), logY: fc.boolean(), colorMap: fc.constantFrom(...colorMaps) },
    bins: fc.oneof(fc.constant('auto' as const), fc.integer({ min: 1, max: 500 }))
  });
  const names = fc.uniqueArray(name, { minLength: 1, maxLength: 3 });
  const types = fc.constantFrom('series', 'histogram', 'grid');
  const property = fc.property(names, types, display, (expressions, type, chosen) => {
    const wanted = { ...defaultDisplay, ...chosen };
    const line = composeMagic(
      expressions.map(one => part(one, { type })),
      wanted
    );
    const request = parseMagic(line.replace(/^%plot/, ''));
    expect(request.expressions).toEqual(expressions);
    expect(request.type ?? 'series').toBe(type);
    expect(request.display).toEqual(wanted);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
