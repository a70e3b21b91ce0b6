// Package ir holds what every format has in common: rows, their values, the
// interfaces that read and write them, and an error that says where.
//
// Each format is a subpackage with a NewReader and a NewWriter. Join any two with
// [Copy], or look at the rows with [Rows]. To convert whole files on every core,
// use package convert.
//
// # Borrowed memory
//
// A [Row] and its values point into the reader's buffers. They last until the next
// call on that reader; [Row.Clone] makes a row that lasts for good.
package ir
