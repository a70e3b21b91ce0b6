package avro

import (
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/irconv/irconv/internal/avrotype"
	"github.com/irconv/irconv/internal/cell"
	"github.com/irconv/irconv/internal/compress"
	"github.com/irconv/irconv/internal/format"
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
		if dst, err = e.columns[i].general(slices.Grow(dst, 4*room), row[i]); err != nil {
			return nil, format.Bad(i, err)
		}
	}
}

// room is the spare capacity in which any number can be written by whole words.
const room = 16

// writeFast writes columns from the i-th on. It stops before an unusual value, or when dst must grow.
func writeFast(columns []columnPlan, i int, dst []byte, row []cell.Value) (int, []byte) {
	end, buffer := len(dst), dst[:cap(dst)]
	row = row[:len(columns)]
	for ; i < len(columns) && end+room <= len(buffer); i++ {
		c, v := &columns[i], row[i]
		out := (*[room]byte)(buffer[end:])
		if v.IsNull() {
			if c.tagBytes == 0 {
				break
			}
			out[0] = c.nullTag
			end++
			continue
		}
		out[0] = c.tag
		body, n, size := out[c.tagBytes&1:], v.Int(), 0
		switch {
		case c.op == opText || c.op == opBytes:
			b := v.Bytes()
			if end+room+len(b) > len(buffer) {
				return i, buffer[:end]
			}
			if body[0], size = byte(len(b)<<1), 1; len(b) >= 64 {
				size = binary.PutUvarint(body, uint64(len(b))<<1)
			}
			size += copy(buffer[end+c.tagBytes+size:], b)
		case !v.IsNumber():
			return i, buffer[:end]
		case c.op == opLong && c.least <= n && n <= c.greatest:
			if u := zigzag(n); u < 1<<56 {
				var word uint64
				word, size = spread(u)
				binary.LittleEndian.PutUint64(body, word)
			} else {
				size = binary.PutUvarint(body, u)
			}
		case c.op == opDouble:
			binary.LittleEndian.PutUint64(body, uint64(n))
			size = 8
		case c.op == opBoolean:
			body[0], size = byte(n), 1
		case c.op == opDecimal:
			size = signedSize(n)
			body[0] = byte(size << 1)
			binary.BigEndian.PutUint64(body[1:], uint64(n)<<((64-8*size)&63))
			size++
		default:
			return i, buffer[:end]
		}
		end += c.tagBytes + size
	}
	return i, buffer[:end]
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
