import { shows, type Marker } from './marker';
import { command, run, select } from './notebook';
import { capture, pictureIn } from './pixels';
import { nextPaint, settle, until } from './waiting';

export const PATIENCE_MS = 60_000;
export const NEVER = 'The plot never showed the changed data.';

/**
 * The time from an action to the end of the first frame in which the plot under `root` shows the
 * marker. The pixels are read after the clock, and only in frames where the plot has changed.
 */
export async function timeToPaint(
  action: () => Promise<unknown>,
  root: () => Element | null,
  marker: Marker
): Promise<number> {
  await settle();
  const before = root() && pictureIn(root()!);
  if (before && shows(await capture(before), marker)) {
    throw new Error('The plot showed the marker before the action.');
  }
  let changed = false;
  // Every library sets an attribute or adds an element when it draws.
  const observer = new MutationObserver(records => {
    changed ||= records.some(({ target }) => root()?.contains(target));
  });
  observer.observe(document.body, { subtree: true, childList: true, attributes: true });
  let failure: unknown;
  const start = performance.now();
  const acted = action().catch(error => (failure = error));
  try {
    while (!failure && performance.now() - start < PATIENCE_MS) {
      let picture: Element | undefined;
      await nextPaint(() => (picture = changed && root() ? pictureIn(root()!) : undefined));
      const time = performance.now() - start;
      if (picture) {
        changed = false;
        if (shows(await capture(picture), marker)) {
          await acted;
          return time;
        }
      }
    }
  } finally {
    observer.disconnect();
  }
  throw failure ?? new Error(NEVER);
}

const plotWindow = () => document.querySelector('.jp-CppScope-window .jp-CppScope-canvas');

/** From the plot command to the plot window's paint. */
export function timePlot(expression: string, marker: Marker): Promise<number> {
  return timeToPaint(() => command('cppscope:plot', { expression }), plotWindow, marker);
}

/** Also gives the time until the exact data has replaced the overview, to within 20 ms. */
export async function timeArrival(expression: string, marker: Marker) {
  let start = 0;
  const action = (): Promise<unknown> => {
    start = performance.now();
    return command('cppscope:plot', { expression });
  };
  const paint = await timeToPaint(action, plotWindow, marker);
  await until('the data', () => !plotWindow()!.querySelector('[aria-busy="true"]'));
  const arrival = performance.now() - start;
  const isWhole = !document.querySelector('.jp-CppScope-statusLine.jp-mod-transfer');
  if (!isWhole || !shows(await capture(pictureIn(plotWindow()!)!), marker)) {
    throw new Error('The data did not arrive as its overview showed it.');
  }
  return { paint, arrival };
}

/** From the plot command to the frame that shows all of the data, to within 20 ms. */
export async function timeWhole(args: { expression: string; type: string }): Promise<number> {
  await settle();
  const start = performance.now();
  await command('cppscope:plot', args);
  await until('the data', () => !plotWindow()!.querySelector('[aria-busy="true"]'));
  await nextPaint();
  return performance.now() - start;
}

/** From running a cell to the paint of its output. */
export function timeCell(index: number, marker: Marker): Promise<number> {
  const cell = select(index);
  // Freeing the last plot is no part of making the next.
  cell.model.outputs.clear();
  return timeToPaint(
    () => run(index),
    () => cell.outputArea.node,
    marker
  );
}
