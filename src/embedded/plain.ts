import type { Program } from '../core/link/program';

/** `cppscope:read` as plain JSON, where text stands for non-finite numbers and 64-bit integers. */
export async function readPlain(
  program: Program,
  { expression, frame }: { expression: string; frame?: number | null }
): Promise<object> {
  const { cppType, dtype, shape, values, notes, sparse } = await program.whenStill(
    ({ reader }) => reader.read(expression),
    async () => frame ?? undefined
  );
  return {
    cppType,
    dtype,
    shape,
    notes,
    values: Array.from<number | bigint, number | string>(await values.load(), value =>
      Number.isFinite(value) ? Number(value) : String(value)
    ),
    ...(sparse && { rows: [...sparse.rows], columns: [...sparse.columns] })
  };
}
