import { SparkSession } from '../../../src/dataframe/spark-session.js';
import { WAREHOUSE } from './disk/file-system.js';

/** Its warehouse is in the browser's storage, so tables, views and functions outlive the page. */
export const spark = SparkSession.builder().config('spark.sql.warehouse.dir', WAREHOUSE).create();
