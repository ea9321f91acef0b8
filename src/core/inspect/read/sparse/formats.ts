import { ScopeError } from '../../../data/errors';
import type { CppType } from '../../inspector';
import { typeNameOf } from '../../spec/names';
import { match, type Captures } from '../../spec/pattern';
import { parseTypeName } from '../../spec/typename';

/**
 * Where a class keeps compressed rows or columns, as formulas of the spec language. A line is a
 * row if `rowMajor` holds, and otherwise a column.
 */
export interface Format {
  names: string[];
  rowMajor: string;
  lines: string;
  lineLength: string;
  /** Where each line starts in `indices` and `values`. Absent if there is only one line. */
  starts?: string;
  /** How many entries each line has. Absent or null if a line ends where the next one starts. */
  counts?: string;
  indices: string;
  values: string;
  /** How many entries `indices` and `values` have room for, if the class knows. */
  room?: string;
  /** True while the newest entries are somewhere else, until `sync()` is called. */
  stale?: string;
}

const EIGEN_LINES = {
  rowMajor: '$Options & 1',
  lines: 'm_outerSize',
  lineLength: 'm_innerSize',
  starts: 'm_outerIndex',
  counts: 'm_innerNonZeros'
};

const EIGEN_STORAGE = { indices: 'm_data.m_indices', values: 'm_data.m_values' };

const FORMATS: Format[] = [
  {
    names: ['Eigen::SparseMatrix<*, $Options>'],
    ...EIGEN_LINES,
    ...EIGEN_STORAGE,
    room: 'm_innerNonZeros ? m_data.m_allocatedSize : m_data.m_size'
  },
  {
    names: [
      'Eigen::Map<Eigen::SparseMatrix<*, $Options>>',
      'Eigen::Ref<Eigen::SparseMatrix<*, $Options>>'
    ],
    ...EIGEN_LINES,
    indices: 'm_innerIndices',
    values: 'm_values'
  },
  {
    names: ['Eigen::SparseVector<*>'],
    rowMajor: 'false',
    lines: '1',
    lineLength: 'm_size',
    ...EIGEN_STORAGE,
    room: 'm_data.m_size'
  },
  {
    names: ['arma::SpMat<*>', 'arma::SpCol<*>', 'arma::SpRow<*>'],
    rowMajor: 'false',
    lines: 'n_cols',
    lineLength: 'n_rows',
    starts: 'col_ptrs',
    indices: 'row_indices',
    values: 'values',
    room: 'n_nonzero',
    // An atomic of either standard library, or a plain int.
    stale: '(sync_state.state._M_i ?? sync_state.state.__a_.__a_value ?? sync_state.state) == 1'
  }
];

const PATTERNS = FORMATS.flatMap(format =>
  format.names.map(name => ({ format, pattern: parseTypeName(name) }))
);

export function formatOf(type: CppType): { format: Format; captures: Captures } | undefined {
  if (type.kind !== 'class' || !type.name.includes('::Sp')) {
    return undefined;
  }
  const name = typeNameOf(type.name);
  for (const { format, pattern } of PATTERNS) {
    const captures = match(pattern, name);
    if (captures) {
      return { format, captures };
    }
  }
  return undefined;
}

export function onlyWhole(subject: string): ScopeError {
  return new ScopeError(
    'unplottable',
    `${subject} is sparse, so it can only be plotted whole and by itself. Plot one matrix and zoom in, or copy a part to a variable.`
  );
}
