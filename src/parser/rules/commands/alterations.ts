import { SparkError } from '../../../errors/spark-error.js';
import type {
  AlterDatabase,
  Alteration,
  ColumnChange,
  PropertyChange,
  TableChange,
  ViewChange,
} from '../../../syntax/alteration.js';
import type { PartitionClause, Statement } from '../../../syntax/statement.js';
import { atWords } from '../../gates.js';
import type { Grammar, RuleDefinitions } from '../../grammar.js';
import { invalidQuery } from '../../terms.js';
import { optionsOf } from '../properties.js';
import {
  commentClause,
  DATABASE_WORDS,
  defaultClause,
  locationClause,
  rejectCollation,
  remainingText,
  written,
} from './clauses.js';

/** Changes that Spark parses, and that only other catalogs than the session's can make. */
const REFUSED_CHANGES =
  /^(rename column|(drop|replace) columns?|(add|drop) constraint|add(?= columns? (\( )?\S+ \.))(?= )/i;

/** Changes of Hive that Spark knows only to refuse them. */
const HIVE_CHANGES =
  /^(not \w+|clustered by|skewed by|set (skewed|fileformat)|\w+(?<!add|drop) partition(?= \()|touch|compact|concatenate)(?= )/i;

const PROPERTY_WORDS = ['TBLPROPERTIES', 'DBPROPERTIES', 'PROPERTIES'] as const;

export const alterationRules = {
  alter($) {
    $.expect('ALTER');
    const alteration = $.oneOf<Alteration>(
      () => {
        $.expect('TABLE');
        return { kind: 'alterTable', name: alteredName($), change: $.rule('tableChange') };
      },
      () => {
        $.expect('VIEW');
        return { kind: 'alterView', name: alteredName($), change: $.rule('viewChange') };
      },
      () => {
        $.either(...DATABASE_WORDS);
        return { kind: 'alterDatabase', name: alteredName($), change: databaseChange($) };
      },
    );
    return $.build((span) => ({ ...alteration, span }));
  },

  comment($) {
    $.expect('COMMENT', 'ON');
    const object = $.either('TABLE', ...DATABASE_WORDS);
    const name = $.rule('objectName');
    $.expect('IS');
    const comment = $.oneOf(
      () => $.rule('text'),
      () => ($.expect('NULL'), ''),
    );
    const kind = object === 'TABLE' ? 'alterTable' : 'alterDatabase';
    const change = { kind: 'setComment', comment } as const;
    return $.build((span): Statement => ({ kind, name, change, span }));
  },

  repair($) {
    $.accept('MSCK');
    $.expect('REPAIR', 'TABLE');
    const name = $.rule('objectName');
    $.optional(() => {
      $.either('ADD', 'DROP', 'SYNC');
      $.expect('PARTITIONS');
    });
    const change = { kind: 'recoverPartitions' } as const;
    return $.build((span): Statement => ({ kind: 'alterTable', name, change, span }));
  },

  viewChange: ($) =>
    $.oneOf<ViewChange>(
      () => rename($),
      () => $.rule('propertyChange'),
      {
        when: () => $.at('WITH', 'SCHEMA') && !$.sees(2, 'AS', '('),
        parse: () => ({ kind: 'setSchemaMode', mode: $.rule('schemaMode') }),
      },
      () => {
        $.accept('AS');
        const { value, text } = written($, () => $.rule('query'));
        return { kind: 'setQuery', query: value, queryText: text };
      },
    ),

  tableChange($) {
    $.build(() => rejectHiveChange($));
    return $.oneOf<TableChange>(
      { when: () => atWords($, REFUSED_CHANGES), parse: () => refusedChange($) },
      () => rename($),
      { when: () => $.sees(1, ...PROPERTY_WORDS), parse: () => $.rule('propertyChange') },
      () => $.rule('tableSetting'),
      { when: () => $.sees(1, 'COLUMN', 'COLUMNS'), parse: () => addColumns($) },
      () => addPartitions($),
      () => dropPartitions($),
      () => renamePartition($),
      () => ($.expect('RECOVER', 'PARTITIONS'), { kind: 'recoverPartitions' }),
      () => {
        $.expect('CLUSTER', 'BY');
        const columns = $.oneOf<readonly string[] | undefined>(
          () => $.rule('nameList'),
          () => void $.expect('NONE'),
        );
        return { kind: 'clusterBy', columns };
      },
      () => {
        $.either('ALTER', 'CHANGE');
        $.optional(
          () => $.expect('COLUMN'),
          () => $.sees(1, 'name'),
        );
        return { kind: 'alterColumns', changes: $.list(() => $.rule('columnChange')) };
      },
    );
  },

  tableSetting($) {
    $.expect('SET');
    $.unsupported('SET SERDE', () => $.at('SERDE'));
    return $.oneOf<TableChange>(
      () => ({ kind: 'setLocation', location: locationClause($) }),
      () => {
        $.expect('SERDEPROPERTIES');
        const properties = $.rule('properties');
        return $.build(() => ({
          kind: 'setOptions',
          options: optionsOf(Object.entries(properties)),
        }));
      },
    );
  },

  propertyChange: ($) =>
    $.oneOf<PropertyChange>(
      () => {
        $.expect('SET');
        $.either(...PROPERTY_WORDS);
        return { kind: 'setProperties', properties: $.rule('properties') };
      },
      () => {
        $.expect('UNSET');
        $.either(...PROPERTY_WORDS);
        $.accept('IF', 'EXISTS');
        const keys = $.parenthesized(() => $.list(() => $.rule('propertyKey')));
        return { kind: 'unsetProperties', keys };
      },
    ),

  columnChange($) {
    const name = $.rule('objectName');
    const action = $.optional(() =>
      $.oneOf<Omit<ColumnChange, 'name'>>(
        { when: () => $.sees(1, 'name'), parse: () => columnType($) },
        { when: () => !$.sees(1, 'name'), parse: () => ({ comment: commentClause($) }) },
        {
          when: () => $.sees(1, 'DEFAULT'),
          parse: () => ($.expect('SET'), { default: defaultClause($) }),
        },
        {
          when: () => $.sees(1, 'DEFAULT'),
          parse: () => ($.expect('DROP', 'DEFAULT'), { default: {} }),
        },
        {
          when: () => $.sees(1, 'NOT'),
          parse: () => {
            const word = $.either('SET', 'DROP');
            $.expect('NOT', 'NULL');
            return { refused: `${word} NOT NULL` };
          },
        },
        { when: () => $.sees(0, 'FIRST', 'AFTER'), parse: () => position($) },
        () => restatedColumn($, name),
      ),
    );
    return $.build((span) => {
      if (action) return { name, ...action };
      throw invalidQuery('Say what to change: TYPE, COMMENT, SET DEFAULT or DROP DEFAULT.', span);
    });
  },
} satisfies Partial<RuleDefinitions>;

function alteredName($: Grammar): readonly string[] {
  const name = $.rule('objectName');
  rejectCollation($);
  return name;
}

function databaseChange($: Grammar): AlterDatabase['change'] {
  return $.oneOf<AlterDatabase['change']>(
    {
      when: () => $.sees(1, 'LOCATION'),
      parse: () => ($.expect('SET'), { kind: 'setLocation', location: locationClause($) }),
    },
    () => $.rule('propertyChange'),
  );
}

function rename($: Grammar): TableChange & ViewChange {
  $.expect('RENAME', 'TO');
  return { kind: 'rename', to: $.rule('objectName') };
}

function refusedChange($: Grammar): TableChange {
  const operation = $.build(() => `${$.peek().image} ${$.peek(1).image}`.toUpperCase());
  const verb = $.either('RENAME', 'DROP', 'REPLACE', 'ADD');
  remainingText($);
  return $.build(() => ({
    kind: 'refused',
    operation: verb === 'ADD' && /COLUMN/.test(operation) ? 'adding a nested column' : operation,
  }));
}

function rejectHiveChange($: Grammar): void {
  if (!atWords($, HIVE_CHANGES)) return;
  throw new SparkError('INVALID_STATEMENT_OR_CLAUSE', 'Spark SQL has no such ALTER TABLE.', {
    span: $.spanOf($.peek()),
  });
}

/** A new column of a table of files goes last, whatever position it is given. */
function addColumns($: Grammar): TableChange {
  $.expect('ADD');
  $.either('COLUMN', 'COLUMNS');
  const list = () =>
    $.list(() => {
      const column = $.rule('columnDefinition');
      $.optional(() => position($));
      return column;
    });
  return { kind: 'addColumns', columns: $.oneOf(() => $.parenthesized(list), list) };
}

function position($: Grammar): Pick<ColumnChange, 'refused'> {
  $.oneOf(
    () => $.expect('FIRST'),
    () => void ($.expect('AFTER'), $.rule('declaredName')),
  );
  return { refused: 'moving a column' };
}

function columnType($: Grammar): Pick<ColumnChange, 'type'> {
  $.expect('TYPE');
  return { type: $.rule('dataType') };
}

/** Hive's `CHANGE a a INT COMMENT '…'`. */
function restatedColumn($: Grammar, name: readonly string[]): Omit<ColumnChange, 'name'> {
  const field = $.rule('field');
  const moved = $.optional(() => position($));
  return $.build((span) => {
    if (field.name.toLowerCase() !== name.join('.').toLowerCase() || !field.nullable) {
      throw invalidQuery('CHANGE COLUMN can neither rename a column nor make it NOT NULL.', span);
    }
    const comment = field.metadata?.comment as string | undefined;
    return { type: field.type, comment, ...moved };
  });
}

function addPartitions($: Grammar): TableChange {
  $.expect('ADD');
  const isLenient = $.accept('IF', 'NOT', 'EXISTS');
  const partition = (): PartitionClause => {
    const values = $.rule('partitionValues');
    $.unsupported('a LOCATION for one partition', () => $.at('LOCATION'));
    return values;
  };
  return { kind: 'addPartitions', partitions: [partition(), ...$.repeated(partition)], isLenient };
}

function dropPartitions($: Grammar): TableChange {
  $.expect('DROP');
  const isLenient = $.accept('IF', 'EXISTS');
  const partitions = $.list(() => $.rule('partitionValues'));
  $.accept('PURGE');
  return { kind: 'dropPartitions', partitions, isLenient };
}

function renamePartition($: Grammar): TableChange {
  const from = $.rule('partitionValues');
  $.unsupported('changing the storage of one partition', () => $.sees(0, 'SET', 'CHANGE'));
  $.expect('RENAME', 'TO');
  return { kind: 'renamePartition', from, to: $.rule('partitionValues') };
}
