/** What plans, errors and listings show in place of credentials. */

export const REDACTED = '*********(redacted)';

const SECRET_KEY =
  /secret|password|passwd|token|credential|authorization|(access|api|private|encryption)[._-]?key|account\.key|azure\.sas\.|provided-key/i;

/** A value that holds options of its own, such as `Server=db;Password=…`. */
const INNER_SECRET = /(secret|password|passwd|pwd|token|accountkey)\w{0,30}["']?\s*[=:]/i;

/** What stands before the `@` of an Azure path is a container, and no user. */
export const AZURE_ROOT = /^(abfs|wasb)s?:\/\/[\w$-]+@[\w.-]+(?![^/])/i;

export function isSecretKey(key: string): boolean {
  return SECRET_KEY.test(key);
}

/** A path or a URL without its user, password and query, any of which can grant access. */
export function shownPath(path: string): string {
  // Some drivers take properties after a semicolon, and some URLs have no `//`.
  if (/^jdbc:/i.test(path)) return path.replace(/[?;].*/s, '').replace(/(\/\/|thin:).*@/s, '$1');
  if (!/^[a-z][a-z\d+.:-]+:\/\//i.test(path)) return path;
  if (AZURE_ROOT.test(path)) return path.replace(/\?(.*&)?sig=.*/s, '');
  const withoutUser = path.replace(/\/\/[^?]*@/, (part) =>
    /^\/\/[^/:]*(:\d+)?\//.test(part) ? part : '//',
  );
  // Elsewhere, a question mark is a wildcard.
  return /^https?:/i.test(path) ? withoutUser.replace(/[?#].*/s, '') : withoutUser;
}

/** The value of an option or a setting, as it may be shown. */
export function shownValue(key: string, value: string): string {
  const shown = shownPath(value);
  return isSecretKey(key) || INNER_SECRET.test(shown) ? REDACTED : shown;
}
