import type { Place } from '../inspector';

/** A spec entry does not fit the type. The caller adds which entry. */
export class Misfit extends Error {}

export class MissingMember extends Misfit {
  constructor(
    readonly object: Place,
    readonly member: string
  ) {
    super(member);
  }
}
