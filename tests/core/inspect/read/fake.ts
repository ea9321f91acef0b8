import { allocate, elementCount, isComplex } from '../../../../src/core/data/dtype';
import { ScopeError } from '../../../../src/core/data/errors';
import { localCopy } from '../../../../src/core/data/values';
import type {
  CopyRequest,
  CppType,
  Inspector,
  Layout,
  Member,
  Place,
  Variable
} from '../../../../src/core/inspect/inspector';
import { Reader } from '../../../../src/core/inspect/read/reader';
import { loadSpecs } from '../../../../src/core/inspect/spec/specs';

const number = (name: string, scalar: any, size: number): CppType => ({
  id: name,
  name,
  size,
  kind: 'number',
  scalar
});
export const double = number('double', 'float64', 8);
export const long = number('long', 'int64', 8);
export const int = number('int', 'int32', 4);

export function pointer(target: CppType): CppType {
  return { id: `${target.id}*`, name: `${target.name} *`, size: 8, kind: 'pointer', target };
}

export function array(target: CppType, length: number): CppType {
  const name = target.name.replace(/(\[|$)/, `[${length}]$1`);
  return { id: name, name, size: target.size * length, kind: 'array', target, length };
}

const layouts = new Map<string, Layout>();

export function struct(
  name: string,
  fields: Record<string, CppType>,
  bases: CppType[] = []
): CppType {
  let size = 0;
  const lay = (name: string, type: CppType) => ({
    name,
    type,
    offset: (size += type.size) - type.size,
    fixed: true
  });
  const id = `${name}#${layouts.size}`;
  layouts.set(id, {
    bases: bases.map(base => lay(base.name, base)),
    fields: Object.entries(fields).map(([field, type]) => lay(field, type))
  });
  return { id, name, size, kind: 'class' };
}

const templateArguments = new Map<CppType, CppType[]>();

export function template(name: string, args: CppType[], fields: Record<string, CppType>): CppType {
  const type = struct(`${name}<${args.map(arg => arg.name).join(', ')}>`, fields);
  templateArguments.set(type, args);
  return type;
}

export function vector(element: CppType, library: 'libstdc++' | 'libc++' = 'libstdc++'): CppType {
  const p = pointer(element);
  const args = `<${element.name}, std::allocator<${element.name}> >`;
  return library === 'libc++'
    ? struct(`std::__1::vector${args}`, { __begin_: p, __end_: p, __cap_: p })
    : struct(`std::vector${args}`, {
        _M_impl: struct('_Vector_impl', { _M_start: p, _M_finish: p, _M_end_of_storage: p })
      });
}

export function specFile(spec: object | string, path = 'cppscope.spec.json') {
  return {
    path,
    bytes: Buffer.from(typeof spec === 'string' ? spec : JSON.stringify(spec, null, 2))
  };
}

const BASE = 0x100000;

/** A program's memory and variables. Values are nested lists, in the order of the members. */
export class FakeProgram implements Inspector {
  origin = { paused: false };
  trips = 0;
  private readonly memory = new DataView(new ArrayBuffer(1 << 20));
  private readonly named = new Map<string, Variable>();
  private free = BASE;

  reader(...specs: (object | string)[]): Reader {
    return new Reader(this, loadSpecs(specs.map(spec => specFile(spec))));
  }

  define(name: string, type: CppType, value: any, scope: Variable['scope'] = 'global'): number {
    const address = this.store(type, [value]);
    this.named.set(name, { name, type, address, scope });
    return address;
  }

  store(type: CppType, values: any[]): number {
    const address = this.free;
    this.free += type.size * values.length + 8;
    values.forEach((value, index) => this.write(type, address + index * type.size, value));
    return address;
  }

  /** Overwrites a word, and gives what was there. */
  poke(address: number, word: number | bigint): bigint {
    const old = this.memory.getBigInt64(address - BASE, true);
    this.write(long, address, word);
    return old;
  }

  private write(type: CppType, address: number, value: any): void {
    if (value === undefined) {
      return;
    }
    if (type.kind === 'array') {
      value.forEach((item: any, at: number) =>
        this.write(type.target, address + at * type.target.size, item)
      );
    } else if (type.kind === 'pointer') {
      this.write(long, address, Array.isArray(value) ? this.store(type.target, value) : value);
    } else if (/^std::(__1::)?vector/.test(type.name)) {
      const first = layouts.get(type.id)!.fields[0].type;
      const { target } = (layouts.get(first.id)?.fields[0].type ?? first) as any;
      const start = value.length ? this.store(target, value) : 0;
      const end = start + value.length * target.size;
      this.write(array(long, 3), address, value.words ?? [start, end, end]);
    } else if (type.kind === 'class') {
      const { bases, fields } = layouts.get(type.id)!;
      [...bases, ...fields].forEach((member, at) =>
        this.write(member.type, address + member.offset, value[at])
      );
    } else if (type === long) {
      this.memory.setBigInt64(address - BASE, BigInt(value), true);
    } else {
      this.memory[type === int ? 'setInt32' : 'setFloat64'](address - BASE, value, true);
    }
  }

  async variables() {
    return [...this.named.values()];
  }

  async locate(name: string) {
    return this.named.get(name) ?? null;
  }

  async member({ type }: Pick<Place, 'type'>, name: string): Promise<Member | null> {
    const { fields, bases } = layouts.get(type.id)!;
    let found = fields.find(field => field.name === name) ?? null;
    for (const base of bases) {
      const inherited = await this.member(base, name);
      found ??= inherited && { ...inherited, offset: base.offset + inherited.offset };
    }
    return found;
  }

  async layout({ type }: Place) {
    return layouts.get(type.id)!;
  }

  async argument(type: CppType, index: number): Promise<CppType | null> {
    return templateArguments.get(type)?.[index] ?? null;
  }

  async bytes(address: number, length: number) {
    this.trips++;
    return new Uint8Array(this.memory.buffer, this.offset(address, length), length).slice();
  }

  async mapped(address: number, length: number) {
    this.trips++;
    return address >= BASE && address + length <= BASE + this.memory.byteLength;
  }

  async copy({ scalar, dtype, shape, blocks }: CopyRequest) {
    this.trips++;
    const data: any = allocate(dtype, elementCount(shape));
    if (dtype.startsWith('float') || isComplex(dtype)) {
      data.fill(NaN);
    }
    const get = ({ float64: 'getFloat64', int32: 'getInt32', int64: 'getBigInt64' } as const)[
      scalar as 'int32'
    ];
    for (const block of blocks) {
      let at = block.at;
      const visit = (address: number, axis: number) => {
        if (axis === block.shape.length) {
          const value = this.memory[get](this.offset(address, 4), true);
          data[at++] = dtype === 'int64' ? value : Number(value);
        }
        for (let index = 0; index < (block.shape[axis] ?? 0); index++) {
          visit(address + index * block.strides[axis], axis + 1);
        }
      };
      visit(block.address, 0);
    }
    return localCopy(dtype, shape, data);
  }

  private offset(address: number, length: number): number {
    if (address < BASE || address + length > BASE + this.memory.byteLength) {
      throw new ScopeError('unmapped', 'unmapped');
    }
    return address - BASE;
  }
}

export async function contents(reader: Reader, text: string) {
  const { shape, values } = await reader.read(text);
  return [shape, Array.from<number | bigint, number>(await values.load(), Number)];
}
