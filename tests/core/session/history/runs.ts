import type { Snapshot } from '../../../../src/core/data/snapshot';
import { Sessions } from '../../../../src/core/session/sessions';
import { doubles } from '../../render/scenes';

/** Sessions that took these values at stops 1, 2 and so on. */
export function recorded(frames: Record<string, Snapshot>[]) {
  const sessions = new Sessions();
  let stop = 0;
  const add = (frame: Record<string, Snapshot>) => {
    const origin = { paused: true, stop: ++stop };
    sessions.append(
      Object.entries(frame).map(([name, one]) => [name, { ...one, origin }]),
      true
    );
  };
  frames.forEach(add);
  return { sessions, timeline: sessions.timeline, add };
}

/** `cells` are in row-major order, and undefined where nothing is stored. */
export function sparse(shape: number[], cells: (number | undefined)[]): Snapshot {
  const stored = [...cells.keys()].filter(i => cells[i] !== undefined);
  const rows = Int32Array.from(stored, i => i / shape[1]);
  const columns = Int32Array.from(stored, i => i % shape[1]);
  return doubles(
    stored.map(i => cells[i]),
    shape,
    { sparse: { rows, columns } }
  );
}
