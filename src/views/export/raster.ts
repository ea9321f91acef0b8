import { ScopeError } from '../../core/data/errors';
import type { Size } from '../../core/draw/box';
import { svgAddress } from '../output/fallback';

/** Beyond these a browser gives an empty canvas, or takes gigabytes. */
const MAX_SIDE = 16_384;
const MAX_PIXELS = 64e6;

export function checkPixels({ width, height }: Size, scale: number): void {
  const most = Math.min(
    MAX_SIDE / Math.max(width, height),
    Math.sqrt(MAX_PIXELS / (width * height))
  );
  if (scale > most) {
    throw new ScopeError(
      'limit',
      `At scale ${scale} the picture is too large for a browser. Use a scale of ${Math.floor(most * 10) / 10} or less, or export an SVG.`
    );
  }
}

/** An opaque PNG of an SVG, with `scale` pixels for each of its own. */
export async function rasterize(svg: string, scale: number): Promise<Blob> {
  const image = new Image();
  image.src = svgAddress(svg);
  await image.decode();
  checkPixels(image, scale);
  const canvas = document.createElement('canvas');
  canvas.width = Math.round(image.width * scale);
  canvas.height = Math.round(image.height * scale);
  const context = canvas.getContext('2d')!;
  context.fillStyle = 'white';
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.drawImage(image, 0, 0, canvas.width, canvas.height);
  const png = await new Promise<Blob | null>(resolve => canvas.toBlob(resolve, 'image/png'));
  if (!png) {
    throw new ScopeError('limit', 'The browser could not make the picture. Use a smaller scale.');
  }
  return png;
}
