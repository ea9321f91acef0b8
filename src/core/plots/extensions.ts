/**
 * The plot types of other JupyterLab extensions. These interfaces are public, and so can only gain
 * optional members. The page loads this file at its start, so it imports no plot type.
 */
import type { Dtype, NumericArray } from '../data/dtype';
import { Emitter } from '../data/emitter';
import { ScopeError } from '../data/errors';
import type { Outline } from '../data/snapshot';

/** What is known of a value before it is copied. */
export interface IValueInfo {
  /** Canonical, as in `std::vector<double>`. */
  readonly cppType: string;
  readonly dtype: Dtype;
  readonly shape: readonly number[];
}

/** A copy of a C++ value, which its receiver may change and keep. */
export interface IValue extends IValueInfo {
  /** In row-major order. Complex numbers are interleaved, and a bool is 0 or 1. */
  readonly values: NumericArray;
  /** For a sparse matrix, the row and the column of each of `values`. */
  readonly rows?: Int32Array;
  readonly columns?: Int32Array;
}

/** Points in the coordinates of the axes. One that is not finite is left out, and breaks a line. */
export interface IMark {
  readonly kind: 'line' | 'points';
  readonly x: ArrayLike<number>;
  readonly y: ArrayLike<number>;
}

/** A field in Plot Settings. */
export type IPlotOption = { readonly label: string } & (
  | { readonly default: number; readonly min?: number; readonly max?: number }
  | { readonly default: boolean }
  | { readonly default: string; readonly choices: readonly string[] }
);

export interface IPlotType<Options = Record<string, unknown>> {
  /** `extension:name`. Stored plots refer to it, and messages name the extension by it. */
  readonly id: string;
  readonly label: string;
  readonly xLabel?: string;
  readonly yLabel?: string;
  readonly options?: { readonly [Key in keyof Options]: IPlotOption & { default: Options[Key] } };
  /** It is asked only about dense values of at least one dimension. */
  accepts(value: IValueInfo): boolean;
  /** Runs when the value or an option changes, and not for a zoom. */
  draw(value: IValue, options: Options): readonly IMark[];
}

const types = new Map<string, IPlotType>();

export const extensionTypes: ReadonlyMap<string, IPlotType> = types;
export const extensionTypeAdded = new Emitter<IPlotType>();

/** The extension that a plot type's id names. Undefined for a built-in type. */
export function extensionOfType(id: string): string | undefined {
  return /^([\w@][\w@/.-]{0,99}):[\w.-]{1,100}$/.exec(id)?.[1];
}

function faultIn({ id, label, accepts, draw, options = {} }: IPlotType): string | undefined {
  if (!extensionOfType(id)) {
    return 'Its id must name the extension and the type, as in my-extension:my-type.';
  }
  if (types.has(id)) {
    return 'Another has that id already.';
  }
  if (typeof label !== 'string' || [accepts, draw].some(one => typeof one !== 'function')) {
    return 'It needs a label, and the functions accepts and draw.';
  }
  const isValid = (option: IPlotOption): boolean => {
    const { default: value, min = -Infinity, max = Infinity, choices } = { ...option } as Loose;
    return typeof value === 'number'
      ? Number.isFinite(value) && value >= min && value <= max
      : typeof value === 'boolean' || (typeof value === 'string' && !!choices?.includes(value));
  };
  type Loose = { default: unknown; min?: number; max?: number; choices?: readonly string[] };
  const key = Object.keys(options).find(one => !isValid(options[one]));
  return (
    key &&
    `The default of ${key} must be a boolean, a number from its min to its max, or one of its choices.`
  );
}

export function addExtensionType(type: IPlotType): void {
  const fault = faultIn(type);
  if (fault) {
    throw new ScopeError('syntax', `The plot type ${type.id} was not added. ${fault}`);
  }
  types.set(type.id, type);
  extensionTypeAdded.emit(type);
}

/** Every menu asks this, so an extension's fault must not get out. */
export function extensionAccepts(type: IPlotType, outline: Outline): boolean {
  const { cppType, dtype, shape, sparse } = outline;
  try {
    return !sparse && shape.length > 0 && !!type.accepts({ cppType, dtype, shape: [...shape] });
  } catch (error) {
    console.error(`The plot type ${type.id} failed to say whether it takes a ${cppType}.`, error);
    return false;
  }
}

export function missingExtension(id: string): string {
  return `The plot type ${id} needs the JupyterLab extension ${extensionOfType(id)}. Install or enable it, and reload the page.`;
}

/** Throws for an extension's type, which the bridge's V8 cannot have. */
export function refuseInMagic(id: string): void {
  if (extensionOfType(id)) {
    throw new ScopeError(
      'syntax',
      `${id} is a plot type of a JupyterLab extension, and %plot draws in the kernel, where none runs. Use a built-in type, then choose ${id} under the figure or in the plot window.`
    );
  }
}
