/**
 * Why something was refused.
 *
 * - `moved`: the program ran on during the read, so the caller starts again or gives up quietly.
 * - `changed`: another thread changed a pointer or a size during the read.
 * - `missing`: no variable has that name here.
 * - `unavailable`: the kernel, the bridge or the debugger cannot answer.
 * - `damaged`, `newer`: a stored figure is not valid, or comes from a later version.
 */
export type ErrorCode =
  | 'syntax'
  | 'missing'
  | 'unplottable'
  | 'unmapped'
  | 'limit'
  | 'moved'
  | 'changed'
  | 'unavailable'
  | 'cancelled'
  | 'damaged'
  | 'newer'
  | 'failed';

/** An error whose message gives the user the cause and the way out. */
export class ScopeError extends Error {
  constructor(
    readonly code: ErrorCode,
    message: string
  ) {
    super(message);
    this.name = 'ScopeError';
  }
}

export function hasCode(error: unknown, ...codes: ErrorCode[]): error is ScopeError {
  return error instanceof ScopeError && codes.includes(error.code);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
