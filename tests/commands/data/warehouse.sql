-- What made warehouse-1. That folder stands for users' data, and is never made again.
CREATE DATABASE shop COMMENT 'retail' WITH DBPROPERTIES (team = 'a');
USE shop;
CREATE TABLE sales (store VARCHAR(8) COMMENT 'where', qty INT DEFAULT 1, day DATE)
  USING parquet PARTITIONED BY (day) CLUSTERED BY (store) INTO 2 BUCKETS TBLPROPERTIES (k = 'v');
INSERT INTO sales VALUES ('north', 2, DATE '2024-01-01'), ('south', NULL, DATE '2024-01-02');
INSERT INTO sales (store, day) VALUES ('north', DATE '2024-01-02');
ALTER TABLE sales ADD PARTITION (day = '2024-01-03');
CREATE TABLE kinds AS SELECT true AS b, 1Y AS y, 2S AS s, 9223372036854775807L AS l, 1.5F AS f,
  double('NaN') AS d, 12345678901234567890.12BD AS m, X'41' AS bytes, DATE '1000-01-01' AS old,
  TIMESTAMP '2024-01-01 00:00:00.000001' AS ts, TIMESTAMP_NTZ '9999-12-31 23:59:59' AS ntz,
  INTERVAL '1-2' YEAR TO MONTH AS ym, INTERVAL '3' HOUR AS dt, array(1, NULL) AS list,
  map('k', named_struct('a b', 1)) AS nested;
CREATE FUNCTION scaled(n INT, factor INT DEFAULT 10) RETURNS BIGINT RETURN n * factor;
CREATE FUNCTION sold_at(name STRING) RETURNS TABLE (n INT) RETURN SELECT qty FROM sales WHERE store = name;
CREATE VIEW totals (store, total) AS SELECT store, scaled(sum(qty)) FROM sales GROUP BY store;
SET spark.sql.ansi.enabled = true;
CREATE VIEW strict AS SELECT 1 / (qty - 1) AS ratio FROM sales;
