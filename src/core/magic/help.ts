import { colorMaps } from '../draw/colors';
import { plotTypes } from '../plots';
import { options, usageOf } from './options';

export function helpText(): string {
  const width = Math.max(...options.map(option => usageOf(option).length));
  return [
    '%plot EXPRESSION... [OPTION...]    draws the values as they are at this line',
    '%%plot EXPRESSION... [OPTION...]   runs the rest of the cell, and then draws',
    '',
    'Expressions:  u   solver.residual   p,n   m[:, 3]   points[:].x   y vs x   "A * x - b"',
    '',
    'Options:',
    ...options.map(option => `  ${usageOf(option).padEnd(width)}  ${option.summary}`),
    '',
    `Plot types:   ${plotTypes.map(type => type.id).join(', ')}`,
    `Colour maps:  ${colorMaps.join(', ')}`,
    ''
  ].join('\n');
}
