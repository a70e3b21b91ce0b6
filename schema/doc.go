// Package schema is irconv's type system. Every format reads into it and writes
// from it, so one [Table] yields both an Avro schema and a CSV codec.
//
// Build a table as a Go literal, or read one from its JSON form ([ParseJSON]),
// from CREATE TABLE text (package ddl) or from an Avro schema (package avsc).
// A table handed to a reader or writer must not be changed afterwards; change a
// [Table.Clone] instead.
package schema
