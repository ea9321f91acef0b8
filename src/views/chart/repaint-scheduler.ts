/** Paints at most once a frame, on request and at each change of size, while a node shows. */
export class RepaintScheduler {
  private readonly resizing = new ResizeObserver(() => this.node.clientWidth && this.request());
  private frame = 0;

  constructor(
    private readonly node: HTMLElement,
    private readonly paint: () => void,
    private readonly signal: AbortSignal
  ) {
    this.resizing.observe(node);
    signal.addEventListener('abort', () => {
      cancelAnimationFrame(this.frame);
      this.resizing.disconnect();
    });
  }

  request(): void {
    if (this.signal.aborted) {
      return;
    }
    this.frame ||= requestAnimationFrame(() => {
      this.frame = 0;
      if (this.node.clientWidth) {
        this.paint();
      } else {
        // A theme change hides the page so briefly that the observer sees no change of size.
        // Observing anew reports the next size, even if it is the old one.
        this.resizing.unobserve(this.node);
        this.resizing.observe(this.node);
      }
    });
  }
}
