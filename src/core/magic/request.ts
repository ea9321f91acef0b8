import type { Display } from '../figure';
import type { Domain } from '../read/evaluation';

/** What a `%plot` line asks for. */
export interface Request {
  expressions: string[];
  /** One for all expressions, or one for each, with commas between. */
  type?: string;
  /** The plot types' own options. */
  settings: Record<string, unknown>;
  display: Display;
  domain: Domain;
  size?: { width: number; height: number };
  files: string[];
  dock: boolean;
  help: boolean;
}
