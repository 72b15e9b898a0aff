import type { LogicalPlan } from '../logical/logical.js';
import { outputOf } from '../logical/plan-tree.js';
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
