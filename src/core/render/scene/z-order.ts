import { sameBox } from '../../draw/box';
import type { Decorations, Panel, Scene } from './';

/** What is drawn at one level: the panels first, and then the swatches and labels. */
export interface ZLevel extends Pick<Decorations, 'labels' | 'swatches'> {
  panels: Panel[];
}

/** The scene from the bottom up, so that each inset covers all that belongs to its host. */
export function zLevelsOf({ panels, overlays = [], labels, swatches }: Scene): ZLevel[] {
  const top = Math.max(0, ...[...panels, ...labels].map(({ level = 0 }) => level));
  // A overlay that is clipped to an axis rect lies with it. The others lie above all insets.
  const levelOf = ({ box }: Panel) => {
    const owner = panels.find(panel => sameBox(panel.box, box));
    return owner ? (owner.level ?? 0) : top;
  };
  const all = [...panels, ...overlays.map(overlay => ({ ...overlay, level: levelOf(overlay) }))];
  return Array.from({ length: top + 1 }, (_, at) => {
    const here = ({ level = 0 }: { level?: number }) => level === at;
    return {
      panels: all.filter(here),
      labels: labels.filter(here),
      swatches: swatches.filter(here)
    };
  });
}
