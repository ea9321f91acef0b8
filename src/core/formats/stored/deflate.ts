import { deflateSync } from 'fflate';

/** The most that one stored block of deflate holds, and what comes before it. */
const [BLOCK, HEADER] = [0xffff, 5];
/** Fewer bytes than this deflate in no time, and are too few to be told from noise. */
const LEAST = 4096;

/**
 * Raw deflate of `count` planes of one size. The low bytes of measured numbers are noise, in which
 * deflate spends most of its time to save nothing, so such planes at the start are stored as they are.
 */
export function deflatePlanes(planes: Uint8Array, count: number): Uint8Array {
  const size = planes.length / count;
  let noise = 0;
  while (noise < planes.length && isNoise(planes.subarray(noise, noise + size))) {
    noise += size;
  }
  const rest = deflateSync(planes.subarray(noise), { level: 2 });
  const packed = new Uint8Array(noise + HEADER * Math.ceil(noise / BLOCK) + rest.length);
  let at = 0;
  for (let from = 0; from < noise; from += BLOCK) {
    const length = Math.min(BLOCK, noise - from);
    packed.set([0, length, length >> 8, ~length, ~length >> 8], at);
    packed.set(planes.subarray(from, from + length), at + HEADER);
    at += HEADER + length;
  }
  packed.set(rest, at);
  return packed;
}

/** Whether all bytes are about equally common, and few runs of four come again. */
function isNoise(bytes: Uint8Array): boolean {
  const { length } = bytes;
  if (length < LEAST) {
    return false;
  }
  const counts = new Int32Array(256);
  const seen = new Int32Array(1 << 15);
  let repeats = 0;
  for (let i = 0, word = 0; i < length; i++) {
    counts[bytes[i]]++;
    word = (word << 8) | bytes[i];
    const slot = (word ^ (word >>> 15) ^ (word >>> 24)) & 0x7fff;
    repeats += seen[slot] === word ? 1 : 0;
    seen[slot] = word;
  }
  // How often two bytes are equal, which in pure noise is once in 256.
  const equal = counts.reduce((sum, n) => sum + n * (n - 1), 0) / length / length;
  return repeats < length / 64 && equal < 1.25 / 256;
}
