import type { CppType } from '../../inspector';
import { claims, uninitialized } from '../../memory/messages';
import { strided } from '../../memory/view';
import { parseTypeName } from '../../spec/typename';
import { find, need, word } from './members';
import type { CodeReader } from './reader';

/** Its addresses and strides count bits, so slices and nesting need no code of their own. */
const BIT: CppType = { id: 'bit', name: 'bool', size: 1, kind: 'number', scalar: 'bit' };

export const bits: CodeReader = {
  pattern: parseTypeName('std::vector<bool>'),
  async read(context, object, label) {
    const gnu = await find(context, object, '_M_impl');
    const start = await word(context, object, '_M_impl._M_start._M_p', '__begin_');
    let count: number;
    let capacity: number;
    if (gnu) {
      const rest = Number(await context.integer(await need(context, gnu, '_M_finish._M_offset')));
      count = rest < 64 ? 8 * ((await word(context, gnu, '_M_finish._M_p')) - start) + rest : -1;
      capacity = 8 * ((await word(context, gnu, '_M_end_of_storage')) - start);
    } else {
      count = await word(context, object, '__size_');
      capacity = 64 * (await word(context, object, '__cap_', '__cap_alloc_'));
    }
    if (count < 0 || count > capacity || start % 8) {
      throw uninitialized(label, 'has members that contradict each other');
    }
    if (!Number.isSafeInteger(8 * start + count)) {
      throw claims(label, [count], ' in unmapped memory');
    }
    return strided({ type: BIT, address: 8 * start }, [count]);
  }
};
