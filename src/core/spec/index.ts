export type { SpecFile } from './file';
export { canonicalName, shortName } from './names';
export { loadSpecs, Specs } from './specs';
