import type { Domain } from '../inspect/evaluation';
import type { Display } from '../plots/shared/display';

/** What a `%plot` line asks for. */
export interface Request {
  expressions: string[];
  /** One for all expressions, or one for each, with commas between. */
  type?: string;
  /** The plot types' own options. */
  settings: Record<string, unknown>;
  /** The expression of each input, by its name. */
  inputs?: Record<string, string>;
  display: Display;
  /** Whether the line has `--cmap`, which `display` does not show for the default map. */
  colorMapGiven?: boolean;
  domain: Domain;
  size?: { width: number; height: number };
  /** The path of a figure file. `expressions` are then words for `bind`, not yet parsed. */
  figure?: string;
  grid?: { rows: number; columns: number };
  files: string[];
  dock: boolean;
  help: boolean;
}
