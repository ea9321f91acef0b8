import { fetchSpecFiles } from '../core/inspect/client/program';
import type { Transport } from '../core/inspect/client/transport';
import type { Entry } from '../core/inspect/spec/entry';
import { parseFile } from '../core/inspect/spec/file';
import { printTypeName } from '../core/inspect/spec/typename';
import { entryKeys } from '../core/inspect/spec/validate';
import type { CheckedSpecFile } from './protocol';

function spell(value: unknown): string {
  if (Array.isArray(value)) {
    return `[${value.map(spell).join(', ')}]`;
  }
  const text = String(value).trim();
  return /^(true|false)$/i.test(text) ? text.toUpperCase() : text;
}

/** One line, which is the same however the file spelled the entry. */
function describe({ written: { list, raw }, pattern }: Entry): string {
  const keys = entryKeys(list).filter(key => key in raw && key !== 'TypeName' && key !== 'Comment');
  const values = keys.map(key => `${key} = ${spell(raw[key])}`);
  return `${list}: ${printTypeName(pattern)}: ${values.join('; ')}`;
}

/** What the core makes of each spec file, for `cppscope check-spec` and `cppscope doctor`. */
export async function checkSpecs(transport: Transport): Promise<CheckedSpecFile[]> {
  return (await fetchSpecFiles(transport)).map(file => {
    const { entries, problems } = parseFile(file);
    return {
      path: file.path,
      entries: entries.map(describe),
      problems: problems.map(({ message }) => message)
    };
  });
}
