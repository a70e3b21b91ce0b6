SET sql_mode = '', time_zone = '+00:00';
CREATE TABLE every_type (
  id int PRIMARY KEY, flag tinyint(1), i1 tinyint, u1 tinyint unsigned, i3 mediumint, u4 int unsigned, i8 bigint, u8 bigint unsigned, z int(5) zerofill,
  n decimal(65,30), f float, d double, b1 bit(1), bits bit(11), b64 bit(64), c char(4), v varchar(20), t text, latin varchar(20) CHARACTER SET latin1,
  fixed binary(3), vb varbinary(20), raw blob, e enum('a','it''s','b,c'), s set('x','y z'), j json, y year,
  day date, span time(3), dt datetime(6), ts timestamp(6) NULL, g geometry, ip inet6, u uuid,
  twice bigint AS (id * 2) VIRTUAL, kept bigint AS (id + 1) STORED
);
INSERT INTO every_type (id) VALUES (1);
INSERT INTO every_type VALUES
(2, 7, -128, 255, -8388608, 4294967295, -9223372036854775808, 18446744073709551615, 42, -99999999999999999999999999999999999.999999999999999999999999999999,
 666.6, 1.7976931348623157e308, 1, b'10000000001', 0xFFFFFFFFFFFFFFFF, 'ab', 'NULL', 'tab\there\nline\r\\. \\N ''q'' "d" \0\Z 😀 ),( ;', 'é€ÿ',
 0x000102, 0x275C00FF, (SELECT unhex(group_concat(lpad(hex(seq), 2, '0') ORDER BY seq SEPARATOR '')) FROM seq_0_to_255), 'it''s', 'x,y z', '{"a":  [1, 2.50]}', 2155,
 '0001-01-01', '23:59:59.999', '1969-12-31 23:59:59.000001', '2038-01-19 03:14:07.999999', ST_GeomFromText('POINT(1 2)'), '::1', '123e4567-e89b-12d3-a456-426655440000', DEFAULT, DEFAULT),
(3, 0, 127, 0, 0, 0, 9223372036854775807, 0, 0, 0, -1.5e-30, 5e-324, 0, 0, 0, '', '', '', '', 'abc', '', '', 'b,c', '', 'null', 0,
 '9999-12-31', '00:00:00', '9999-12-31 23:59:59.999999', '1970-01-01 00:00:01', NULL, NULL, NULL, DEFAULT, DEFAULT);

CREATE TABLE odd (id int PRIMARY KEY, day date, dt datetime, ts timestamp NULL, span time, e enum('a'));
INSERT INTO odd VALUES (1, '2012-01-01', '2012-01-01 01:02:03', '2012-01-01 01:02:03', '01:02:03', 'a'),
  (2, '0000-00-00', '0000-00-00 00:00:00', '0000-00-00 00:00:00', '838:59:59', 'unknown'),
  (3, '2012-00-00', '2012-05-00 10:00:00', NULL, '-01:00:00', NULL);

CREATE TABLE `we``ird; name` (`a b` text, `select` int, `Ünï` text);
INSERT INTO `we``ird; name` VALUES ('\n\\! not a command', 1, '); DROP TABLE odd; --');
CREATE TABLE Twin (id int);
CREATE TABLE twin (id int);
INSERT INTO Twin VALUES (1);
INSERT INTO twin VALUES (2), (3);
CREATE TABLE empty (id int);
CREATE VIEW a_view AS SELECT id FROM odd;
DELIMITER ;;
CREATE TRIGGER not_data AFTER INSERT ON empty FOR EACH ROW BEGIN
INSERT INTO twin VALUES (99);
END;;
DELIMITER ;

CREATE TABLE seeded (id int PRIMARY KEY, i bigint, n decimal(20,6), d double, t text, raw varbinary(16), at timestamp(6) NULL);
INSERT INTO seeded SELECT seq, rand(1) * 2e18 - 1e18, rand(2) * 1e9 - 5e8, (rand(3) - 0.5) * pow(10, rand(4) * 600 - 300),
  substr('a''b\\c\td\ne"f,g)h(é東\r', 1 + rand(5) * 18, rand(6) * 18), unhex(md5(seq)), from_unixtime(1 + rand(7) * 2e9)
FROM seq_1_to_3000;
