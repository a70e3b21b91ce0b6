// Package ddl reads tables from CREATE TABLE text and writes them back as SQL.
//
// [Parse] takes anything from one statement to a whole dump:
//
//	CREATE TABLE orders (
//	  id     bigint PRIMARY KEY,
//	  total  decimal(12,2) NOT NULL,
//	  status enum('new','paid'),
//	  tags   text[]
//	);
//
// It knows MySQL, PostgreSQL, SQL Server, Netezza and Teradata. Text with no
// strong sign of one of them is standard SQL, in which every dialect's type names
// are accepted. A type that has no counterpart, such as interval, is text, and
// its name is kept in [schema.Column.SourceType].
//
// [Format] writes standard SQL that parses back to the same types, or SQL for one
// server, with types that round, cut and shift no value. Columns, types, NOT NULL,
// primary keys and comments are carried. Defaults, indexes, foreign keys, views
// and routines are not.
package ddl
