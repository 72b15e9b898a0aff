import { SparkError } from '../../errors/spark-error.js';
import { copyOf, define, passThrough } from '../../logical/build.js';
import type { Column, Expression } from '../../logical/expression.js';
import { checkColumnCount } from '../../logical/limits.js';
import type { Definition } from '../../logical/logical.js';
import { sqlText } from '../../logical/sql-text.js';
import type { QualifiedName, StarTerm, Term } from '../../syntax/expression.js';
import { withFields } from '../../syntax/with-fields.js';
import { foldName, setting } from '../../settings/settings.js';
import { resolveIn, type Scope } from '../context.js';
import { isGeneratorCall } from '../expressions/callee.js';
import { type Generator, resolveGenerator } from '../expressions/generator.js';
import { bareFunctionNamed } from '../expressions/name.js';
import { expandStar } from '../expressions/star.js';
import { lookupOf } from '../frames/pins.js';
import { type NameMatch, type NamedColumn, quoted } from '../namespace.js';

export interface Item extends Definition, NamedColumn {}

export interface ResolvedList {
  readonly items: readonly Item[];
  readonly generators: readonly Generator[];
  readonly hasStar: boolean;
  /** The items that a later item reads, as `b` in `SELECT a + 1 AS b, b * 2`. */
  readonly lateralAliasIds: ReadonlySet<number>;
}

export function resolveSelectList(terms: readonly Term[], inputScope: Scope): ResolvedList {
  const aliases = new LateralAliases(inputScope);
  const scope: Scope = withFields(inputScope, { findLateralAlias: aliases.find.bind(aliases) });
  const generators: Generator[] = [];

  const itemsOf = (term: Term): readonly Item[] => {
    if (term.kind === 'star') return itemsOfStar(term, scope, itemsOf);
    const operand = term.kind === 'alias' ? term.operand : term;
    if (isGeneratorCall(operand, scope.context)) {
      const names = term.kind === 'alias' ? term.names : [];
      const generator = resolveGenerator(operand, scope, { names });
      generators.push(generator);
      for (const column of generator.columns) aliases.add({ ...column, label: column.name });
      return generator.columns.map((column) => ({ ...passThrough(column), qualifier: [] }));
    }
    const item = resolveItem(term, scope);
    const isInputColumn = item.column === item.expression || item.origin !== undefined;
    // A name that comes to a literal is a variable's, and gives its item no alias.
    const isNamed =
      term.kind === 'alias' || (term.kind === 'name' && item.expression.kind !== 'literal');
    if (isNamed && !isInputColumn) aliases.add(item.column);
    return [item];
  };

  const items: Item[] = [];
  for (const term of terms) {
    for (const item of itemsOf(term)) items.push(item);
    checkColumnCount(items.length);
  }
  const hasStar = terms.some(({ kind }) => kind === 'star');
  return { items, generators, hasStar, lateralAliasIds: aliases.used };
}

/** Each replacement takes the place of the columns of its name, or else follows the rest. */
function itemsOfStar(
  star: StarTerm,
  scope: Scope,
  itemsOf: (term: Term) => readonly Item[],
): readonly Item[] {
  const expanded = expandStar(star, scope).map(({ name, expression, named }) =>
    named ? kept(named, scope) : computed(name, expression),
  );
  if (!star.replace) return expanded;
  const { settings } = scope.context;
  const replacements = new Map(
    star.replace.map((term) => [foldName(term.names[0], settings), term]),
  );
  const unused = new Set(star.replace);
  const items = expanded.flatMap((item) => {
    const term = replacements.get(foldName(item.column.name, settings));
    if (!term) return item;
    unused.delete(term);
    return itemsOf(term);
  });
  return items.concat([...unused].flatMap(itemsOf));
}

function resolveItem(term: Term, scope: Scope): Item {
  if (term.kind === 'alias' && (term.isList || term.names.length > 1)) {
    throw new SparkError(
      'MULTI_ALIAS_WITHOUT_GENERATOR',
      'Only a generator, such as explode, can take a list of aliases.',
      { span: term.span },
    );
  }
  const expression = resolveIn(term, scope);
  if (term.kind === 'name' && expression.kind === 'column' && !expression.label) {
    const match = scope.find(lookupOf(term, scope), false);
    if (match)
      return kept({ column: expression, qualifier: match.qualifier, origin: match.origin }, scope);
  }
  const item = computed(nameOf(term, expression), expression);
  if (term.kind !== 'alias' || !term.metadata) return item;
  return { ...item, column: { ...item.column, metadata: term.metadata } };
}

/** A column of the input. Grouping sets make it NULL in some rows, and so another column. */
function kept({ column, qualifier, origin }: NamedColumn, { pending }: Scope): Item {
  return pending.hasGroupingSets
    ? { column: copyOf(column), expression: column, qualifier, origin: origin ?? column.id }
    : { column, expression: column, qualifier, origin };
}

function computed(name: string, expression: Expression): Item {
  const { column } = define(name, expression);
  if (expression.kind !== 'column') return { column, expression, qualifier: [] };
  const { metadata, charLength } = expression;
  const inherited = { ...(metadata && { metadata }), ...(charLength && { charLength }) };
  return { column: { ...column, ...inherited }, expression, qualifier: [] };
}

/** The name of a result column. `CAST(a AS INT)` keeps the name `a`; `s.f` is named `f`. */
function nameOf(term: Term, expression: Expression): string {
  if (term.kind === 'alias') return term.names[0];
  if (term.kind === 'name') {
    const isFunction = expression.kind !== 'column' && bareFunctionNamed(term.parts);
    return isFunction ? sqlText(expression) : term.parts[term.parts.length - 1];
  }
  const source = term.kind === 'cast' ? term.operand : term;
  if (source.kind === 'variantPath' && source.field !== undefined) return source.field;
  if (term.kind === 'cast' && term.operand.kind === 'name') {
    const operand = expression.kind === 'cast' ? expression.arguments[0] : expression;
    if (operand.kind === 'column') return operand.name;
  }
  return sqlText(expression);
}

class LateralAliases {
  readonly used = new Set<number>();
  readonly #byName = new Map<string, Column[]>();

  constructor(private readonly scope: Scope) {}

  add(column: Column): void {
    const { settings } = this.scope.context;
    if (!setting(settings, 'spark.sql.lateralColumnAlias.enableImplicitResolution')) return;
    const key = foldName(column.name, settings);
    const earlier = this.#byName.get(key);
    if (earlier) earlier.push(column);
    else this.#byName.set(key, [column]);
  }

  find([name, ...path]: QualifiedName): NameMatch | undefined {
    const columns = this.#byName.get(foldName(name, this.scope.context.settings));
    if (!columns) return undefined;
    if (columns.length > 1) {
      throw new SparkError(
        'AMBIGUOUS_LATERAL_COLUMN_ALIAS',
        `${columns.length} earlier columns of the select list are named ${quoted(name)}.`,
      );
    }
    this.used.add(columns[0].id);
    const source = { ...columns[0], label: columns[0].label ?? `lateralAliasReference(${name})` };
    return { source, qualifier: [], path };
  }
}
