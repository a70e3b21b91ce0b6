package avro_test

import (
	"encoding/binary"
	"errors"
	"math"
	"testing"

	"github.com/linkedin/goavro/v2"
	"pgregory.net/rapid"

	. "github.com/irconv/irconv/internal/testkit"
	"github.com/irconv/irconv/internal/testkit/random"
	"github.com/irconv/irconv/ir"
	"github.com/irconv/irconv/ir/avro"
	"github.com/irconv/irconv/schema/avsc"
)

func TestSingleRowsRoundTrip(t *testing.T) {
	random.Check(t, func(t *rapid.T) {
		table := random.Table(t)
		codec, b := Must(avro.NewCodec(table, avro.CodecOptions{}))(t), Must(ir.NewBuilder(table, ir.BuilderOptions{}))(t)
		for _, cells := range random.Rows(t, table, 4) {
			message := Must(codec.AppendSingleObject(nil, Must(Build(b, cells))(t)))(t)
			Equal(t, Spell(Must(codec.DecodeSingleObject(message))(t)), cells)
		}
	})
}

func TestSingleObjectsAreGoavros(t *testing.T) {
	table := Table(t, "id bigint not null, note text")
	codec := Must(avro.NewCodec(table, avro.CodecOptions{}))(t)
	theirs := Must(goavro.NewCodec(codec.Schema()))(t)
	message := Must(theirs.SingleFromNative(nil, map[string]any{"id": 7, "note": goavro.Union("string", "x")}))(t)
	row := Must(codec.DecodeSingleObject(message))(t)
	Equal(t, Spell(row), []string{"7", "x"})
	Equal(t, Must(codec.AppendSingleObject(nil, row))(t), message)

	message[2]++
	if _, err := codec.DecodeSingleObject(message); !errors.Is(err, avro.ErrOtherSchema) {
		t.Errorf("got %v", err)
	}
}

// goavro has its own ideas of some logical types, which must not change a value.
func TestGenericRecordsKeepEveryValue(t *testing.T) {
	random.Check(t, func(t *rapid.T) {
		table := random.Table(t)
		codec, b := Must(avro.NewCodec(table, avro.CodecOptions{}))(t), Must(ir.NewBuilder(table, ir.BuilderOptions{}))(t)
		for _, cells := range random.Rows(t, table, 4) {
			want := Must(Build(b, cells))(t)
			got := Must(codec.FromNative(Must(codec.Native(want))(t)))(t)
			for i := range cells {
				Equal(t, Plain(got.At(i)), Plain(want.At(i)))
			}
		}
	})
}

func TestTheEndsOfMillisecondsAreOddValues(t *testing.T) {
	codec := Must(avro.NewCodec(Must(avsc.Parse([]byte(`{"type":"long","logicalType":"timestamp-millis"}`), avsc.ParseOptions{}))(t), avro.CodecOptions{}))(t)
	for count, want := range map[int64]string{math.MaxInt64: "292278994-08-17 07:12:55.807+00", math.MinInt64: "292275056-05-16 16:47:04.192+00 BC"} {
		v := Must(codec.Decode(binary.AppendVarint(nil, count)))(t).At(0)
		Equal(t, v.String(), want)
		Equal(t, v.IsOdd(), true)
	}
}
