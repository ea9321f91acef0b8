import { ScopeError } from '../../data/errors';
import type { CppType } from '../inspector';
import { PLACEHOLDER, RemediableError } from './advice';
import { nameOf, scalarOf } from './types';

/** A refusal of unmapped memory that already names the value and the way out. */
export class Unreadable extends ScopeError {
  constructor(message: string) {
    super('unmapped', message);
  }
}

export class NoValue extends Unreadable {}
export class NullPointer extends Unreadable {}

/** Text whose meaning only a compiler knows. An idle kernel evaluates it, when the user asks. */
export class NeedsCpp extends ScopeError {
  /** If `reading.part` of the text does not compile, it means `reading.otherwise`. */
  constructor(
    readonly fault: string,
    readonly reading?: { part: string; otherwise: string },
    advice = 'Plot it in an idle kernel, or assign it to a variable and plot that.'
  ) {
    super('syntax', `${fault} ${advice}`.trim());
  }
}

/** `a double`, `an Eigen::Matrix<…>`. */
export function aType(type: CppType): string {
  const name = nameOf(type);
  return `${/^[aeiou]/i.test(name) ? 'an' : 'a'} ${name}`;
}

export function amount(count: number): string {
  return Math.abs(count) < 1e9 ? String(count) : count.toExponential(1).replace('+', '');
}

export function byteSize(bytes: number): string {
  const power = Math.min(4, Math.max(0, Math.floor(Math.log2(bytes) / 10)));
  return `${Number((bytes / 1024 ** power).toPrecision(4))} ${['bytes', 'KiB', 'MiB', 'GiB', 'TiB'][power]}`;
}

export function inWords(names: readonly string[]): string {
  const shown = names.length > 12 ? [...names.slice(0, 11), `${names.length - 11} more`] : names;
  return shown.length < 2 ? shown.join() : `${shown.slice(0, -1).join(', ')} and ${shown.at(-1)}`;
}

export function uninitialized(label: string, symptom: string): ScopeError {
  return new Unreadable(
    `${label} ${symptom}, so it is probably not initialized yet. Step past its declaration.`
  );
}

export function claims(label: string, shape: readonly number[], where = ''): ScopeError {
  return uninitialized(label, `claims ${shape.map(amount).join(' x ') || 1} elements${where}`);
}

export function badPointer(label: string, address: number): ScopeError {
  if (address === 0) {
    return new NullPointer(`${label} is a null pointer. Plot it once it points to data.`);
  }
  return new Unreadable(
    `${label} points to unmapped memory (0x${address.toString(16)}), so it is probably not initialized yet, or its data was freed. Plot it once it points to data.`
  );
}

export function noValue(label: string): ScopeError {
  return new NoValue(`${label} holds no value. Plot it once it has one.`);
}

/** `target` is what the pointer that `label` names leads to. */
export function noLength(
  label: string,
  type: CppType,
  target: CppType,
  isNull = false
): ScopeError {
  const fault = `${label} is ${aType(type)} with no length${isNull ? ', and it is null' : ''}.`;
  if (scalarOf(target)) {
    return new RemediableError('unplottable', fault, `Plot ${label},n to read n elements.`);
  }
  const lengths = target.kind === 'pointer' ? ['rows', 'cols'] : ['n'];
  return new RemediableError(
    'unplottable',
    fault,
    'Give the length after a comma, or in a slice.',
    {
      candidates: ({ text }) => [
        text.replace(
          `${label}[:]`,
          () => `${label}[${lengths.map(name => `:${PLACEHOLDER}${name}`).join(', ')}]`
        ),
        [label, ...lengths.map(name => PLACEHOLDER + name)].join()
      ],
      advice: expression => `Plot ${expression} to read ${lengths.join(' x ')} elements.`
    }
  );
}
