/** Joins of each type, by name and by condition. */
import { spark } from './setup.js';

const boats = spark.createDataFrame(
  [
    [1, 'Tern', 10],
    [2, 'Skua', 20],
    [3, 'Eider', 10],
    [4, 'Petrel', 40],
  ],
  ['id', 'boat', 'port_id'],
);
const ports = spark.createDataFrame(
  [
    [10, 'Bergen'],
    [20, 'Turku'],
    [30, 'Bari'],
  ],
  ['port_id', 'port'],
);

// A join by name has that column once.
await boats.join(ports, 'port_id').orderBy('id').show();
for (const how of ['left', 'right', 'full', 'left_semi', 'left_anti']) {
  await boats.join(ports, 'port_id', how).orderBy('port_id', 'id').show();
}

// A join by condition has both. `df.col` tells them apart.
const samePort = boats.col('port_id').eq(ports.col('port_id'));
await boats.join(ports, samePort).orderBy('id').show();
await boats
  .join(ports, samePort.and(boats.col('id').gt(1)), 'inner')
  .orderBy('id')
  .show();
await boats.crossJoin(ports).orderBy('id', 'port').show(4);
