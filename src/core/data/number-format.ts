import { isComplex, type Dtype, type NumericArray } from './dtype';

/** The shortest text that reads back as the same `float`, so that 0.1f prints as 0.1. */
function formatFloat32(value: number): string {
  for (let digits = 1; digits < 9; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === value) {
      return String(short);
    }
  }
  return String(Number(value.toPrecision(9)));
}

function formatReal(value: number | bigint, single: boolean): string {
  if (Object.is(value, -0)) {
    return '-0';
  }
  return single && Number.isFinite(value) ? formatFloat32(Number(value)) : String(value);
}

function formatWith(
  dtype: Dtype,
  data: NumericArray,
  index: number,
  real: (value: number | bigint) => string
): string {
  if (dtype === 'bool') {
    return data[index] ? 'true' : 'false';
  }
  if (!isComplex(dtype)) {
    return real(data[index]);
  }
  const imaginary = real(data[2 * index + 1]);
  return `${real(data[2 * index])}${imaginary.startsWith('-') ? '' : '+'}${imaginary}i`;
}

/** One element, exactly. */
export function formatValue(dtype: Dtype, data: NumericArray, index: number): string {
  return formatWith(dtype, data, index, value => formatReal(value, data instanceof Float32Array));
}

/** A number to a few significant digits, for summaries. */
export function formatShort(value: number, digits = 4): string {
  if (!Number.isFinite(value) || value === 0) {
    return String(value);
  }
  if (Math.abs(value) >= 1e6 || Math.abs(value) < 1e-4) {
    return value.toExponential(digits - 1).replace(/\.?0*e\+?/, 'e');
  }
  // Whole digits are not rounded to zeros, which would look exact.
  const whole = Number.isInteger(value) || Math.abs(value) >= 10 ** digits;
  return whole ? value.toFixed(0) : String(Number(value.toPrecision(digits)));
}

/** One element, with floating-point numbers shortened and integers exact. */
export function formatBrief(dtype: Dtype, data: NumericArray, index: number): string {
  const floating = data instanceof Float32Array || data instanceof Float64Array;
  return formatWith(dtype, data, index, value =>
    floating ? formatShort(Number(value), 6) : String(value)
  );
}

export function formatShape(shape: readonly number[]): string {
  return shape.length ? shape.join('×') : 'scalar';
}

export function grouped(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}
