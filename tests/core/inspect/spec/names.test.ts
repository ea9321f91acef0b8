import fc from 'fast-check';
import { expect, test } from 'vitest';
import { canonicalName, shortName } from '../../../../src/core/inspect/spec/names';

test.each([
  [
    'std::vector<unsigned long>',
    'std::vector<long unsigned int, std::allocator<long unsigned int> >',
    'const std::__1::vector<unsigned long, std::__1::allocator<unsigned long> > &'
  ],
  ['std::array<double, 3>', 'std::array<double, 3ul>', 'std::array<double,3UL>'],
  ['double[2][3]', 'double [2][3]', 'double const (&) [2][3]'],
  ['double(*)[3]', 'double (*) [3]', 'const double (*const)[3]'],
  [
    'Box<Matrix>',
    '__cling_N52::Box<__cling_N51::Matrix>',
    'struct Box<(anonymous namespace)::Matrix>'
  ],
  ['Local', '__cling_N53::run(int) const::Local', 'Local'],
  [
    'Grid<1, -2, 97, true>',
    'Grid<(xt::layout_type)1, (E)-2, (char)97, true>',
    "Grid<1, -2, 'a', (bool)1>"
  ],
  ['std::unique_ptr<int[]>', 'std::unique_ptr<int [], std::default_delete<int []> >'],
  [
    'std::map<int, float>',
    'std::map<int, float, std::less<int>, std::allocator<std::pair<int const, float> > >'
  ],
  ['std::set<int, std::greater<int>>', 'std::set<int, std::greater<int>, std::allocator<int> >'],
  ['std::list<short>', 'std::__cxx11::list<short int, std::allocator<short int> >'],
  ['_Complex double', 'double _Complex', 'complex double'],
  ['std::function<double(int, float*)>', 'std::function<double (int, float const*)>']
])('every spelling of %s is the same', (name, ...spellings) => {
  expect(spellings.map(canonicalName)).toEqual(spellings.map(() => name));
});

test('a canonical name is its own canonical name', () => {
  const { type } = fc.letrec<{ type: string }>(tie => ({
    type: fc.oneof(
      fc.constantFrom(
        'long int',
        'unsigned',
        'const char *',
        'ns::__cling_N51::A',
        '3ul',
        'float [2]'
      ),
      fc
        .tuple(
          fc.constantFrom('std::__1::vector', 'std::allocator', 'B'),
          fc.array(tie('type'), { maxLength: 2 })
        )
        .map(([name, args]) => `${name}<${args.join(' ,')} >`)
    )
  }));
  fc.assert(
    fc.property(type, raw => canonicalName(canonicalName(raw)) === canonicalName(raw)),
    { seed: 1 }
  );
});

test.each([
  ['Eigen::Matrix<double, -1, -1, 0, -1, -1>', 'MatrixXd'],
  ['Eigen::Matrix<float, 1, 3, 1, 1, 3>', 'RowVector3f'],
  ['Eigen::Array<std::complex<double>, -1, -1, 0, -1, -1>', 'ArrayXXcd'],
  ['Eigen::Matrix<int, 2, -1, 1, 2, -1>', 'Matrix<int, 2, Dynamic, RowMajor>'],
  ['std::vector<Eigen::Matrix<double, 3, 1, 0, 3, 1>>*', 'vector<Vector3d>*'],
  ['std::vector<double> vs int[3]', 'vector<double> vs int[3]']
])('%s is shown as %s', (name, short) => {
  expect(shortName(name)).toBe(short);
});
