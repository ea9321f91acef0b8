import fc from 'fast-check';
import { deflateSync, inflateSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { bytesOf, DTYPES, elementCount, fromBytes, itemSize } from '../../../src/core/data/dtype';
import { localSnapshot } from '../../../src/core/data/values';
import { colorMaps } from '../../../src/core/draw/colors';
import { pngOf } from '../../../src/core/draw/png';
import { composeFigure } from '../../../src/core/edit/compose';
import figureSchema from '../../../src/core/figure/figure.schema.json';
import {
  FIGURE_MIME,
  figureFileOf,
  FILE_LIMIT,
  outputOf,
  outputOfFigure,
  pictureOf,
  restore,
  svgOf
} from '../../../src/core/formats/stored';
import { overviewOf } from '../../../src/core/formats/stored/fit';
import { pack } from '../../../src/core/formats/stored/pack';
import { plotTypes, typesFor } from '../../../src/core/plots';
import { misfit } from '../../../src/core/plots/shared/controls';
import { defaultDisplay } from '../../../src/core/plots/shared/display';
import { doubles, part, readAt, sceneOf } from '../render/scenes';

const bundleOf = (parts, display = {}, placing = {}) =>
  outputOf(parts, { ...defaultDisplay, ...display }, placing).bundle;
const storedOf = (...parts) => JSON.parse(JSON.stringify(bundleOf(parts)[FIGURE_MIME]));

function noise(shape, changes = {}) {
  const values = new Float64Array(elementCount(shape)).map((_, i) => Math.sin(i * i));
  return localSnapshot('float64', shape, Object.assign(values, changes));
}

/** A document whose value had only a few kilobytes, so that small data stands in for large. */
function squeezed(type, snapshot, options = {}, packed = 6000) {
  const parts = [part('a', type, snapshot, { options })];
  const stored = JSON.parse(figureFileOf(parts, defaultDisplay));
  stored.data = [
    overviewOf('a', snapshot, stored.figure.plots, {}, { packed, unpacked: packed }, FILE_LIMIT)
  ];
  return JSON.parse(JSON.stringify(stored));
}
const sceneFrom = stored => sceneOf(restore(stored).parts);

const diagonal = (count, size) => {
  const places = Int32Array.from({ length: count }, (_, i) => i);
  return doubles(new Array(count).fill(1), [size, size], {
    sparse: { rows: places, columns: places }
  });
};

describe('small data', () => {
  test('comes back bit for bit, whatever its dtype, shape and plot type', () => {
    const values = fc
      .tuple(fc.constantFrom(...DTYPES), fc.array(fc.nat(5), { maxLength: 3 }))
      .chain(([dtype, shape]) => {
        const length = elementCount(shape) * itemSize(dtype);
        return fc
          .uint8Array({ minLength: length, maxLength: length })
          .map(bytes => localSnapshot(dtype, shape, fromBytes(dtype, bytes)));
      });
    const property = fc.property(values, fc.nat(), fc.string(), (snapshot, choice, name) => {
      const types = typesFor(snapshot);
      const type = types[choice % types.length].id;
      const [back] = restore(storedOf(part(name, type, snapshot))).parts;
      expect(back).toMatchObject({
        name,
        type,
        snapshot: { dtype: snapshot.dtype, shape: snapshot.shape }
      });
      expect(bytesOf(back.snapshot.values.data!)).toEqual(bytesOf(snapshot.values.data!));
    });
    fc.assert(property, { seed: 5, numRuns: 60 });
  }, 60_000);

  test('is summed up in the text', () => {
    const bundle = bundleOf([
      part('v', 'series', doubles([1, NaN, 4, Infinity], [4], { cppType: 'std::vector<double>' })),
      part('f', 'series', localSnapshot('float32', [1], Float32Array.of(0.1))),
      part('n', 'grid', localSnapshot('int64', [1], BigInt64Array.of(9007199254740993n)))
    ]);
    expect(bundle['text/plain'].split('\n')).toEqual([
      'v: std::vector<double>, shape [4], min 1, max 4, mean 2.5, non-finite 2',
      'f: float32, shape [1], min 0.1, max 0.1, mean 0.1, non-finite 0',
      'n: int64, shape [1], min 9007199254740993, max 9007199254740993, mean 9.007199e15, non-finite 0'
    ]);
    expect(bundle['image/svg+xml']).toContain('>9007199254740993</text>');
  });

  test('gives the same bytes wherever it was read', () => {
    const at = cell =>
      JSON.stringify(
        bundleOf([
          part(
            'm',
            'heatmap',
            doubles([1, 2, 3, 4], [2, 2], { origin: { cell }, digest: `${cell}` })
          )
        ])
      );
    expect(at(1)).toBe(at(2));
  });

  test('can come with a ready figure, or go in a figure file', () => {
    const parts = [part('s', 'spy', diagonal(3, 9))];
    const figure = composeFigure(parts, defaultDisplay);
    const { bundle } = outputOfFigure(figure, new Map([['s', parts[0].snapshot]]));
    expect(restore(bundle[FIGURE_MIME]).figure).toEqual(figure);
    const file = restore(JSON.parse(figureFileOf(parts, defaultDisplay)), FILE_LIMIT);
    expect([...file.data.get('s')!.sparse!.columns]).toEqual([0, 1, 2]);
  });
});

describe('large data', () => {
  const fileSize = bundle => {
    const data = { ...bundle, 'image/svg+xml': bundle['image/svg+xml'].split(/(?<=\n)/) };
    return Buffer.byteLength(JSON.stringify({ cells: [{ outputs: [{ data }] }] }, null, 1));
  };

  test('stays small, keeps its spike, and never passes for exact', async () => {
    const bundle = bundleOf([part('v', 'series', noise([1e6], { 654321: 77, 1000: NaN }))]);
    expect(fileSize(bundle)).toBeLessThan(4e5);
    expect(bundle['image/svg+xml']).toContain('the least and greatest of every 69 values');
    expect(bundle['image/svg+xml']).toContain('v: overview');
    const { parts, types } = restore(bundle[FIGURE_MIME]);
    const scene = sceneOf(parts);
    expect(readAt(scene, 654321, 77)![0]).toMatch(
      /^v\[654[23]\d\d:6543\d\d\] ≈ .* to 77 \(overview\)$/
    );
    expect(scene.panels[0].marks[2]).toMatchObject({ boxes: { length: 4 } });
    expect(types.get('v')).toEqual(['series', 'histogram']);
    await expect(parts[0].snapshot.values.load()).rejects.toThrow('Only an overview');
  }, 60_000);

  test('fits with many values of every type, and a table keeps its first rows', () => {
    const [vector, matrix, triples] = [noise([9000]), noise([90, 100]), noise([1500, 3])];
    const pairs = { ...noise([4500, 2]), role: 'versus' as const };
    const parts = Array.from({ length: 42 }, (_, i) => {
      const type = plotTypes[i % plotTypes.length];
      return part(`é${i}`, type.id, [matrix, vector, pairs, triples, noise([])].find(type.accepts));
    });
    const bundle = bundleOf(parts);
    expect(fileSize(bundle)).toBeLessThan(2e6);
    const table = restore(bundle[FIGURE_MIME]).parts.find(({ type }) => type === 'grid')!;
    const [rows, columns] = table.snapshot.shape;
    expect(table.name).toMatch(new RegExp(`^\\(é\\d+\\)\\[:${rows}, :${columns}]$`));
    expect(table.snapshot.values.data![columns + 1]).toBe(Math.sin(101 * 101));
  }, 60_000);

  test('a histogram keeps its true counts', () => {
    const values = doubles(Array.from({ length: 9000 }, (_, i) => (i % 9 ? 0 : 1)));
    const scene = sceneFrom(squeezed('histogram', values, { bins: 2 }));
    expect([readAt(scene, 0.2, 9), readAt(scene, 0.8, 9)]).toEqual([
      ['a: 8,000 in [0, 0.5)'],
      ['a: 1,000 in [0.5, 1]']
    ]);
  });

  test('a heatmap keeps the outliers of the slice on show', () => {
    const cube = noise([2, 100, 100], { 5: 1e6, 13040: -50, 17080: Infinity });
    const scene = sceneFrom(squeezed('heatmap', cube, { slice: [1] }));
    expect(readAt(scene, 40, 30)![0]).toMatch(
      /^a\[1, \d+:\d+, \d+:\d+\] reaches ≈ -50 \(overview\)/
    );
    expect(readAt(scene, 80, 70)![0]).toContain('Infinity');
    expect(scene.panels[0].layers[0].view.color!.range).toEqual([-50, expect.closeTo(1)]);
  });

  test('rows and columns keep their own lines', () => {
    const rows = sceneFrom(squeezed('row-series', noise([3, 3000], { 4500: 9 })));
    expect(readAt(rows, 1500, 9)![0]).toMatch(/^a\[1, 1\d+:15\d+\] ≈ .* to 9 /);
    const columns = sceneFrom(squeezed('column-series', noise([3000, 3], { 4502: 9 })));
    expect(readAt(columns, 1500, 9)![0]).toMatch(/^a\[1\d+:15\d+, 2\] ≈ .* to 9 /);
  });

  test('spy keeps its pattern and its count', () => {
    const scene = sceneFrom(squeezed('spy', diagonal(5000, 10_000)));
    expect(readAt(scene, 2000, 2000)![0]).toContain('has a nonzero entry');
    expect(readAt(scene, 8000, 8000)![0]).toContain('is zero');
    expect(scene.panels[0].notes).toContain('a: 5,000 stored entries');
  });

  test('the text of a curve is about y', () => {
    const pairs = doubles(
      Array.from({ length: 9000 }, (_, i) => [i, i === 4321 ? 9 : 0]).flat(),
      [9000, 2],
      { role: 'versus' }
    );
    expect(bundleOf([part('a', 'curve', pairs)])['text/plain']).toContain(
      'min 0, max 9, mean 0.001 (of y;'
    );
  });
});

describe('the picture', () => {
  test('keeps text as text, and refers to nothing outside itself', () => {
    const title = '<script>"&\u0000';
    const svg = pictureOf([part('<b>', 'row-series', noise([12, 4]))], {
      ...defaultDisplay,
      title
    });
    expect(svg).toContain('>&lt;script&gt;&quot;&amp; </text>');
    expect(svg).not.toMatch(/<script|<b>| id="(?!clip_)| class=|url\((?!#clip_)|NaN/);
  });

  test('keeps to what Inkscape 1.2 reads: xlink:href, and a clipping path for each inner svg', () => {
    const svg = pictureOf([part('m', 'heatmap', noise([12, 4]))], defaultDisplay);
    expect(svg).toMatch(/^<svg [^>]*xmlns:xlink=.*<image [^>]*xlink:href="data:/s);
    expect(svg).not.toContain(' href=');
    const inner = [...svg.matchAll(/(?:url\(#(\S+)\)">)?<svg (x=.*?) overflow/g)];
    expect(inner.length).toBeGreaterThan(0);
    for (const [, id, box] of inner) {
      expect(svg).toContain(`<clipPath id="${id}"><rect ${box}/>`);
    }
  });

  test('has PNG images that hold the pixels', () => {
    const rgba = Uint8ClampedArray.of(1, 2, 3, 255, 4, 5, 6, 0);
    const png = Buffer.from(pngOf({ width: 2, height: 1, rgba }).split(',')[1], 'base64');
    const chunk = name => {
      const at = png.indexOf(name);
      return png.subarray(at + 4, at + 4 + png.readUInt32BE(at - 4));
    };
    expect([...chunk('PLTE'), ...chunk('tRNS')]).toEqual([1, 2, 3, 4, 5, 6, 255, 0]);
    expect([...inflateSync(chunk('IDAT'))]).toEqual([0, 0, 1]);
    expect(png.subarray(-4).toString('hex')).toBe('ae426082');
  });
});

describe('a document from a file', () => {
  const small = () =>
    storedOf(part('m', 'heatmap', noise([2, 3])), part('s', 'spy', diagonal(3, 9)));

  test('may have every colour map and option that the code has', () => {
    const { colorMap } = figureSchema.definitions;
    expect(colorMap.enum).toEqual(colorMaps);
    for (const { controls = {}, defaults } of plotTypes) {
      expect(Object.keys(controls).sort()).toEqual(Object.keys(defaults).sort());
      expect(misfit(controls, defaults)).toBeUndefined();
    }
  });

  const bomb = deflateSync(Buffer.alloc(2e7)).subarray(2).toString('base64');
  test.each<[string, (stored) => unknown]>([
    ['newer CppScope', s => (s.version = 3)],
    ['newer CppScope', s => (s.figure.version = 2)],
    ['cannot be unpacked', s => (s.data[0].whole.values.bytes = bomb)],
    ['checksum', s => (s.data[0].whole.values.bytes = pack('float64', new Float64Array(6)).bytes)],
    ['do not match its shape', s => (s.data[0].shape = [3, 3])],
    ['more numbers', s => ((s.data[0].shape = [1e4, 1e4]), (s.data[0].whole.values.length = 1e8))],
    ['outside it', s => (s.data[1].shape = [2, 2])],
    [
      'out of order',
      s => (s.data[1].whole.rows = s.data[1].whole.columns = pack('int32', new Int32Array(3)))
    ],
    ['no data', s => (s.figure.plots[0].data = '__proto__')],
    ['one axis rect', s => (s.figure.plots[0].yAxis = s.figure.plots[1].yAxis)],
    ['options/slice', s => (s.figure.plots[0].options.slice = 'x')],
    ['display/colorMap', s => (s.display.colorMap = 'url(x)')],
    ['size/width', s => (s.size.width = 1e9)],
    ['deeply nested', s => s.figure.layout.cells.push(s.figure.layout)]
  ])('is refused with "%s"', (message, damage) => {
    const stored = small();
    damage(stored);
    expect(() => restore(stored)).toThrow(message);
  });

  test('draws or is refused by name, however it is changed', () => {
    const documents = [
      small(),
      squeezed('curve', { ...noise([900, 2]), role: 'function', yRange: [0, 1] }, {}, 2500),
      storedOf(part('m', 'heatmap', { ...noise([2, 3]), extent: { x: [0, 1], y: [0, 1] } })),
      squeezed('series', noise([900]), {}, 2500),
      ...['heatmap', 'row-series', 'histogram', 'spy'].map(type =>
        squeezed(type, noise([2, 30, 30]), {}, 2500)
      )
    ];
    const places = node =>
      node && typeof node === 'object'
        ? Object.keys(node).flatMap(key => [[node, key], ...places(node[key])])
        : [];
    const arrays = fc.float64Array({ maxLength: 4 }).map(values => pack('float64', values));
    const odd = fc.constantFrom<unknown>(
      undefined,
      null,
      0,
      1,
      -1,
      0.5,
      2 ** 31 - 1,
      1e308,
      true,
      '',
      'log',
      'top',
      'grid',
      'spy',
      'uint8',
      [],
      {},
      [1e308, -1e308]
    );
    const outcomes = new Set<string>();
    const property = fc.property(
      fc.nat(documents.length - 1),
      fc.noBias(fc.nat()),
      fc.oneof(odd, odd, arrays),
      (which, where, value) => {
        const stored = structuredClone(documents[which]);
        const all = places(stored);
        const [node, key] = all[where % all.length];
        node[key] = value;
        let restored;
        try {
          restored = restore(JSON.parse(JSON.stringify(stored)));
        } catch (error) {
          outcomes.add(error.code);
          return;
        }
        const size = { width: 200, height: 150 };
        expect(svgOf(restored.figure, restored.data, size)).toMatch(/<\/svg>$/);
        expect(pictureOf(restored.parts, restored.display, size)).toMatch(/<\/svg>$/);
        outcomes.add('drawn');
      }
    );
    fc.assert(property, { seed: 5, numRuns: 800 });
    outcomes.delete('newer');
    expect(outcomes).toEqual(new Set(['damaged', 'drawn']));
  }, 60_000);
});
