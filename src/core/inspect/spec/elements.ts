import type { CppType, Scalar } from '../inspector';

const NUMBERS: [scalar: Scalar, size: number, ...names: string[]][] = [
  ['bool', 1, 'bool'],
  ['int8', 1, 'signed char'],
  ['int16', 2, 'short'],
  ['int32', 4, 'int'],
  ['int64', 8, 'long long', 'long'],
  ['uint8', 1, 'unsigned char'],
  ['uint16', 2, 'unsigned short'],
  ['uint32', 4, 'unsigned int'],
  ['uint64', 8, 'unsigned long long', 'unsigned long'],
  ['float32', 4, 'float'],
  ['float64', 8, 'double'],
  ['complex64', 8, 'std::complex<float>'],
  ['complex128', 16, 'std::complex<double>']
];

/** The number type of a dtype's name or a canonical C++ name, where its size is the same everywhere. */
export function numberType(name: string): CppType | undefined {
  const found = NUMBERS.find(([scalar, , ...names]) => scalar === name || names.includes(name));
  return (
    found && {
      id: `number:${found[0]}`,
      name: name === found[0] ? found[2] : name,
      size: found[1],
      kind: 'number',
      scalar: found[0]
    }
  );
}
