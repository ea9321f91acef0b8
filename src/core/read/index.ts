export { parseExpression } from './expression';
export { Reader } from './reader';
