import type { Place } from '../inspector';

/** A spec entry does not fit the type. The caller adds which entry. */
export class SpecMismatch extends Error {}

export class MissingMember extends SpecMismatch {
  constructor(
    readonly object: Place,
    readonly member: string
  ) {
    super(member);
  }
}
