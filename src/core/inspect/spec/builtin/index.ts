import armadillo from './armadillo.spec.json';
import eigen from './eigen.spec.json';
import std from './std.spec.json';
import xtensor from './xtensor.spec.json';

/** The built-in spec files, by library. */
export const BUILT_IN_FILES: Record<string, object> = { std, eigen, armadillo, xtensor };
