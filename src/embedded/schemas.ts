import { draftSchema } from '../core/formats/figure-file/schema';
import spec from '../core/inspect/spec/spec.schema.json';

/** The JSON Schemas that the build puts in the wheel, by name. */
export function schemas(): Record<string, object> {
  return { figure: draftSchema(), spec };
}
