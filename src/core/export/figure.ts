import { hasCode, ScopeError } from '../errors';
import { composeFigure, type FigurePart } from '../figure';
import { lightTheme } from '../figure/theme';
import type { Zoom } from '../figure/zoom';
import { clamp } from '../math/range';
import { plotType } from '../plots';
import { partOf } from '../session/component';
import type { Session } from '../session/sessions';
import { DEFAULT_SIZE, figureFileOf, MAX_SIDE, MIN_SIDE, svgOf, type Size } from '../stored';
import { viewOf } from '../stored/view';

/** How the plot window shows a session. Both are absent while it is closed. */
export interface Looking {
  size?: Size;
  zoom?: Zoom;
}

export function sizeFor({ size = DEFAULT_SIZE }: Looking): Size {
  const side = (pixels: number) => clamp(Math.round(pixels), MIN_SIDE, MAX_SIDE);
  return { width: side(size.width), height: side(size.height) };
}

/** A file does not follow the program, so nothing in it is marked as not live. */
function partsOf({ id, components }: Session): FigurePart[] {
  const parts = components.map(partOf).filter(({ snapshot }) => snapshot.reduced?.size !== 0);
  if (!parts.length) {
    throw new ScopeError('missing', `The ${id} session has nothing to show. Plot a value first.`);
  }
  return parts.map(part => ({ ...part, live: true }));
}

async function load({ snapshot }: FigurePart): Promise<void> {
  if (!snapshot.reduced) {
    await snapshot.values.load();
  }
}

/** The session as an SVG on a light ground. `detail` is the number of samples for each pixel. */
export async function pictureOfSession(
  session: Session,
  looking: Looking,
  detail = 1
): Promise<string> {
  const parts = partsOf(session);
  const figure = composeFigure(parts, session.display, session.design);
  const shown = parts.filter(({ hidden }) => !hidden);
  for (const part of shown) {
    // Values that are lost with their kernel are drawn as the window does, as a marked overview.
    await load(part).catch(error => {
      if (!hasCode(error, 'unavailable') || !part.snapshot.values.overview) {
        throw error;
      }
    });
  }
  const data = new Map(parts.map(({ name, snapshot }) => [name, snapshot]));
  const tables = shown.filter(({ type }) => !plotType(type).chart);
  const options = { tables, detail, zoom: looking.zoom, corner: 0 };
  return svgOf(figure, data, sizeFor(looking), lightTheme, options);
}

/** The text of the session's figure file. */
export async function fileOfSession(session: Session, looking: Looking): Promise<string> {
  const parts = partsOf(session);
  const { display, design } = session;
  const placing = { design, size: sizeFor(looking), view: looking.zoom && viewOf(looking.zoom) };
  for (const part of parts) {
    await load(part);
  }
  return figureFileOf(parts, display, placing);
}
