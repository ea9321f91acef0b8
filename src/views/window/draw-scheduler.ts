/** A drawing that takes longer is overtaken by the next. */
const PATIENCE_MS = 500;
/** A tab in the background has no animation frames. */
const FRAME_MS = 100;

function after(milliseconds: number): Promise<void> {
  return new Promise(resolve => setTimeout(resolve, milliseconds));
}

/** Draws once for changes that come together, and at most once in an animation frame. */
export class DrawScheduler {
  /** Resolves once all that was asked for is drawn. */
  done: Promise<void> = Promise.resolve();
  private free: Promise<unknown> = this.done;
  private waiting = false;

  constructor(private readonly draw: () => Promise<void>) {}

  request(): void {
    if (this.waiting) {
      return;
    }
    this.waiting = true;
    this.done = this.free.then(() => {
      this.waiting = false;
      const frame = Promise.race([new Promise(requestAnimationFrame), after(FRAME_MS)]);
      // A stream of changes would otherwise cut each drawing short, and none would show.
      const drawing = Promise.race([this.done.catch(() => undefined), after(PATIENCE_MS)]);
      this.free = Promise.all([frame, drawing]);
      return this.draw();
    });
    this.done.catch(() => undefined);
  }
}
