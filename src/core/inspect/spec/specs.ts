import { BUILT_IN_FILES } from './builtin';
import { compileEntry, LISTS, type Entry, type List, type RawEntry } from './entry';
import { parseFile, type ParsedFile, type SpecFile } from './file';
import { typeNameOf } from './names';
import { match, specificity, type Captures } from './pattern';
import { printTypeName } from './typename';

export interface Match {
  entry: Entry;
  captures: Captures;
}

/** The entries of all spec files. */
export class Specs {
  /** Each names the file, the line, the entry and the cause. */
  readonly problems: string[];
  private readonly known = new Map<string, Match[][]>();

  /** Later files win. */
  constructor(private readonly files: readonly ParsedFile[]) {
    this.problems = files.flatMap(file => file.problems.map(problem => problem.message));
  }

  get entries(): Entry[] {
    return this.files.flatMap(file => file.entries);
  }

  /** The entries for a type, best first. Those in one group are alternatives to each other. */
  matches(rawName: string): Match[][] {
    let groups = this.known.get(rawName);
    if (!groups) {
      groups = this.files.toReversed().flatMap(file => groupsIn(file, rawName));
      this.known.set(rawName, groups);
    }
    return groups;
  }

  /** The mistake that may be why a type has no entry, and whether it names that type. */
  problemFor(rawName: string): { message: string; certain: boolean } | undefined {
    const type = typeNameOf(rawName);
    const problems = this.files.flatMap(file => file.problems);
    const own = problems.findLast(({ patterns }) => patterns.some(pattern => match(pattern, type)));
    const problem = own ?? problems.findLast(({ patterns }) => !patterns.length);
    return problem && { message: problem.message, certain: problem === own };
  }
}

function groupsIn(file: ParsedFile, rawName: string): Match[][] {
  const type = typeNameOf(rawName);
  const groups = new Map<string, Match[]>();
  for (const entry of file.entries) {
    const captures = match(entry.pattern, type);
    if (captures) {
      const key = printTypeName(entry.pattern).replace(/\$\w+/g, '*');
      const group = groups.get(key) ?? [];
      group.push({ entry, captures });
      groups.set(key, group);
    }
  }
  const rank = ([{ entry }]: Match[]): number => specificity(entry.pattern);
  return [...groups.values()].sort((a, b) => rank(b) - rank(a));
}

// A test holds these files to the schema, so a start with no spec files never compiles the schema.
const BUILT_IN: ParsedFile = {
  entries: Object.entries(BUILT_IN_FILES).flatMap(([library, file]) =>
    LISTS.flatMap(list =>
      ((file as Partial<Record<List, RawEntry[]>>)[list] ?? []).flatMap((raw, index) =>
        compileEntry(list, raw, `The built-in ${library} spec, ${list}[${index}]`)
      )
    )
  ),
  problems: []
};

export const BUILT_IN_SPECS = new Specs([BUILT_IN]);

/** The built-in entries and then those of the files. Mistakes go to `problems`. */
export function loadSpecs(files: readonly SpecFile[]): Specs {
  return new Specs([BUILT_IN, ...files.map(parseFile)]);
}
