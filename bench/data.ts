import type { Marker } from './page/marker';

/** The same numbers in C++ and in NumPy, in a variable `v`. Each round changes all of them. */
export interface Data {
  kind: Marker['kind'];
  elements: number;
  /** Declares `v`, and `fill(v, round)`. */
  cpp: string;
  python(round: number): string;
}

const peak = (round: number): number => 0.15 + 0.1 * (round % 8);
const CPP_PEAK = '(0.15 + 0.1 * (round % 8))';

export function marker({ kind }: Data, round: number): Marker {
  return { kind, at: peak(round) };
}

/** A smooth wave, which the peers draw fastest, with a spike of one sample. */
export function series(n: number): Data {
  return {
    kind: 'series',
    elements: n,
    cpp: `#include <cmath>
#include <vector>
void fill(std::vector<double>& v, int round) {
  double* p = v.data();
  for (long i = 0; i < ${n}; i++) p[i] = std::sin(i * 20.0 / ${n} + round);
  p[long(${CPP_PEAK} * ${n})] = 3;
}
std::vector<double> v(${n});`,
    python: round => `v = np.sin(np.arange(${n}) * 20.0 / ${n} + ${round})
v[int(${peak(round)} * ${n})] = 3`
  };
}

/** Smooth waves, with a bright stripe a hundredth as wide as the matrix. */
export function heatmap(n: number): Data {
  const stripe = Math.ceil(n / 100);
  return {
    kind: 'heatmap',
    elements: n * n,
    cpp: `#include <cmath>
void fill(double (&v)[${n}][${n}], int round) {
  long first = long(${CPP_PEAK} * ${n});
  for (long i = 0; i < ${n}; i++)
    for (long j = 0; j < ${n}; j++)
      v[i][j] = j >= first && j < first + ${stripe} ? 3 : std::sin((i + j) * 20.0 / ${n} + round);
}
double v[${n}][${n}];`,
    python:
      round => `v = np.sin(np.add.outer(np.arange(${n}), np.arange(${n})) * 20.0 / ${n} + ${round})
v[:, int(${peak(round)} * ${n}):][:, :${stripe}] = 3`
  };
}
