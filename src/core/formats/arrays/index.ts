import { csv } from './csv';
import type { Encoder } from './format';
import { npy } from './npy';

/** The formats that hold one value, in full and exactly, by their extension. */
export const dataFormats: Readonly<Record<string, Encoder>> = { '.npy': npy, '.csv': csv };

/** In lower case and with its dot, or empty. */
export function extensionOf(path: string): string {
  return /\.[^./]+$/.exec(path)?.[0].toLowerCase() ?? '';
}
