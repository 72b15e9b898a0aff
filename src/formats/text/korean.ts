/** Code page 949, which is what Windows means by Korean. Node decodes only EUC-KR, a part of it. */

const FIRST_SYLLABLE = 0xac00;
const LAST_SYLLABLE = 0xd7a3;
const REPLACEMENT = 0xfffd;
/** Both bytes of a character of EUC-KR are at least this. */
const EUC_START = 0xa1;

/** The character of each two-byte code, or 0. */
let characters: Uint16Array | undefined;

/** Takes the next chunk, or `undefined` at the end. Gives U+FFFD for what is no character. */
export function koreanDecoder(): (chunk: Uint8Array | undefined) => string {
  const table = (characters ??= characterTable());
  let lead = 0;
  return (chunk) => {
    const units: number[] = [];
    for (const byte of chunk ?? []) {
      if (lead !== 0) units.push(table[(lead << 8) | byte] || REPLACEMENT);
      else if (byte < 0x80) units.push(byte);
      lead = lead === 0 && byte >= 0x80 ? byte : 0;
    }
    if (!chunk && lead !== 0) [lead, units[0]] = [0, REPLACEMENT];
    return new TextDecoder('utf-16le').decode(Uint16Array.from(units));
  };
}

/** The syllables that EUC-KR lacks fill the free codes in the order that they have in Unicode. */
function characterTable(): Uint16Array {
  const table = new Uint16Array(0x10000);
  const decoder = new TextDecoder('euc-kr');
  for (let lead = EUC_START; lead < 0xff; lead++) {
    for (let trail = EUC_START; trail < 0xff; trail++) {
      const unit = decoder.decode(Uint8Array.of(lead, trail)).charCodeAt(0);
      table[(lead << 8) | trail] = unit === REPLACEMENT ? 0 : unit;
    }
  }
  table[0xa2e6] = '€'.charCodeAt(0);
  table[0xa2e7] = '®'.charCodeAt(0);
  const taken = new Set(table);
  let code = 0x8100;
  for (let syllable = FIRST_SYLLABLE; syllable <= LAST_SYLLABLE; syllable++) {
    if (taken.has(syllable)) continue;
    do code++;
    while (!isFree(code >> 8, code & 0xff));
    table[code] = syllable;
  }
  return table;
}

function isFree(lead: number, trail: number): boolean {
  const isLetter = /[A-Za-z]/.test(String.fromCharCode(trail));
  return isLetter || (trail > 0x80 && trail < (lead < EUC_START ? 0xff : EUC_START));
}
