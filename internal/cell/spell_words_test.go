package cell

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/irconv/irconv/schema"
)

func TestPutAgreesWithTheGeneralSpelling(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var fraction *int
		if digits := rapid.IntRange(-1, 6).Draw(t, "digits"); digits >= 0 {
			fraction = &digits
		}
		scale := rapid.IntRange(0, 9).Draw(t, "scale")
		for range 100 {
			n := rapid.Int64().Draw(t, "n")
			for _, c := range []struct {
				schema.Type
				Value
			}{
				{schema.Type{Kind: schema.Integer, Bits: 64}, Int(n)},
				{schema.Type{Kind: schema.Integer, Bits: 64, Unsigned: true}, Int(n)},
				{schema.Type{Kind: schema.Decimal, Precision: 30, Scale: scale}, Int(n)},
				{schema.Type{Kind: schema.Double}, Float(float64(n) / math.Pow10(scale))},
				{schema.Type{Kind: schema.Double}, Int(n)},
				{schema.Type{Kind: schema.Date}, Int(n % 4e6)},
				{schema.Type{Kind: schema.Datetime, Fraction: fraction}, Int(n)},
				{schema.Type{Kind: schema.Timestamp, Fraction: fraction}, Int(n % 3e11 * 1e6)},
			} {
				codec, out := Scalar(c.Type), [PutRoom]byte{}
				// With no room to spare, Append takes the general way.
				if size := codec.Put(&out, c.Value); size > 0 && string(out[:size]) != string(codec.Append(nil, c.Value)) {
					t.Fatalf("%v: put %q, want %q", c.Type, out[:size], codec.Append(nil, c.Value))
				}
			}
		}
	})
}

func TestPutSpellsEveryDay(t *testing.T) {
	codec, out, general := Scalar(schema.Type{Kind: schema.Date}), [PutRoom]byte{}, make([]byte, 0, PutRoom-1)
	for day := int64(firstDay); day <= lastDay; day++ {
		if got, want := out[:codec.Put(&out, Int(day))], codec.Append(general, Int(day)); string(got) != string(want) {
			t.Fatalf("put %q, want %q", got, want)
		}
	}
}
