import { URLExt } from '@jupyterlab/coreutils';
import { Drive, ServerConnection, type ServiceManager } from '@jupyterlab/services';
import type { Folder } from '../../core/session/export/upload';

/** As a blob, which developer tools and test drivers do not copy: megabytes of text stall them. */
async function put(
  settings: ServerConnection.ISettings,
  path: string,
  model: object
): Promise<void> {
  const url = URLExt.join(settings.baseUrl, 'api/contents', URLExt.encodeParts(path));
  const body = new Blob([JSON.stringify(model)], { type: 'application/json' });
  const response = await ServerConnection.makeRequest(url, { method: 'PUT', body }, settings);
  if (!response.ok) {
    throw await ServerConnection.ResponseError.create(response);
  }
}

/** The files of the drive that holds this path. */
export function folderOf(
  { contents, serverSettings }: ServiceManager.IManager,
  at: string
): Folder {
  // An open document would follow its file's renaming if the page's own manager announced it.
  const drive = contents.driveName(at) ? contents : new Drive({ serverSettings });
  return {
    kindOf: async path => {
      try {
        const { type } = await drive.get(path, { content: false });
        return type === 'directory' ? type : 'file';
      } catch (error) {
        if (error instanceof ServerConnection.ResponseError && error.response.status === 404) {
          return undefined;
        }
        throw error;
      }
    },
    save: (path, content, chunk) => {
      const model = { type: 'file', format: 'base64', content, chunk } as const;
      return chunk && drive !== contents
        ? put(serverSettings, path, model)
        : drive.save(path, model);
    },
    rename: (from, to) => drive.rename(from, to),
    delete: path => drive.delete(path)
  };
}
