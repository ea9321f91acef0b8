/** Embedded images. Only raster data is taken, since anything else could fetch or run something. */
import { toByteArray } from 'base64-js';
import { ScopeError } from '../../data/errors';
import type { Box, Size } from '../../draw/box';
import type { Mark } from '../../draw/marks';

export const MAX_IMAGE_LENGTH = 8_000_000;
const MAX_PIXELS = 40_000_000;
const START = /^data:image\/(png|jpeg|gif|webp);base64,/;
const CACHED = 16;
/** The smallest fraction of an image's pixel that renderers still draw. */
const LEAST_PART = 0.01;

const sizes = new Map<string, Size | undefined>();

/** From the header. Undefined unless it is a PNG, JPEG, GIF or WebP data URL within the limits. */
export function pictureSize(url: string): Size | undefined {
  if (!sizes.has(url)) {
    if (sizes.size >= CACHED) {
      sizes.delete(sizes.keys().next().value!);
    }
    sizes.set(url, readSize(url));
  }
  return sizes.get(url);
}

/** `what` starts the message, as in "The image of logo". */
export function checkPicture(url: string, what = 'The image'): Size {
  const size = pictureSize(url);
  if (!size) {
    throw new ScopeError(
      'syntax',
      `${what} must be embedded as a base64 data URL of a PNG, JPEG, GIF or WebP file, of at most 6 MB and 40 megapixels. Images are never fetched.`
    );
  }
  return size;
}

function readSize(url: string): Size | undefined {
  const [start, format] = START.exec(url) ?? [];
  const text = start && url.length <= MAX_IMAGE_LENGTH ? url.slice(start.length) : '';
  if (!text || text.length % 4 || !/^[A-Za-z0-9+/]+={0,2}$/.test(text)) {
    return undefined;
  }
  try {
    const [width, height] = HEADERS[format!](new DataView(toByteArray(text).buffer)) ?? [0, 0];
    return width && height && width * height <= MAX_PIXELS ? { width, height } : undefined;
  } catch {
    // The header runs past the end of the data.
    return undefined;
  }
}

function has(bytes: DataView, at: number, text: string): boolean {
  return [...text].every((letter, i) => bytes.getUint8(at + i) === letter.charCodeAt(0));
}

const HEADERS: Record<string, (bytes: DataView) => number[] | undefined> = {
  png: bytes =>
    has(bytes, 0, '\x89PNG\r\n\x1a\n') && has(bytes, 12, 'IHDR')
      ? [bytes.getUint32(16), bytes.getUint32(20)]
      : undefined,
  gif: bytes =>
    has(bytes, 0, 'GIF8') ? [bytes.getUint16(6, true), bytes.getUint16(8, true)] : undefined,
  webp(bytes) {
    if (!has(bytes, 0, 'RIFF') || !has(bytes, 8, 'WEBPVP8')) {
      return undefined;
    }
    if (has(bytes, 15, 'L')) {
      const bits = bytes.getUint32(21, true);
      return [(bits & 0x3fff) + 1, ((bits >>> 14) & 0x3fff) + 1];
    }
    return has(bytes, 15, 'X')
      ? [23, 26].map(at => (bytes.getUint32(at, true) >>> 8) + 1)
      : [26, 28].map(at => bytes.getUint16(at, true) & 0x3fff);
  },
  jpeg(bytes) {
    let turned = false;
    for (let at = 2; has(bytes, 0, '\xff\xd8') && bytes.getUint8(at) === 0xff;) {
      const marker = bytes.getUint8(at + 1);
      if (marker >> 4 === 0xc && ![0xc4, 0xc8, 0xcc].includes(marker)) {
        return (turned ? [5, 7] : [7, 5]).map(offset => bytes.getUint16(at + offset));
      }
      turned ||= marker === 0xe1 && has(bytes, at + 4, 'Exif') && isTurned(bytes, at + 10);
      at += marker === 0xff ? 1 : 2 + bytes.getUint16(at + 2);
    }
    return undefined;
  }
};

/** Whether the Exif data at `start` rotates the photo by a quarter turn, as browsers then do. */
function isTurned(bytes: DataView, start: number): boolean {
  const little = has(bytes, start, 'II');
  const table = start + bytes.getUint32(start + 4, little);
  for (let i = 0; i < bytes.getUint16(table, little); i++) {
    if (bytes.getUint16(table + 2 + 12 * i, little) === 0x112) {
      return bytes.getUint16(table + 10 + 12 * i, little) > 4;
    }
  }
  return false;
}

/**
 * The image stretched over `box`, which is mirrored where its size is negative. Only the part within
 * `view` is kept, so that renderers never meet a huge size. Empty if the URL is no valid image.
 */
export function pictureMarks(href: string, box: Box, view: Box): Mark<string>[] {
  const size = pictureSize(href);
  const across = size && visible(box.x, box.width, view.x, view.width, size.width);
  const down = size && visible(box.y, box.height, view.y, view.height, size.height);
  if (!across || !down) {
    return [];
  }
  return [
    {
      kind: 'picture',
      href,
      size,
      box: { x: across.at, y: down.at, width: across.length, height: down.length },
      part: { x: across.from, y: down.from, width: across.count, height: down.count },
      mirrored: [box.width < 0, box.height < 0]
    }
  ];
}

function visible(start: number, length: number, edge: number, room: number, pixels: number) {
  const low = Math.max(edge, Math.min(start, start + length));
  const high = Math.min(edge + room, Math.max(start, start + length));
  const [a, b] = [low, high].map(at => ((at - start) / length) * pixels);
  const count = Math.max(Math.abs(b - a), LEAST_PART);
  const from = Math.max(0, Math.min(a, b, pixels - count));
  return high > low ? { at: low, length: high - low, from, count } : undefined;
}
