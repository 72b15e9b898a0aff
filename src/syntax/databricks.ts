/** The statements that only the Databricks dialect has. */
import type { QualifiedName, Syntax, Term } from './expression.js';
import type { Options } from './snapshot.js';

export type DatabricksStatement =
  CreateCatalog | DropCatalog | DescribeCatalog | CreateVolume | CopyInto;

export interface CreateCatalog extends Syntax {
  readonly kind: 'createCatalog';
  readonly name: string;
  readonly ifNotExists: boolean;
  readonly comment?: string;
}

export interface DropCatalog extends Syntax {
  readonly kind: 'dropCatalog';
  readonly name: string;
  readonly ifExists: boolean;
  readonly cascade: boolean;
}

export interface DescribeCatalog extends Syntax {
  readonly kind: 'describeCatalog';
  readonly name: string;
}

export interface CreateVolume extends Syntax {
  readonly kind: 'createVolume';
  readonly name: QualifiedName;
}

export interface CopyInto extends Syntax {
  readonly kind: 'copyInto';
  readonly table: QualifiedName;
  readonly columnNames?: readonly string[];
  readonly path: string;
  /** The select list of `FROM (SELECT … FROM 'path')`. */
  readonly items?: readonly Term[];
  readonly format: string;
  readonly files?: readonly string[];
  readonly pattern?: string;
  readonly formatOptions: Options;
  readonly copyOptions: Options;
}
