import { spawn, type ChildProcess } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { end } from './processes';

/** Our kernel with no bridge around it. */
export const UNWRAPPED = 'unwrapped';

function write(path: string, value: object | string): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, typeof value === 'string' ? value : JSON.stringify(value));
}

/** A JupyterLab on loopback, with its notebooks and settings in a throwaway folder. */
export class Server {
  readonly root: string;
  readonly token = randomUUID();
  private readonly child: ChildProcess;

  constructor(private readonly folder: string) {
    this.root = join(folder, 'notebooks');
    mkdirSync(this.root);
    const spec = readFileSync('jupyter-data/kernels/cppscope/kernel.json', 'utf8');
    write(join(folder, 'data/kernels', UNWRAPPED, 'kernel.json'), spec);
    write(join(folder, 'config.json'), {
      ServerApp: {
        ip: '127.0.0.1',
        port: 0,
        root_dir: this.root,
        allow_root: true,
        open_browser: false,
        log_level: 'ERROR',
        tornado_settings: { page_config_data: { buildCheck: false } }
      },
      LabApp: {
        expose_app_in_browser: true,
        open_browser: false,
        log_level: 'ERROR',
        news_url: null,
        check_for_updates_class: 'jupyterlab.NeverCheckForUpdate',
        extension_manager: 'readonly'
      },
      LanguageServerManager: { autodetect: false },
      CppScope: { unwrapped_kernels: [UNWRAPPED] }
    });
    const settings = join(folder, 'settings');
    write(join(settings, '@jupyterlab/apputils-extension/notification.jupyterlab-settings'), {
      fetchNews: 'false'
    });
    write(join(settings, '@jupyterlab/docmanager-extension/plugin.jupyterlab-settings'), {
      autosave: false
    });
    this.child = spawn('jupyter-lab', ['--config', join(folder, 'config.json')], {
      stdio: ['ignore', 'ignore', 'inherit'],
      detached: true,
      env: {
        ...process.env,
        JUPYTER_TOKEN: this.token,
        JUPYTER_PATH: [join(folder, 'data'), process.env.JUPYTER_PATH ?? []].flat().join(delimiter),
        JUPYTER_RUNTIME_DIR: join(folder, 'runtime'),
        JUPYTERLAB_SETTINGS_DIR: settings,
        JUPYTERLAB_WORKSPACES_DIR: join(folder, 'workspaces')
      }
    });
  }

  get pid(): number {
    return this.child.pid!;
  }

  /** Resolves once the server listens. */
  async url(): Promise<string> {
    const info = join(this.folder, `runtime/jpserver-${this.pid}.json`);
    while (!existsSync(info) || !readFileSync(info, 'utf8').endsWith('}')) {
      if (this.child.exitCode !== null) {
        throw new Error('JupyterLab did not start.');
      }
      await sleep(100);
    }
    return JSON.parse(readFileSync(info, 'utf8')).url;
  }

  async api(path: string, method = 'GET'): Promise<any> {
    const headers = { Authorization: `token ${this.token}` };
    const reply = await fetch(`${await this.url()}api/${path}`, { method, headers });
    return reply.status === 204 ? undefined : reply.json();
  }

  stop(): Promise<void> {
    return end(this.child);
  }
}
