import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ScopeError } from '../../../src/core/data/errors';
import type { Snapshot } from '../../../src/core/data/snapshot';
import { finish } from '../../../src/core/data/task';
import { lightTheme } from '../../../src/core/draw/theme';
import type { Figure } from '../../../src/core/figure/document';
import { figureFileOf, pictureOf, restore, svgOf } from '../../../src/core/formats/stored';
import { runMagic } from '../../../src/core/magic';
import { plotType } from '../../../src/core/plots';
import { defaultDisplay, type Display } from '../../../src/core/plots/shared/display';
import { buildScene } from '../../../src/core/render/build';
import { readScene } from '../../../src/core/render/describe';
import { toOption } from '../../../src/core/render/output/echarts';
import { prepareFigure } from '../../../src/core/render/prepare';
import { partOf } from '../../../src/core/session/components/component';
import { figureOf } from '../../../src/core/session/editing';
import { capture } from '../../../src/core/session/persistence/kept';
import { revive } from '../../../src/core/session/persistence/revive';
import { Sessions } from '../../../src/core/session/sessions';
import { doubles } from '../render/scenes';
import { FIGURES, HINTS, PARTS, VALUES } from './documents';
import { bytesLike, changes, codeOf, mutate, outcomesOf, textsLike } from './harness';

const size = { width: 240, height: 160 };

