import { parseTree, type Node } from 'jsonc-parser';
import { ScopeError } from '../../data/errors';
import { codeUnits } from './decode';
import type { List, RawEntry } from './entry';
import { parseFile, type SpecFile } from './file';

/**
 * A spec file's bytes with one more entry, first in its list so that it wins over one of the same
 * name. It only inserts, so comments, layout and encoding stay as they are.
 */
export function withEntry(file: SpecFile, list: List, entry: RawEntry): Uint8Array {
  const fault = parseFile(file).problems.find(({ patterns }) => !patterns.length);
  if (fault || !file.bytes) {
    throw new ScopeError('syntax', `${fault?.message} Correct the file first. It was not changed.`);
  }
  const { bytes } = file;
  const { units, little, big } = codeUnits(bytes);
  // The mark is blanked and not removed, so that an offset in the text is one in the bytes.
  const text = units.replace(/^(\ufeff|\xef\xbb\xbf)/, mark => ' '.repeat(mark.length));
  const [offset, addition] = insertion(text, list, entry);
  const added = [...addition.replace(/\n/g, text.includes('\r\n') ? '\r\n' : '\n')].flatMap(c => {
    const code = c.charCodeAt(0);
    return little ? [code, 0] : big ? [0, code] : [code];
  });
  const at = offset * (little || big ? 2 : 1);
  return Uint8Array.from([...bytes.subarray(0, at), ...added, ...bytes.subarray(at)]);
}

/** On one line and in ASCII, which every encoding can hold. */
function printEntry(entry: RawEntry): string {
  return JSON.stringify(entry, null, 1)
    .replace(/\n */g, ' ')
    .replace(/[^ -~]/g, c => `\\u${c.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

function insertion(text: string, list: List, entry: RawEntry): [number, string] {
  const root = parseTree(text, [], { allowTrailingComma: true, allowEmptyContent: true });
  const indent = /^[ \t]+(?=")/m.exec(text)?.[0] ?? '  ';
  const item = `\n${indent}${indent}${printEntry(entry)}`;
  const property = `\n${indent}"${list}": [${item}\n${indent}]`;
  if (!root) {
    return [text.length, `${text.trim() ? '\n' : ''}{\n${indent}"Version": 1,${property}\n}\n`];
  }
  const into = ({ offset, children }: Node, added: string, end: string): [number, string] => {
    // A comment beside the bracket stays there.
    const comment = /^[ \t]*\/\/.*/.exec(text.slice(offset + 1))?.[0] ?? '';
    return [offset + 1 + comment.length, added + (children?.length ? ',' : end)];
  };
  const existing = root.children?.find(
    ({ children }) => children?.[0].value.toLowerCase() === list.toLowerCase()
  )?.children?.[1];
  return existing ? into(existing, item, `\n${indent}`) : into(root, property, '\n');
}
