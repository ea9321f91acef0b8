// Which way imports may point, types included. docs/architecture.md says what each folder holds.

/** In the order that a value travels. Each imports only from those before it. */
const FLOORS = [
  'data',
  'inspect',
  'transform',
  'figure',
  'draw',
  'plots',
  'render',
  'edit',
  'formats',
  'session',
  'magic'
];

const within = folders => `^src/(${folders.join('|')})/`;
const forbid = (name, from, to) => ({ name, severity: 'error', from, to });
const inCore = floors => within(floors.map(floor => `core/${floor}`));

export default {
  forbidden: [
    forbid('circle-of-files', {}, { circular: true }),
    { ...forbid('circle-of-folders', { path: '^src/' }, { circular: true }), scope: 'folder' },
    forbid('outside-the-floors', {}, { path: '^src/core/', pathNot: inCore(FLOORS) }),
    ...FLOORS.slice(0, -1).map((floor, index) =>
      forbid(`${floor}-floor`, { path: inCore([floor]) }, { path: inCore(FLOORS.slice(index + 1)) })
    ),
    forbid(
      'core-without-jupyterlab',
      { path: within(['core', 'embedded']) },
      { path: '(^|/)(@jupyterlab|@lumino|react)/' }
    ),
    ...Object.entries({
      core: [],
      embedded: ['core'],
      kernel: ['core'],
      views: ['core']
    }).map(([layer, below]) =>
      forbid(
        `${layer}-layer`,
        { path: within([layer]) },
        { path: '^src/', pathNot: within([layer, ...below]) }
      )
    )
  ],
  options: { tsPreCompilationDeps: true, doNotFollow: { path: 'node_modules' } }
};
