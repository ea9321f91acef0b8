export function sleep(milliseconds: number): Promise<void> {
  return new Promise(resolve => setTimeout(resolve, milliseconds));
}

/** Polls, so it is not for the end of a timed span. */
export async function until<T>(what: string, test: () => T): Promise<NonNullable<T>> {
  for (const end = performance.now() + 120_000; performance.now() < end; await sleep(20)) {
    const result = test();
    if (result) {
      return result;
    }
  }
  throw new Error(`Waited in vain for ${what}.`);
}

/** Resolves once the browser has laid out and painted its next frame. `before` runs as it begins. */
export function nextPaint(before?: () => void): Promise<void> {
  return new Promise(resolve =>
    requestAnimationFrame(() => {
      before?.();
      // Of all tasks, one of this priority runs first after the frame.
      (window as any).scheduler.postTask(resolve, { priority: 'user-blocking' });
    })
  );
}

/** Waits until earlier work has died down, so that it is not billed to what comes next. */
export async function settle(): Promise<void> {
  const busy = '.jp-CppScope-chart[aria-busy="true"], .jp-CppScope-statusLine.jp-mod-transfer';
  await until('the data to arrive', () => !document.querySelector(busy));
  for (let calm = 0, tries = 0; calm < 15 && tries < 300; tries++) {
    const start = performance.now();
    await nextPaint();
    calm = performance.now() - start < 30 ? calm + 1 : 0;
  }
  // A user's action falls anywhere between two frames.
  await sleep(Math.random() * 17);
}
