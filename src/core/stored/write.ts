import { composeFigure, type Display, type FigurePart } from '../figure';
import { DEFAULT_SIZE, FIGURE_MIME, STORED_VERSION, type Size } from './limits';

export interface Placing {
  size?: Size;
  /** Whether the page sends it to the plot window too. */
  dock?: boolean;
  /** The magic's line. */
  line?: string;
}

export interface Output {
  bundle: { [FIGURE_MIME]: object; 'image/svg+xml': string; 'text/plain': string };
  metadata: Record<string, object>;
}

/** A cell output. The values of every snapshot must have been loaded. */
export function outputOf(
  parts: readonly FigurePart[],
  display: Display,
  placing: Placing = {}
): Output {
  const stored = {
    version: STORED_VERSION,
    figure: composeFigure(parts, display),
    size: DEFAULT_SIZE,
    ...placing
  };
  const text = parts.map(part => part.name).join('\n');
  const svg = '<svg xmlns="http://www.w3.org/2000/svg"/>';
  return {
    bundle: { [FIGURE_MIME]: stored, 'image/svg+xml': svg, 'text/plain': text },
    metadata: {}
  };
}

/** The text of a figure file. */
export function figureFileOf(
  parts: readonly FigurePart[],
  display: Display,
  placing: Placing = {}
): string {
  return JSON.stringify(outputOf(parts, display, placing).bundle[FIGURE_MIME]);
}
