export const FONT_SIZE = 12;
export const SMALL_FONT_SIZE = 11;
export const LINE_HEIGHT = 15;

function widthInEms(character: string): number {
  if (" .,:;'|!ijl[]()ftr-".includes(character)) {
    return 0.38;
  }
  if (character > '\u2e7f' || 'mwMW@%…'.includes(character)) {
    return 1;
  }
  return /[a-z]/.test(character) ? 0.61 : /[0-9_]/.test(character) ? 0.64 : 0.78;
}

/** An estimate that errs on the wide side, since there may be no font to measure. */
export function textWidth(text: string, size = FONT_SIZE): number {
  return size * [...text].reduce((sum, character) => sum + widthInEms(character), 0);
}

/** The text on one line, cut short with an ellipsis if it is wider than `width`. */
export function truncate(text: string, width: number, size = FONT_SIZE): string {
  const line = text.replace(/[\s\p{Cc}]+/gu, ' ');
  if (textWidth(line, size) <= width + 1e-6) {
    return line;
  }
  let kept = '';
  let used = textWidth('…', size);
  for (const character of line) {
    if ((used += textWidth(character, size)) > width) {
      break;
    }
    kept += character;
  }
  return `${kept}…`;
}

export function wrap(text: string, width: number, size = FONT_SIZE): string[] {
  const lines: string[] = [];
  for (const word of text.split(/\s+/)) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length && textWidth(longer, size) <= width) {
      lines[lines.length - 1] = longer;
    } else {
      lines.push(truncate(word, width, size));
    }
  }
  return lines;
}
