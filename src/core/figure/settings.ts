import { plotTypes } from '../plots';
import type { Controls } from '../plots/controls';
import { displayControls } from './display';

/** All that a `Display` can hold: the settings of every figure, then those that plot types add. */
export const sessionControls: Controls = {
  ...displayControls,
  ...Object.fromEntries(
    plotTypes
      .flatMap(type => Object.entries(type.controls ?? {}))
      .filter(([key, { scope }]) => scope === 'session' && !(key in displayControls))
  )
};
