import { ScopeError } from '../data/errors';
import { mistake } from '../data/spelling';
import { composeFigure, type FigurePart } from '../edit/compose';
import { followDisplay, sameJson } from '../edit/following';
import type { Figure } from '../figure/document';
import { completeDraft, type Bound } from '../formats/figure-file/complete';
import type { Draft } from '../formats/figure-file/document';
import { parseFigureFile } from '../formats/figure-file/file';
import { FILE_LIMIT, MAX_PLOTS } from '../formats/stored/limits';
import { validateFigure } from '../formats/stored/validate';
import type { Program } from '../inspect/client/program';
import { plotType, plotTypes } from '../plots';
import { refuseInMagic } from '../plots/extensions';
import { misfit, wanted } from '../plots/shared/controls';
import { defaultDisplay } from '../plots/shared/display';
import { checkItemTargets } from '../render/items/check';
import { choosePlotType } from '../session/sessions';
import { bind, type Binding } from './binding';
import { checkWhole } from './parse';
import { readParts } from './parts';
import type { Request } from './request';

/** Reads a file in the kernel's folder. */
export type Load = (path: string) => Promise<Uint8Array>;

export interface Designed {
  parts: FigurePart[];
  request: Request;
  design?: Figure;
}

/** Reads the values of a `%plot` line, and lays them out as `--figure` or `--grid` says. */
export async function readDesigned(
  program: Pick<Program, 'whenStill'>,
  line: Request,
  load: Load
): Promise<Designed> {
  const { figure: path, grid } = line;
  if (path === undefined) {
    const parts = await program.whenStill(context => readParts(context, line));
    return { parts, request: line, design: grid && gridOf(grid, parts, line) };
  }
  const file = parseFigureFile(path, await load(path));
  const bindings = bind(path, file.draft.plots ?? [], line.expressions);
  inFile(path, () => bindings.forEach(checkStyle));
  const expressions = [...new Set(bindings.map(({ data }) => data))];
  const set = Object.entries(line.display).filter(
    ([key, one]) => !sameJson(one, defaultDisplay[key])
  );
  const display = { ...file.display, ...Object.fromEntries(set) };
  const request = { ...line, expressions, display, size: line.size ?? file.size };
  checkWhole(request);
  const parts = await program.whenStill(context => readParts(context, request, bindings));
  const design = inFile(path, () => {
    const bound = bindings.map(({ typed, ...plot }, index): Bound => {
      void typed;
      const { snapshot, type } = parts.find(({ name }) => name === plot.data)!;
      const isFirst = bindings.findIndex(({ data }) => data === plot.data) === index;
      // With `--type` the first plot is retyped afterwards, as it would be in the window.
      const retyped = isFirst && line.type && plot.type;
      const id = retyped || choosePlotType(plot.data, snapshot, plot.type ?? type).id;
      return { ...plot, snapshot, type: id };
    });
    const drafted = followDisplay(completeDraft(file.draft, bound), file.display, display);
    const figure = composeFigure(parts, display, drafted);
    validateFigure(figure, FILE_LIMIT);
    if (!file.exported) {
      checkItemTargets(figure);
    }
    return figure;
  });
  return { parts, request, design };
}

function inFile<T>(path: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof ScopeError) {
      const cause = error.code === 'damaged' ? `${error.cause}.` : error.message;
      throw mistake(`${path}: ${cause}`);
    }
    throw error;
  }
}

/** Without a type, its options are checked once its value is known. */
function checkStyle({ type, options = {} }: Binding, index: number): void {
  const known = plotTypes.find(({ id }) => id === type);
  if (type !== undefined && !known) {
    refuseInMagic(type);
    const ids = plotTypes.map(({ id }) => id).join(', ');
    throw mistake(`plots[${index}].type must be one of: ${ids}.`);
  }
  const controls = known?.controls ?? {};
  const key = known && misfit(controls, options);
  if (key !== undefined) {
    const way = Object.hasOwn(controls, key)
      ? `takes ${wanted(controls[key])}`
      : `is no option of ${type}. It has ${Object.keys(controls).join(', ')}`;
    throw mistake(`plots[${index}].options.${key} ${way}.`);
  }
}

function gridOf(
  { rows, columns }: NonNullable<Request['grid']>,
  parts: readonly FigurePart[],
  { display }: Request
): Figure {
  const charts = parts.filter(({ type }) => plotType(type).chart);
  const cells = Array.from({ length: Math.min(rows * columns, MAX_PLOTS) }, (_, i) => ({
    kind: i < charts.length ? 'rect' : 'empty'
  }));
  const draft: Draft = { layout: { columns, cells } };
  const bound = charts.map(({ name, type, snapshot, options = {} }) => ({
    data: name,
    type,
    snapshot,
    options
  }));
  return followDisplay(completeDraft(draft, bound), defaultDisplay, display);
}
