// Package limit holds the default limits and words the errors for passing one,
// so that every package names the same option.
package limit

import (
	"cmp"
	"errors"
	"fmt"
)

// Err is wrapped by every error that [Limit.Exceeded] returns.
var Err = errors.New("over a limit")

// Limit is one bound and the options that raise it.
type Limit struct {
	standard          int
	unit, flag, field string
}

// The limits, named as the members of schema.Limits.
var (
	RowBytes   = Limit{256 << 20, "bytes", "max-row-bytes", "RowBytes"}
	Nesting    = Limit{100, "levels", "max-nesting", "Nesting"}
	Columns    = Limit{10_000, "columns", "max-columns", "Columns"}
	Precision  = Limit{1000, "digits", "max-precision", "Precision"}
	EmptyItems = Limit{1 << 20, "items", "max-empty-items", "EmptyItems"}
)

// Of returns the bound in force, given the user's setting (0 for none).
func (l Limit) Of(setting int) int { return cmp.Or(max(setting, 0), l.standard) }

// Exceeded returns the error for a thing, such as "the row", that passes the bound.
func (l Limit) Exceeded(what string, setting int) error {
	return fmt.Errorf("%s is %w of %d %s; raise it with --%s (Limits.%s)", what, Err, l.Of(setting), l.unit, l.flag, l.field)
}
