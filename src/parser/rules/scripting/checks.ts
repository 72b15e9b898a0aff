/** What is wrong with a script is found before any of it runs. */
import { type Condition, isKnownCondition } from '../../../errors/conditions.js';
import { SparkError } from '../../../errors/spark-error.js';
import type { Syntax } from '../../../syntax/expression.js';
import type { Block, Handler, NamedCondition, ScriptStatement } from '../../../syntax/script.js';
import { repeatedIn } from '../../terms.js';

export type Member = ScriptStatement | Handler | NamedCondition;

interface Surroundings {
  /** What each label in sight belongs to. */
  readonly labels: ReadonlyMap<string, 'block' | 'loop' | 'row'>;
  readonly conditions: readonly string[];
}

function fail(condition: Condition, message: string, { span }: Syntax): never {
  throw new SparkError(condition, message, { span });
}

function declarationIn(member: Member) {
  return member.kind === 'plain' && member.statement.kind === 'declare'
    ? member.statement
    : undefined;
}

/** Variables and conditions come first, then handlers, then all else. */
export function checkOrder(members: readonly Member[]): void {
  let reached = 0;
  for (const member of members) {
    const stage =
      member.kind === 'condition' || declarationIn(member) ? 0 : member.kind === 'handler' ? 1 : 2;
    if (stage < reached) {
      const message = 'A block declares its variables and conditions first, and then its handlers.';
      if (member.kind === 'handler')
        fail('INVALID_HANDLER_DECLARATION.WRONG_PLACE_OF_DECLARATION', message, member);
      if (member.kind === 'condition')
        fail(
          'INVALID_ERROR_CONDITION_DECLARATION.NOT_AT_START_OF_COMPOUND_STATEMENT',
          message,
          member,
        );
      fail('INVALID_VARIABLE_DECLARATION.ONLY_AT_BEGINNING', message, member);
    }
    reached = stage;
  }
}

export function checkScript(block: Block): void {
  checkBlock(block, { labels: new Map(), conditions: [] });
}

function checkBlock(block: Block, outer: Surroundings): void {
  const names = block.conditions.map(nameOfCondition);
  const repeated = repeatedIn(names, String);
  if (repeated)
    fail('DUPLICATE_CONDITION_IN_SCOPE', `The condition ${repeated} is declared twice.`, block);
  const around = {
    ...withLabel(outer, block.label, 'block', block),
    conditions: [...outer.conditions, ...names],
  };
  for (const handler of block.handlers) {
    checkHandler(handler, around);
    checkBody([handler.body], around);
  }
  const twice = repeatedIn(
    block.handlers.flatMap(({ triggers }) => triggers),
    ({ kind, text }) => `${kind} ${text}`,
  );
  if (twice) {
    const kind = twice.kind === 'sqlState' ? 'SQLSTATE' : 'CONDITION';
    fail(
      `DUPLICATE_EXCEPTION_HANDLER.${kind}`,
      `The block has two handlers for ${twice.text}.`,
      block,
    );
  }
  for (const statement of block.body) checkStatement(statement, around);
}

function nameOfCondition(condition: NamedCondition): string {
  const { name } = condition;
  if (name.length === 1 && /^\w+$/.test(name[0])) return name[0].toUpperCase();
  const fault = name.length > 1 ? 'QUALIFIED_CONDITION_NAME' : 'SPECIAL_CHARACTER_FOUND';
  return fail(
    `INVALID_ERROR_CONDITION_DECLARATION.${fault}`,
    "A condition's name is a single word.",
    condition,
  );
}

function checkHandler(handler: Handler, { conditions }: Surroundings): void {
  const invalid = (fault: string, message: string): never =>
    fail(`INVALID_HANDLER_DECLARATION.${fault}`, message, handler);
  const { triggers } = handler;
  const twice = repeatedIn(triggers, ({ kind, text }) => `${kind} ${text}`);
  if (twice)
    invalid(
      `DUPLICATE_${twice.kind === 'sqlState' ? 'SQLSTATE' : 'CONDITION'}_IN_HANDLER_DECLARATION`,
      `The handler names ${twice.text} twice.`,
    );
  if (new Set(triggers.map(({ kind }) => kind === 'class')).size > 1) {
    invalid(
      'INVALID_CONDITION_COMBINATION',
      'SQLEXCEPTION and NOT FOUND cannot share a handler with other conditions.',
    );
  }
  const unknown = triggers.find(
    ({ kind, text }) => kind === 'name' && !conditions.includes(text) && !isKnownCondition(text),
  );
  if (unknown) invalid('CONDITION_NOT_FOUND', `There is no error condition ${unknown.text}.`);
}

function checkBody(body: readonly ScriptStatement[], around: Surroundings): void {
  for (const statement of body) {
    if (declarationIn(statement)) {
      fail(
        'INVALID_VARIABLE_DECLARATION.NOT_ALLOWED_IN_SCOPE',
        'A variable is declared right after a BEGIN.',
        statement,
      );
    }
    checkStatement(statement, around);
  }
}

function checkStatement(statement: ScriptStatement, around: Surroundings): void {
  switch (statement.kind) {
    case 'block':
      return checkBlock(statement, around);
    case 'branches':
      return checkBody(
        [...statement.branches.flatMap(({ body }) => body), ...statement.otherwise],
        around,
      );
    case 'loop': {
      const inside = withLabel(around, statement.label, 'loop', statement);
      return checkBody(
        statement.body,
        withLabel(inside, statement.rows?.variable, 'row', statement),
      );
    }
    case 'plain': {
      const declaration = declarationIn(statement);
      if (declaration?.replace)
        fail(
          'INVALID_VARIABLE_DECLARATION.REPLACE_LOCAL_VARIABLE',
          'A script cannot use DECLARE OR REPLACE.',
          statement,
        );
      if (declaration?.names.some(({ length }) => length > 1)) {
        fail(
          'INVALID_VARIABLE_DECLARATION.QUALIFIED_LOCAL_VARIABLE',
          "A script's variable has a name of one word.",
          statement,
        );
      }
      if (statement.statement.kind === 'dropVariable') {
        fail(
          'UNSUPPORTED_FEATURE.SQL_SCRIPTING_DROP_TEMPORARY_VARIABLE',
          'A script cannot drop a variable.',
          statement,
        );
      }
      return;
    }
    default: {
      const target = around.labels.get(statement.label) ?? 'row';
      if (target === 'row')
        fail(
          'INVALID_LABEL_USAGE.DOES_NOT_EXIST',
          `Nothing around this has the label ${statement.label}.`,
          statement,
        );
      if (statement.kind === 'iterate' && target === 'block')
        fail(
          'INVALID_LABEL_USAGE.ITERATE_IN_COMPOUND',
          'ITERATE needs the label of a loop.',
          statement,
        );
    }
  }
}

function withLabel(
  around: Surroundings,
  label: string | undefined,
  owner: 'block' | 'loop' | 'row',
  place: Syntax,
): Surroundings {
  if (label === undefined) return around;
  if (/^(session|builtin|sys.*)$/.test(label))
    fail('LABEL_OR_FOR_VARIABLE_NAME_FORBIDDEN', `The name ${label} is reserved.`, place);
  if (around.labels.has(label))
    fail('LABEL_OR_FOR_VARIABLE_ALREADY_EXISTS', `The name ${label} is in use here.`, place);
  return { ...around, labels: new Map(around.labels).set(label, owner) };
}
