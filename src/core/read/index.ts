export { parseExpression, type Expression } from './expression';
export { MAX_SNAPSHOT_BYTES, Reader } from './reader';
