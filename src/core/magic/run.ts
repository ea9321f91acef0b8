import { dataFormats, extensionOf, utf8 } from '../export';
import type { Encoded } from '../export/format';
import type { FigurePart } from '../figure';
import type { Program } from '../link/program';
import { figureFileOf, outputOf, pictureOf, type Output } from '../stored';
import { helpText } from './help';
import { parseMagic } from './parse';
import { readParts } from './parts';
import type { Request } from './request';

/** Writes a file in the kernel's folder, all of it or nothing. */
export type Save = (path: string, parts: Iterable<Uint8Array>) => Promise<void>;

/** Carries out the text after `%plot`. Files are written last, once nothing else can fail. */
export async function runMagic(
  program: Pick<Program, 'whenStill'>,
  line: string,
  save: Save
): Promise<Output | { text: string }> {
  const request = parseMagic(line);
  if (request.help) {
    return { text: helpText() };
  }
  const parts = await program.whenStill(still => readParts(still, request));
  const files = request.files.map(path => ({ path, ...encode(path, parts, request) }));
  const notes = files.flatMap(file => file.note ?? []);
  const noted = parts.map(({ snapshot, ...part }) => ({
    ...part,
    snapshot: notes.length ? { ...snapshot, notes: [...snapshot.notes, ...notes] } : snapshot
  }));
  const { display, size, dock } = request;
  const output = outputOf(noted, display, { size, dock, line: line.trim() });
  for (const file of files) {
    await save(file.path, file.parts);
  }
  return output;
}

function encode(path: string, parts: readonly FigurePart[], { display, size }: Request): Encoded {
  const extension = extensionOf(path);
  if (extension in dataFormats) {
    const [{ name, snapshot }] = parts;
    return dataFormats[extension](name, snapshot, snapshot.values.data!);
  }
  const text =
    extension === '.json'
      ? figureFileOf(parts, display, { size })
      : pictureOf(parts, display, size);
  return { parts: [utf8(text)] };
}
