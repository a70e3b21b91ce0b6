package cell

import (
	"encoding/binary"
	"strconv"
	"testing"
	"unsafe"
)

// BenchmarkLayout weighs the ways to hold decoded cells. Each decodes the same rows, an
// integer and a string by turns, with one call for each cell, and encodes them as Avro would.
func BenchmarkLayout(b *testing.B) {
	for _, layout := range []struct {
		name  string
		setUp func() converter
	}{
		{"value/row", func() converter { return byRows(valueLayout, 1) }},
		{"value/batch", func() converter { return byRows(valueLayout, layoutRows) }},
		{"tagged/row", func() converter { return byRows(taggedLayout, 1) }},
		{"tagged/batch", func() converter { return byRows(taggedLayout, layoutRows) }},
		{"any/row", func() converter { return byRows(anyLayout, 1) }},
		{"columns/batch", byColumns},
	} {
		b.Run(layout.name, func(b *testing.B) {
			in, want := layoutInput()
			convert, out := layout.setUp(), []byte(nil)
			b.SetBytes(int64(len(in)))
			b.ReportAllocs()
			for b.Loop() {
				out = convert(out[:0], in)
			}
			if string(out) != string(want) {
				b.Fatal("wrong output")
			}
		})
	}
}

const layoutRows, layoutColumns = 8192, 12

type converter func(out, in []byte) []byte

func layoutInput() (in, want []byte) {
	for i := range layoutRows * layoutColumns / 2 {
		n := int64(100000 + i)
		in = append(strconv.AppendInt(in, n, 10), ",\x0cMiller Birch"...)
		want = putText(binary.AppendVarint(want, n), []byte("Miller Birch"))
	}
	return in, want
}

func takeInteger(in []byte) (int64, []byte) {
	n, count := leadingDigits(load(unsafe.Pointer(&in[0]), 0))
	return int64(n), in[count+1:]
}

func takeText(in []byte) (text, rest []byte) { return in[1 : 1+in[0]], in[1+in[0]:] }

func putText(out, text []byte) []byte {
	return append(binary.AppendVarint(out, int64(len(text))), text...)
}

// layout has the routines for an integer and for a string.
type layout[T any] struct {
	decode [2]func(in []byte, cell *T) []byte
	encode [2]func(out []byte, cell *T) []byte
}

func byRows[T any](l layout[T], rows int) converter {
	cells := make([]T, rows*layoutColumns)
	return func(out, in []byte) []byte {
		for len(in) > 0 {
			for i := range cells {
				in = l.decode[i&1](in, &cells[i])
			}
			for i := range cells {
				out = l.encode[i&1](out, &cells[i])
			}
		}
		return out
	}
}

var valueLayout = layout[Value]{
	[2]func([]byte, *Value) []byte{
		func(in []byte, v *Value) []byte { n, rest := takeInteger(in); *v = Int(n); return rest },
		func(in []byte, v *Value) []byte { text, rest := takeText(in); *v = Bytes(text); return rest },
	},
	[2]func([]byte, *Value) []byte{
		func(out []byte, v *Value) []byte { return binary.AppendVarint(out, v.Int()) },
		func(out []byte, v *Value) []byte { return putText(out, v.Bytes()) },
	},
}

// tagged is what a value takes without unsafe: 64 bytes.
type tagged struct {
	tag    uint8
	number int64
	bytes  []byte
	_      []tagged // the items of a list
}

var taggedLayout = layout[tagged]{
	[2]func([]byte, *tagged) []byte{
		func(in []byte, v *tagged) []byte {
			n, rest := takeInteger(in)
			*v = tagged{tag: 1, number: n}
			return rest
		},
		func(in []byte, v *tagged) []byte { b, rest := takeText(in); *v = tagged{tag: 2, bytes: b}; return rest },
	},
	[2]func([]byte, *tagged) []byte{
		func(out []byte, v *tagged) []byte { return binary.AppendVarint(out, v.number) },
		func(out []byte, v *tagged) []byte { return putText(out, v.bytes) },
	},
}

var anyLayout = layout[any]{
	[2]func([]byte, *any) []byte{
		func(in []byte, v *any) []byte { n, rest := takeInteger(in); *v = n; return rest },
		func(in []byte, v *any) []byte { text, rest := takeText(in); *v = text; return rest },
	},
	[2]func([]byte, *any) []byte{
		func(out []byte, v *any) []byte { return binary.AppendVarint(out, (*v).(int64)) },
		func(out []byte, v *any) []byte { return putText(out, (*v).([]byte)) },
	},
}

type vector struct {
	numbers [layoutRows]int64
	texts   [layoutRows][]byte
}

var (
	vectorDecoders = [2]func([]byte, *vector, int) []byte{
		func(in []byte, v *vector, row int) (rest []byte) { v.numbers[row], rest = takeInteger(in); return rest },
		func(in []byte, v *vector, row int) (rest []byte) { v.texts[row], rest = takeText(in); return rest },
	}
	vectorEncoders = [2]func([]byte, *vector, int) []byte{
		func(out []byte, v *vector, row int) []byte { return binary.AppendVarint(out, v.numbers[row]) },
		func(out []byte, v *vector, row int) []byte { return putText(out, v.texts[row]) },
	}
)

// byColumns still has to go row by row, because both the input and the output do.
func byColumns() converter {
	var vectors [layoutColumns]*vector
	for i := range vectors {
		vectors[i] = new(vector)
	}
	return func(out, in []byte) []byte {
		for row := range layoutRows {
			for i, v := range &vectors {
				in = vectorDecoders[i&1](in, v, row)
			}
		}
		for row := range layoutRows {
			for i, v := range &vectors {
				out = vectorEncoders[i&1](out, v, row)
			}
		}
		return out
	}
}
