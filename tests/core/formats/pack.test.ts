import fc from 'fast-check';
import { createHash } from 'node:crypto';
import { inflateRawSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { digestOf } from '../../../src/core/data/values';
import { deflatePlanes } from '../../../src/core/formats/stored/deflate';
import { weigh } from '../../../src/core/formats/stored/measure';
import { pack, unpack } from '../../../src/core/formats/stored/pack';

const noise = (length: number) => createHash('shake128', { outputLength: length }).digest();

test.each([0, 100, 5000, 65535, 65536, 140000])('zlib reads planes of %i bytes', size => {
  for (const planes of [noise(2 * size), Buffer.concat([noise(size), Buffer.alloc(size)])]) {
    expect(inflateRawSync(deflatePlanes(planes, 2)).equals(planes)).toBe(true);
    const values = new Uint8Array(planes);
    expect(planes.equals(unpack(pack('uint8', values)) as Uint8Array)).toBe(true);
  }
});

test('noise that repeats is still deflated', () => {
  const repeated = Buffer.concat(new Array(20).fill(noise(5000)));
  expect(deflatePlanes(repeated, 1).length).toBeLessThan(10_000);
});

test('the checksum is the one that stored figures hold', () => {
  const check = (bytes: Uint8Array) => {
    let [a, b] = [0x811c9dc5, 0x9e3779b9];
    for (const byte of bytes) {
      a = Math.imul(a ^ byte, 0x01000193);
      b = Math.imul(b ^ byte, 0x85ebca6b);
      b ^= b >>> 13;
    }
    expect(digestOf(bytes)).toBe(`${(a >>> 0).toString(16)}-${(b >>> 0).toString(16)}`);
  };
  fc.assert(fc.property(fc.uint8Array({ maxLength: 500 }), check), { seed: 1 });
});

test('packed numbers weigh what their text does', () => {
  const { checksum, ...rest } = pack('uint8', new Uint8Array(noise(5000)));
  expect(weigh({ ...rest, checksum })).toBe(weigh({ ...rest, anything: checksum }));
});
