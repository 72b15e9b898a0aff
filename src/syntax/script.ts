/** SQL scripting: `BEGIN … END`, with variables, loops and handlers. */
import type { QualifiedName, Syntax } from './expression.js';
import type { Statement } from './statement.js';

export interface Script extends Syntax {
  readonly kind: 'script';
  readonly block: Block;
}

export type ScriptStatement = Plain | Block | Branches | Loop | Jump;

/** An ordinary statement. An expression of the script's own is a query of one value. */
export interface Plain extends Syntax {
  readonly kind: 'plain';
  readonly statement: Statement;
  /** For parsing it anew, where a name in it depends on the script's variables. */
  readonly text: string;
}

export interface Block extends Syntax {
  readonly kind: 'block';
  /** In lower case, as all labels are. */
  readonly label?: string;
  readonly conditions: readonly NamedCondition[];
  readonly handlers: readonly Handler[];
  readonly body: readonly ScriptStatement[];
}

/** `DECLARE name CONDITION FOR SQLSTATE '…'`. */
export interface NamedCondition extends Syntax {
  readonly kind: 'condition';
  readonly name: QualifiedName;
  readonly sqlState: string;
}

export interface Handler extends Syntax {
  readonly kind: 'handler';
  /** Whether the script goes on after the failed statement, and not after the handler's block. */
  readonly continues: boolean;
  readonly triggers: readonly Trigger[];
  readonly body: ScriptStatement;
}

export interface Trigger {
  readonly kind: 'name' | 'sqlState' | 'class';
  /** In upper case. A class is SQLEXCEPTION or NOT FOUND. */
  readonly text: string;
}

/** IF or CASE. With a subject, each test is a value to compare it with. */
export interface Branches extends Syntax {
  readonly kind: 'branches';
  readonly subject?: Plain;
  readonly branches: readonly { readonly test: Plain; readonly body: readonly ScriptStatement[] }[];
  readonly otherwise: readonly ScriptStatement[];
}

/** LOOP has none of the three parts, and WHILE, REPEAT and FOR have one each. */
export interface Loop extends Syntax {
  readonly kind: 'loop';
  readonly label?: string;
  readonly while?: Plain;
  readonly until?: Plain;
  readonly rows?: { readonly variable?: string; readonly query: Plain };
  readonly body: readonly ScriptStatement[];
}

export interface Jump extends Syntax {
  readonly kind: 'leave' | 'iterate';
  readonly label: string;
}
