/** `kindling serve` beside Sail's server and Spark's, as PySpark meets them. Run it with tsx. */
import { execFileSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { installPySpark } from '../../scripts/oracle/install.js';
import { pythonWith } from '../data.js';

const PORT = '15731';
const CLIENT = fileURLToPath(new URL('serve.py', import.meta.url));
const python = pythonWith('sail', 'pysail', 'pyspark-client==4.1.*');
const token = randomUUID();

const SPARK_SETTINGS = [
  'spark.master=local[2]',
  'spark.ui.enabled=false',
  'spark.sql.shuffle.partitions=2',
  'spark.connect.grpc.binding.address=127.0.0.1',
  `spark.connect.grpc.binding.port=${PORT}`,
];
const COMMANDS = {
  kindling: [process.execPath, 'dist/cli.js', 'serve', '--port', PORT],
  sail: [join(dirname(python), 'sail'), 'spark', 'server', '--ip', '127.0.0.1', '--port', PORT],
  spark: [
    join(dirname(installPySpark()), 'spark-submit'),
    ...['--class', 'org.apache.spark.sql.connect.service.SparkConnectServer'],
    ...SPARK_SETTINGS.flatMap((setting) => ['--conf', setting]),
    'spark-internal',
  ],
};

function measure(command: readonly string[]): Record<string, number> {
  const address = `sc://localhost:${PORT}/;token=${token}`;
  const env = {
    ...process.env,
    SPARK_CONNECT_AUTHENTICATE_TOKEN: token,
    PYSPARK_DRIVER_PYTHON: installPySpark(),
  };
  const output = execFileSync(python, [CLIENT, address, ...command], { encoding: 'utf8', env });
  const figures = Object.entries(JSON.parse(output) as Record<string, number>);
  return Object.fromEntries(figures.map(([name, time]) => [`${name} ms`, Math.round(time)]));
}

const results = Object.entries(COMMANDS).map(([name, command]) => [name, measure(command)]);
console.table(Object.fromEntries(results));
