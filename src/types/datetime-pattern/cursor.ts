/** A place in a text that is being read. Letter case never matters. */
export class Cursor {
  text = '';
  position = 0;

  /** Moves past `lowerCase` if it comes next. */
  take(lowerCase: string): boolean {
    const { text, position } = this;
    const end = position + lowerCase.length;
    if (!text.startsWith(lowerCase, position)) {
      if (text.slice(position, end).toLowerCase() !== lowerCase) return false;
    }
    this.position = end;
    return true;
  }

  /** Moves past a sign if one comes next, and gives 1, -1, or 0 for none. */
  takeSign(): number {
    const character = this.text[this.position];
    if (character !== '+' && character !== '-') return 0;
    this.position++;
    return character === '+' ? 1 : -1;
  }

  /** How many digits come next, up to `most`. */
  countDigits(most: number): number {
    const { text, position } = this;
    const end = Math.min(text.length, position + most);
    let index = position;
    while (index < end && (text.charCodeAt(index) - ZERO) >>> 0 <= 9) index++;
    return index - position;
  }

  /** Moves past digits that have been counted, and gives their value. */
  takeDigits(count: number): number {
    let value = 0;
    for (let left = count; left > 0; left--) {
      value = value * 10 + (this.text.charCodeAt(this.position++) - ZERO);
    }
    return value;
  }
}

const ZERO = 48;
