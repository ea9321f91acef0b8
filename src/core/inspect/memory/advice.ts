/** Refusals that offer another expression, and only one that has been tried. */
import { hasCode, ScopeError, type ErrorCode } from '../../data/errors';
import { parseExpression, type Operand } from './expression';

/** Starts the name of a length that the user has to fill in. It counts as 1 in a trial. */
export const PLACEHOLDER = '__cppscope_length_';

const MOST_TRIALS = 32;

export interface Remedy {
  /** What to plot in place of the operand that was refused, the likeliest first. */
  candidates(operand: Operand): string[] | Promise<string[]>;
  advice(expression: string): string;
}

/** Its own message ends in advice that holds without a trial. */
export class RemediableError extends ScopeError {
  /** Which side of `y vs x` it is about. */
  operand?: Operand;

  constructor(
    code: ErrorCode,
    readonly fault: string,
    advice: string,
    readonly remedy?: Remedy
  ) {
    super(code, `${fault} ${advice}`);
  }
}

/** A path in the form that a subscript or a member can follow. */
export function postfix(path: string): string {
  return path.startsWith('*') ? `(${path})` : path;
}

function ignore(error: unknown): undefined {
  if (!(error instanceof ScopeError) || hasCode(error, 'moved', 'cancelled')) {
    throw error;
  }
}

/**
 * The refusal with the first candidate that `attempt` accepts. A candidate that is refused in turn
 * adds its own, so that `ps.pos` leads through `ps[:].pos` to `ps[:].pos.x`. Those that leave the
 * user fewer lengths to fill in come first.
 */
export async function advise(
  refusal: RemediableError,
  attempt: (expression: string) => Promise<unknown>
): Promise<ScopeError> {
  const seen = new Set<string>();
  const waiting: string[] = [];
  const unknowns = (text: string): number => text.split(PLACEHOLDER).length;
  const follow = async ({ remedy, operand }: RemediableError): Promise<void> => {
    // The refusal itself says more than a fault that is met in the search for advice.
    const found = await (async () => (operand && remedy?.candidates(operand)) ?? [])().catch(
      ignore
    );
    for (const text of found ?? []) {
      if (!seen.has(text) && text.length < 1024 && parseExpression(text).kind !== 'cpp') {
        seen.add(text);
        waiting.push(text);
      }
    }
    waiting.sort((a, b) => unknowns(a) - unknowns(b));
  };
  await follow(refusal);
  for (let trials = 0; trials < MOST_TRIALS && waiting.length; trials++) {
    const candidate = waiting.shift()!;
    try {
      await attempt(candidate);
      const advice = refusal.remedy!.advice(candidate.replaceAll(PLACEHOLDER, ''));
      return new ScopeError(refusal.code, `${refusal.fault} ${advice}`);
    } catch (error) {
      if (error instanceof RemediableError) {
        await follow(error);
      } else {
        ignore(error);
      }
    }
  }
  return refusal;
}
