/** Text as a terminal sees it: characters, some of several code points, that take up to two cells. */
import stringWidth from 'string-width';

const SEGMENTER = new Intl.Segmenter();
const PLAIN = /^[ -~]*$/;

/** The characters of a text, each with its position. */
export function graphemesOf(text: string): Intl.Segments {
  return SEGMENTER.segment(text);
}

export function cellsIn(text: string): number {
  return PLAIN.test(text) ? text.length : stringWidth(text);
}

/** The text in at most `width` cells. An ellipsis shows that it was cut. */
export function shortened(text: string, width: number): string {
  if (cellsIn(text) <= width) return text;
  let used = 0;
  for (const { segment, index } of graphemesOf(text)) {
    used += cellsIn(segment);
    if (used >= width) return `${text.slice(0, index)}…`;
  }
  return text;
}

export function padded(text: string, width: number, alignsRight = false): string {
  const blanks = ' '.repeat(Math.max(0, width - cellsIn(text)));
  return alignsRight ? blanks + text : text + blanks;
}
