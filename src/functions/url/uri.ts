/** URIs as `java.net.URI` reads them: by RFC 2396, with IPv6 addresses and non-ASCII characters. */

/** Each part as it was written, with its escapes. */
export interface Uri {
  readonly scheme?: string;
  readonly authority?: string;
  readonly userInfo?: string;
  readonly host?: string;
  readonly path?: string;
  readonly query?: string;
  readonly fragment?: string;
}

const PARTS = /^(?:([^:/?#]*):)?(?:\/\/([^/?#]*))?([^?#]*)(?:\?([^#]*))?(?:#([^#]*))?$/;
const ILLEGAL = /[\p{Cc}\p{Z}"<>\\^`{|}]|%(?![\da-fA-F]{2})/u;
const SCHEME = /^[a-z][a-z\d+.-]*$/i;
const SERVER = /^(?:([^@[\]]*)@)?(\[[^\]]*\]|[^:]+)(?::(\d*))?$/;
const LABEL = /^(?!-)[a-z\d-]+(?<!-)$/i;
const BRACKET = /[[\]]/;
const LARGEST_PORT = 2 ** 31 - 1;

function isIpv4(host: string): boolean {
  const numbers = host.split('.');
  return numbers.length === 4 && numbers.every((text) => /^\d+$/.test(text) && Number(text) < 256);
}

function isIpv6(address: string): boolean {
  const halves = address.replace(/%[\w.]+$/, '').split('::');
  const groups = halves.flatMap((half) => (half === '' ? [] : half.split(':')));
  if (isIpv4(groups.at(-1) ?? '')) groups.splice(-1, 1, '0', '0');
  const isComplete =
    halves.length === 1 ? groups.length === 8 : halves.length === 2 && groups.length < 8;
  return isComplete && groups.every((group) => /^[\da-f]{1,4}$/i.test(group));
}

function isHost(host: string): boolean {
  if (host.startsWith('[')) return isIpv6(host.slice(1, -1));
  const labels = host.replace(/\.$/, '').split('.');
  const endsWell = labels.length === 1 || /^[a-z]/i.test(labels[labels.length - 1]);
  return isIpv4(host) || (endsWell && labels.every((label) => LABEL.test(label)));
}

/** An authority that names no valid server is still legal, but has no host. */
function parseAuthority(authority: string): Uri | undefined {
  const [, userInfo, host, port] = SERVER.exec(authority) ?? [];
  if (host && isHost(host) && Number(port || 0) <= LARGEST_PORT)
    return { authority, userInfo, host };
  return BRACKET.test(authority) ? undefined : { authority };
}

export function parseUri(text: string): Uri | undefined {
  const parts: readonly (string | undefined)[] | null = PARTS.exec(text);
  if (!parts || ILLEGAL.test(text.replace(/^([^[?#]*\[[\da-f:.]+)%/i, '$1'))) return undefined;
  const [, scheme, authority, path = '', query, fragment] = parts;
  if (scheme !== undefined && !SCHEME.test(scheme)) return undefined;
  const isBare = path === '' && query === undefined;
  if (scheme !== undefined && authority === undefined && !path.startsWith('/')) {
    return isBare ? undefined : { scheme, fragment };
  }
  if (BRACKET.test(path) || (authority === '' && isBare && fragment === undefined))
    return undefined;
  const server = authority ? parseAuthority(authority) : {};
  return server && { scheme, ...server, path, query, fragment };
}
