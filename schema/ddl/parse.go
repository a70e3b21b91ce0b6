package ddl

import (
	"errors"
	"fmt"

	"github.com/irconv/irconv/internal/sql/catalog"
	"github.com/irconv/irconv/internal/sql/sqltype"
	"github.com/irconv/irconv/internal/sql/sqlwrite"
	"github.com/irconv/irconv/schema"
)

// Options says how to read SQL. The zero value works.
type Options struct {
	// Dialect is the text's dialect. If it is zero, [Parse] tells it from the text.
	Dialect schema.Dialect
	Limits  schema.Limits
}

// Parse returns the tables that a UTF-8 script leaves behind, in the order of their creation.
// It follows CREATE, ALTER, DROP and COMMENT for tables and their types, and skips
// all else, data included. A script with no tables gives none and no error.
// An error names the line.
func Parse(text []byte, o Options) ([]*schema.Table, error) {
	if err := sqlwrite.CheckDialect(o.Dialect); err != nil {
		return nil, err
	}
	tables, err := catalog.Parse(text, o.Dialect, o.Limits)
	return catalog.Schemas(tables), err
}

// ParseType reads one type, such as "decimal(12,2)" or "bigint unsigned not null". It is
// nullable unless it says NOT NULL. Besides SQL's names it takes "string" and those of
// [schema.Type.String]; where the two clash (int8, float, timestamp), SQL's meaning wins.
// A name that no dialect knows is an error.
func ParseType(text string, o Options) (schema.Type, error) {
	if err := sqlwrite.CheckDialect(o.Dialect); err != nil {
		return schema.Type{}, err
	}
	t, err := sqltype.Parser{Limits: o.Limits}.ParseText(o.Dialect, text)
	switch {
	case err != nil:
	case t.Unknown:
		err = errors.New("no such type; use one like text, bigint, decimal(12,2), double, boolean, date, timestamp or blob")
	default:
		err = sqltype.Validate(t.Type, o.Limits)
	}
	if err != nil {
		return schema.Type{}, fmt.Errorf("type %.80q: %w", text, err)
	}
	return t.Type, nil
}
