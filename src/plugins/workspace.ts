import { Drive, ServerConnection, type ServiceManager } from '@jupyterlab/services';
import type { Folder } from '../core/export/upload';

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
    save: (path, content, chunk) =>
      drive.save(path, { type: 'file', format: 'base64', content, chunk }),
    rename: (from, to) => drive.rename(from, to),
    delete: path => drive.delete(path)
  };
}
