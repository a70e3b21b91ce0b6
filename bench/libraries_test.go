package bench

import (
	"bytes"
	"fmt"
	"math/big"
	"reflect"
	"testing"
	"time"

	hamba "github.com/hamba/avro/v2"
	"github.com/linkedin/goavro/v2"
	twmb "github.com/twmb/avro"

	. "github.com/irconv/irconv/internal/testkit"
	"github.com/irconv/irconv/ir"
	"github.com/irconv/irconv/ir/avro"
	"github.com/irconv/irconv/schema"
)

// library encodes and decodes row n, from and to the form in which it is fastest.
type library struct {
	name   string
	encode func(dst []byte, n int) ([]byte, error)
	decode func(data []byte) error
}

// BenchmarkLibraries encodes and decodes single rows in Avro's binary encoding, on one core.
func BenchmarkLibraries(b *testing.B) {
	eachShape(b, func(b *testing.B, table *schema.Table, rows []ir.Row) {
		codec := Must(avro.NewCodec(table, avro.CodecOptions{}))(b)
		encoded, size := make([][]byte, len(rows)), 0
		for n, row := range rows {
			encoded[n] = Must(codec.Append(nil, row))(b)
			size += len(encoded[n])
		}
		ours := library{"irconv", func(dst []byte, n int) ([]byte, error) { return codec.Append(dst, rows[n]) }, func(data []byte) error {
			_, err := codec.Decode(data)
			return err
		}}
		record := structOf(table)
		for _, l := range []library{ours, withHamba(b, codec.Schema(), record, encoded), withGoavro(b, codec.Schema(), encoded), withTwmb(b, codec.Schema(), record, encoded)} {
			for n, want := range encoded {
				if got := Must(l.encode(nil, n))(b); !bytes.Equal(got, want) {
					b.Fatalf("%s encodes row %d as %x, not %x", l.name, n, got, want)
				}
			}
			var buffer []byte
			measure(b, "encode/"+l.name, len(rows), size, func() (err error) {
				for n := 0; n < len(rows) && err == nil; n++ {
					buffer, err = l.encode(buffer[:0], n)
				}
				return err
			})
			measure(b, "decode/"+l.name, len(rows), size, func() (err error) {
				for n := 0; n < len(rows) && err == nil; n++ {
					err = l.decode(encoded[n])
				}
				return err
			})
		}
	})
}

// structOf returns the struct that a user of hamba or twmb would declare.
func structOf(table *schema.Table) reflect.Type {
	var fields []reflect.StructField
	for i, c := range table.Columns {
		t := reflect.TypeOf(map[schema.Kind]any{
			schema.Boolean: false, schema.Integer: int32(0), schema.Decimal: new(big.Rat), schema.Float: float32(0), schema.Double: 0.0, schema.Text: "", schema.Binary: []byte{},
			schema.Date: time.Time{}, schema.Time: time.Duration(0), schema.Datetime: time.Time{}, schema.Timestamp: time.Time{},
		}[c.Type.Kind])
		if c.Type.Bits == 64 {
			t = reflect.TypeFor[int64]()
		}
		if c.Type.Nullable {
			t = reflect.PointerTo(t)
		}
		fields = append(fields, reflect.StructField{Name: fmt.Sprint("F", i), Type: t, Tag: reflect.StructTag(fmt.Sprintf("avro:%q", c.Name))})
	}
	return reflect.StructOf(fields)
}

func structs(b *testing.B, record reflect.Type, encoded [][]byte, decode func(data []byte, into any) error) (values []any, _ func([]byte) error) {
	for n, data := range encoded {
		values = append(values, reflect.New(record).Interface())
		OK(b, decode(data, values[n]))
	}
	reused := reflect.New(record).Interface()
	return values, func(data []byte) error { return decode(data, reused) }
}

func withHamba(b *testing.B, text string, record reflect.Type, encoded [][]byte) library {
	s, r, w := Must(hamba.Parse(text))(b), hamba.NewReader(nil, 0), hamba.NewWriter(nil, 4096)
	values, decode := structs(b, record, encoded, func(data []byte, into any) error {
		r.Reset(data).ReadVal(s, into)
		return r.Error
	})
	return library{"hamba", func(_ []byte, n int) ([]byte, error) {
		w.Reset(nil)
		w.WriteVal(s, values[n])
		return w.Buffer(), w.Error
	}, decode}
}

func withTwmb(b *testing.B, text string, record reflect.Type, encoded [][]byte) library {
	s := Must(twmb.Parse(text))(b)
	values, decode := structs(b, record, encoded, func(data []byte, into any) error {
		_, err := s.Decode(data, into)
		return err
	})
	return library{"twmb", func(dst []byte, n int) ([]byte, error) { return s.AppendEncode(dst, values[n]) }, decode}
}

func withGoavro(b *testing.B, text string, encoded [][]byte) library {
	codec, values := Must(goavro.NewCodec(text))(b), make([]any, len(encoded))
	for n, data := range encoded {
		var err error
		values[n], _, err = codec.NativeFromBinary(data)
		OK(b, err)
	}
	return library{"goavro", func(dst []byte, n int) ([]byte, error) { return codec.BinaryFromNative(dst, values[n]) }, func(data []byte) error {
		_, _, err := codec.NativeFromBinary(data)
		return err
	}}
}
