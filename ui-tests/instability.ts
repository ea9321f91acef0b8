import { expect, type Lab } from './lab';

/** The steps that examples/instability.ipynb asks of its reader. */
export class Instability {
  constructor(private readonly lab: Lab) {}

  get timeline() {
    return this.lab.window.getByRole('group', { name: 'History' });
  }

  get slider() {
    return this.timeline.getByRole('slider', { name: 'Timeline' });
  }

  get label() {
    return this.timeline.locator('.jp-CppScope-timelineLabel');
  }

  get overTime() {
    return this.lab.window.getByRole('region', { name: 'Over time' });
  }

  button(name: string) {
    return this.lab.window.getByRole('button', { name, exact: true });
  }

  async plotRod() {
    const { lab } = this;
    await lab.openExample('instability.ipynb');
    await lab.run((await lab.find('void conduct')).cell);
    await lab.command('cppscope:variables');
    await lab.page.locator('.jp-CppScope-variables [data-expression="u"]').click();
    await expect.poll(() => lab.components()).toMatchObject([{ name: 'u' }]);
    await lab.page.sidebar.close('left');
    await lab.page.sidebar.close('right');
  }

  /** Opens the context menu of the line to record at. */
  async openMenu() {
    const { lab } = this;
    await lab.select((await lab.find('// record here')).cell);
    await lab.page
      .locator('.jp-CodeCell .cm-line', { hasText: '// record here' })
      .click({ button: 'right', position: { x: 100, y: 8 } });
  }

  async record() {
    await this.lab.menu('Record at this line').click();
    await expect(
      this.lab.page.locator('.cm-breakpoint-gutter .jp-CppScope-recording')
    ).toBeVisible();
  }

  /** Waits until all of the window is drawn. */
  async drawn() {
    await this.lab.page.evaluate(() => new Promise(requestAnimationFrame));
    await expect(this.lab.window.locator('[aria-busy=true]')).toHaveCount(0);
  }
}
