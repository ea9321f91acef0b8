import { zlibSync } from 'fflate';
import { toBase64 } from '../data/base64';
import { bytesOf } from '../data/dtype';
import type { Pixels } from './marks';

const SIGNATURE = [0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a];
const [INDEXED, RGBA] = [3, 6];

const CRC = Uint32Array.from({ length: 256 }, (_, byte) => {
  for (let bit = 0; bit < 8; bit++) {
    byte = byte & 1 ? 0xedb88320 ^ (byte >>> 1) : byte >>> 1;
  }
  return byte;
});

function bigEndian(value: number): number[] {
  return [24, 16, 8, 0].map(shift => (value >>> shift) & 255);
}

function join(parts: readonly ArrayLike<number>[]): Uint8Array {
  const all = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  parts.reduce((at, part) => (all.set(part, at), at + part.length), 0);
  return all;
}

function chunk(name: string, data: ArrayLike<number>): Uint8Array {
  const body = join([[...name].map(letter => letter.charCodeAt(0)), data]);
  const crc = body.reduce((sum, byte) => CRC[(sum ^ byte) & 255] ^ (sum >>> 8), -1);
  return join([bigEndian(data.length), body, bigEndian(~crc)]);
}

/** Converts to one byte a pixel and the chunks of a palette, if there are few enough colours. */
function index(colors: Uint32Array): { indices: Uint8Array; palette: Uint8Array[] } | undefined {
  const known = new Map<number, number>();
  const indices = new Uint8Array(colors.length);
  for (let i = 0; i < colors.length; i++) {
    if (!known.has(colors[i]) && known.set(colors[i], known.size).size > 256) {
      return undefined;
    }
    indices[i] = known.get(colors[i])!;
  }
  const rgba = bytesOf(Uint32Array.from(known.keys()));
  const rgb = rgba.filter((_, i) => i % 4 < 3);
  const alpha = rgba.filter((_, i) => i % 4 === 3);
  return { indices, palette: [chunk('PLTE', rgb), chunk('tRNS', alpha)] };
}

/** A data URL, made with no canvas. */
export function pngOf({ width, height, rgba }: Pixels): string {
  const indexed = index(new Uint32Array(rgba.buffer, rgba.byteOffset, width * height));
  const bytes = indexed?.indices ?? rgba;
  const stride = bytes.length / height;
  // Each row starts with its filter, which is none.
  const rows = new Uint8Array((stride + 1) * height);
  for (let row = 0; row < height; row++) {
    rows.set(bytes.subarray(row * stride, (row + 1) * stride), row * (stride + 1) + 1);
  }
  const colorType = indexed ? INDEXED : RGBA;
  const file = join([
    SIGNATURE,
    chunk('IHDR', [...bigEndian(width), ...bigEndian(height), 8, colorType, 0, 0, 0]),
    ...(indexed?.palette ?? []),
    chunk('IDAT', zlibSync(rows)),
    chunk('IEND', [])
  ]);
  return `data:image/png;base64,${toBase64(file)}`;
}
