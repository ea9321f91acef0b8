import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Instability } from '../instability';
import { expect, test } from '../lab';
import { gifOf, type Still } from './gif';

const CAPTION_STYLE = `#main { bottom: 40px !important }
  .jp-cell-toolbar { display: none !important }
  body::after { content: attr(data-caption); position: fixed; inset: auto 0 0; z-index: 99999;
    font: 600 19px/40px var(--jp-ui-font-family); text-align: center; color: white; background: #1a3a5c }`;

test('the animation of the README', async ({ lab, page }) => {
  const example = new Instability(lab);
  const stills: Still[] = [];
  const caption = (text: string) =>
    page.evaluate(text => void (document.body.dataset.caption = text), text);
  const hold = async (milliseconds: number) => {
    await example.drawn();
    stills.push({ png: await page.screenshot(), milliseconds });
  };
  /** Films a running cell, and plays that back in the given time. Screenshots would be too slow. */
  const film = async (cell: number, milliseconds: number) => {
    const all: Buffer[] = [];
    const camera = await page.context().newCDPSession(page.mainFrame());
    camera.on('Page.screencastFrame', ({ data, sessionId }) => {
      all.push(Buffer.from(data, 'base64'));
      void camera.send('Page.screencastFrameAck', { sessionId });
    });
    await page.mouse.move(0, 0);
    await lab.start(cell);
    await page.waitForFunction(() => document.querySelector('.jp-CppScope-timelineSlider'));
    await camera.send('Page.startScreencast', { format: 'png' });
    await lab.finish();
    await camera.send('Page.stopScreencast');
    const stride = Math.ceil(all.length / (milliseconds / 100));
    const kept = all.filter((_, i) => i % stride === 0);
    stills.push(...kept.map(png => ({ png, milliseconds: milliseconds / kept.length })));
  };

  await page.addStyleTag({ content: CAPTION_STYLE });
  await lab.command('statusbar:toggle');
  await example.plotRod();

  await caption('Record at a line. The program runs on.');
  const { cell } = await lab.find('// record here');
  await lab.select(cell);
  await hold(800);
  await example.openMenu();
  await lab.menu('Record at this line').hover();
  await hold(1200);
  await example.record();
  await film(cell, 1500);

  await caption('Jump to the first value that blew up.');
  await example.button('First non-finite').click();
  await expect(example.label).toContainText('hit 196');
  await hold(2000);

  await caption('Scrub back to where it began.');
  await example.button('Hide values').click();
  await example.button('Over time').click();
  await example.overTime.getByLabel('Log scale').check();
  for (const hit of [170, 140, 110, 80, 55, 35, 26, 22, 20, 18, 17, 16, 15, 14, 13]) {
    await example.slider.fill(`${hit}`);
    await hold(140);
  }
  await hold(1100);

  await caption('Fix the time step, and watch it settle live.');
  await example.button('Over time').click();
  await lab.window.getByTitle('Clear Plot').first().click();
  await example.button('Dismiss').click();
  await expect(example.slider).toBeHidden();
  await film((await lab.find('cppscope::watch')).cell, 2000);
  await hold(1000);

  writeFileSync(join(__dirname, '../../docs/images/history.gif'), gifOf(stills));
});
