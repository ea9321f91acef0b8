import { describe, expect, it } from 'vitest';
import { finish } from '../../../src/core/data/task';
import { lightTheme } from '../../../src/core/draw/theme';
import { addAxis, linkAxes } from '../../../src/core/edit/axis-edits';
import { changeValue } from '../../../src/core/edit/form/change';
import {
  isObject,
  propertiesOf,
  valueAt,
  variantsOf,
  type Schema
} from '../../../src/core/edit/form/schema';
import {
  describeSlot,
  freshValue,
  rootSlot,
  slotOf,
  type Slot
} from '../../../src/core/edit/form/slots';
import { rectFor } from '../../../src/core/edit/framing';
import { pick } from '../../../src/core/edit/gestures/select';
import { axesOf, type Figure } from '../../../src/core/figure/document';
import { rectsOf } from '../../../src/core/figure/layout';
import { FIGURE_SCHEMAS } from '../../../src/core/figure/schemas';
import { parseValue, type Control } from '../../../src/core/plots/shared/controls';
import { defaultDisplay } from '../../../src/core/plots/shared/display';
import { INDEX_FRAME } from '../../../src/core/plots/shared/lines';
import { buildScene } from '../../../src/core/render/build';
import { prepareFigure } from '../../../src/core/render/prepare';
import { doubles } from '../render/scenes';

const plot = { type: 'series', hidden: false, live: true, options: {} };
const figure: Figure = {
  version: 1,
  title: '',
  layout: {
    kind: 'grid',
    columns: 'auto',
    cells: ['a', 'b'].map(id => rectFor(id, INDEX_FRAME, defaultDisplay))
  },
  plots: [{ ...plot, id: 'u', name: 'u', data: 'u', xAxis: 'a/x', yAxis: 'a/y' }],
  items: [
    { kind: 'line', id: 'arrow', start: { x: 1, y: 2 }, end: { x: 3, y: 4 } },
    { kind: 'text', id: 'note', text: 'peak', position: { x: 5, y: 6 } }
  ]
};
const AXIS = ['layout', 'cells', 0, 'axes', 0];

function fieldsOf(figure: Figure, slot: Slot | undefined): Record<string, Slot> {
  const { input } = describeSlot(figure, slot!);
  const slots = 'slots' in input ? input.slots : [];
  return Object.fromEntries(slots.map(child => [describeSlot(figure, child).label, child]));
}

/** Every key that a schema declares, with its place. A condition declares none. */
function declared(node: unknown, place: string): { place: string; key: string; schema: Schema }[] {
  return Object.entries(isObject(node) ? node : {}).flatMap(([name, child]) => [
    ...(name === 'properties' ? propertiesOf(node as Schema) : []).map(([key, schema]) => ({
      place: `${place}/${key}`,
      key,
      schema
    })),
    ...(name === 'if' ? [] : declared(child, `${place}/${name}`))
  ]);
}

/** The schemas that get a field, on trying every variant, every kind and an entry in every list. */
function reached(): Set<Schema> {
  const [found, seen] = [new Set<Schema>(), new Set<Schema>()];
  const note = (schema: Schema): void =>
    [schema, ...(schema.allOf ?? [])].forEach(one => found.add(one));
  const sample = (slot: Slot, variant: Schema): unknown => {
    const fresh = freshValue(figure, slot, variant);
    if (variant.items) {
      return [{}];
    }
    // Parts that are absent have no fields.
    const parts = propertiesOf(variant).filter(([, one]) =>
      variantsOf(one).some(({ items, required }) => items ?? required?.length)
    );
    const filled = parts.map(([key]) => [key, [{}]]);
    return isObject(fresh) ? { ...fresh, ...Object.fromEntries(filled) } : fresh;
  };
  const visit = (slot: Slot): void => {
    for (const variant of variantsOf(slot.schema)) {
      const value = sample(slot, variant);
      const kind = variant.properties?.kind as Schema | undefined;
      for (const one of kind?.enum?.map(kind => ({ ...(value as object), kind })) ?? [value]) {
        const { input } = describeSlot(figure, { ...slot, value: one });
        if (input.kind !== 'fixed') {
          note(slot.schema);
        }
        for (const child of 'slots' in input ? input.slots : []) {
          if (!seen.has(child.schema)) {
            seen.add(child.schema);
            visit(child);
          }
        }
      }
    }
  };
  visit(rootSlot(figure));
  return found;
}

