import { GrammarError } from './scanner';
import { argumentsOf, parseTypeName, printTypeName, templateOf, type TypeName } from './typename';

/** Any name that a compiler or debugger gives. One with no grammar, as a lambda's, stays whole. */
export function typeNameOf(raw: string): TypeName {
  try {
    return parseTypeName(raw);
  } catch (error) {
    if (!(error instanceof GrammarError)) {
      throw error;
    }
    const name = raw.replace(/\b(__cling_N\d+|__cxx11|__1)::/g, '').replace(/\s+/g, ' ');
    return { parts: [{ name: name.trim() }], suffix: '' };
  }
}

/** The one spelling of a type, whichever compiler or debugger named it. */
export function canonicalName(raw: string): string {
  return printTypeName(typeNameOf(raw));
}

/** A name for labels, as people write it: `MatrixXd`, `vector<double>`. */
export function shortName(canonical: string): string {
  return canonical
    .split(' vs ')
    .map(name => printTypeName(shorten(typeNameOf(name))))
    .join(' vs ');
}

const EIGEN_SUFFIXES = new Map([
  ['int', 'i'],
  ['float', 'f'],
  ['double', 'd'],
  ['std::complex<float>', 'cf'],
  ['std::complex<double>', 'cd']
]);

function shorten(type: TypeName): TypeName {
  const template = templateOf(type);
  const named = (name: string): TypeName => ({ parts: [{ name }], suffix: type.suffix });
  let args = type.parts[type.parts.length - 1].args;
  const printed = argumentsOf(type).map(printTypeName);
  if (template === 'std::basic_string' && printed.join() === 'char') {
    return named('string');
  }
  if (template === 'std::span' && printed[1] === '18446744073709551615') {
    args = args?.slice(0, 1);
  }
  if (/^Eigen::(Matrix|Array)$/.test(template) && printed.length === 6) {
    return named(eigenName(type.parts[1].name, printed));
  }
  const name = type.parts[type.parts.length - 1].name;
  return { parts: [{ name, args: args?.map(shorten) }], suffix: type.suffix };
}

function eigenName(family: string, [scalar, rows, columns, options]: string[]): string {
  const isRow = rows === '1' && columns !== '1';
  const rowMajor = Number(options) % 2 === 1 && !isRow;
  const letter = (extent: string): string => (extent === '-1' ? 'X' : extent);
  const [r, c] = [letter(rows), letter(columns)];
  const suffix = EIGEN_SUFFIXES.get(scalar);
  if (suffix && !rowMajor) {
    if (/^[X234]$/.test(r) && c === '1') {
      return `${family === 'Matrix' ? 'Vector' : family}${r}${suffix}`;
    }
    if (/^[X234]$/.test(c) && isRow && family === 'Matrix') {
      return `RowVector${c}${suffix}`;
    }
    if (/^[X234]$/.test(r) && r === c) {
      return `${family}${r}${family === 'Array' ? c : ''}${suffix}`;
    }
  }
  const extents = [rows, columns].map(extent => (extent === '-1' ? 'Dynamic' : extent));
  return `${family}<${[shortName(scalar), ...extents, ...(rowMajor ? ['RowMajor'] : [])].join(', ')}>`;
}
