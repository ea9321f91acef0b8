import { ScopeError } from '../../data/errors';
import { formatShape } from '../../data/number-format';
import type { Outline } from '../../data/snapshot';
import { plotType, typesFor } from '../../plots';
import type { PlotType } from '../../plots/shared/type';

/** The type that was asked for, or the default. Throws if it cannot draw this value. */
export function choosePlotType(name: string, outline: Outline, id?: string): PlotType {
  const fitting = typesFor(outline);
  const chosen = id === undefined ? fitting[0] : plotType(id);
  if (fitting.includes(chosen)) {
    return chosen;
  }
  const what = `${name} (${outline.dtype}, ${formatShape(outline.shape)})`;
  throw new ScopeError(
    'unplottable',
    fitting.length
      ? `${what} cannot be drawn as ${id}. Use ${fitting.map(type => type.id).join(', ')}.`
      : `No plot type draws ${what}.`
  );
}
