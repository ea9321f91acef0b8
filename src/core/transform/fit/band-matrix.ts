/** The lower half of a symmetric band matrix: entry (i, i - k) is at `i * width + k`. */
export class BandMatrix {
  readonly entries: Float64Array;

  constructor(
    readonly size: number,
    readonly width: number
  ) {
    this.entries = new Float64Array(size * width);
  }

  /** Adds `weight` times the outer product of a sparse vector, whose indices rise. */
  addSquare(indices: ArrayLike<number>, values: ArrayLike<number>, weight: number): void {
    const { entries, width } = this;
    for (let a = 0; a < indices.length; a++) {
      const row = indices[a] * (width + 1);
      const scaled = weight * values[a];
      for (let b = 0; b <= a; b++) {
        entries[row - indices[b]] += scaled * values[b];
      }
    }
  }

  /** The sum over the whole matrix of each entry times `other(i, j)`, which is symmetric. */
  dot(other: (i: number, j: number) => number): number {
    let sum = 0;
    for (let i = 0; i < this.size; i++) {
      for (let k = 0; k < this.width && k <= i; k++) {
        const entry = this.entries[i * this.width + k];
        sum += entry && (k ? 2 : 1) * entry * other(i, i - k);
      }
    }
    return sum;
  }

  /** Replaces a positive definite matrix by its Cholesky factor. */
  factor(): void {
    const { entries, size, width } = this;
    for (let i = 0; i < size; i++) {
      const first = Math.max(0, i - width + 1);
      const own = i * (width + 1);
      for (let j = first; j <= i; j++) {
        const other = j * (width + 1);
        let sum = entries[own - j];
        for (let m = first; m < j; m++) {
          sum -= entries[own - m] * entries[other - m];
        }
        entries[own - j] = j < i ? sum / entries[j * width] : Math.sqrt(sum);
      }
    }
  }

  /** For a factor: the solution of the system that was factored. */
  solve(right: Float64Array): Float64Array {
    const { entries, size, width } = this;
    const x = right.slice();
    for (let i = 0; i < size; i++) {
      for (let k = 1; k < width && k <= i; k++) {
        x[i] -= entries[i * width + k] * x[i - k];
      }
      x[i] /= entries[i * width];
    }
    for (let i = size - 1; i >= 0; i--) {
      x[i] /= entries[i * width];
      for (let k = 1; k < width && k <= i; k++) {
        x[i - k] -= entries[i * width + k] * x[i];
      }
    }
    return x;
  }

  /** For a factor: the entries of the inverse that lie in the band, by Takahashi's recurrence. */
  inverse(): (i: number, j: number) => number {
    const { entries, size, width } = this;
    // Whole rows of the band, so that the inner loop runs along one.
    const stride = 2 * width;
    const z = new Float64Array(size * stride);
    const column = new Float64Array(width);
    for (let j = size - 1; j >= 0; j--) {
      const count = Math.min(width, size - j);
      for (let k = 0; k < count; k++) {
        column[k] = entries[(j + k) * width + k];
      }
      for (let d = count - 1; d >= 0; d--) {
        const row = (j + d) * stride + width - d;
        let sum = d ? 0 : 1 / column[0];
        for (let k = 1; k < count; k++) {
          sum -= column[k] * z[row + k];
        }
        z[row] = z[j * stride + width + d] = sum / column[0];
      }
    }
    return (i, j) => z[i * stride + width + j - i];
  }
}
