import { GIFEncoder, nearestColorIndex, quantize } from 'gifenc';
import { PNG } from 'pngjs';

export interface Still {
  png: Buffer;
  milliseconds: number;
}

const UNCHANGED = 255;
const KEEP_LAST_FRAME = 1;
const EXACT_COLOURS = 48;

const coloursOf = (rgba: Uint8Array) => new Uint32Array(new Uint8Array(rgba).buffer);
const rgb = (colour: number) => [colour & 255, (colour >> 8) & 255, (colour >> 16) & 255];

/** The commonest colours stay exact, since the quantizer would tint a flat grey. */
function paletteOf(rgba: Uint8Array) {
  const counts = new Map<number, number>();
  coloursOf(rgba).forEach(colour => counts.set(colour, (counts.get(colour) ?? 0) + 1));
  const colours = [...counts].sort((a, b) => b[1] - a[1]).map(([colour]) => colour);
  const palette: number[][] = [
    ...colours.slice(0, EXACT_COLOURS).map(rgb),
    ...quantize(new Uint8Array(rgba), UNCHANGED - EXACT_COLOURS)
  ];
  const indices = new Map(colours.map(colour => [colour, nearestColorIndex(palette, rgb(colour))]));
  return { palette, indexOf: (colour: number): number => indices.get(colour) };
}

/** Each frame holds only the pixels that changed, which keeps the file small. */
export function gifOf(stills: readonly Still[]): Uint8Array {
  const images = stills.map(({ png }) => PNG.sync.read(png));
  const { width, height } = images[0];
  const { palette, indexOf } = paletteOf(Buffer.concat(images.map(({ data }) => data)));
  const gif = GIFEncoder();
  let last: Uint8Array | undefined;
  images.forEach(({ data }, i) => {
    const pixels = Uint8Array.from(coloursOf(data), indexOf);
    const changed = pixels.map((colour, k) => (colour === last?.[k] ? UNCHANGED : colour));
    gif.writeFrame(changed, width, height, {
      palette: last ? undefined : [...palette, [0, 0, 0]],
      delay: stills[i].milliseconds,
      transparent: true,
      transparentIndex: UNCHANGED,
      dispose: KEEP_LAST_FRAME
    });
    last = pixels;
  });
  gif.finish();
  return gif.bytes();
}
