import { Notification } from '@jupyterlab/apputils';
import { PathExt } from '@jupyterlab/coreutils';
import { messageOf, ScopeError } from '../../core/data/errors';
import { utf8 } from '../../core/data/utf8';
import { dataFormats } from '../../core/formats/arrays';
import type { Encoded } from '../../core/formats/arrays/format';
import { encodeComponent, findComponent } from '../../core/session/export/component';
import {
  fileOfSession,
  pictureOfSession,
  sizeFor,
  type WindowState
} from '../../core/session/export/figure';
import { DEFAULT_SCALE, parseExport, type ExportRequest } from '../../core/session/export/request';
import { checkTarget, upload, type Folder } from '../../core/session/export/upload';
import type { Session } from '../../core/session/sessions';
import { askForExport, askToOverwrite, type Question } from '../../views/export/dialog';
import { checkPixels, rasterize } from '../../views/export/raster';
import { notify } from '../lab/notify';
import { reloadOpen } from '../lab/open-documents';
import { folderOf } from '../lab/workspace';
import type { IScope, Services } from '../tokens';

const REFRESH = 'filebrowser:refresh';
/** More samples for each pixel of the figure cost much, and add nothing that can be seen. */
const MAX_DETAIL = 4;

/** Writes what one notebook has plotted to files, or to the clipboard. */
export class Exporter {
  constructor(
    private readonly scope: IScope,
    private readonly services: Services
  ) {}

  /** Carries out `cppscope:export`. It replaces a file without asking. */
  async run(args: Readonly<Record<string, unknown>>): Promise<void> {
    const request = parseExport(args);
    const note = await this.write(request);
    if (note) {
      this.announce(request.path, note);
    }
  }

  /**
   * Asks for the path and the choices of this format, and before replacing a file. After a failure
   * it asks again, with the cause and what was entered.
   */
  async ask(extension: string, history = false): Promise<void> {
    const { path: notebook, sessions } = this.scope;
    let earlier: Question['earlier'];
    for (;;) {
      const answer = await askForExport({
        trans: this.services.trans,
        stem: notebook.slice(0, notebook.length - PathExt.extname(notebook).length),
        extension,
        history,
        position: sessions.timeline.position,
        components: [...sessions.active.components],
        size: sizeFor(await this.scope.views.windowState()),
        earlier
      });
      if (!answer) {
        return;
      }
      try {
        if (!answer.problem && (await this.attempt(parseExport(answer.args)))) {
          return;
        }
        earlier = answer;
      } catch (error) {
        earlier = { ...answer, problem: messageOf(error) };
      }
    }
  }

  async copyImage(): Promise<void> {
    const { trans } = this.services;
    if (!navigator.clipboard?.write) {
      throw new ScopeError(
        'unavailable',
        trans.__('The browser copies images only on https or localhost. Export a PNG instead.')
      );
    }
    // The clipboard takes a promise, so the click still counts when the picture is ready.
    const png = this.png(this.scope.sessions.active, DEFAULT_SCALE);
    const copied = navigator.clipboard.write([new ClipboardItem({ 'image/png': png })]);
    const refused = copied.then(() => undefined, messageOf);
    await png;
    const cause = await refused;
    if (cause !== undefined) {
      const text = trans.__('The browser did not copy the image. Export a PNG instead. %1', cause);
      throw new ScopeError('unavailable', text);
    }
    Notification.success(trans.__('Copied the image.'), { autoClose: 2000 });
  }

  /** False if the user would rather keep the file that is there. */
  private async attempt(request: ExportRequest): Promise<boolean> {
    const { trans } = this.services;
    const { path } = request;
    if ((await checkTarget(this.folder(path), path)) && !(await askToOverwrite(path, trans))) {
      return false;
    }
    const notice = Notification.emit(trans.__('Exporting %1…', path), 'in-progress', {
      autoClose: false
    });
    this.announce(path, await this.write(request).finally(() => Notification.dismiss(notice)));
    return true;
  }

  private announce(path: string, note: string | undefined): void {
    const { trans } = this.services;
    if (note) {
      notify(trans.__('Exported %1: %2.', path, note), 'warning');
    } else {
      Notification.success(trans.__('Exported %1.', path), { autoClose: 3000 });
    }
  }

  private folder(path: string): Folder {
    return folderOf(this.services.app.serviceManager, path);
  }

  /** Gives what the user should know about the file, if anything. */
  private async write(request: ExportRequest): Promise<string | undefined> {
    const { path } = request;
    const folder = this.folder(path);
    const [{ parts, note }] = await Promise.all([this.encode(request), checkTarget(folder, path)]);
    await upload(folder, path, parts);
    const { commands, shell } = this.services.app;
    await reloadOpen(shell, path);
    if (commands.hasCommand(REFRESH)) {
      commands.execute(REFRESH).catch(() => undefined);
    }
    return note;
  }

  private async encode(request: ExportRequest): Promise<Encoded> {
    const { sessions, views } = this.scope;
    const { extension, name, scale } = request;
    if (extension in dataFormats) {
      return encodeComponent(sessions, request);
    }
    const { active } = sessions;
    if (name !== undefined && !active.components.includes(findComponent(sessions, name))) {
      throw new ScopeError(
        'missing',
        `A ${extension} is of the active figure, and ${name} is not in it. Switch to its session first.`
      );
    }
    if (extension === '.png') {
      return { parts: [new Uint8Array(await (await this.png(active, scale)).arrayBuffer())] };
    }
    const windowState = await views.windowState(active.id);
    let note: string | undefined;
    const text = await (extension === '.json'
      ? fileOfSession(active, windowState, warning => (note = warning))
      : pictureOfSession(active, windowState));
    return { parts: [utf8(text)], note };
  }

  private async png(session: Session, scale: number): Promise<Blob> {
    const windowState: WindowState = await this.scope.views.windowState(session.id);
    checkPixels(sizeFor(windowState), scale);
    const detail = Math.min(Math.max(1, scale), MAX_DETAIL);
    return rasterize(await pictureOfSession(session, windowState, detail), scale);
  }
}
