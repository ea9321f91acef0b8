import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseFigureFile } from '../../../src/core/formats/figure-file/file';
import { parseExpression } from '../../../src/core/inspect/memory/expression';
import { BUILT_IN_FILES } from '../../../src/core/inspect/spec/builtin';
import { parseFile } from '../../../src/core/inspect/spec/file';
import { canonicalName, shortName } from '../../../src/core/inspect/spec/names';
import { loadSpecs } from '../../../src/core/inspect/spec/specs';
import { completeMagic } from '../../../src/core/magic';
import { parseMagic } from '../../../src/core/magic/parse';
import { specFile } from '../inspect/read/fake';
import {
  bytesLike,
  changes,
  codeOf,
  mutate,
  outcomesOf,
  textsLike,
  withoutHanging
} from './harness';

const TYPES = [
  'std::__1::vector<const double *, std::allocator<const double *> >',
  'std::map<unsigned long, std::pair<int, float[3]>, std::less<unsigned long> >',
  'Eigen::Matrix<std::complex<double>, -1, 3, 1, -1, 3> &',
  "(anonymous namespace)::Tag<(bool)1, (char)'\\x41', '\\n', - 0x1fUL>[abi:cxx11]",
  'f(int, char)::Local<void (*)(double) noexcept, complex long double (&)[2][3]>',
  '__cling_N51::(lambda at input_line_3:2:10)',
  'std::span<int, 18446744073709551615> vs std::basic_string<char>'
];

test('any type name has a canonical and a short form, and can be looked up', async () => {
  const specs = loadSpecs([]);
  const outcomes = await outcomesOf(textsLike(TYPES), 500, raw => {
    expect(shortName(canonicalName(raw))).toBeTypeOf('string');
    return specs.matches(raw).length ? 'known' : 'unknown';
  });
  expect(outcomes).toEqual(['known', 'unknown']);
});

describe('a spec file', () => {
  const files = Object.values<object>(BUILT_IN_FILES);
  const load = (bytes: Uint8Array) => {
    const specs = loadSpecs([{ path: 'f.json', bytes }]);
    TYPES.forEach(name => [specs.matches(name), specs.problemFor(name)]);
    expect(specs.problems.filter(problem => !/^f\.json[,:] /.test(problem))).toEqual([]);
    return specs.problems.length ? 'problem' : 'loaded';
  };

  test('of any bytes loads, or has problems that name it', async () => {
    const bytes = bytesLike(files.map(file => `// é\n${JSON.stringify(file, null, 1)}`));
    expect(await outcomesOf(bytes, 100, load)).toContain('problem');
  });

  test('with any values loads, or has problems that name it', async () => {
    const cases = fc.tuple(fc.constantFrom(...files), changes, textsLike(TYPES));
    const outcomes = await outcomesOf(cases, 100, ([file, list, name]) => {
      const hints = new Map(['TypeName', 'Element'].map(key => [key, [name]]));
      return load(specFile(mutate(file, list, hints)).bytes);
    });
    expect(outcomes).toEqual(['loaded', 'problem']);
  });
});

describe('long repeats end in an answer', () => {
  const fill = (unit: string, length = 1e6) => unit.repeat(length / unit.length);
  const attempt = (work: () => unknown) => {
    try {
      return withoutHanging(work) && 'parsed';
    } catch (error) {
      return codeOf(error);
    }
  };

  test.each([
    ['v', '[0]', 'path'],
    ['p', ',1', 'shaped'],
    ['v[', '(', 'cpp'],
    ['v[', '(*', 'cpp'],
    ['', '*', 'cpp']
  ])('in the expression %s%s…', (start, unit, kind) => {
    expect(parseExpression(start + fill(unit, 4000)).kind).toBe(kind);
    expect(attempt(() => parseExpression(fill(unit)))).toBe('limit');
  });

  test.each(['A<', 'A::', 'f(', 'f()::', '(int)', 'const ', '[abi:', "'\\x"])(
    'in the type name %s…',
    unit => expect(attempt(() => shortName(canonicalName(`${fill(unit, 1e5)}x`)))).toBe('parsed')
  );

  test.each([
    ['', 'u ', '', 'syntax'],
    ['u', ' ', ';x', 'parsed'],
    ['(', '"\\', '', 'syntax'],
    ['', '(', '', 'syntax'],
    ['u --bins ', '1', 'x', 'syntax'],
    ['u --xlim ', '1', ':x', 'syntax'],
    ['u --save ', '.a', '/', 'syntax'],
    ['u --set slice=', '1,', '', 'syntax']
  ])('in %%plot %s%s…', (start, unit, end, outcome) => {
    const line = start + fill(unit, 3e5) + end;
    expect(attempt(() => parseMagic(line))).toBe(outcome);
    expect(attempt(() => completeMagic(line, line.length, ['u']))).toBe('parsed');
  });

  const entry = { MemberPointer: 'p', MemberSize: `${fill('n+', 4000)}n` };
  const names = (count: number, name: (at: number) => string) =>
    specFile({
      Vectors: [{ ...entry, TypeName: Array.from({ length: count }, (_, at) => name(at)) }]
    });
  test.each([
    ['mistakes', specFile(`{"Vectors": [${fill('0,\n', 4e5)}]}`), 'line 1, Vectors[0]'],
    ['unknown keys', specFile(`{${fill('"k":0,\n', 7e5)}}`), 'k is not a list'],
    ['brackets', specFile(fill('[')), 'nests too deeply'],
    ['one type name', names(30_000, () => 'A'), undefined],
    ['captures', names(25_000, at => `A<$${at}>`), undefined]
  ])('in a spec file of %s', (_, file, problem) => {
    const { problems, found } = withoutHanging(() => {
      const specs = loadSpecs([file]);
      return { problems: specs.problems, found: specs.matches('A<int>').length };
    });
    expect([problems[0], found]).toEqual(
      problem ? [expect.stringContaining(problem), 0] : [undefined, 1]
    );
    expect(problems.length).toBeLessThan(200);
  });

  test('in a spec file that is over the limit', () => {
    expect(parseFile(specFile(fill(' ', 2 ** 20 + 1))).problems[0].message).toMatch(/1 MB. Remove/);
  });

  test.each([
    ['{"layout":', '{"cells":[', ''],
    ['{"plots":[', '0,', '0]}'],
    ['{"title":"', '\\n', '"}'],
    ['{', ':', '}'],
    [
      '{"layout":{"cells":[{"kind":"rect","background":{"image":"data:image/png;base64,',
      '=',
      '!"}}]}}'
    ]
  ])('in the figure file %s%s…', (start, unit, end) => {
    const bytes = Buffer.from(start + fill(unit, 4e5) + end);
    expect(attempt(() => parseFigureFile('f.json', bytes))).toBe('syntax');
  });
});
