import { Library } from '../library.js';
import { memoized } from '../memoize.js';
import type { Pattern } from './pattern.js';

export const regexpLibrary = new Library(() => import('./pattern.js'));

/** For the `bind` of a declaration that names `regexpLibrary`. */
export function patternCompiler(): (source: string) => Pattern {
  return memoized((source) => new regexpLibrary.module.Pattern(source));
}
