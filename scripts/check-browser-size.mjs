// Checks the size of the engine in a page: minified and gzipped, with its dependencies.
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { FOR_BROWSERS } from './browser-bundle.mjs';

const MOST_KILOBYTES = 550;
/** A page downloads each of these only when a query uses it. */
const PARQUET = './src/formats/parquet/*';
const FORMATS = ['formats/orc', 'tables/delta', 'formats/arrow'].map((name) => `./src/${name}/*`);
const LIBRARIES = ['apache-arrow', '@xmldom/xmldom', 'xpath', 'iconv-lite', '@aws-sdk/client-s3'];

/** @param {string[]} external */
async function kilobytesWithout(external) {
  const options = { entryPoints: ['src/index.ts'], minify: true, external };
  const { outputFiles } = await build({ ...FOR_BROWSERS, ...options, write: false });
  return Math.ceil(gzipSync(outputFiles[0].contents, { level: 9 }).length / 1000);
}

const engine = await kilobytesWithout([PARQUET, ...FORMATS, ...LIBRARIES]);
console.log(`Without Parquet, ORC, Delta, Arrow, XML, encodings and S3: ${engine} KB`);
console.log(`Without Parquet alone: ${await kilobytesWithout([PARQUET])} KB`);
console.log(`With everything: ${await kilobytesWithout([])} KB`);
if (engine > MOST_KILOBYTES) {
  console.error(`The engine must stay under ${MOST_KILOBYTES} KB.`);
  process.exitCode = 1;
}
