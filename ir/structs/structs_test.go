package structs_test

import (
	"errors"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/shopspring/decimal"

	. "github.com/irconv/irconv/internal/testkit"
	"github.com/irconv/irconv/ir"
	"github.com/irconv/irconv/ir/csv"
	"github.com/irconv/irconv/ir/structs"
)

type Base struct{ ID int }

type line struct {
	Price *decimal.Decimal
	At    time.Time `sql:"datetime"`
}

type everything struct {
	Base
	Small  int8
	Huge   uint64
	Maybe  *uint64
	Ratio  float32
	OK     *bool
	Raw    []byte
	Day    time.Time  `avro:"day" sql:"date"`
	Exact  *time.Time `sql:"datetimeoffset(9)"`
	Tags   []string   `sql:"set('a','b')"`
	Lines  []line
	Counts map[string]uint32
	Inner  *line
	Skip   chan int `avro:"-"`
}

func TestStructsRoundTrip(t *testing.T) {
	at := time.Date(1969, 12, 31, 23, 59, 59, 1, time.FixedZone("", 41400))
	day := time.Date(1500, 2, 3, 0, 0, 0, 0, time.UTC)
	codec := Must(structs.NewCodec[everything](Must(structs.Table[everything]("t"))(t), structs.CodecOptions{}))(t)
	full := everything{
		Base{7}, -128, math.MaxUint64, new(uint64(1)), 666.6, new(true), []byte{0, 255}, day, &at, []string{"a", "b"},
		[]line{{new(decimal.New(15, -1)), day}}, map[string]uint32{"k": math.MaxUint32}, &line{At: day}, nil,
	}
	Equal(t, Spell(Must(codec.Row(full))(t)), []string{
		"7", "-128", "18446744073709551615", "1", "666.6", "1", "\x00\xff", "1500-02-03", "1969-12-31 23:59:59.000000001+11:30", "a,b",
		`[{"Price":1.5,"At":"1500-02-03 00:00:00"}]`, `{"k":4294967295}`, `{"Price":null,"At":"1500-02-03 00:00:00"}`,
	})
	for _, want := range []everything{full, {}} {
		Equal(t, Must(codec.Struct(Must(codec.Row(want))(t)))(t), want)
	}
}

func TestNothingIsRoundedOrZeroed(t *testing.T) {
	type narrow struct {
		CustomerID int8
		At         time.Time
	}
	table := Table(t, "customer_id int, at datetime, unused text")
	const text = "1,'2012-01-01 10:00:00',''\n300,'2012-01-01 10:00:00',''\nNULL,'2012-01-01 10:00:00',''\n1,'0000-00-00 00:00:00',''\n"
	var errs []error
	for _, err := range structs.Rows[narrow](Must(csv.NewReader(strings.NewReader(text), csv.ReaderOptions{Table: table}))(t)) {
		errs = append(errs, err)
	}
	OK(t, errs[0])
	Fails(t, errs[1], "row 2", `"300" does not fit int8`)
	Fails(t, errs[2], "row 3, column customer_id", "pointer")
	Equal(t, errors.Is(errs[3], ir.ErrOddValue), true)

	_, err := Must(structs.NewCodec[narrow](table, structs.CodecOptions{}))(t).Row(narrow{At: time.Unix(0, 1).UTC()})
	OK(t, err) // it is odd, and kept
	_, err = Must(structs.NewCodec[narrow](Table(t, "customer_id int, at datetime(6)"), structs.CodecOptions{}))(t).Row(narrow{At: time.Unix(0, 1)})
	Fails(t, err, "does not fit datetime(6)")
}

type tree struct{ Children []tree }

func TestUnusableTypesAreNamed(t *testing.T) {
	_, err := structs.Table[tree]("t")
	Fails(t, err, "field Children", "holds itself")
	_, err = structs.Table[int]("t")
	Fails(t, err, "not a struct")
	_, err = structs.NewCodec[Base](Table(t, "other int"), structs.CodecOptions{})
	Fails(t, err, "field ID")
}
