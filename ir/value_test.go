package ir_test

import (
	"errors"
	"math"
	"testing"
	"time"

	"github.com/shopspring/decimal"
	"pgregory.net/rapid"

	. "github.com/irconv/irconv/internal/testkit"
	"github.com/irconv/irconv/internal/testkit/random"
	"github.com/irconv/irconv/ir"
)

func value(t *testing.T, sqlType string, given any) (ir.Value, error) {
	row, err := Must(ir.NewBuilder(Table(t, "v "+sqlType), ir.BuilderOptions{}))(t).Row(given)
	if err != nil {
		return ir.Value{}, err
	}
	return row.At(0), nil
}

func TestAccessorsGiveTheValueOrFail(t *testing.T) {
	at := time.Date(1969, 12, 31, 23, 59, 59, 1000, time.FixedZone("", 11*3600+1800))
	Equal(t, Must(Must(value(t, "timestamptz", at))(t).Time())(t), at)
	Equal(t, Must(value(t, "datetime", at))(t).String(), "1969-12-31 23:59:59.000001")
	Equal(t, Must(Must(value(t, "decimal(40,2)", "-1e30"))(t).Decimal())(t), decimal.New(-1, 30))

	huge := Must(value(t, "bigint unsigned", uint64(math.MaxUint64)))(t)
	Equal(t, Must(huge.Uint64())(t), math.MaxUint64)
	_, err := huge.Int64()
	Fails(t, err, "use Uint64")
	_, err = huge.Time()
	Fails(t, err, "cannot be read as time.Time")
	if _, err := Must(value(t, "int", nil))(t).Int64(); !errors.Is(err, ir.ErrNull) {
		t.Errorf("NULL gave %v", err)
	}
	if _, err := Must(value(t, "date", "0000-00-00"))(t).Time(); !errors.Is(err, ir.ErrOddValue) {
		t.Errorf("a zero date gave %v", err)
	}
}

func TestBuilderNeverRounds(t *testing.T) {
	for sqlType, given := range map[string]any{
		"tinyint": 128, "int": 1.5, "real": 0.1234567890123, "double": int64(1<<53 + 1), "decimal(5,2)": decimal.RequireFromString("1.234"),
		"date": time.Date(2012, 1, 1, 10, 0, 0, 0, time.UTC), "datetime(3)": time.Unix(0, 1000), "int not null": nil, "text": struct{}{},
	} {
		if v, err := value(t, sqlType, given); !errors.Is(err, ir.ErrBadRow) {
			t.Errorf("%v as %s gave %v, %v", given, sqlType, v, err)
		}
	}
}

func TestBuilderTakesBackWhatInterfaceGives(t *testing.T) {
	random.Check(t, func(t *rapid.T) {
		table := random.Table(t)
		b := Must(ir.NewBuilder(table, ir.BuilderOptions{}))(t)
		for _, cells := range random.Rows(t, table, 3) {
			row, values := Must(Build(b, cells))(t), make([]any, len(cells))
			for i := range values {
				values[i] = row.At(i).Interface()
			}
			Equal(t, Spell(Must(b.Row(values...))(t)), cells)
		}
	})
}
