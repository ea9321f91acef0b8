import { expect, test } from './lab';
import { pictureOf, recordTexts, strayInk, strayTexts } from './picture';

const SIDE = 500;
const DESIGN = {
  version: 1,
  title: 'A fit & its <residual>',
  layout: {
    columns: 1,
    cells: [
      {
        kind: 'rect',
        axes: [
          { id: 'x', side: 'bottom', label: 'step' },
          { id: 'y', side: 'left' },
          { id: 'log', side: 'right', scale: 'log', label: 'error' }
        ]
      },
      { kind: 'rect', id: 'lower' }
    ]
  },
  plots: [
    { data: 'u', xAxis: 'x', yAxis: 'y' },
    { data: 'fit', xAxis: 'x', yAxis: 'y' },
    { data: 'r', xAxis: 'x', yAxis: 'log' },
    { data: 'm', rect: 'lower' }
  ],
  items: [
    { kind: 'tracer', id: 'peak', plot: 'u', x: 2 },
    { kind: 'text', id: 'note', text: 'the peak', position: { x: 3.4, y: 5.5 } },
    {
      kind: 'line',
      id: 'arrow',
      head: 'arrow',
      pen: { color: '#ff0000', width: 2 },
      start: { from: { item: 'note', anchor: 'left' } },
      end: { from: { item: 'peak', anchor: 'position' } }
    }
  ]
};

