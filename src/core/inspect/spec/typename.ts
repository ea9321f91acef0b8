import { Scanner } from './scanner';

/** A type, or a template's value argument, with all that spellings differ in taken out. */
export interface TypeName {
  /** The pieces between `::`. In a pattern, a lone `*` or `$Name` is a wildcard. */
  parts: { name: string; args?: TypeName[] }[];
  /** What follows the name: `*`, `[3]`, `(*)(double)`. */
  suffix: string;
}

const word = (names: string): RegExp => new RegExp(`(${names})(?![\\p{L}\\p{N}_$])`, 'uy');
const NOISE = word(
  'const|volatile|restrict|__restrict|__restrict__|struct|class|union|enum|noexcept'
);
const KEYWORD = word(
  'signed|unsigned|short|long|int|char|float|double|__int128|_Complex|__complex__'
);
const GDB_COMPLEX = /complex(?=\s+(float|double|long))/y;
const NAME = /[\p{L}_$][\p{L}\p{N}_$]*|\(anonymous( namespace)?\)/uy;
const NUMBER = /-?\s*(0[xX][0-9a-fA-F]+|\d+)[uUlL]*/y;
const CHARACTER = /'([^\\']|\\x[0-9a-fA-F]+|\\[0-7]+|\\.)'/y;
const HIDDEN_SCOPE = /^(__cling_N\d+|\(anonymous.*)$/;
const INLINE_IN_STD = /^(__cxx11|__\d+|__ndk\d+|_V2|__debug|__cxx1998|__fs)$/;
const DEFAULT_POLICY = /^std::(default_delete|less|hash|equal_to|char_traits)$/;

/** Throws a GrammarError for what is not a type's name. */
export function parseTypeName(text: string): TypeName {
  const scanner = new Scanner(text.replace(/\[abi:\w+\]/g, ''));
  const type = parseType(scanner);
  scanner.expectEnd();
  return type;
}

export function printTypeName({ parts, suffix }: TypeName): string {
  const printed = parts.map(({ name, args }) =>
    args ? `${name}<${args.map(printTypeName).join(', ')}>` : name
  );
  return printed.join('::') + suffix;
}

/** The qualified name without template arguments, such as `std::vector`. */
export function templateOf(type: TypeName): string {
  return type.parts.map(part => part.name).join('::');
}

export function argumentsOf(type: TypeName): TypeName[] {
  return type.parts[type.parts.length - 1].args ?? [];
}

function parseType(scanner: Scanner): TypeName {
  return scanner.nested(() => {
    skipNoise(scanner);
    const simple = scanner.take('*') ?? parseValue(scanner) ?? parseFundamental(scanner);
    const parts = simple ? [{ name: simple }] : parseQualified(scanner);
    return { parts, suffix: parseSuffix(scanner) };
  });
}

function skipNoise(scanner: Scanner): void {
  while (scanner.take(NOISE));
}

function parseValue(scanner: Scanner): string | undefined {
  if (!scanner.peek('(anonymous') && scanner.take('(')) {
    const cast = printTypeName(parseType(scanner));
    scanner.expect(')');
    const value = scanner.nested(() => parseValue(scanner)) ?? scanner.fail('a number');
    return cast === 'bool' ? String(value !== '0') : value;
  }
  const character = scanner.take(CHARACTER)?.slice(1, -1);
  if (character) {
    return String(characterCode(character));
  }
  const number = scanner.take(NUMBER);
  return number && (number[0] === '-' ? '-' : '') + BigInt(number.replace(/[-\suUlL]/g, ''));
}

function characterCode(text: string): number {
  if (text[0] !== '\\') {
    return text.charCodeAt(0);
  }
  if (/^\\[x0-7]/.test(text)) {
    return text[1] === 'x' ? parseInt(text.slice(2), 16) : parseInt(text.slice(1), 8);
  }
  const control = 'abtnvfr'.indexOf(text[1]);
  return control < 0 ? text.charCodeAt(1) : 7 + control;
}

function parseFundamental(scanner: Scanner): string | undefined {
  const words: string[] = [];
  for (let next; (next = scanner.take(KEYWORD) ?? scanner.take(GDB_COMPLEX)); skipNoise(scanner)) {
    words.push(next);
  }
  if (!words.length) {
    return undefined;
  }
  const width = words.filter(name => name === 'short' || name === 'long');
  const base = words.find(name => /^(char|float|double|__int128)$/.test(name));
  return [
    words.some(name => /complex/i.test(name)) && '_Complex',
    words.includes('unsigned') && 'unsigned',
    words.includes('signed') && base === 'char' && 'signed',
    ...width,
    base ?? (!width.length && 'int')
  ]
    .filter(Boolean)
    .join(' ');
}

function parseQualified(scanner: Scanner): TypeName['parts'] {
  let parts: TypeName['parts'] = [];
  scanner.take('::');
  for (;;) {
    const name = scanner.expect(NAME, 'a name');
    const args = scanner.take('<') ? parseList(scanner, '>') : undefined;
    if (skipFunctionScope(scanner)) {
      // Only the demangler names the function that a local class lies in.
      parts = [];
      continue;
    }
    const more = scanner.take('::');
    const hidden =
      HIDDEN_SCOPE.test(name) || (parts[0]?.name === 'std' && INLINE_IN_STD.test(name));
    if (!more || !hidden) {
      parts.push(args ? { name, args: withoutDefaults(args, parts[0]?.name === 'std') } : { name });
    }
    if (!more) {
      return parts;
    }
  }
}

function skipFunctionScope(scanner: Scanner): boolean {
  if (!scanner.peek('(')) {
    return false;
  }
  const start = scanner.position;
  let depth = 0;
  do {
    const character = scanner.text[scanner.position++];
    depth += character === '(' ? 1 : character === ')' ? -1 : 0;
  } while (depth > 0 && scanner.position < scanner.text.length);
  skipNoise(scanner);
  if (scanner.take('::')) {
    return true;
  }
  scanner.position = start;
  return false;
}

function parseList(scanner: Scanner, close: string): TypeName[] {
  const items: TypeName[] = [];
  while (!scanner.take(close)) {
    if (items.length) {
      scanner.expect(',', `"," or "${close}"`);
    }
    items.push(parseType(scanner));
  }
  return items;
}

function withoutDefaults(args: TypeName[], inStd: boolean): TypeName[] {
  const isDefault = (arg: TypeName): boolean =>
    !arg.suffix &&
    (templateOf(arg) === 'std::allocator' ||
      (inStd &&
        DEFAULT_POLICY.test(templateOf(arg)) &&
        argumentsOf(arg).map(printTypeName).join() === printTypeName(args[0])));
  let count = args.length;
  while (count > 1 && isDefault(args[count - 1])) {
    count--;
  }
  return args.slice(0, count);
}

function parseSuffix(scanner: Scanner): string {
  let suffix = '';
  for (;;) {
    if (scanner.take(NOISE) ?? scanner.take('&')) {
      continue;
    }
    if (scanner.take('*')) {
      suffix += '*';
    } else if (scanner.take('[')) {
      suffix += `[${parseValue(scanner) ?? ''}]`;
      scanner.expect(']');
    } else if (scanner.take(/\((?=\s*[*&])/y)) {
      const inner = scanner.nested(() => parseSuffix(scanner));
      scanner.expect(')');
      suffix += inner && `(${inner})`;
    } else if (scanner.take('(')) {
      const parameters = parseList(scanner, ')').map(printTypeName).join(', ');
      suffix += `(${parameters === 'void' ? '' : parameters})`;
    } else {
      return suffix;
    }
  }
}
