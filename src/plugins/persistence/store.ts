import { PageConfig } from '@jupyterlab/coreutils';
import { openDB, type IDBPDatabase, type IDBPTransaction } from 'idb';
import { evicted } from '../../core/session/history/eviction';
import { cut, join, PIECE_BYTES } from '../../core/session/persistence/pieces';

/** One notebook in the browser's database. The version of the format is inside `state`. */
interface Entry {
  saved: number;
  bytes: number;
  /** Its keys in the `numbers` store. */
  numbers: string[];
  state: { version?: number };
}

type Key = [server: string, path: string];
type Transaction = IDBPTransaction<unknown, string[], 'readwrite'>;

const STORES = ['entries', 'numbers'];
const OPEN_MS = 10_000;

/** Users of a hub share an origin, as do servers that take turns on a port. */
function keyOf(path: string): Key {
  return [JSON.stringify(['baseUrl', 'hubUser', 'serverRoot'].map(PageConfig.getOption)), path];
}

let opened: Promise<IDBPDatabase> | undefined;

function database(): Promise<IDBPDatabase> {
  const close = (): void => {
    void opened?.then(db => db.close()).catch(() => undefined);
    opened = undefined;
  };
  return (opened ??= new Promise((resolve, reject) => {
    // Plots wait for this, so it must end.
    setTimeout(() => reject(new Error('The storage does not answer.')), OPEN_MS);
    openDB('jupyterlab-cppscope', 1, {
      upgrade: db => STORES.forEach(name => db.createObjectStore(name)),
      blocking: close,
      terminated: close
    }).then(resolve, reject);
  }));
}

async function transact<T>(work: (transaction: Transaction) => Promise<T>): Promise<T> {
  const transaction = (await database()).transaction(STORES, 'readwrite');
  const working = work(transaction).catch(error => {
    if (!transaction.error) {
      transaction.abort();
    }
    throw error;
  });
  // A full disk aborts the transaction, and only its error says so.
  const [result, end] = await Promise.allSettled([working, transaction.done]);
  if (result.status === 'rejected') {
    throw transaction.error ?? result.reason;
  }
  if (end.status === 'rejected') {
    throw end.reason;
  }
  return result.value;
}

function numbersOf(entry: Partial<Entry> | undefined): string[] {
  return Array.isArray(entry?.numbers) ? entry.numbers.filter(key => typeof key === 'string') : [];
}

/** The keys of the pieces of large arrays. */
function piecesOf(key: string): IDBKeyRange {
  return IDBKeyRange.bound([key, 0], [key, Infinity]);
}

function dropNumbers(transaction: Transaction, keys: string[]): Promise<unknown> {
  const store = transaction.objectStore('numbers');
  return Promise.all(keys.flatMap(key => [store.delete(key), store.delete(piecesOf(key))]));
}

async function drop(transaction: Transaction, key: Key): Promise<void> {
  const entries = transaction.objectStore('entries');
  await dropNumbers(transaction, numbersOf(await entries.get(key)));
  await entries.delete(key);
}

/** The keys of this file, or of the files in this folder. */
async function keysUnder(transaction: Transaction, path: string): Promise<Key[]> {
  const range = IDBKeyRange.bound(keyOf(path), keyOf(`${path}0`));
  const keys = (await transaction.objectStore('entries').getAllKeys(range)) as Key[];
  return keys.filter(([, other]) => other === path || other.startsWith(`${path}/`));
}

export async function has(path: string): Promise<boolean> {
  return (await (await database()).count('entries', keyOf(path))) > 0;
}

export function read(
  path: string
): Promise<{ state: unknown; numbers: Map<string, unknown> } | undefined> {
  return transact(async transaction => {
    const entry = await transaction.objectStore('entries').get(keyOf(path));
    const store = transaction.objectStore('numbers');
    const numbers = numbersOf(entry).map(async key => {
      const [rest, pieces] = await Promise.all([store.get(key), store.getAll(piecesOf(key))]);
      return [key, join(rest, pieces)] as const;
    });
    return entry === undefined
      ? undefined
      : { state: entry?.state, numbers: new Map(await Promise.all(numbers)) };
  });
}

const PUTS = 200;

/**
 * Many at a time, since waiting for each of a recording's thousands would hold up every notebook,
 * but few bytes at a time, since the page stands still while they are copied.
 */
async function putNumbers(transaction: Transaction, fresh: [string, unknown][]): Promise<void> {
  const store = transaction.objectStore('numbers');
  const puts: Promise<unknown>[] = [];
  let bytes = 0;
  for (const [key, numbers] of fresh) {
    const { rest, pieces, size } = cut(numbers);
    if (puts.length >= PUTS || bytes + size > PIECE_BYTES) {
      await Promise.all(puts.splice(0));
      bytes = 0;
    }
    for (const [index, piece] of pieces.entries()) {
      await store.put(piece.slice(), [key, index]);
    }
    // In a function, so that a put that throws rejects with the others.
    puts.push((async () => store.put(rest, key))());
    bytes += size;
  }
  await Promise.all(puts);
}

/** Writes only the numbers that are not there yet, and makes room among the other notebooks. */
export function write(
  path: string,
  state: { version: number },
  numbers: ReadonlyMap<string, unknown>,
  bytes: number
): Promise<void> {
  return transact(async transaction => {
    const entries = transaction.objectStore('entries');
    const old: Entry | undefined = await entries.get(keyOf(path));
    if ((old?.state?.version ?? 0) > state.version) {
      throw new Error('A newer CppScope has stored them in another tab. Reload this page.');
    }
    const had = new Set(numbersOf(old));
    const entry: Entry = { saved: Date.now(), bytes, numbers: [...numbers.keys()], state };
    const gone = [...had].filter(key => !numbers.has(key));
    await dropNumbers(transaction, gone);
    await entries.put(entry, keyOf(path));
    // Only growth calls for room, and looking reads every entry.
    if (!old || Math.floor(bytes / 2 ** 20) > Math.floor(old.bytes / 2 ** 20)) {
      const [keys, all] = await Promise.all([entries.getAllKeys(), entries.getAll()]);
      const others = all.map((one, index) => ({
        key: keys[index] as Key,
        saved: Number(one?.saved) || 0,
        bytes: Number(one?.bytes) || 0
      }));
      const spare = evicted(others, entry.saved).filter(({ key }) =>
        indexedDB.cmp(key, keyOf(path))
      );
      await Promise.all(spare.map(({ key }) => drop(transaction, key)));
    }
    const fresh = [...numbers].filter(([key]) => !had.has(key));
    await putNumbers(transaction, fresh);
  });
}

/** Follows a file or a folder to its new path. */
export function rename(from: string, to: string): Promise<void> {
  return transact(async transaction => {
    const entries = transaction.objectStore('entries');
    for (const key of from === to ? [] : await keysUnder(transaction, from)) {
      const target = keyOf(to + key[1].slice(from.length));
      await drop(transaction, target);
      await entries.put(await entries.get(key), target);
      await entries.delete(key);
    }
  });
}

/** Forgets a file or a folder. */
export function remove(path: string): Promise<void> {
  return transact(async transaction => {
    await Promise.all((await keysUnder(transaction, path)).map(key => drop(transaction, key)));
  });
}
