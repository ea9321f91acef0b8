import { printTypeName, templateOf, type TypeName } from './typename';

/** What a `$Name` in a pattern matched. */
export interface Capture {
  name: TypeName;
  route: Route;
}

/** The steps from the matched type: a template argument's index, or a pointer's target. */
type Route = (number | 'target')[] | null;

export type Captures = Map<string, Capture>;

/** What people write in a `TypeName` although no compiler prints it. */
const ALIASES = new Map(
  Object.entries({
    'Eigen::Dynamic': ['-1'],
    'Eigen::ColMajor': ['0'],
    'Eigen::RowMajor': ['1'],
    int8_t: ['signed char'],
    int16_t: ['short'],
    int32_t: ['int'],
    int64_t: ['long', 'long long'],
    __int64: ['long', 'long long'],
    ptrdiff_t: ['long'],
    uint8_t: ['unsigned char'],
    uint16_t: ['unsigned short'],
    uint32_t: ['unsigned int'],
    uint64_t: ['unsigned long', 'unsigned long long'],
    size_t: ['unsigned long']
  })
);

export function isWildcard({ parts }: TypeName): boolean {
  return parts.length === 1 && !parts[0].args && /^[*$]/.test(parts[0].name);
}

/** Template arguments that the pattern leaves off match anything, as they may be defaults. */
export function match(pattern: TypeName, type: TypeName): Captures | null {
  const captures: Captures = new Map();
  return unify(pattern, type, [], captures) ? captures : null;
}

/** How much a pattern pins down. Of two that match in one file, the higher wins. */
export function specificity(pattern: TypeName): number {
  const own = (isWildcard(pattern) ? 0 : 1) + (pattern.suffix ? 1 : 0);
  return childrenOf(pattern).reduce((sum, arg) => sum + specificity(arg), own);
}

export function captureNames(pattern: TypeName): string[] {
  const name = pattern.parts[0].name;
  return isWildcard(pattern) && name !== '*' ? [name] : childrenOf(pattern).flatMap(captureNames);
}

function childrenOf(type: TypeName): TypeName[] {
  return type.parts.flatMap(part => part.args ?? []);
}

function unify(pattern: TypeName, type: TypeName, route: Route, captures: Captures): boolean {
  if (isWildcard(pattern)) {
    return capture(pattern, type, route, captures);
  }
  if (pattern.suffix !== type.suffix) {
    return false;
  }
  if (ALIASES.get(templateOf(pattern).replace(/^std::/, ''))?.includes(templateOf(type))) {
    return true;
  }
  return (
    pattern.parts.length === type.parts.length &&
    pattern.parts.every(({ name, args = [] }, at) => {
      const actual = type.parts[at].args ?? [];
      const reachable = route && !type.suffix && at === type.parts.length - 1;
      return (
        name === type.parts[at].name &&
        args.every((arg, index) =>
          index < actual.length
            ? unify(arg, actual[index], reachable ? [...route, index] : null, captures)
            : // The canonical name has lost its default allocator, which `*` may stand for.
              printTypeName(arg) === '*'
        )
      );
    })
  );
}

function capture(pattern: TypeName, type: TypeName, route: Route, captures: Captures): boolean {
  if (!type.suffix.endsWith(pattern.suffix)) {
    return false;
  }
  const key = pattern.parts[0].name;
  const name = {
    ...type,
    suffix: type.suffix.slice(0, type.suffix.length - pattern.suffix.length)
  };
  const earlier = captures.get(key);
  if (earlier) {
    return printTypeName(earlier.name) === printTypeName(name);
  }
  if (key !== '*') {
    const targets = (pattern.suffix.match(/[*[]/g) ?? []).map(() => 'target' as const);
    captures.set(key, { name, route: route && [...route, ...targets] });
  }
  return true;
}
