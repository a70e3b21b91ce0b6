package csv

import (
	"errors"

	"github.com/irconv/irconv/internal/format"
	"github.com/irconv/irconv/schema"
)

func inferTable(*format.Input, *format.Settings) (*schema.Table, error) {
	return nil, errors.New("the intermediate format has no header; describe the table with --schema")
}
