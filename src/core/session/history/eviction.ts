/** The limits for all notebooks together. */
const MAX_BYTES = 512 * 2 ** 20;
const MAX_ENTRIES = 100;
const MAX_AGE_MS = 90 * 24 * 3600 * 1000;

/** The entries to delete, those written longest ago, so that the rest are within the limits. */
export function evicted<Entry extends { saved: number; bytes: number }>(
  entries: readonly Entry[],
  now: number
): Entry[] {
  let total = 0;
  return [...entries]
    .sort((a, b) => b.saved - a.saved)
    .filter(({ saved, bytes }, index) => {
      total += bytes;
      return total > MAX_BYTES || index >= MAX_ENTRIES || now - saved > MAX_AGE_MS;
    });
}
