import type { TranslationBundle } from '@jupyterlab/translation';
import type { FigurePart } from '../../core/edit/compose';
import { plotType } from '../../core/plots';

/** One selector of the plot type, after one of the value if there are several, so all fit in a row. */
export function typeSelectors(
  values: readonly FigurePart[],
  allowedTypes: ReadonlyMap<string, readonly string[]>,
  trans: TranslationBundle,
  choose: (name: string, type: string) => void
): HTMLSelectElement[] {
  if (!values.length) {
    return [];
  }
  const chosen = values.map(({ type }) => type);
  const [names, types] = [0, 1].map(() => document.createElement('select'));
  names.className = 'jp-CppScope-outputName';
  names.ariaLabel = trans.__('Value to draw another way');
  names.append(...values.map(({ name }) => new Option(name)));
  const offerTypes = (): void => {
    const value = values[names.selectedIndex];
    const ids = [...new Set([...(allowedTypes.get(value.name) ?? []), value.type])];
    names.title = value.name;
    types.ariaLabel = trans.__('Plot type of %1', value.name);
    types.replaceChildren(...ids.map(id => new Option(plotType(id).label, id)));
    types.value = chosen[names.selectedIndex];
  };
  offerTypes();
  names.onchange = offerTypes;
  types.onchange = () => {
    chosen[names.selectedIndex] = types.value;
    choose(values[names.selectedIndex].name, types.value);
  };
  return values.length > 1 ? [names, types] : [types];
}
