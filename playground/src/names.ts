/** Words that mean something else where a name may stand. */
const SPECIAL =
  /^(all|and|anti|as|by|case|cross|current_\w+|distinct|else|end|except|false|from|full|group|having|in|inner|intersect|interval|is|join|lateral|left|like|limit|minus|natural|not|null|offset|on|or|order|right|select|semi|table|then|true|union|user|using|values|when|where|window|with)$/i;

/** A name as SQL must write it. Spark takes only ASCII without quotes. */
export function quoted(name: string): string {
  const isPlain = /^[A-Za-z_]\w*$/.test(name) && !SPECIAL.test(name);
  return isPlain ? name : `\`${name.replaceAll('`', '``')}\``;
}

export function isNumeric(type: string): boolean {
  return /^((tiny|small|big)?int|float|double|decimal\(.*\))$/i.test(type);
}
