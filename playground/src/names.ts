/** A name as SQL must write it. */
export function quoted(name: string): string {
  return /^[A-Za-z_]\w*$/.test(name) ? name : `\`${name.replaceAll('`', '``')}\``;
}

export function isNumeric(type: string): boolean {
  return /^((tiny|small|big)?int|float|double|decimal\(.*\))$/.test(type);
}
