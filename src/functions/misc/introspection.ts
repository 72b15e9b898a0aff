/** Facts about the query and the session. */
import { literal } from '../../logical/build.js';
import { environmentVariable } from '../../platform/index.js';
import { BIGINT, INT, STRING, typeName } from '../../types/data-type.js';
import { insteadOf } from '../conditional/instead-of.js';
import { rewrite, scalar } from '../declaration.js';

const typeOf = rewrite({
  names: ['typeof'],
  parameters: [{ name: 'expr', type: 'any' }],
  doc: 'The name of the type of the expression, which is not evaluated.',
  examples: [['typeof(array(1.5))', 'array<decimal(2,1)>']],
  rewrite: (call) => insteadOf(call.arguments, literal(typeName(call.types[0]), STRING)),
});

const currentSchema = rewrite({
  names: ['current_schema', 'current_database'],
  parameters: [],
  doc: 'The database in which unqualified table names are looked up.',
  examples: [['current_database()', 'default']],
  display: () => 'current_schema()',
  rewrite: (_, { currentDatabase }) => literal(currentDatabase.replace(/.*\./, ''), STRING),
});

const currentCatalog = rewrite({
  names: ['current_catalog'],
  parameters: [],
  doc: 'The name of the current catalog. Only the Databricks dialect has more than one.',
  examples: [['current_catalog()', 'spark_catalog']],
  // In another catalog than Spark's own, the database is `catalog.name`.
  rewrite: (_, { currentDatabase }) =>
    literal(/^(.*)\./.exec(currentDatabase)?.[1] ?? 'spark_catalog', STRING),
});

const increasingId = scalar({
  names: ['monotonically_increasing_id'],
  parameters: [],
  returns: BIGINT,
  nondeterministic: true,
  doc: 'A different number for each row. The numbers increase, but may have gaps.',
  examples: [
    ['SELECT count(DISTINCT n) FROM (SELECT monotonically_increasing_id() n FROM range(3))', '3'],
  ],
  bind() {
    let next = 0;
    return () => next++;
  },
});

const partitionId = scalar({
  names: ['spark_partition_id'],
  parameters: [],
  returns: INT,
  nondeterministic: true,
  doc: "The row's partition, where `range` or `repartition` gives their number, and otherwise 0.",
  examples: [['spark_partition_id()', '0']],
  display: () => 'SPARK_PARTITION_ID()',
  bind: () => () => 0,
});

const USER_VARIABLES = ['SPARK_USER', 'USER', 'LOGNAME', 'USERNAME'];

const currentUser = rewrite({
  names: ['current_user', 'session_user', 'user'],
  parameters: [],
  doc: `The first of the environment variables ${USER_VARIABLES.join(', ')} that is set, or 'unknown'.`,
  examples: [['length(current_user()) > 0', 'true']],
  rewrite: () =>
    literal(
      USER_VARIABLES.map((name) => environmentVariable(name)).find(Boolean) ?? 'unknown',
      STRING,
    ),
});

/** The release of Spark whose behavior Kindling follows. */
export const SPARK_VERSION = '4.1.0';

const version = rewrite({
  names: ['version'],
  parameters: [],
  doc: 'The release of Spark that Kindling follows, and then `kindling` where Spark has its revision.',
  examples: [["split_part(version(), '.', 1)", '4']],
  rewrite: () => literal(`${SPARK_VERSION} kindling`, STRING),
});

export const introspectionFunctions = [
  typeOf,
  currentSchema,
  currentCatalog,
  increasingId,
  partitionId,
  currentUser,
  version,
];
