CREATE SCHEMA "other side";
CREATE TYPE mood AS ENUM ('sad', 'it''s ok', 'happy');
CREATE DOMAIN price AS numeric(10,2) NOT NULL;
CREATE TABLE every_type (
  id int PRIMARY KEY, b boolean, i2 smallint, i8 bigint, n numeric(65,30), free numeric, p price DEFAULT 0, r real, d double precision,
  c char(4), v varchar(20), t text, raw bytea, bits bit(11), vb varbit, u uuid, j json, jb jsonb, m mood,
  day date, at_time time(3), ttz timetz, ts timestamp, tstz timestamptz, span interval, ip inet, range int4range, x xml, pt point, cash money,
  ints int[], words text[], raws bytea[], days date[], moods mood[], twice int GENERATED ALWAYS AS (id * 2) STORED
);
INSERT INTO every_type (id) VALUES (1);
INSERT INTO every_type VALUES
(2, true, -32768, -9223372036854775808, -99999999999999999999999999999999999.999999999999999999999999999999, 1.500, 1.28, 5.5e-39, '-0',
 'ab', 'NULL', E'tab\there\nline\r\\. \\N ''q'' "d" \b\f\x0b 😀', (SELECT decode(string_agg(lpad(to_hex(i), 2, '0'), ''), 'hex') FROM generate_series(0, 255) i),
 B'10000000001', B'0101', 'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11', '{"a":  [1, 2.50]}', '{"k": "v\n"}', 'it''s ok',
 '0001-01-01', '23:59:59.999', '09:09:09+11:30', '1969-12-31 23:59:59.000001', '1890-01-01 00:00:00+00', '1 year -2 days 03:04:05.6', '10.0.0.1/8', '[1,5)', '<a>b</a>', '(1,2)', 12.34,
 '{1,NULL,-3}', ARRAY['', 'NULL', NULL, 'a,b', 'q"\ {}', E'n\nl'], ARRAY['\x00ff'::bytea, ''], '{2012-01-01}', '{sad,"it''s ok"}'),
(3, false, 32767, 9223372036854775807, 0, 1e-40, -1.29, 'NaN', 'Infinity', '', '', E'\\.', '', B'00000000000', B'', NULL, 'null', '[]', 'sad',
 '0044-03-15 BC', '00:00:00', '00:00:00-08', '9999-12-31 23:59:59.999999', '2012-06-06 06:06:06.5+02', '0', '::1', 'empty', NULL, NULL, NULL,
 '{}', '{}', '{}', '{}', '{}');

CREATE TABLE odd (id int PRIMARY KEY, day date, ts timestamp, tstz timestamptz, n numeric(5,2), t time, grid int[]);
INSERT INTO odd VALUES (1, '2012-01-01', '2012-01-01 01:02:03', '2012-01-01 01:02:03+00', 1.5, '01:02:03', '{1,2}'),
  (2, 'infinity', '-infinity', 'infinity', 'NaN', '24:00:00', '{{1,2},{3,4}}'),
  (3, '12345-01-01', '0500-01-01 10:00:00 BC', '0500-01-01 10:00:00+00 BC', NULL, NULL, '[0:1]={7,8}');

CREATE TABLE "other side"."we""ird
\echo name" ("a b" text, "select" int, "Ünï" text);
INSERT INTO "other side"."we""ird
\echo name" VALUES (E'\\echo not a command', 1, '); DROP TABLE odd; --');

CREATE TABLE measures (id int, day date) PARTITION BY RANGE (day);
CREATE TABLE measures_old PARTITION OF measures FOR VALUES FROM (MINVALUE) TO ('2000-01-01');
CREATE TABLE measures_new PARTITION OF measures DEFAULT;
INSERT INTO measures VALUES (1, '1999-01-01'), (2, '2020-01-01');
CREATE TABLE parent (id int, name text);
CREATE TABLE child (extra text) INHERITS (parent);
INSERT INTO parent VALUES (1, 'p');
INSERT INTO child VALUES (2, 'c', 'e');
CREATE TABLE empty (id serial);
CREATE FUNCTION not_data() RETURNS void LANGUAGE sql AS $body$
INSERT INTO parent VALUES (99, '$$');
$body$;

SELECT setseed(0.25);
CREATE TABLE seeded AS SELECT id, (random() * 2e18 - 1e18)::bigint AS i, (random() * 1e9 - 5e8)::numeric(20,6) AS n,
  (random() - 0.5) * 10 ^ (random() * 600 - 300) AS d, ((random() - 0.5) * 10 ^ (random() * 40 - 20))::real AS r,
  substr(E'a''b\\c\td\ne"f,g)h(é東\r', 1 + (random() * 18)::int, (random() * 18)::int) AS t, decode(md5(id::text), 'hex') AS raw,
  timestamptz '1800-01-01 00:00:00+00' + random() * interval '400 years' AS at
FROM generate_series(1, 3000) id;
