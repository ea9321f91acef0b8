import type { Program } from '../core/inspect/client/program';
import type { Entries } from './protocol';

/** `cppscope:read` as plain JSON, where text stands for non-finite numbers and 64-bit integers. */
export async function readPlain(
  program: Program,
  { expression, frame, evaluate, domain }: Entries['read']['args']
): Promise<object> {
  const { cppType, dtype, shape, values, notes, sparse, role, extent, yRange, evaluated } =
    await program.whenStill(
      ({ reader }) => reader.read(expression, { evaluate, domain }),
      async () => frame ?? undefined
    );
  return {
    cppType,
    dtype,
    shape,
    notes,
    role,
    extent,
    yRange,
    evaluated,
    values: Array.from<number | bigint, number | string>(await values.load(), value =>
      Number.isFinite(value) ? Number(value) : String(value)
    ),
    ...(sparse && { rows: [...sparse.rows], columns: [...sparse.columns] })
  };
}
