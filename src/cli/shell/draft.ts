/** The text that is being typed, and the edits to it, as pure functions. */
import { cellsIn, graphemesOf } from '../characters.js';

export interface Draft {
  readonly text: string;
  readonly cursor: number;
}

/** Finds a position in the text, from that of the cursor. */
export type Motion = (draft: Draft) => number;

export function draftOf(text: string): Draft {
  return { text, cursor: text.length };
}

/** Puts `inserted` in the place of what lies between the cursor and `to`. */
export function replaced({ text, cursor }: Draft, to: number, inserted: string): Draft {
  const before = text.slice(0, Math.min(cursor, to)) + inserted;
  return { text: before + text.slice(Math.max(cursor, to)), cursor: before.length };
}

export const characterBefore: Motion = ({ text, cursor }) =>
  graphemesOf(text).containing(cursor - 1)?.index ?? 0;

export const characterAfter: Motion = ({ text, cursor }) => {
  const character = graphemesOf(text).containing(cursor);
  return character ? character.index + character.segment.length : cursor;
};

export const wordBefore: Motion = ({ text, cursor }) => {
  const words = [...text.slice(0, cursor).matchAll(/[\p{L}\p{M}\p{N}_]+/gu)];
  return words.at(-1)?.index ?? 0;
};

export const wordAfter: Motion = ({ text, cursor }) => {
  const word = /[\p{L}\p{M}\p{N}_]+/u.exec(text.slice(cursor));
  return word ? cursor + word.index + word[0].length : text.length;
};

export const lineStart: Motion = ({ text, cursor }) => text.slice(0, cursor).lastIndexOf('\n') + 1;

export const lineEnd: Motion = ({ text, cursor }) => `${text}\n`.indexOf('\n', cursor);

/** The same column one line up or down, or `undefined` where there is no such line. */
export function onNextLine(draft: Draft, step: -1 | 1): Draft | undefined {
  const { text } = draft;
  const inLine = { text, cursor: step < 0 ? lineStart(draft) - 1 : lineEnd(draft) + 1 };
  if (inLine.cursor < 0 || inLine.cursor > text.length) return undefined;
  const [start, end] = [lineStart(inLine), lineEnd(inLine)];
  let cellsLeft = cellsIn(text.slice(lineStart(draft), draft.cursor));
  for (const { segment, index } of graphemesOf(text.slice(start, end))) {
    if (cellsLeft <= 0) return { text, cursor: start + index };
    cellsLeft -= cellsIn(segment);
  }
  return { text, cursor: end };
}
