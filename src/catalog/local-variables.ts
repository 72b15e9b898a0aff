import { foldName, type Settings } from '../settings/settings.js';
import type { QualifiedName } from '../syntax/expression.js';
import type { Variable } from './entries.js';
import { lastPart } from './names.js';

/** The variables of a script's block, or the columns of a FOR loop's row. They hide the session's. */
export class LocalVariables {
  readonly own = new Map<string, Variable>();

  constructor(
    readonly outer?: LocalVariables,
    readonly label?: string,
  ) {}

  /** The innermost scope that has `name` or `label.name`. */
  ownerOf(name: QualifiedName, settings: Settings): LocalVariables | undefined {
    const fits = name.length === 1 || (name.length === 2 && name[0].toLowerCase() === this.label);
    return fits && this.own.has(foldName(lastPart(name), settings))
      ? this
      : this.outer?.ownerOf(name, settings);
  }

  find(name: QualifiedName, settings: Settings): Variable | undefined {
    return this.ownerOf(name, settings)?.own.get(foldName(lastPart(name), settings));
  }
}
