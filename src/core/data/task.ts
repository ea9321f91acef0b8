/** Long work that yields every millisecond or so, so that a page can spread it over frames. */
export type Task<T> = Generator<void, T, void>;

/** Elements that a task handles between two yields. */
export const CHUNK = 1 << 16;

/** Runs a task to its end at once, for where there is no page to keep responsive. */
export function finish<T>(task: Task<T>): T {
  for (;;) {
    const step = task.next();
    if (step.done) {
      return step.value;
    }
  }
}
