/** Test runners know a failed assertion by this name. */
export class AssertionError extends Error {
  override readonly name = 'AssertionError';
  /** PySpark's name for the failure. */
  readonly condition: string;

  constructor(condition: 'DIFFERENT_ROWS' | 'DIFFERENT_SCHEMA', lines: readonly string[]) {
    super(`[${condition}] ${lines.join('\n')}`);
    this.condition = condition;
  }
}

export const LEGEND = '(- expected, + actual)';
