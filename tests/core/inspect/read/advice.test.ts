import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Reader } from '../../../../src/core/inspect/read/reader';
import { loadSpecs } from '../../../../src/core/inspect/spec/specs';
import { array, contents, double, FakeProgram, int, pointer, struct, vector } from './fake';

const program = new FakeProgram();
const spot = struct('Spot', { x: double, y: double });
const mover = struct('Mover', { trail: pointer(double), pos: spot });
const movers = [
  [
    [5, 6],
    [1, 2]
  ],
  [
    [7, 8],
    [3, 4]
  ]
];
const ps = program.define('ps', vector(mover), movers);
program.define('pv', pointer(vector(mover)), ps);
program.define('raw', pointer(mover), movers);
program.define('table', pointer(pointer(spot)), [[[1, 2]], [[3, 4]]]);
program.define('grid', vector(vector(spot)), [[[1, 2]], [[3, 4]]]);
program.define('lines', vector(pointer(double)), [
  [1, 2],
  [3, 4]
]);
program.define('pp', pointer(pointer(double)), [
  [1, 2],
  [3, 4]
]);
program.define('m', array(array(double, 2), 2), [
  [1, 2],
  [3, 4]
]);
program.define('deep', Array(10).fill(1).reduce(array, int), [[[[[[[[[[1]]]]]]]]]]);
program.define('bare', vector(struct('Bare', { __inside: int })), [[1]]);
program.define('H', int, 2);
program.define('W', int, 1);
const reader = program.reader();

const OFFER =
  /(?:as in|such as the column|such as|[Pp]lot) (\S*[[,]\S*?(?: [^ a-z]\S*?)*)(?:, or| to read|\.$)/;

async function offerFor(text: string, by = reader): Promise<string | undefined> {
  const message = await by.read(text).then(
    () => '',
    error => error.message
  );
  return OFFER.exec(message)?.[1];
}

/** The user's part: the lengths that only they know. */
const filledIn = (offer: string): string => offer.replace(/(?<=[,:*])(n|rows|cols)\b/g, '1');

test.each([
  ['ps', 'ps[:].pos.x', [1, 3]],
  ['ps,H,W', 'ps[:].pos.x', [1, 3]],
  ['ps[:].pos', 'ps[:].pos.x', [1, 3]],
  ['ps[::-1]', 'ps[::-1].pos.x', [3, 1]],
  ['ps.pos.y', 'ps[:].pos.y', [2, 4]],
  ['ps.pos', 'ps[:].pos.x', [1, 3]],
  ['ps[1].pos', 'ps[1].pos.x', [3]],
  ['m[0] vs ps', 'ps[:].pos.x', [1, 3]],
  ['*pv', '(*pv)[:].pos.x', [1, 3]],
  ['grid', 'grid[:].x', [1, 3]],
  ['raw,H,W', 'raw[:H*W].pos.x', [1, 3]],
  ['raw,H-1,W', 'raw[:(H-1)*W].pos.x', [1]],
  ['raw[:].pos.y', 'raw[:n].pos.y', [2]],
  ['table,H,W', 'table[:H, :W].x', [1, 3]],
  ['ps[:].trail', 'ps[:].trail,cols', [5, 7]],
  ['lines', 'lines[:],cols', [1, 3]],
  ['pp', 'pp,rows,cols', [1]],
  ['pp,H', 'pp,H,cols', [1, 3]],
  ['m vs m', 'm[:, 0]', [1, 3]],
  ['deep', 'deep[0][0]', [1]]
])('for %s the advice is %s', async (text, offer, values) => {
  expect(await offerFor(text)).toBe(offer);
  expect((await contents(reader, filledIn(offer)))[1]).toEqual(values);
});

test.each(['bare', 'ps.size', 'ps.pos.z vs m'])('no member is made up for %s', async text => {
  expect(String(await offerFor(text))).not.toMatch(/size|inside|name|\.z/);
});

test('a slice that is offered for a large value is within the limit', async () => {
  const own = new FakeProgram();
  own.define('wide', array(array(double, 40), 2), []);
  own.define('ps', array(spot, 40), []);
  own.define('p', pointer(array(double, 40)), [[]]);
  const small = new Reader(own, loadSpecs([]), { maxBytes: 160 });
  for (const [text, offer, shape] of [
    ['wide', 'wide[:, ::8]', [2, 5]],
    ['ps[:].x', 'ps[::4].x', [10]],
    ['*p', '(*p)[::4]', [10]]
  ] as const) {
    expect(await offerFor(text, small)).toBe(offer);
    expect((await small.read(offer)).shape).toEqual(shape);
  }
});

test('whatever a refusal offers can be read', async () => {
  const texts = fc.tuple(
    fc.constantFrom('', '', '*'),
    fc.constantFrom(...'ps pv raw table grid lines pp m deep bare'.split(' ')),
    fc.array(fc.constantFrom(...'[:] [0] [1:] [:1] .pos .x .trail ->pos'.split(' ')), {
      maxLength: 3
    }),
    fc.constantFrom('', '', ',H', ',W,W')
  );
  let offers = 0;
  const property = fc.asyncProperty(texts, async ([star, name, steps, shape]) => {
    const offer = await offerFor(star + name + steps.join('') + shape);
    if (offer) {
      offers++;
      await reader.read(filledIn(offer));
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 1000 });
  expect(offers).toBeGreaterThan(100);
});
