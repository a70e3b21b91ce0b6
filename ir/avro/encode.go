package avro

import (
	"encoding/binary"
	"fmt"
	"math/bits"
	"slices"
	"unsafe"

	"github.com/irconv/irconv/internal/avrotype"
	"github.com/irconv/irconv/internal/cell"
	"github.com/irconv/irconv/internal/compress"
	"github.com/irconv/irconv/internal/format"
	"github.com/irconv/irconv/internal/scan"
)

// columnPlan writes one column. The members before general describe its fast path.
type columnPlan struct {
	op              op
	tagBytes        int // 1 in a union
	nullTag, tag    byte
	least, greatest int64
	general         writeFunc
}

type encoder struct {
	columns []columnPlan
	method  *compress.Method
	sync    []byte
}

func newEncoder(t *cell.Table, s *format.Settings) (format.Encoder, error) {
	codec, err := chosenCodec(s.Codec)
	if err != nil {
		return nil, err
	}
	root, err := avrotype.Parse(avrotype.Of(t.Schema, s.DatesAsText), t.Limits)
	if err != nil {
		return nil, err
	}
	fields := root.Columns()
	if len(fields) != len(t.Columns) {
		return nil, errShape
	}
	e := &encoder{columns: make([]columnPlan, len(fields)), method: codecs[codec], sync: syncMarker(t.Schema)}
	planner := writePlanner{records: map[recordKey]*writeFunc{}, scratch: new([]byte)}
	for i, f := range fields {
		column, node := &e.columns[i], f.Type
		if column.general, err = planner.value(node, t.Columns[i]); err != nil {
			return nil, fmt.Errorf("column %q: %w", t.Columns[i].Field, err)
		}
		if null := node.NullBranch(); null >= 0 && len(node.Branches) == 2 {
			column.tagBytes, column.nullTag, column.tag, node = 1, byte(2*null), byte(2-2*null), node.Branches[1-null]
		}
		column.op, column.least, column.greatest = pairing(node, t.Columns[i])
	}
	return e, nil
}

func (e *encoder) AppendRow(dst []byte, row []cell.Value) (_ []byte, err error) {
	for i := 0; ; i++ {
		if i, dst = writeFast(e.columns, i, dst, row); i == len(row) {
			return dst, nil
		}
		if c := &e.columns[i]; (c.op == opText || c.op == opBytes) && !row[i].IsNull() {
			dst = appendBytes(append(dst, c.tag)[:len(dst)+c.tagBytes], row[i].Bytes())
		} else if dst, err = c.general(slices.Grow(dst, 4*room), row[i]); err != nil {
			return nil, format.Bad(i, err)
		}
	}
}

// mostCopied is the longest string that is copied by blocks. Its length takes two bytes at most.
const mostCopied = 1024

// room is the spare capacity in which any number, or a length and a [scan.Block], can be written by whole words.
const room = 48

func put(p unsafe.Pointer, word uint64) { binary.LittleEndian.PutUint64((*[8]byte)(p)[:], word) }

// writeFast writes columns from the i-th on. It stops before an unusual value, or when dst must grow.
// It calls nothing, so that its variables stay in registers.
func writeFast(columns []columnPlan, i int, dst []byte, row []cell.Value) (int, []byte) {
	base, end, limit := unsafe.Pointer(unsafe.SliceData(dst)), len(dst), cap(dst)-room
	row = row[:len(columns)]
	for ; uint(i) < uint(len(columns)) && end <= limit; i++ {
		c, v := &columns[i], row[i]
		out := unsafe.Add(base, end)
		if v.IsNull() {
			if c.tagBytes == 0 {
				break
			}
			*(*byte)(out) = c.nullTag
			end++
			continue
		}
		*(*byte)(out) = c.tag
		out = unsafe.Add(out, c.tagBytes)
		n, size := v.Int(), 0
		if !v.IsNumber() {
			if c.op != opText && c.op != opBytes || uint64(n) > mostCopied || end+int(n) > limit || !scan.HasMargin(v.Pointer(), int(n)) {
				break
			}
			long := uint64(63-n) >> 63
			put(out, uint64(n)<<1&0x7F|long<<7|uint64(n)>>6<<8)
			out, size = unsafe.Add(out, 1+long), 1+int(long)+int(n)
			*(*scan.Block)(out) = *(*scan.Block)(v.Pointer())
			for at := len(scan.Block{}); at < int(n); at += len(scan.Block{}) {
				*(*scan.Block)(unsafe.Add(out, at)) = *(*scan.Block)(unsafe.Add(v.Pointer(), at))
			}
		} else if u := zigzag(n); c.op == opLong {
			if n < c.least || n > c.greatest {
				break
			}
			if u >= 1<<56 {
				low, _ := spread(u & (1<<56 - 1))
				put(out, low|continuationBits)
				put(unsafe.Add(out, 8), u>>56|u>>63<<8)
				size = 9 + int(u>>63)
			} else {
				u, size = spread(u)
				put(out, u)
			}
		} else if c.op == opDouble {
			put(out, uint64(n))
			size = 8
		} else if c.op == opBoolean {
			put(out, uint64(n))
			size = 1
		} else if c.op == opDecimal {
			size = signedSize(n)
			put(out, uint64(size<<1))
			put(unsafe.Add(out, 1), bits.ReverseBytes64(uint64(n)<<((64-8*size)&63)))
			size++
		} else {
			break
		}
		end += c.tagBytes + size
	}
	return i, dst[:end]
}

func (e *encoder) Seal(dst, rows []byte, count int) (_ []byte, err error) {
	dst = appendLong(dst, int64(count))
	if e.method == nil {
		return append(appendBytes(dst, rows), e.sync...), nil
	}
	start := len(dst)
	if dst, err = e.method.Append(dst, rows); err != nil {
		return nil, err
	}
	var size [binary.MaxVarintLen64]byte
	return append(slices.Insert(dst, start, appendLong(size[:0], int64(len(dst)-start))...), e.sync...), nil
}
