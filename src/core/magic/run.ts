import { utf8 } from '../data/utf8';
import { dataFormats, extensionOf } from '../formats/arrays';
import type { Encoded } from '../formats/arrays/format';
import { figureFileOf, outputOf, pictureOf, type Output } from '../formats/stored';
import type { Program } from '../inspect/client/program';
import { readDesigned, type Designed, type Load } from './designed';
import { helpText } from './help';
import { parseMagic } from './parse';

/** Writes a file in the kernel's folder, all of it or nothing. */
export type Save = (path: string, parts: Iterable<Uint8Array>) => Promise<void>;

/** Carries out the text after `%plot`. Files are written last, once nothing else can fail. */
export async function runMagic(
  program: Pick<Program, 'whenStill'>,
  line: string,
  save: Save,
  load: Load
): Promise<Output | { text: string }> {
  const asked = parseMagic(line);
  if (asked.help) {
    return { text: helpText() };
  }
  const designed = await readDesigned(program, asked, load);
  const { parts, request, design } = designed;
  const files = request.files.map(path => ({ path, ...encode(path, designed) }));
  const notes = files.flatMap(file => file.note ?? []);
  const noted = parts.map(({ snapshot, ...part }) => ({
    ...part,
    snapshot: notes.length ? { ...snapshot, notes: [...snapshot.notes, ...notes] } : snapshot
  }));
  const { display, size, dock } = request;
  const output = outputOf(noted, display, { size, dock, design, line: line.trim() });
  for (const file of files) {
    await save(file.path, file.parts);
  }
  return output;
}

function encode(path: string, { parts, request: { display, size }, design }: Designed): Encoded {
  const extension = extensionOf(path);
  if (extension in dataFormats) {
    const [{ name, snapshot }] = parts;
    return dataFormats[extension](name, snapshot, snapshot.values.data!);
  }
  let note: string | undefined;
  const text =
    extension === '.json'
      ? figureFileOf(parts, display, { size, design }, warning => (note = warning))
      : pictureOf(parts, display, size, undefined, design);
  return { parts: [utf8(text)], note };
}
