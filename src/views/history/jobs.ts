import type { Widget } from '@lumino/widgets';
import type { Snapshot, Values } from '../../core/data/snapshot';
import type { Task } from '../../core/data/task';
import type { Runner } from '../../core/session/history/non-finite';
import { runInSlices } from '../time-slicing';

export interface Work {
  /** Runs a task in slices. It throws once the job is given up, which then ends quietly. */
  run<T>(task: Task<T>): Promise<T>;
  /** Fetches what data can be had. */
  load(snapshots: readonly Snapshot[]): Promise<void>;
}

const GIVEN_UP = new Error('given up');
/** A transfer that the user cancelled must not start again with each drawing. */
const failed = new WeakSet<Values>();

export const runToEnd: Runner = task => runInSlices(task, () => true);

/** Does one job at a time, and of those that come meanwhile only the last. */
export class JobQueue {
  private topic: string | undefined;
  private next: ((work: Work) => Promise<void>) | undefined;
  private running: object | undefined;

  /** `owner` is marked busy meanwhile, and its disposal gives the jobs up. */
  constructor(
    private readonly owner: Widget,
    private readonly fail: (error: unknown) => void
  ) {
    owner.disposed.connect(() => this.cancel());
  }

  /** A job on the same topic may finish first, or under a stream of snapshots none ever would. */
  request(topic: string, job: (work: Work) => Promise<void>): void {
    if (topic !== this.topic) {
      this.cancel();
    }
    [this.topic, this.next] = [topic, job];
    if (!this.running) {
      void this.drain();
    }
  }

  cancel(): void {
    this.topic = this.next = this.running = undefined;
    this.owner.node.ariaBusy = 'false';
  }

  private async drain(): Promise<void> {
    const turn = (this.running = {});
    const wanted = () => this.running === turn;
    const check = <T>(result: T | undefined): T => {
      if (!wanted()) {
        throw GIVEN_UP;
      }
      return result!;
    };
    const work: Work = {
      run: async task => check(await runInSlices(task, wanted)),
      load: async snapshots => {
        for (const { values } of snapshots) {
          if (!values.data && !failed.has(values)) {
            check(await values.load().catch(() => failed.add(values)));
          }
        }
      }
    };
    this.owner.node.ariaBusy = 'true';
    while (wanted() && this.next) {
      const job = this.next;
      this.next = undefined;
      await job(work).catch(error => wanted() && this.fail(error));
    }
    if (wanted()) {
      this.cancel();
    }
  }
}
