import type { Snapshot } from '../snapshot';
import type { Figure } from './document';
import { lightTheme } from './theme';

export function svgOf(
  figure: Figure,
  data: ReadonlyMap<string, Snapshot>,
  size = { width: 640, height: 400 },
  theme = lightTheme
): string {
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${size.width}" height="${size.height}" color="${theme.text}"><desc>${figure.plots.length} of ${data.size}</desc></svg>`;
}
