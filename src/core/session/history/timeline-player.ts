import { Emitter } from '../../data/emitter';
import type { Instant } from '../components/component';
import type { Timeline } from './timeline';

/** In instants a second. */
export const SPEEDS = [1, 3, 10, 30, 100, 1000];
/** A faster speed takes longer strides instead. */
const MAX_STEPS_A_SECOND = 30;

/** Moves a timeline forward by itself, until it reaches the present or someone else moves it. */
export class Player {
  readonly changed = new Emitter();
  /** Each resolves once a view has drawn the position, so that a slow plot misses no instant. */
  readonly audience = new Set<() => Promise<unknown>>();
  private rate = 10;
  private run: { at?: Instant; unlisten(): void } | undefined;

  constructor(private readonly timeline: Timeline) {}

  get playing(): boolean {
    return !!this.run;
  }

  get speed(): number {
    return this.rate;
  }

  set speed(speed: number) {
    this.rate = speed;
    this.changed.emit();
  }

  /** From the present, it starts over. */
  play(): void {
    const { timeline } = this;
    if (this.run || timeline.instants.length < 2) {
      return;
    }
    if (timeline.index === timeline.instants.length - 1) {
      timeline.seekIndex(0);
    }
    const unlisten = timeline.changed.on(() => {
      const { at } = this.run!;
      // The budget may push the position along, which is no one's wish to stop.
      if (at && timeline.position !== at && at.id >= (timeline.instants[0]?.id ?? 0)) {
        this.pause();
      }
    });
    this.run = { at: timeline.position, unlisten };
    this.changed.emit();
    void this.advance(this.run);
  }

  pause(): void {
    this.run?.unlisten();
    this.run = undefined;
    this.changed.emit();
  }

  toggle(): void {
    void (this.run ? this.pause() : this.play());
  }

  private async advance(run: NonNullable<Player['run']>): Promise<void> {
    const { timeline } = this;
    while (this.run === run) {
      const stride = Math.ceil(this.rate / MAX_STEPS_A_SECOND);
      const beat = new Promise<void>(resolve => setTimeout(resolve, (1000 * stride) / this.rate));
      await Promise.allSettled([beat, ...[...this.audience].map(drawn => drawn())]);
      if (this.run === run) {
        run.at = undefined;
        timeline.step(stride);
        run.at = timeline.position;
        if (!run.at) {
          this.pause();
        }
      }
    }
  }
}
