import { expect } from '@playwright/test';
import { mkdirSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { Host, SERVER_CONFIG } from './host';
import { test } from './server';

const BARE = {
  argv: ['python', '-m', 'jupyterlab_cppscope.kernel', '-f', '{connection_file}'],
  display_name: 'Bare C++',
  language: 'c++'
};

test('with no server extension, or on Python, the page explains itself', async ({
  servers,
  page
}) => {
  const { folder, secret } = servers;
  mkdirSync(join(folder, 'kernels/bare'), { recursive: true });
  writeFileSync(join(folder, 'kernels/bare/kernel.json'), JSON.stringify(BARE));
  const disabled = '--ServerApp.jpserver_extensions=jupyterlab_cppscope=False';
  const url = await servers.start(['jupyter', 'lab', SERVER_CONFIG, disabled], {
    ...process.env,
    JUPYTER_CONFIG_DIR: join(folder, 'config'),
    JUPYTER_PATH: [folder, process.env.JUPYTER_PATH].filter(Boolean).join(delimiter)
  });
  await page.request.get(`${url}login?token=${secret}&next=/api`);
  const sent: string[] = [];
  page.on('websocket', socket => socket.on('framesent', ({ payload }) => sent.push(`${payload}`)));
  const host = new Host(page, folder, `${url}lab/tree`);
  const offered = () =>
    page.evaluate(() =>
      ['plot', 'record'].map(name =>
        (window as any).jupyterapp.commands.isEnabled(`cppscope:${name}`)
      )
    );
  const expectRefusal = async (message: RegExp) => {
    for (const name of ['plot', 'read', 'record', 'record-options']) {
      await expect(host.command(`cppscope:${name}`, { expression: 'v' })).rejects.toThrow(message);
    }
    await host.command('cppscope:variables');
    await expect(page.locator('.jp-CppScope-variables')).toContainText(message);
    await page.locator('.jp-Notebook:visible .cm-line').first().click({ button: 'right' });
    await expect(page.locator('.lm-Menu-item:visible').first()).toBeVisible();
    await expect(page.locator('.lm-Menu-item[data-command^="cppscope:"]:visible')).toHaveCount(0);
    await page.keyboard.press('Escape');
  };

  await test.step('a Python kernel and its debugger work as ever', async () => {
    await host.create(['v = 40\nv += 2'], 'python.ipynb', 'python3');
    await host.debug();
    await host.breakAt('v += 2');
    await host.start(0);
    await expect(host.value('v')).toHaveText('40');
    await host.variable('v').click({ button: 'right' });
    await expect(page.locator('.lm-Menu-item:visible').first()).toBeVisible();
    await expect(page.locator('.lm-Menu')).not.toContainText(/Plot|Track/);
    await page.keyboard.press('Escape');
    await expectRefusal(/is not a C\+\+ kernel\. Choose one with Kernel > Change Kernel/);
    expect(await offered()).toEqual([false, false]);
    await host.press('Continue');
    await host.finish();
  });

  await test.step('a C++ kernel runs cells, and the way to plots is named', async () => {
    await host.create(['double v[] = {40, 42};\nv[1]'], 'bare.ipynb', 'bare');
    await host.run(0);
    await expect(page.locator('.jp-Notebook:visible .jp-OutputArea-output')).toContainText('42');
    await expectRefusal(
      /Bare C\+\+ runs without .* "jupyter server extension enable jupyterlab_cppscope"/
    );
    expect(await offered()).toEqual([true, true]);
  });

  expect(sent.join()).toContain('"setBreakpoints"');
  expect(sent.filter(frame => /"command":\s*"cppscope/.test(frame))).toEqual([]);
  expect(host.errors).toEqual([]);
});
