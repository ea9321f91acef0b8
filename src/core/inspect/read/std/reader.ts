import type { Place } from '../../inspector';
import type { Context } from '../../memory/context';
import type { View } from '../../memory/view';
import type { TypeName } from '../../spec/typename';

/** Code for a layout that no pointer, shape and strides describe. It ranks above spec entries. */
export interface CodeReader {
  pattern: TypeName;
  /** The elements, in any number of pieces, also in a blind context. See `open` for `most`. */
  read(context: Context, object: Place, label: string, most?: number): Promise<View>;
}
