import type { FieldUse } from './field-use.js';

/** What a plan tells a source beside its filters. A source may take no notice. */
export interface ScanHints {
  /** By ordinal, for the nested columns of which only some fields are read. */
  readonly fields?: ReadonlyMap<number, FieldUse>;
  /** Only each column's least and greatest value matter, so two rows of those may stand for many. */
  readonly wantsOnlyExtremes?: boolean;
}
