/** `BEGIN … END`, and the conditions and handlers that it declares. */
import { SparkError } from '../../../errors/spark-error.js';
import { setting } from '../../../settings/settings.js';
import type { Block, Handler, NamedCondition, Script, Trigger } from '../../../syntax/script.js';
import type { SqlParser } from '../../parser.js';
import { TOKENS } from '../../tokens.js';
import { checkOrder, checkScript, type Member } from './checks.js';
import { atEndOfBody } from './control.js';

/** That of a condition which names none. */
const USER_DEFINED_STATE = '45000';

export function scriptRule(this: SqlParser): Script {
  const block = this.SUBRULE(this.block);
  return this.ACTION(() => {
    if (!setting(this.settings, 'spark.sql.scripting.enabled')) {
      throw new SparkError(
        'UNSUPPORTED_FEATURE.SQL_SCRIPTING',
        'Scripts are off. Set spark.sql.scripting.enabled to true.',
      );
    }
    checkScript(block);
    return { kind: 'script', block, span: block.span };
  });
}

export function blockRule(this: SqlParser): Block {
  const start = this.CONSUME(TOKENS.BEGIN);
  this.OPTION({
    GATE: () => this.at('NOT', 'ATOMIC'),
    DEF: () => {
      this.CONSUME(TOKENS.NOT);
      this.CONSUME(TOKENS.ATOMIC);
    },
  });
  const members: Member[] = [];
  this.MANY({
    GATE: () => !atEndOfBody(this),
    DEF: () => {
      members.push(
        this.OR<Member>([
          {
            GATE: () => this.at('DECLARE', 'name', 'HANDLER'),
            ALT: () => this.SUBRULE(this.handler),
          },
          {
            GATE: () =>
              this.at('DECLARE', 'name', 'CONDITION') ||
              this.at('DECLARE', 'name', '.', 'name', 'CONDITION'),
            ALT: () => this.SUBRULE(this.namedCondition),
          },
          { ALT: () => this.SUBRULE(this.scriptStatement) },
        ]),
      );
      this.CONSUME(TOKENS[';']);
    },
  });
  this.CONSUME(TOKENS.END);
  return this.ACTION(() => {
    checkOrder(members);
    return {
      kind: 'block',
      conditions: members.filter((each) => each.kind === 'condition'),
      handlers: members.filter((each) => each.kind === 'handler'),
      body: members.filter((each) => each.kind !== 'condition' && each.kind !== 'handler'),
      span: this.spanFrom(start),
    };
  });
}

export function namedConditionRule(this: SqlParser): NamedCondition {
  const start = this.CONSUME(TOKENS.DECLARE);
  const name = this.SUBRULE(this.qualifiedName);
  this.CONSUME(TOKENS.CONDITION);
  const sqlState = this.OPTION(() => {
    this.CONSUME(TOKENS.FOR);
    return this.SUBRULE(this.sqlState);
  });
  return {
    kind: 'condition',
    name,
    sqlState: sqlState ?? USER_DEFINED_STATE,
    span: this.spanFrom(start),
  };
}

export function sqlStateRule(this: SqlParser): string {
  const start = this.CONSUME(TOKENS.SQLSTATE);
  this.OPTION(() => this.CONSUME(TOKENS.VALUE));
  const code = this.SUBRULE(this.text);
  return this.ACTION(() => {
    if (/^(?!00|01|XX)[A-Z\d]{5}$/i.test(code)) return code.toUpperCase();
    const message = 'A SQLSTATE has five letters or digits, and does not begin with 00, 01 or XX.';
    throw new SparkError('INVALID_SQLSTATE', message, { span: this.spanFrom(start) });
  });
}

export function handlerRule(this: SqlParser): Handler {
  const start = this.CONSUME(TOKENS.DECLARE);
  const continues = this.OR(this.anyOf('EXIT', 'CONTINUE')) === 'CONTINUE';
  this.CONSUME(TOKENS.HANDLER);
  this.CONSUME(TOKENS.FOR);
  const triggers: Trigger[] = [];
  this.AT_LEAST_ONE_SEP({ SEP: TOKENS[','], DEF: () => triggers.push(this.SUBRULE(this.trigger)) });
  const body = this.SUBRULE(this.scriptStatement);
  return this.ACTION(() => {
    const [key, span] = [
      'spark.sql.scripting.continueHandlerEnabled',
      this.spanFrom(start),
    ] as const;
    if (!continues || setting(this.settings, key))
      return { kind: 'handler', continues, triggers, body, span };
    throw new SparkError(
      'UNSUPPORTED_FEATURE.CONTINUE_EXCEPTION_HANDLER',
      `A CONTINUE handler needs ${key}=true.`,
      { span },
    );
  });
}

export function triggerRule(this: SqlParser): Trigger {
  return this.OR<Trigger>({
    IGNORE_AMBIGUITIES: true,
    DEF: [
      { ALT: () => ({ kind: 'sqlState', text: this.SUBRULE(this.sqlState) }) },
      { ALT: () => ({ kind: 'class', text: this.CONSUME(TOKENS.SQLEXCEPTION).tokenType.name }) },
      {
        ALT: () => {
          this.CONSUME(TOKENS.NOT);
          this.CONSUME(TOKENS.FOUND);
          return { kind: 'class', text: 'NOT FOUND' };
        },
      },
      {
        ALT: () => {
          const parts = this.SUBRULE(this.qualifiedName);
          return this.ACTION(() => ({ kind: 'name', text: parts.join('.').toUpperCase() }));
        },
      },
    ],
  });
}