test('a figure is designed, exported and opened again', async ({ lab, page }, info) => {
  const chart = lab.window.getByRole('figure');
  const output = page.locator('.jp-CppScope-output').getByRole('figure');
  const press = (title: string) => lab.window.getByTitle(title, { exact: true }).first().click();
  const read = async (name: string) =>
    (await page.request.get(`/files/${lab.folder}/${name}`)).body();
  const exported = async (name: string, args = {}) => {
    await lab.command('cppscope:export', { path: `${lab.folder}/${name}`, ...args });
    return read(name);
  };
  const figure = async () => JSON.parse(`${await exported('now.json')}`).figure;
  const dialog = page.locator('.jp-Dialog');
  const confirm = (name: string) => dialog.getByRole('button', { name, exact: true }).click();
  const choose = async (entry: string) => {
    await press('Export');
    await lab.menu(entry).click();
  };
  const written = async (name: string) => {
    await expect(page.getByText(`Exported ${lab.folder}/${name}.`).first()).toBeVisible();
    return read(name);
  };

  await recordTexts(page);
  // The window's chart gets the size of the output, so that the two can be compared.
  await page.addStyleTag({
    content: `.jp-CppScope-window .jp-CppScope-chart
      { width: ${SIDE}px !important; height: ${SIDE}px !important }`
  });
  await page.sidebar.close('left');
  await lab.write('design.json', JSON.stringify(DESIGN));
  await lab.create([
    'double u[]{1, 2, 6, 3, 0.1}, fit[]{1, 3, 4, 3, 1}, r[]{1, 1e-1, 1e-3, 1e-4, 1e-6};\n' +
      'int m[2][3]{{11, 12, 13}, {21, 22, 23}};',
    `%plot --figure design.json --size ${SIDE}x${SIDE} --dock`,
    'u[0] = 4;\ndouble big[600000];\nfor (int i = 0; i < 600000; i++) big[i] = i / 3.0;'
  ]);

  await test.step('the window, the output and the SVG look the same', async () => {
    await lab.run(0, 1);
    await expect(chart).toHaveAccessibleName(/^(?!.*not live).*Series of u,.*Heatmap of m,/);
    await expect(output).toHaveAccessibleName(/Heatmap of m,/);
    const svg = `${await exported('same.svg')}`;
    const wanted = await pictureOf(chart, svg);
    expect(wanted.texts.map(({ text }) => text)).toEqual(
      expect.arrayContaining([DESIGN.title, 'the peak', 'step', 'error', 'fit', '23'])
    );
    await expect(async () => {
      for (const drawn of [await pictureOf(chart), await pictureOf(output)]) {
        expect([drawn.width, drawn.height]).toEqual([wanted.width, wanted.height]);
        expect([strayTexts(wanted, drawn), strayTexts(drawn, wanted)]).toEqual([[], []]);
        for (const { all, stray } of [strayInk(wanted, drawn), strayInk(drawn, wanted)]) {
          expect(all).toBeGreaterThan(10_000);
          // The arrow alone has some 200 pixels.
          expect(stray).toBeLessThan(40);
        }
      }
    }).toPass({ timeout: 40_000 });
    await info.attach('same.svg', { body: svg, contentType: 'image/svg+xml' });
  });

  await test.step('an item, a split and an axis by mouse, with undo', async () => {
    const designed = await figure();
    await press('Annotate');
    await press('Ellipse');
    const { x, y } = (await chart.boundingBox())!;
    await page.mouse.move(x + 100, y + 80);
    await page.mouse.down();
    await page.mouse.move(x + 170, y + 130, { steps: 3 });
    await page.mouse.up();
    const annotated = await figure();
    expect(annotated.items.slice(designed.items.length)).toMatchObject([{ kind: 'ellipse' }]);

    await chart.getByRole('button', { name: 'fit', exact: true }).click({ button: 'right' });
    await lab.menu('Own Axis on the Right').click();
    const parted = await figure();
    const own = parted.layout.cells[0].axes[3];
    expect([own.side, parted.plots[1].yAxis]).toEqual(['right', own.id]);

    await chart.click({ button: 'right', position: { x: 200, y: 400 } });
    await lab.menu('Split Cell').click();
    await lab.menu('New Cell Right').click();
    expect(JSON.stringify((await figure()).layout)).toContain('"columns":2');

    await press('Undo');
    expect(await figure()).toEqual(parted);
    await expect(lab.window.locator('.jp-Toolbar [title="Undo"][aria-pressed="true"]')).toHaveCount(
      0
    );
    await press('Undo');
    expect(await figure()).toEqual(annotated);
  });

  await test.step('values', async () => {
    await lab.run(2);
    await expect.poll(async () => (await lab.components())[0].revisions).toBe(2);
    await choose('CSV…');
    await confirm('Export');
    expect(`${await written('test-u.csv')}`).toBe('u\n4\n2\n6\n3\n0.1\n');
    await choose('CSV…');
    await dialog.getByLabel('Revision').selectOption('0');
    await confirm('Export');
    await confirm('Overwrite');
    await expect.poll(async () => `${await read('test-u.csv')}`).toBe('u\n1\n2\n6\n3\n0.1\n');

    const npy = await exported('m.npy', { name: 'm' });
    expect(npy.toString('latin1')).toContain("'<i4', 'fortran_order': False, 'shape': (2, 3)");
    expect(npy.subarray(128)).toEqual(Buffer.from(Int32Array.of(11, 12, 13, 21, 22, 23).buffer));
    await expect(exported('no/m.npy', { name: 'm' })).rejects.toThrow('There is no folder');
  });

  await test.step('pictures', async () => {
    await choose('PNG…');
    await dialog.getByLabel('Scale').fill('3');
    const path = dialog.getByLabel('File, from');
    for (const [typed, message] of [
      ['', 'Enter a name for the file, such as plot.png.'],
      ['no/such.png', 'There is no folder no in the Jupyter workspace.']
    ]) {
      await path.fill(typed);
      await confirm('Export');
      await expect(dialog.getByRole('alert')).toContainText(message);
      await expect(path).toHaveValue(typed);
    }
    await path.fill(`${lab.folder}/test.png`);
    await confirm('Export');
    const png = await written('test.png');
    expect([png.readUInt32BE(16), png.readUInt32BE(20)]).toEqual([3 * SIDE, 3 * SIDE]);

    await page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
    await choose('Copy Image');
    await expect(page.getByText('Copied the image.')).toBeVisible();
    const copied = await page.evaluate(async () => {
      const [item] = await navigator.clipboard.read();
      return (await createImageBitmap(await item.getType('image/png'))).width;
    });
    expect(copied).toBe(2 * SIDE);
  });

  await test.step('the JSON opens from the file browser, with its design and zoom', async () => {
    const whole = (await chart.getAttribute('aria-label'))!;
    await chart.hover({ position: { x: 250, y: 180 } });
    await page.mouse.wheel(0, -200);
    await expect(chart).not.toHaveAccessibleName(whole);
    const zoomed = (await chart.getAttribute('aria-label'))!;
    const stored = JSON.parse(`${await exported('plain.json')}`);
    await exported('kept.figure.json');
    await lab.write('newer.figure.json', JSON.stringify({ ...stored, version: 99 }));
    await page.sidebar.openTab('filebrowser');
    await lab.command('filebrowser:refresh');
    const viewer = page.locator('.jp-CppScope-figureFile:visible');
    const open = async (name: string) => {
      await page.locator('.jp-DirListing-itemText').getByText(name, { exact: true }).dblclick();
      await expect(page.getByRole('tab', { name, selected: true })).toBeVisible();
    };
    await open('newer.figure.json');
    await expect(viewer).toContainText('from a newer CppScope');
    for (const name of ['plain.json', 'kept.figure.json']) {
      await open(name);
      await expect(viewer.getByRole('figure')).toHaveAccessibleName(zoomed);
    }
    await lab.command('cppscope:clear');
    await viewer.getByRole('button', { name: 'Open in plot window' }).click();
    await expect(chart).toHaveAccessibleName(zoomed);
    expect((await figure()).items).toEqual(stored.figure.items);
  });

  await test.step('an open figure file follows a new export, and saving keeps that', async () => {
    const viewer = page.locator('.jp-CppScope-figureFile:visible').getByRole('figure');
    await press('Reset Zoom');
    const again = `${await exported('kept.figure.json')}`;
    const whole = (await chart.getAttribute('aria-label'))!;
    await page.getByRole('tab', { name: 'kept.figure.json' }).click();
    await lab.command('docmanager:save');
    await expect(viewer).toHaveAccessibleName(whole);
    expect(`${await read('kept.figure.json')}`).toBe(again);
    await lab.write('kept.figure.json', again.replaceAll(DESIGN.title, 'From outside'));
    await expect(viewer).toHaveAccessibleName(/^From outside/);
  });

  await test.step('a file of several chunks replaces another', async () => {
    await lab.command('cppscope:plot', { expression: 'big' });
    const npy = await exported('m.npy', { name: 'big' });
    const thirds = Float64Array.from({ length: 600_000 }, (_, i) => i / 3);
    expect(npy.subarray(128).equals(Buffer.from(thirds.buffer))).toBe(true);
    const listing = await page.request.get(`/api/contents/${lab.folder}`);
    expect(await listing.text()).not.toContain('.part-');
  });
});
