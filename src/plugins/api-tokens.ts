/** What other extensions build on. It is promised for good: see docs/extending.md. */
import type { ISessionContext } from '@jupyterlab/apputils';
import { Token } from '@lumino/coreutils';
import type { IPlotType, IValue } from '../core/plots/extensions';

export type { Dtype, NumericArray } from '../core/data/dtype';
export type { IMark, IPlotOption, IPlotType, IValue, IValueInfo } from '../core/plots/extensions';

/** What a spec file holds: lists of entries, such as `Vectors`. */
export type ISpec = Readonly<Record<string, readonly object[] | number>>;

export interface ICppScope {
  /** Offers a plot type until the page is closed. Throws if it is not valid, or its id is taken. */
  addPlotType<Options>(type: IPlotType<Options>): void;
  /** Gives spec entries to every C++ kernel of this page, in place of this extension's earlier ones. */
  addSpec(extension: string, spec: ISpec): void;
  /**
   * Copies a value from the notebook or console with this session, or from the current one. It
   * waits while the kernel is busy, and rejects with a message for the user.
   */
  read(expression: string, session?: ISessionContext): Promise<IValue>;
}

export const ICppScope = new Token<ICppScope>(
  'jupyterlab-cppscope:ICppScope',
  'Adds plot types and spec entries, and reads C++ values.'
);
