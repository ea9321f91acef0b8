export { completeMagic } from './complete';
export { parseMagic } from './parse';
export { runMagic } from './run';
