/** Every built-in function, by name. */
import { internalError } from '../errors/spark-error.js';
import { aggregateFunctions } from './aggregate/index.js';
import { avroFunctions } from './avro/index.js';
import { castFunctions } from './cast/index.js';
import { collectionFunctions } from './collection/index.js';
import { conditionalFunctions } from './conditional/index.js';
import { csvFunctions } from './csv/index.js';
import { datetimeFunctions } from './datetime/index.js';
import type { FunctionDeclaration } from './declaration.js';
import { formatFunctions } from './format/index.js';
import { generatorFunctions } from './generator/index.js';
import { hashFunctions } from './hash/index.js';
import { jsonFunctions } from './json/index.js';
import { mathFunctions } from './math/index.js';
import { miscFunctions } from './misc/index.js';
import { operatorFunctions } from './operators/index.js';
import { regexpFunctions } from './regexp/index.js';
import { stringFunctions } from './string/index.js';
import { urlFunctions } from './url/index.js';
import { variantFunctions } from './variant/index.js';
import { windowFunctions } from './window/index.js';
import { xmlFunctions } from './xml/index.js';
import { collationFunctions } from './collation/index.js';
import { sketchFunctions } from './sketch/index.js';
import { spatialFunctions } from './spatial/index.js';
import { databricksFunctions } from './databricks/index.js';

const DECLARATIONS: readonly FunctionDeclaration[] = [
  ...operatorFunctions,
  ...conditionalFunctions,
  ...mathFunctions,
  ...castFunctions,
  ...stringFunctions,
  ...collationFunctions,
  ...regexpFunctions,
  ...formatFunctions,
  ...urlFunctions,
  ...hashFunctions,
  ...datetimeFunctions,
  ...collectionFunctions,
  ...jsonFunctions,
  ...csvFunctions,
  ...variantFunctions,
  ...xmlFunctions,
  ...avroFunctions,
  ...miscFunctions,
  ...aggregateFunctions,
  ...sketchFunctions,
  ...databricksFunctions,
  ...spatialFunctions,
  ...windowFunctions,
  ...generatorFunctions,
];

const BY_NAME = new Map(
  DECLARATIONS.flatMap((declaration) => declaration.names.map((name) => [name, declaration])),
);

/** Finds internal functions too. Names are not case-sensitive. */
export function findFunction(name: string): FunctionDeclaration | undefined {
  return BY_NAME.get(name.toLowerCase());
}

/** For a name that the engine itself wrote. */
export function declarationOf(name: string): FunctionDeclaration {
  const declaration = findFunction(name);
  if (!declaration) throw internalError(`There is no built-in function ${name}.`);
  return declaration;
}

export function allFunctions(): readonly FunctionDeclaration[] {
  return DECLARATIONS;
}
