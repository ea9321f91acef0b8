import type { Size } from '../../draw/box';

export const FIGURE_MIME = 'application/vnd.cppscope.figure+json';
export const STORED_VERSION = 2;

/** Bytes of one cell output, as a notebook file holds it, and of a figure file. */
export const OUTPUT_LIMIT = 2_000_000;
export const FILE_LIMIT = 20_000_000;

/** How many times its limit a document's numbers may take once they are unpacked. */
export const MAX_EXPANSION = 4;

export const MAX_PLOTS = 128;

export const DEFAULT_SIZE: Readonly<Size> = { width: 640, height: 400 };
export const [MIN_SIDE, MAX_SIDE] = [50, 4096];
