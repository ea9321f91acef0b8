import { nextPaint, settle } from './waiting';

export interface Frames {
  /** The page's work for each frame, in ms: the event, the drawing, and the browser's paint. */
  zoom: number[];
  pan: number[];
  /** The longest task, or 0 if none took 50 ms, which is the least that browsers report. */
  longest: number;
}

/** The wait for the display is left out, since it would hide any difference below 17 ms. */
async function timeFrame(surface: Element, event: Event): Promise<number> {
  const chart = surface.parentElement!;
  const before = chart.ariaLabel;
  let began = 0;
  const painted = nextPaint(() => (began = performance.now()));
  const start = performance.now();
  surface.dispatchEvent(event);
  const handling = performance.now() - start;
  await painted;
  const time = handling + performance.now() - began;
  if (chart.ariaLabel === before) {
    throw new Error(`A ${event.type} event did not change the view.`);
  }
  return time;
}

/** The plot window's surface, and what an event needs to happen at or beside its middle. */
function aim() {
  const surface = document.querySelector('.jp-CppScope-window .jp-CppScope-surface')!;
  // Made-up events have no pointer to capture.
  surface.setPointerCapture = () => undefined;
  const { x, y, width, height } = surface.getBoundingClientRect();
  const at = (shift = 0) => ({
    clientX: x + width / 2 + shift,
    clientY: y + height / 2 + shift / 2,
    bubbles: true
  });
  return { surface, at };
}

/** Drags a 3-D scene round, and gives the time of each of 20 frames. */
export async function turn(): Promise<number[]> {
  await settle();
  const { surface, at } = aim();
  const times: number[] = [];
  surface.dispatchEvent(new PointerEvent('pointerdown', at()));
  for (let step = 1; step <= 20; step++) {
    const move = { ...at(4 * step), buttons: 1 };
    times.push(await timeFrame(surface, new PointerEvent('pointermove', move)));
  }
  surface.dispatchEvent(new PointerEvent('lostpointercapture', at()));
  return times;
}

/** Zooms in from the whole plot in 40 steps, with a drag after every five, and then resets. */
export async function panAndZoom(): Promise<Frames> {
  await settle();
  const { surface, at } = aim();
  const frames: Frames = { zoom: [], pan: [], longest: 0 };
  const note = (tasks: PerformanceEntry[]) =>
    (frames.longest = Math.max(frames.longest, ...tasks.map(task => task.duration)));
  const observer = new PerformanceObserver(list => note(list.getEntries()));
  observer.observe({ type: 'longtask' });
  for (let round = 0; round < 8; round++) {
    for (let step = 0; step < 5; step++) {
      frames.zoom.push(await timeFrame(surface, new WheelEvent('wheel', { ...at(), deltaY: -12 })));
    }
    surface.dispatchEvent(new PointerEvent('pointerdown', at()));
    for (let step = 1; step <= 5; step++) {
      const move = { ...at(step * (round % 2 ? -8 : 8)), buttons: 1 };
      frames.pan.push(await timeFrame(surface, new PointerEvent('pointermove', move)));
    }
    surface.dispatchEvent(new PointerEvent('lostpointercapture', at()));
  }
  await timeFrame(surface, new MouseEvent('dblclick', at()));
  await settle();
  note(observer.takeRecords());
  observer.disconnect();
  return frames;
}
