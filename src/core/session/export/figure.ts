import { hasCode, ScopeError } from '../../data/errors';
import { clamp } from '../../data/range';
import { finish } from '../../data/task';
import type { Size } from '../../draw/box';
import { lightTheme } from '../../draw/theme';
import { composeFigure, dataOf, historiesOf, type FigurePart } from '../../edit/compose';
import type { Zoom } from '../../edit/gestures/zoom';
import {
  DEFAULT_SIZE,
  figureFileOf,
  MAX_SIDE,
  MIN_SIDE,
  outputOf,
  svgOf,
  type Output
} from '../../formats/stored';
import { viewOf } from '../../formats/stored/view';
import type { Placing } from '../../formats/stored/write';
import { plotType } from '../../plots';
import type { Display } from '../../plots/shared/display';
import type { Comparison } from '../compare/comparison';
import type { Timeline } from '../history/timeline';
import { withFixedLimits } from '../history/timeline-limits';
import { partsAt } from '../history/timeline-parts';
import { HeldLimits } from '../history/held-limits';
import type { Session } from '../sessions';

/** How the plot window shows a session. Size and zoom are absent while it is closed. */
export interface WindowState {
  size?: Size;
  zoom?: Zoom;
  timeline?: Pick<Timeline, 'position' | 'steady'>;
  /** Adds ghosts, and the history of scalars, to a picture. */
  comparison?: Pick<Comparison, 'adorn'>;
}

export function sizeFor({ size = DEFAULT_SIZE }: WindowState): Size {
  const side = (pixels: number) => clamp(Math.round(pixels), MIN_SIDE, MAX_SIDE);
  return { width: side(size.width), height: side(size.height) };
}

/** A file does not follow the program, so nothing in it is marked as not live. */
function partsOf({ id, components }: Session, { timeline }: WindowState): FigurePart[] {
  const parts = partsAt(components, timeline?.position);
  if (!parts.length) {
    const way =
      components.length && timeline?.position ? 'Move the timeline on' : 'Plot a value first';
    throw new ScopeError('missing', `The ${id} session has nothing to show. ${way}.`);
  }
  return parts.map(part => ({ ...part, live: true }));
}

function held(session: Session, parts: readonly FigurePart[]): FigurePart[] {
  const steady = new HeldLimits(session);
  finish(steady.measure());
  return steady.hold(parts);
}

async function load({ snapshot }: FigurePart): Promise<void> {
  if (!snapshot.values.reduced) {
    await snapshot.values.load();
  }
}

/** The session as an SVG on a light ground. `detail` is the number of samples for each pixel. */
export async function pictureOfSession(
  session: Session,
  state: WindowState,
  detail = 1
): Promise<string> {
  const plain = partsOf(session, state);
  const parts = state.comparison?.adorn(plain, session.components) ?? plain;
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
  const drawn = state.timeline?.steady ? held(session, parts) : parts;
  const tables = shown.filter(({ type }) => !plotType(type).chart);
  const options = { tables, histories: historiesOf(drawn), detail, zoom: state.zoom, corner: 0 };
  return svgOf(figure, dataOf(drawn), sizeFor(state), lightTheme, options);
}

/** The text of the session's figure file. `warn` is told if some values are not in it in full. */
export function fileOfSession(
  session: Session,
  state: WindowState,
  warn?: (note: string) => void
): Promise<string> {
  return stored((...what) => figureFileOf(...what, warn), session, state);
}

/** The session as a cell's output. */
export function outputOfSession(session: Session, state: WindowState): Promise<Output> {
  return stored(outputOf, session, state);
}

async function stored<T>(
  write: (parts: FigurePart[], display: Display, placing: Placing) => T,
  session: Session,
  state: WindowState
): Promise<T> {
  const parts = partsOf(session, state);
  const { display, design } = session;
  const placing = { design, size: sizeFor(state), view: state.zoom && viewOf(state.zoom) };
  for (const part of parts) {
    await load(part);
  }
  if (state.timeline?.steady) {
    placing.design = withFixedLimits(composeFigure(parts, display, design), held(session, parts));
  }
  return write(parts, display, placing);
}