/** Only shapes and text, with finite numbers, and nothing that could be fetched or run. */
function requireInert(svg: string): string {
  const tag =
    /<\/?(svg|desc|defs|clipPath|g|rect|path|text|image|circle|line)((?: [\w:-]+="[^"<>]*")*)\/?>/g;
  const attributes = [...svg.matchAll(tag)].map(found => found[2]).join('');
  const outside = attributes
    .replace(/ xlink:href="data:image\/(png|gif);base64,[\w+/=]*"/g, '')
    .replace(/ clip-path="url\(#clip[-_.\de+]+\)"/g, '');
  expect(
    /.{0,30}( on\w+=|href|url\(|NaN|Infinity|undefined).{0,9}/.exec(outside)?.[0]
  ).toBeUndefined();
  expect(svg.replace(tag, '')).not.toMatch(
    /<|&(?!\w+;|#\d+;)|[^\t\n\r -\ufffd\u{10000}-\u{10ffff}]|\p{Cs}/u
  );
  return 'drawn';
}

/** As a file, and as the page does it. */
function draw(figure: Figure, data: ReadonlyMap<string, Snapshot>): string {
  const viewing = { ...size, zoom: new Map(), ratio: 1, theme: lightTheme };
  const scene = buildScene(figure, finish(prepareFigure(figure, data)), viewing);
  toOption(scene, lightTheme, () => '');
  scene.panels.forEach(({ box }) =>
    readScene(scene, box.x + box.width / 2, box.y + box.height / 2)
  );
  return requireInert(svgOf(figure, data, size));
}

const figures = fc.nat(FIGURES.length - 1);

test('a changed output or exported figure is refused by name, or draws', async () => {
  const files = FIGURES.map(({ parts, design }) =>
    JSON.parse(figureFileOf(parts, defaultDisplay, { design, size }))
  );
  const outcomes = await outcomesOf(fc.tuple(figures, changes), 120, ([which, list]) => {
    // Most of what is drawn comes from the figure, which is a small part of the file.
    const file = files[which];
    const changed =
      list[0][2] % 3
        ? { ...file, figure: mutate(file.figure, list, HINTS) }
        : mutate(file, list, HINTS);
    let restored;
    try {
      restored = restore(JSON.parse(JSON.stringify(changed)));
    } catch (error) {
      return codeOf(error);
    }
    const { figure, data, parts, display, design } = restored;
    requireInert(pictureOf(parts, display, size, lightTheme, design));
    return draw(figure, data);
  });
  expect(outcomes).toEqual(expect.arrayContaining(['damaged', 'drawn']));
});

test('any numbers that a file may hold draw, as any plot type and on any scale', async () => {
  const edge = fc.constantFrom(0, -0, 1, -1, NaN, Infinity, 5e-324, 1 + 2 ** -52, 1e308, -1e308);
  const palette = fc.array(fc.oneof(edge, edge, fc.double()), { minLength: 1, maxLength: 4 });
  const picks = fc.array(fc.nat(11), { minLength: 24, maxLength: 24 });
  const flag = fc.constantFrom(false, false, true);
  const colorScale = fc.constantFrom('linear', 'log', 'symmetric');
  const settings = fc.record({ logX: flag, logY: flag, logZ: flag, equalAspect: flag, colorScale });
  const cases = fc.tuple(fc.nat(PARTS.length - 1), palette, settings, picks);
  const outcomes = await outcomesOf(cases, 40, ([which, palette, settings, picks]) => {
    const { shape, values } = PARTS[which].snapshot;
    const numbers = [...values.data!].map((_, at) => palette[picks[at] % palette.length]);
    const parts = [{ ...PARTS[which], snapshot: doubles(numbers, [...shape]) }];
    const file = figureFileOf(parts, { ...defaultDisplay, ...settings } as Display);
    const { figure, data } = restore(JSON.parse(file));
    return draw(figure, data);
  });
  expect(outcomes).toEqual(['drawn']);
});

test('changed sessions from the browser’s storage are refused by name, or draw', async () => {
  const kept = FIGURES.map(({ parts, design }) => {
    const sessions = new Sessions();
    for (const { name, snapshot, type, options } of parts) {
      sessions.restyle(sessions.plot(name, snapshot, type), { options });
    }
    Object.assign(sessions.active, { design, overrides: { title: 'Kept', xRange: [0, 2] } });
    let key = 0;
    const { state, numbers } = capture(sessions, () => `${key++}`);
    return { state, numbers: Object.fromEntries(numbers) };
  });
  const outcomes = await outcomesOf(fc.tuple(figures, changes), 100, ([which, list]) => {
    const { state, numbers } = mutate(kept[which], list, HINTS);
    let revived;
    try {
      revived = revive(state, new Map(Object.entries(numbers ?? {})));
    } catch (error) {
      return codeOf(error);
    }
    const sessions = new Sessions();
    sessions.restore(revived.sessions, revived.active);
    const { components } = sessions.active;
    expect(components.filter(({ live }) => live)).toEqual([]);
    const data = new Map(components.map(one => [one.name, partOf(one).snapshot]));
    return draw(figureOf(sessions.active), data);
  });
  expect(outcomes).toEqual(expect.arrayContaining(['damaged', 'drawn']));
});

/** `evaluated` gets each expression that was allowed to run C++. */
function plot(line: string, file: Uint8Array, evaluated: string[] = []): Promise<string> {
  const read = async (name: string, { evaluate = false } = {}) => {
    evaluated.push(...(evaluate ? [name] : []));
    if (!Object.hasOwn(VALUES, name)) {
      throw new ScopeError('missing', `There is no variable ${name}.`);
    }
    return VALUES[name];
  };
  const program: any = {
    whenStill: work => work({ reader: { read }, inspector: { variables: async () => [] } })
  };
  const save = async (_, parts) => void [...parts];
  return runMagic(program, line, save, async () => file).then(
    output => ('text' in output ? 'help' : requireInert(output.bundle['image/svg+xml'])),
    codeOf
  );
}

const drafts = FIGURES.filter(({ parts }) => plotType(parts[0].type).chart).map(one => one.design);
const bytesOf = (json: unknown) => Buffer.from(JSON.stringify(json));

test('a changed figure file is refused by name, or draws, and never runs C++', async () => {
  const hints = new Map([
    ...HINTS,
    ...['data', 'opacity'].map(key => [key, ['launch()', 'm']] as any)
  ]);
  const changed = fc.tuple(fc.nat(drafts.length - 1), changes);
  const evaluated: string[] = [];
  const attempt = (file: Uint8Array) => plot('--figure f.json --size 240x160', file, evaluated);
  const outcomes = await outcomesOf(changed, 80, ([which, list]) =>
    attempt(bytesOf(mutate(drafts[which], list, hints)))
  );
  expect(outcomes).toEqual(expect.arrayContaining(['syntax', 'drawn']));
  const bytes = bytesLike(drafts.map(draft => JSON.stringify(draft)));
  expect(await outcomesOf(bytes, 50, attempt)).toContain('syntax');
  expect(evaluated).toEqual([]);
});

test('any %plot line is refused by name, or draws', async () => {
  const lines = textsLike([
    'u m --grid 1x2 --title "A <b>"',
    'u --log xy --xlim 1:5 --ylim :200 --xlabel t',
    'u --type histogram --bins 7 --save u.csv',
    'm --cmap gray --x 0:1 --y -1:1e3 --save m.svg',
    'm --type contour --set colorRange=0:1 --set colorScale=log',
    'cube --set slice=1 --save cube.npy --dock',
    'xy --type smooth --set smoothing=0.5 --save xy.json',
    'xyz m --type scatter3d,surface --set zRange=0:2',
    'm 1=u --figure f.json'
  ]);
  const file = bytesOf({ plots: [{ data: 'u' }] });
  const outcomes = await outcomesOf(lines, 80, line => plot(`--size 240x160 ${line}`, file));
  expect(outcomes).toEqual(expect.arrayContaining(['syntax', 'missing', 'drawn']));
});
