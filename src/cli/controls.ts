/** Characters that a terminal obeys, and those that reorder the text around them. */
import { escapeControls } from '../types/escape-controls.js';

const CONTROLS = /[^\P{Cc}\n\t]|[\u202a-\u202e\u2066-\u2069]/gu;

/** Text that a terminal only shows. Line feeds and tabs stay. The escapes are also JSON's. */
export function harmless(text: string): string {
  return text.replace(
    CONTROLS,
    (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** The same, on one line. */
export function harmlessCell(text: string): string {
  return harmless(escapeControls(text));
}
