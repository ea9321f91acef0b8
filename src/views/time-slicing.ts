import type { Task } from '../core/data/task';

const SLICE_MS = 12;

/** Timers are no use here, since a background tab slows them to one a second. */
function yieldToBrowser(): Promise<void> {
  return new Promise(resolve => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(null);
  });
}

/** Runs a task in slices that leave the page responsive. Gives up once it is no longer wanted. */
export async function runInSlices<T>(task: Task<T>, wanted: () => boolean): Promise<T | undefined> {
  while (wanted()) {
    for (const end = performance.now() + SLICE_MS; performance.now() < end;) {
      const step = task.next();
      if (step.done) {
        return step.value;
      }
    }
    await yieldToBrowser();
  }
  return undefined;
}
