/** The README and docs/, by path, with images embedded. scripts/build-page.mjs writes the module. */
export const pages: Record<string, string>;
