import { FIGURE_SCHEMAS } from '../../figure/schemas';

interface Schema {
  $id?: string;
  title?: string;
  required?: string[];
  properties: Record<string, object>;
  definitions: Record<string, Schema>;
  items: Schema;
  minItems?: number;
}

const interval = { type: 'array', items: { type: 'number' }, minItems: 2, maxItems: 2 };

/** The JSON Schema of a figure file: those of the document in one, with short forms allowed. */
export function draftSchema(): object {
  const stem = (id = ''): string => id.split('.')[0];
  const files = FIGURE_SCHEMAS.map((file): Schema => {
    const own = stem((file as Schema).$id);
    const local = (key: string, value: string): unknown =>
      key === '$ref'
        ? value.replace(
            /^(.*)#\/definitions\//,
            (_, id: string) => `#/definitions/${stem(id) || own}-`
          )
        : value;
    return JSON.parse(JSON.stringify(file), local);
  });
  const definitions = Object.fromEntries(
    files.flatMap(({ $id, definitions: own }) =>
      Object.entries(own).map(([name, one]) => [`${stem($id)}-${name}`, one])
    )
  );
  const root = files.find(({ $id }) => stem($id) === 'figure')!;
  const [rect, space, plot] = ['rect', 'space', 'plot'].map(name => definitions[`figure-${name}`]);
  const part = (owner: Schema, key: string) => owner.properties[key] as Schema;
  const scale = part(rect, 'colorScales').items;
  [root, scale, space, part(space, 'z'), part(space, 'camera')].forEach(one => delete one.required);
  delete part(rect, 'axes').minItems;
  rect.required = ['kind'];
  plot.required = ['data'];
  definitions['axis-axis'].required = ['side'];
  definitions['layout-grid'].required = ['cells'];
  Object.assign(plot.properties, {
    data: {
      description: 'An expression. Words on the line of %plot can replace it.',
      type: 'string',
      maxLength: 8192
    },
    rect: {
      description: 'The id of an axis rect, whose first axes the plot takes.',
      type: 'string',
      maxLength: 8192
    },
    domain: {
      description: "A function's domain, or the coordinates of a matrix's ends.",
      type: 'object',
      additionalProperties: false,
      properties: { x: interval, y: interval }
    }
  });
  root.properties.$schema = { description: 'For editors. It is never fetched.', type: 'string' };
  return { ...root, $id: undefined, title: 'CppScope figure file', definitions };
}
