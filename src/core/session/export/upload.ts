import { toBase64 } from '../../data/base64';
import { messageOf, ScopeError } from '../../data/errors';

/** Jupyter's contents service, as far as writing a file needs it. */
export interface Folder {
  kindOf(path: string): Promise<'file' | 'directory' | undefined>;
  /** Chunks count from 1, and the last is -1. With no chunk, a failure keeps the old file. */
  save(path: string, base64: string, chunk?: number): Promise<unknown>;
  /** Refuses to replace a file. */
  rename(from: string, to: string): Promise<unknown>;
  delete(path: string): Promise<unknown>;
}

const CHUNK_BYTES = 4 << 20;

function* chunksOf(
  parts: Iterable<Uint8Array>,
  size: number
): Generator<{ base64: string; last: boolean }> {
  const buffer = new Uint8Array(size);
  let used = 0;
  for (let part of parts) {
    while (part.length) {
      if (used === size) {
        yield { base64: toBase64(buffer), last: false };
        used = 0;
      }
      const taken = part.subarray(0, size - used);
      buffer.set(taken, used);
      used += taken.length;
      part = part.subarray(taken.length);
    }
  }
  yield { base64: toBase64(buffer.subarray(0, used)), last: true };
}

/** Whether a file is there already. Throws if none can be written there. */
export async function checkTarget(folder: Folder, path: string): Promise<boolean> {
  const kindOf = (at: string) =>
    folder.kindOf(at).catch(error => {
      throw new ScopeError(
        'failed',
        `${path} cannot be written: ${causeOf(error, at, path)}. Check that the server runs, that each folder is one, and that the name is not too long.`
      );
    });
  const kind = await kindOf(path);
  if (kind === 'directory') {
    throw new ScopeError('failed', `${path} is a folder. Choose another name.`);
  }
  const parent = path.slice(0, Math.max(0, path.lastIndexOf('/')));
  if (!kind && parent && (await kindOf(parent)) !== 'directory') {
    throw new ScopeError(
      'missing',
      `There is no folder ${parent} in the Jupyter workspace. Create it, or choose another path.`
    );
  }
  return !!kind;
}

async function replace(folder: Folder, draft: string, path: string): Promise<void> {
  if (!(await checkTarget(folder, path))) {
    await folder.rename(draft, path);
    return;
  }
  const earlier = `${draft}-old`;
  await folder.rename(path, earlier);
  try {
    await folder.rename(draft, path);
  } catch (error) {
    await folder.rename(earlier, path).catch(() => {
      throw new Error(`${messageOf(error)}. The earlier file is now ${earlier}`);
    });
    throw error;
  }
  // The new file is in place, so the export has succeeded either way.
  await folder.delete(earlier).catch(() => undefined);
}

/** The server's reason alone, without its preamble and the draft's name. */
function causeOf(error: unknown, draft: string, path: string): string {
  const text = messageOf(error).replace(`: ${draft}`, '').replace(`: ${path}`, '');
  if (/^(Unhandled error|Invalid response)/.test(text)) {
    return 'the server refused it, and gave no reason';
  }
  return (/\[Errno \d+\] ([^:]+)/.exec(text)?.[1] ?? text).replace(/\.$/, '');
}

/** Writes all of a file or nothing: a large one grows under another name, and is then renamed. */
export async function upload(
  folder: Folder,
  path: string,
  parts: Iterable<Uint8Array>,
  chunkBytes = CHUNK_BYTES
): Promise<void> {
  let draft = path;
  let count = 0;
  try {
    for (const { base64, last } of chunksOf(parts, chunkBytes)) {
      if (last && !count && (await folder.kindOf(path))) {
        await folder.save(path, base64);
        return;
      }
      if (!count) {
        // With no dot in front, since the server refuses hidden files.
        draft = last ? path : `${path}.part-${Math.random().toString(36).slice(2, 10)}`;
        // When the first write of a new file fails, the server reports a missing backup instead.
        await folder.save(draft, '', ++count);
      }
      await folder.save(draft, base64, last ? -1 : ++count);
    }
    if (draft !== path) {
      await replace(folder, draft, path);
    }
  } catch (error) {
    if (count) {
      // Deleting only moves it to the trash, where it would still fill the disk.
      await folder.save(draft, '').catch(() => undefined);
      await folder.delete(draft).catch(() => undefined);
    }
    const cause = causeOf(error, draft, path);
    const advice = /(^|\/)\./.test(path)
      ? 'Jupyter hides names that start with a dot, so choose another.'
      : 'Check that the server runs, and that the folder is writable and has room.';
    throw new ScopeError('failed', `${path} was not written: ${cause}. ${advice}`);
  }
}
