DROP TABLE IF EXISTS every_type;
DROP TYPE IF EXISTS mood;
DROP DOMAIN IF EXISTS amount;
CREATE TYPE mood AS ENUM ('sad', 'glad');
CREATE DOMAIN amount AS numeric(6, 2);
CREATE TABLE every_type (
  id serial PRIMARY KEY, flag bool, small int2, big int8, single float4, double float8,
  exact numeric(10, 2), free numeric, wide numeric(50, 10), rounded numeric(3, -2), tiny numeric(2, 5),
  cash money, words text, note varchar(5), loose varchar, code char(3), letter "char", label name,
  bytes bytea, day date, wall timestamp, instant timestamptz, clock time, zoned timetz, span interval,
  one bit(1), bits bit(4), more varbit, key uuid, doc json, tree jsonb, page xml, address inet,
  spot point, stretch int4range, ref oid, feeling mood, owed amount,
  flags bool[], numbers int4[], grid int8[][], singles float4[], prices numeric(5, 1)[], frees numeric[],
  texts text[], notes varchar(5)[], codes char(3)[], blobs bytea[], days date[], walls timestamp[],
  instants timestamptz[], keys uuid[], trees jsonb[], feelings mood[]
);
INSERT INTO every_type VALUES (
  1, true, -32768, 9223372036854775807, 0.1, 1e-300,
  -12345678.91, 1.0000000000000000005, 1234567890123456789012345678.0123456789, 12300, 0.00012,
  1234.5, 'it''s "ü" \', 'ab ', 'x', 'a', 'q', 'n',
  '\x00ff', '1500-02-28', '2024-03-10 02:30:00.123456', '2024-06-01 12:00:00+05:30', '13:14:15.678912',
  '13:14:15+02', '1 year 2 days 03:00:00',
  '1', '1010', '101', 'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11', '{"b":  1}', '{"b":  1}', '<a/>', '127.0.0.1',
  '(1,2)', '[1,3]', 4000000000, 'glad', 12.5,
  '{t,NULL}', '{1,NULL,-3}', '{{1,2},{3,NULL}}', '{NaN,0.1}', '{1.5}', '{1.25}',
  ARRAY['a,b', 'NULL', NULL, '', '"\{}'], '{ab}', '{a}', ARRAY['\x5c00'::bytea], '{2024-02-29}',
  '{"2024-01-02 03:04:05"}', '{"2024-01-02 03:04:05+01"}', '{a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11}',
  ARRAY['[1, "a"]'::jsonb], '{sad}'
);
INSERT INTO every_type (id) VALUES (2);
INSERT INTO every_type (id, single, double, day, wall, instant, cash, numbers, clock)
VALUES (3, '-Infinity', 'NaN', '0044-03-15 BC', '0044-03-15 12:00 BC', '12345-01-01 00:00+00', -0.5, '{}', '00:00');
INSERT INTO every_type (id, wall, instant, numbers) VALUES (4, 'infinity', '-infinity', '[5:6]={1,2}');
INSERT INTO every_type (id, day) VALUES (5, 'infinity');
