import { ScopeError } from '../errors';
import type { Display, Figure, FigurePart } from '../figure';
import type { Snapshot } from '../snapshot';
import type { Size } from './limits';

export interface Restored {
  figure: Figure;
  /** An overview has `reduced` set and no `values.data`, and its `load` rejects. */
  data: Map<string, Snapshot>;
  parts: FigurePart[];
  display: Display;
  size: Size;
  dock: boolean;
  line: string;
  /** By name, the ids of the plot types that what is stored can show truthfully. */
  types: Map<string, string[]>;
}

/** Throws a ScopeError with the code `damaged` or `newer`. */
export function restore(json: unknown): Restored {
  throw new ScopeError('damaged', `This ${typeof json} cannot be read as a figure.`);
}
