import type { Span, TrackSize } from '../scene';

export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

/**
 * Sizes in proportion to the stretch factors, apart from those held at a limit. If the minima do
 * not fit they shrink alike, and if the maxima do not fill the room the rest stays free.
 */
export function distribute(room: number, tracks: readonly TrackSize[]): number[] {
  const least = sum(tracks.map(({ min }) => min));
  if (least >= room) {
    return tracks.map(({ min }) => min && (min * Math.max(0, room)) / least);
  }
  const sizes = tracks.map(({ min }) => min);
  let free = [...tracks.keys()].filter(i => tracks[i].stretch > 0);
  let left = room - least + sum(free.map(i => sizes[i]));
  while (free.length) {
    const unit = left / sum(free.map(i => tracks[i].stretch));
    const excess = (i: number) => sizes[i] - unit * tracks[i].stretch;
    for (const i of free) {
      const { stretch, min, max } = tracks[i];
      sizes[i] = Math.max(min, Math.min(max, unit * stretch));
    }
    // As in CSS flexbox, only tracks that break a limit in the dominant direction are fixed.
    const side = Math.sign(sum(free.map(excess)));
    const held = free.filter(i => Math.sign(excess(i)) === side);
    left -= sum(held.map(i => sizes[i]));
    free = side ? free.filter(i => !held.includes(i)) : [];
  }
  return sizes;
}

/** Edges are rounded, not sizes, so that no pixel is lost between tracks. */
export function spansOf(
  { start, size }: Span,
  tracks: readonly TrackSize[],
  spacing: number
): Span[] {
  const gaps = Math.max(1, tracks.length - 1);
  const gap = Math.floor(Math.min(spacing, Math.max(0, size) / gaps));
  let edge = start;
  return distribute(size - gap * (tracks.length - 1), tracks).map(share => {
    // The small offset makes both sides of an edge at a half pixel round the same way.
    const [from, to] = [edge, edge + share].map(at => Math.round(at + 1e-6));
    edge += share + gap;
    return { start: from, size: to - from };
  });
}
