import type { Inspector, Member, Place } from '../inspector';
import type { Specs } from '../spec/specs';
import { Memory } from './memory';

/** What the steps of one reading share. */
export class Context {
  /** Rises whenever an answer depends on an object and not only on its type. */
  reads = 0;
  /** How many spec entries are being applied inside one another. */
  depth = 0;
  /** How many have been applied within the outermost one. */
  applied = 0;
  /** What the plot must say about how its expression was understood. */
  readonly notes = new Set<string>();
  /** Whether it only tries an expression that a message is about to offer. */
  trial = false;
  private readonly members = new Map<string, Member | null>();

  /**
   * A blind context learns types where there is no object to look at: the elements of an empty
   * vector, the target of a null pointer. It reads zero everywhere, and nothing is checked.
   */
  constructor(
    readonly inspector: Inspector,
    readonly specs: Specs,
    readonly blind = false,
    readonly memory = new Memory(inspector)
  ) {}

  blinded(): Context {
    const blind = new Context(this.inspector, this.specs, true, this.memory);
    blind.trial = this.trial;
    return blind;
  }

  async integer(place: Place): Promise<bigint> {
    this.reads++;
    return this.blind ? 0n : this.memory.integer(place);
  }

  /** A data member. A reference gives the object that it names. */
  async member(object: Place, name: string): Promise<Place | null> {
    const key = `${name} ${object.type.id}`;
    let member = this.members.get(key);
    if (member === undefined) {
      member = object.type.kind === 'class' ? await this.inspector.member(object, name) : null;
      if (!member || member.fixed) {
        this.members.set(key, member);
      }
    }
    return member && this.placeOf(object, member);
  }

  async placeOf(object: Place, { type, offset, fixed }: Member): Promise<Place> {
    const address = object.address + offset;
    this.reads += fixed ? 0 : 1;
    if (type.kind !== 'reference') {
      return { type, address };
    }
    // Some compilers give a reference the size of what it names.
    const target = await this.integer({ type: { ...type, size: 8 }, address });
    return { type: type.target, address: Number(target) };
  }

  /** The names of an object's data members, inherited ones first. */
  async memberNames(object: Place): Promise<string[]> {
    if (object.type.kind !== 'class') {
      return [];
    }
    const { fields, bases } = await this.inspector.layout(object);
    const names: string[] = [];
    // The members of an anonymous struct or union count as the object's own.
    for (const part of [...bases, ...fields.filter(field => !field.name)]) {
      names.push(...(await this.memberNames(await this.placeOf(object, part))));
    }
    names.push(...fields.map(field => field.name));
    return [...new Set(names)].filter(name => /^[\p{L}_][\p{L}\p{N}_]*$/u.test(name));
  }
}
