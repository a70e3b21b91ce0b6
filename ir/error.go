package ir

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/irconv/irconv/internal/cell"
)

var (
	// ErrBadRow matches an [*Error] that spoils only its own row or block, so that work can go on.
	ErrBadRow = errors.New("bad row")
	// ErrOddValue is wrapped by the error for a value that is legal in its source and has no place
	// in the output's type, such as the date 0000-00-00. Setting the column's AsText makes room.
	ErrOddValue = cell.ErrOdd
)

// Error is a fault in the data, with where it lies. Members that are not known are zero.
type Error struct {
	// Source names the input.
	Source string
	// Offset counts bytes from 0, after decompression and, for text in another encoding, as UTF-8.
	Offset int64
	// Line counts from 1. Binary formats have none.
	Line  int64
	Table string
	// Row counts the rows of the table in this input, from 1.
	Row    int64
	Column string
	// Raw is the input's own bytes of a bad row or block. It is nil for any other fault.
	Raw []byte
	// Skippable is set if only this row or block is spoiled. The error then matches [ErrBadRow].
	Skippable bool
	Err       error
}

// Error reads as in `shop.sql:812: table orders, row 40113, column total: "12.345" does not fit decimal(12,2)`.
func (e *Error) Error() string {
	var parts, place []string
	switch source := printable(e.Source); {
	case e.Line > 0 && source != "":
		parts = append(parts, fmt.Sprintf("%s:%d", source, e.Line))
	case e.Line > 0:
		parts = append(parts, fmt.Sprintf("line %d", e.Line))
	case e.Offset > 0:
		parts = append(parts, strings.TrimPrefix(fmt.Sprintf("%s: byte %d", source, e.Offset), ": "))
	case source != "":
		parts = append(parts, source)
	}
	if e.Table != "" {
		place = append(place, "table "+printable(e.Table))
	}
	if e.Row > 0 {
		place = append(place, fmt.Sprintf("row %d", e.Row))
	}
	if e.Column != "" {
		place = append(place, "column "+printable(e.Column))
	}
	if place != nil {
		parts = append(parts, strings.Join(place, ", "))
	}
	return strings.Join(append(parts, fmt.Sprint(e.Err)), ": ")
}

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Err }

// Is lets a skippable error match [ErrBadRow].
func (e *Error) Is(target error) bool { return e.Skippable && target == ErrBadRow }

func printable(name string) string {
	if strings.ContainsFunc(name, func(r rune) bool { return !strconv.IsPrint(r) || r == '\uFFFD' }) {
		return strconv.Quote(name)
	}
	return name
}
