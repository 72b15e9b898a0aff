import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** A file that record.py had Spark or pyarrow write. */
export const fixture = (name: string) => fileURLToPath(new URL(`files/${name}`, import.meta.url));

export const textBeside = (name: string) => readFileSync(new URL(name, import.meta.url), 'utf8');

export const TIME_TYPE = { 'spark.sql.timeType.enabled': true };
