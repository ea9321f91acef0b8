// Generates Python's types from src/embedded/protocol.ts. `--check` fails if they are out of date.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { createGenerator } from 'ts-json-schema-generator';
import { fail } from './tools.mjs';

const STUB = 'jupyterlab_cppscope/protocol.pyi';
/** The types whose numbers are floats. All others are whole. */
const FLOATS = ['Real', 'Interval'];

const { definitions } = createGenerator({
  path: 'src/embedded/protocol.ts',
  tsconfig: 'tsconfig.json',
  jsDoc: 'none',
  additionalProperties: true,
  skipTypeCheck: true
}).createSchema('Protocol');
const resolve = schema => (schema.$ref ? definitions[schema.$ref.split('/').at(-1)] : schema);
const take = name => {
  const { properties } = definitions[name];
  delete definitions[name];
  return Object.entries(properties);
};
const pascal = name => name.replace(/(?:^|\/)(\w)/g, (_, letter) => letter.toUpperCase());
const literal = names => `Literal[${names.map(name => `"${name}"`)}]`;
const unchecked = schema => {
  const keys = Object.keys(resolve(schema).properties ?? {});
  return `Mapping[${keys.length ? literal(keys) : 'NoReturn'}, object]`;
};
/** Gives the name of a schema's type in Python. One that has no name yet gets this one. */
function define(name, schema) {
  if (schema.$ref) {
    return schema.$ref.split('/').at(-1);
  }
  if (schema.type === 'object' && !schema.properties) {
    return 'dict[str, Any]';
  }
  definitions[name] = schema;
  return name;
}

// mypy cannot put a member of a union together from parts, so the kinds become one dictionary.
const kinds = definitions.CppType.anyOf;
definitions.CppType = {
  type: 'object',
  properties: {
    ...Object.assign({}, ...kinds.map(kind => kind.properties)),
    kind: { enum: kinds.flatMap(({ properties: { kind } }) => kind.enum ?? kind.const) }
  },
  required: kinds[0].required.filter(key => kinds.every(kind => kind.required.includes(key)))
};

// JSON Schema has no word for a function, so what ties each name to its types is written here.
take('Protocol');
const [inputs, handlers, calls] = [[], [], []];
for (const name of ['Blocks', 'Expected', 'Mark', 'Parts']) {
  inputs.push(`${name}Input: TypeAlias = ${unchecked(definitions[name])}`);
}
for (const [name, { properties }] of take('Requests')) {
  const [input, body] = [`${pascal(name)}Input`, define(`${pascal(name)}Body`, properties.body)];
  inputs.push(`${input}: TypeAlias = ${unchecked(properties.args)}`);
  handlers.push(`    ${name}: Callable[[${input}], Awaitable[Reply[${body}]]]`);
}
for (const [name, { properties }] of take('Entries')) {
  const args = define(`${pascal(name)}Args`, properties.args);
  const result = define(`${pascal(name)}Result`, properties.body);
  const parameters = `self, name: ${literal([name])}, arguments: ${args}, /`;
  calls.push(`    @overload\n    async def __call__(${parameters}) -> ${result}: ...`);
}
const events = take('Events').map(
  ([name, body]) => `tuple[${literal([name])}, ${define(`${pascal(name)}Body`, body)}]`
);

definitions.Empty = { type: 'object' };
for (const name of Object.keys(definitions).filter(name => !FLOATS.includes(name))) {
  const text = JSON.stringify(definitions[name]);
  definitions[name] = JSON.parse(text.replace(/("type":\[?)"number"/g, '$1"integer"'));
}

const piped = (line, input) => {
  const [command, ...args] = line.split(' ');
  return execFileSync(command, args, { input, encoding: 'utf8' });
};
const shapes = piped(
  'datamodel-codegen --input-file-type jsonschema --output-model-type typing.TypedDict ' +
    '--target-python-version 3.10 --skip-root-model --use-tuple-for-fixed-items ' +
    '--enum-field-as-literal all --disable-timestamp --disable-future-imports --formatters builtin',
  JSON.stringify({ definitions })
);
const draft = `# Generated from src/embedded/protocol.ts by \`npm run build:protocol\`. Do not edit.
from collections.abc import Awaitable, Callable, Mapping
from typing import Literal, NoReturn, Protocol, TypeAlias, TypeVar, overload
${shapes.replace(/^#.*\n/gm, '')}
_Body = TypeVar("_Body")
# The body and the buffers of a reply.
Reply: TypeAlias = tuple[_Body, list[memoryview]]
Event: TypeAlias = ${events.join(' | ')}

# Arguments as they arrive: mypy knows their keys, and arguments.py checks their values.
${inputs.join('\n')}

class Handlers(TypedDict, total=False):
${handlers.join('\n')}

class Call(Protocol):
${calls.join('\n')}
`;
const named = `--quiet --stdin-filename ${STUB} -`;
const stub = piped(`ruff format ${named}`, piped(`ruff check --fix-only ${named}`, draft));

if (!process.argv.includes('--check')) {
  writeFileSync(STUB, stub);
} else if (stub !== readFileSync(STUB, 'utf8')) {
  fail(`${STUB} is out of date. Run: npm run build:protocol`);
}
