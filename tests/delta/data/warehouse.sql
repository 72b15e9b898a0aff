-- What made `warehouse`, when a table USING delta had no log and the catalog kept its rows.
CREATE TABLE events (id INT NOT NULL, `the kind` VARCHAR(5) DEFAULT 'none' COMMENT 'what', day DATE, at TIMESTAMP_NTZ, s STRUCT<a: INT>)
USING delta PARTITIONED BY (day) COMMENT 'old' TBLPROPERTIES (owner_team = 'data', delta.enableChangeDataFeed = true);
INSERT INTO events VALUES (1, 'click', DATE '2024-01-01', TIMESTAMP_NTZ '2024-01-01 10:00:00', struct(1)), (2, NULL, NULL, NULL, NULL);
CREATE TABLE log USING delta TBLPROPERTIES (delta.appendOnly = true) AS SELECT id FROM range(3);
