/** The compiler checks a range against its public extents. This looks at the private ones. */
import { ScopeError } from '../../data/errors';
import type { Inspector, Place } from '../inspector';
import { Context } from '../memory/context';
import { isInteger, nameOf } from '../memory/types';
import { BUILT_IN_SPECS } from '../spec/specs';

const AXES = [
  [/^(n|num)?rows?$/, /^(n|num)?col(s|umns)?$/],
  ...['height width', 'h w', 'ny nx', 'ni nj', 'nr nc', 'r c', 'm n', 'n1 n2', 'size1 size2'].map(
    pair => pair.split(' ').map(name => new RegExp(`^${name}$`))
  )
];

/** Refuses a range whose iterators gave `count` items, where its members say that it is a matrix. */
export async function refuseFlattened(
  inspector: Inspector,
  range: Place,
  count: number,
  label: string
): Promise<void> {
  if (nameOf(range.type).startsWith('std::')) {
    return;
  }
  const context = new Context(inspector, BUILT_IN_SPECS);
  const names = await context.memberNames(range);
  const bare = (name: string): string => name.replace(/^(m_|m(?=[A-Z]))|_/g, '').toLowerCase();
  for (const patterns of AXES) {
    const pair = patterns.flatMap(pattern => names.find(name => pattern.test(bare(name))) ?? []);
    const extents: number[] = [];
    for (const name of pair.length === 2 ? pair : []) {
      const member = await context.member(range, name);
      extents.push(member && isInteger(member.type) ? Number(await context.integer(member)) : 0);
    }
    const [rows = 0, columns = 0] = extents;
    if (rows > 1 && columns > 1 && count && count % (rows * columns) === 0) {
      throw new ScopeError(
        'failed',
        `${label} has ${pair[0]} = ${rows} and ${pair[1]} = ${columns}, but its iterators give one flat run of ${count} items. Add ${nameOf(range.type)} to cppscope.spec.json beside the notebook, or copy it to a std::vector.`
      );
    }
  }
}
