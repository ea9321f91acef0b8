/** The first of `nameOf(1)`, `nameOf(2)` and so on that is not taken. */
export function freeName(nameOf: (count: number) => string, taken: readonly unknown[]): string {
  let count = 1;
  while (taken.includes(nameOf(count))) {
    count++;
  }
  return nameOf(count);
}

export function freeId(wanted: string, taken: readonly { id: string }[]): string {
  const ids = taken.map(({ id }) => id);
  return freeName(count => (count > 1 ? `${wanted} ${count}` : wanted), ids);
}
