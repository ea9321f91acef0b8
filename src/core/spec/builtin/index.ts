import eigen from './eigen.spec.json';
import std from './std.spec.json';

/** The built-in spec files, by library. */
export const BUILT_IN_FILES: Record<string, object> = { std, eigen };
