import { expect, test } from './lab';

test('a surface turns, zooms, and falls back to contours', async ({ lab, page }) => {
  const chart = lab.window.getByRole('figure');
  const zoom = lab.window.locator('jp-button[title="3-D Zoom"]');
  const reset = lab.window.locator('jp-button[title="Reset Zoom"]');
  const drag = async (dx: number, dy: number) => {
    const { x, y, width, height } = (await chart.boundingBox())!;
    await page.mouse.move(x + width / 2, y + height / 2);
    await page.mouse.down();
    await page.mouse.move(x + width / 2 + dx, y + height / 2 + dy);
    await page.mouse.up();
  };
  const loseContext = () =>
    page.evaluate(() => (window as any).gl.getExtension('WEBGL_lose_context').loseContext());
  await page.evaluate(() => {
    const { prototype } = HTMLCanvasElement as any;
    const { getContext } = prototype;
    const state = window as any;
    prototype.getContext = function (kind: string, ...rest: unknown[]) {
      if (!kind.includes('webgl')) {
        return getContext.call(this, kind, ...rest);
      }
      return state.noWebGl ? null : (state.gl = getContext.call(this, kind, ...rest));
    };
  });
  await lab.create(['double m[2][4] = {{0, 1, 2, 3}, {0, 1, 2, 3}};', 'm[1][3] = 8;']);
  await lab.run(0);

  await test.step('WebGL draws it', async () => {
    await lab.command('cppscope:plot', { expression: 'm', type: 'surface' });
    await expect(chart).toHaveAccessibleName(/z from 0 to 3.*azimuth 30°, elevation 28°/);
    const middle = await chart.locator('canvas').evaluate((canvas: HTMLCanvasElement) => {
      const { width, height } = canvas;
      return [...canvas.getContext('2d')!.getImageData(width / 2 - 28, height / 2, 1, 1).data];
    });
    // The middle of viridis is #21918c.
    [0x21, 0x91, 0x8c, 255].forEach((part, i) =>
      expect(Math.abs(middle[i] - part)).toBeLessThan(30)
    );
  });

  await test.step('the camera moves, and outlasts new data', async () => {
    await drag(100, 20);
    await zoom.click();
    await expect(zoom).toHaveAttribute('aria-pressed', 'true');
    await drag(0, -50);
    await lab.run(1);
    await expect(chart).toHaveAccessibleName(/z from 0 to 8.*-15°, elevation 37°, zoom 135%/);
    await reset.click();
    await expect(chart).toHaveAccessibleName(/azimuth 30°, elevation 28°, zoom 100%/);
  });

  await test.step('without WebGL', async () => {
    await loseContext();
    await expect(chart).toHaveAccessibleName(/context was lost, so this is the contour view/);
    await expect(zoom).toHaveAttribute('aria-disabled', 'true');
    await page.evaluate(() => ((window as any).noWebGl = true));
    await reset.click();
    await expect(chart).toHaveAccessibleName(/WebGL is not available/);
    await page.evaluate(() => ((window as any).noWebGl = false));
    await reset.click();
    await expect(chart).toHaveAccessibleName(/3-D view/);
  });

  await test.step('clearing frees the context', async () => {
    await lab.command('cppscope:clear');
    await expect.poll(() => page.evaluate(() => (window as any).gl.isContextLost())).toBe(true);
    await expect(zoom).toHaveAttribute('aria-disabled', 'true');
  });
});
