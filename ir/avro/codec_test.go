package avro_test

import (
	"errors"
	"testing"

	"github.com/linkedin/goavro/v2"
	"pgregory.net/rapid"

	. "github.com/irconv/irconv/internal/testkit"
	"github.com/irconv/irconv/internal/testkit/random"
	"github.com/irconv/irconv/ir"
	"github.com/irconv/irconv/ir/avro"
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
