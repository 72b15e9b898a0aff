/** A link has its query in the fragment, which a browser sends to no server. */
import { withSecretsMasked } from '../../src/errors/statement-secrets.js';

/** Passwords and keys become stars. */
export function linkTo(sql: string): string {
  const fragment = new URLSearchParams({ sql: withSecretsMasked(sql) });
  return new URL(`#${fragment}`, location.href).href;
}

/** Takes the query out of the page's address, so that a reload does not bring it again. */
export function takeLinkedQuery(): string | undefined {
  const sql = new URLSearchParams(location.hash.slice(1)).get('sql') ?? undefined;
  if (sql !== undefined) history.replaceState(null, '', location.pathname + location.search);
  return sql;
}