describe('the property form', () => {
  it('has a field for every key of the figure schema that a user may set', () => {
    const found = reached();
    const keys = FIGURE_SCHEMAS.flatMap(schema => declared(schema, (schema as Schema).$id!));
    expect(keys.length).toBeGreaterThan(100);
    // Names and kinds are made by tools, and a plot's data and style belong to its component.
    const unset =
      /(?<!ticker)\/kind$|\/(version|id)$|plot\/(data|type|live|firstColor|options)$|layers\/items\/name$/;
    const missing = keys.filter(({ place, schema }) => !found.has(schema) && !unset.test(place));
    expect(missing.map(({ place }) => place)).toEqual([]);
  });

  it('shows the options of the chosen ticker, and takes text labels one by one', () => {
    const tickerOf = (figure: Figure) =>
      fieldsOf(figure, fieldsOf(figure, slotOf(figure, axesOf(figure)[0])).Ticker);
    expect(tickerOf(figure)).toHaveProperty('Wanted count');
    expect(tickerOf(figure)).not.toHaveProperty('Labels');
    const text = changeValue(figure, [...AXIS, 'ticker', 'kind'], 'text');
    expect(tickerOf(text)).not.toHaveProperty('Wanted count');
    const { next } = describeSlot(text, tickerOf(text).Labels).input as { next: Slot };
    const added = changeValue(text, next.path, freshValue(text, next));
    const named = changeValue(added, [...next.path, 'text'], 'origin');
    expect(axesOf(named)[0].ticker.labels).toEqual([{ value: 0, text: 'origin' }]);
    expect(axesOf(changeValue(named, next.path, undefined))[0].ticker.labels).toEqual([]);
  });

  it('offers a plot the axes of its own axis rect', () => {
    const two = addAxis(figure, 'a', 'right');
    const slot = Object.values(fieldsOf(two, slotOf(two, two.plots[0]))).find(
      ({ path }) => path.at(-1) === 'yAxis'
    );
    expect(describeSlot(two, slot!).input).toMatchObject({ choices: ['a/y', 'a/y2'] });
  });

  it('offers an axis only the sides that it can move to', () => {
    const sides = axesOf(figure)
      .slice(0, 2)
      .map(axis => describeSlot(figure, fieldsOf(figure, slotOf(figure, axis)).Side).input);
    expect(sides).toMatchObject([{ choices: ['top', 'bottom'] }, { choices: ['left', 'right'] }]);
  });

  it("takes the colours that the schema's pattern allows, or none", () => {
    const pen = fieldsOf(figure, fieldsOf(figure, slotOf(figure, figure.items![0])).Pen);
    const control = describeSlot(figure, pen.Colour).input as Control;
    const parsed = [' #abc ', 'none', '', '#12', 'red'].map(text => parseValue(control, text));
    expect(parsed).toEqual(['#abc', 'none', '', undefined, undefined]);
  });

  it('leaves a renamed plot selectable as its component', () => {
    const renamed = changeValue(figure, ['plots', 0, 'name'], 'speed');
    const drawings = finish(prepareFigure(renamed, new Map([['u', doubles([1, 4, 2])]])));
    const size = { width: 600, height: 400, ratio: 1 };
    const scene = buildScene(renamed, drawings, { ...size, zoom: new Map(), theme: lightTheme });
    const [{ box, layers }] = scene.panels;
    const { x, y } = layers[0].view;
    expect(scene.legend[0].text).toBe('speed');
    expect(pick(scene, box.x + x.pixel(1), box.y + y.pixel(4))?.name).toBe('u');
  });

  it('gives a range to linked axes too, and leaves the old figure alone', () => {
    const linked = linkAxes(figure, ['a/x', 'b/x']);
    const changed = changeValue(linked, [...AXIS, 'range'], [2, 5]);
    expect(rectsOf(changed.layout)[1].axes[0].range).toEqual([2, 5]);
    expect(rectsOf(linked.layout)[0].axes[0].range).toEqual([null, null]);
  });

  it('hangs a position from an anchor, and refuses a cycle', () => {
    const hung = changeValue(figure, ['items', 1, 'position', 'from'], {
      item: 'arrow',
      anchor: ''
    });
    const from = { item: 'arrow', anchor: 'start' };
    expect(valueAt(hung, ['items', 1, 'position'])).toEqual({ x: 0, y: 0, from });
    const back = { item: 'note', anchor: 'top' };
    expect(() => changeValue(hung, ['items', 0, 'start', 'from'], back)).toThrow('cycle');
  });

  it.each([
    [[...AXIS, 'padding'], 2, 'must be <= 1'],
    [[...AXIS, 'side'], 'left', 'opposite side'],
    [['layout', 'cells', 0, 'background', 'image'], 'picture.png', 'never fetched'],
    [['layout', 'cells', 0, 'background', 'color'], 'reddish', 'must match']
  ])('refuses %j = %j', (path, value, reason) => {
    expect(() => changeValue(figure, path, value)).toThrow(reason);
  });
});
