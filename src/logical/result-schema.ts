import type { LogicalPlan } from './logical.js';
import { outputOf } from './plan-tree.js';
import { type StructType, structType } from '../types/data-type.js';

export function schemaOf(plan: LogicalPlan): StructType {
  return structType(
    outputOf(plan).map(({ name, type, nullable, metadata }) => ({
      name,
      type,
      nullable,
      metadata,
    })),
  );
}
