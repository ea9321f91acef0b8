/** A list of listeners. The core cannot use Lumino's signals, since it also runs outside a page. */
export class Emitter<T = void> {
  private readonly listeners = new Set<(value: T) => void>();

  /** Returns the function that removes the listener. */
  on(listener: (value: T) => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  emit(value: T): void {
    for (const listener of [...this.listeners]) {
      listener(value);
    }
  }
}
