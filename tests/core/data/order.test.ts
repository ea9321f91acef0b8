import fc from 'fast-check';
import { expect, test } from 'vitest';
import { argsort } from '../../../src/core/data/argsort';
import { Numbers } from '../../../src/core/data/numbers';
import { finish } from '../../../src/core/data/task';

test('many keys are ordered as by comparing them, with ties in their own order and no NaN', () => {
  const property = fc.property(fc.array(fc.double(), { maxLength: 50 }), some => {
    const pool = [1, 0, -0, NaN, ...some];
    const keys = Array.from({ length: 3000 }, (_, i) => pool[i % pool.length]);
    const expected = [...keys.keys()]
      .filter(i => !Number.isNaN(keys[i]))
      .sort((a, b) => Number(keys[a] > keys[b]) - Number(keys[a] < keys[b]));
    expect(finish(argsort(Numbers.of('float64', Float64Array.from(keys))))!.join()).toBe(
      expected.join()
    );
  });
  fc.assert(property, { seed: 6, numRuns: 10 });
});
