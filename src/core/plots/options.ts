import { plotType } from '.';
import type { PlotOptions } from '../figure/document';
import { allows } from './shared/controls';

export interface Style {
  type: string;
  options: PlotOptions;
  /** Options of earlier plot types that this one does not take. They return with such a type. */
  unusedOptions?: PlotOptions;
}

/** The style as another plot type, which takes over every option that it understands. */
export function withType({ options, unusedOptions }: Style, type: string): Style {
  const { controls = {} } = plotType(type);
  const all = Object.entries({ ...unusedOptions, ...options });
  const used = all.filter(
    ([key, value]) => Object.hasOwn(controls, key) && allows(controls[key], value)
  );
  const unused = all.filter(entry => !used.includes(entry));
  return {
    type,
    options: Object.fromEntries(used),
    unusedOptions: unused.length ? Object.fromEntries(unused) : undefined
  };
}
