/** How far outside the viewport an element counts as near. */
const MARGIN = '400px 0px';

const listeners = new WeakMap<Element, (near: boolean) => void>();
let observer: IntersectionObserver | undefined;

/** Says when a node comes near the viewport, and when it leaves. Returns how to stop. */
export function watchNearViewport(node: Element, listener: (near: boolean) => void): () => void {
  observer ??= new IntersectionObserver(
    entries => entries.forEach(entry => listeners.get(entry.target)?.(entry.isIntersecting)),
    // A notebook scrolls in a box of its own, which `rootMargin` does not widen.
    { scrollMargin: MARGIN } as IntersectionObserverInit
  );
  listeners.set(node, listener);
  observer.observe(node);
  return () => {
    listeners.delete(node);
    observer?.unobserve(node);
  };
}

let queue = Promise.resolve();

/** Runs jobs one at a time with a frame between them, so that scrolling is never held up long. */
export function enqueue(job: () => Promise<void>, wanted: () => boolean): Promise<void> {
  const result = queue.then(async () => {
    if (wanted()) {
      await new Promise(requestAnimationFrame);
    }
    return wanted() ? job() : undefined;
  });
  queue = result.catch(() => undefined);
  return result;
}
