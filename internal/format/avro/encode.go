package avro

import (
	"encoding/binary"
	"fmt"
	"slices"
	"unsafe"

	"github.com/irconv/irconv/internal/avrotype"
	"github.com/irconv/irconv/internal/cell"
	"github.com/irconv/irconv/internal/format"
	"github.com/irconv/irconv/internal/storage/compress"
	"github.com/irconv/irconv/schema"
)

// columnPlan writes one column. The members before general describe its fast path.
type columnPlan struct {
	op              op
	tagBytes        int // 1 in a union
	nullTag, tag    byte
	least, greatest int64
	elem            *columnPlan // of an array
	general         writeFunc
}

type encoder struct {
	table   *cell.Table
	columns []columnPlan
	method  *compress.Method
	sync    []byte
}

func (container) NewEncoder(t *cell.Table, s *format.WriteSettings) (format.Encoder, error) {
	portable := *t
	portable.Schema, _ = avrotype.Portable(t.Schema, t.Limits)
	return SingleRows.NewEncoder(&portable, s)
}

func (singleRows) NewEncoder(t *cell.Table, s *format.WriteSettings) (format.Encoder, error) {
	codec, err := chosenCodec(s.Compression)
	if err != nil {
		return nil, err
	}
	root, err := avrotype.Of(t.Schema, s.DatesAsText, t.Limits)
	if err != nil {
		return nil, err
	}
	fields := root.Columns()
	e := &encoder{table: t, columns: make([]columnPlan, len(fields)), method: codecs[codec], sync: syncMarker(t.Schema)}
	planner := writePlanner{records: map[recordKey]*writeFunc{}, scratch: new([]byte)}
	for i, f := range fields {
		e.columns[i] = fastWrite(f.Type, t.Columns[i])
		e.columns[i].general, err = planner.value(f.Type, t.Columns[i])
		if err != nil {
			return nil, fmt.Errorf("column %q: %w", t.Columns[i].Field, err)
		}
	}
	return e, nil
}

// TurnTo takes a table with the very same codecs, since only the marker between its blocks then differs.
func (e *encoder) TurnTo(t *cell.Table) bool {
	if t.Schema.Avro != "" || e.table.Schema.Avro != "" || !slices.Equal(t.Columns, e.table.Columns) {
		return false
	}
	e.table, e.sync = t, syncMarker(t.Schema)
	return true
}

// fastWrite returns the fast path of a column that is a plain value, or null and one.
func fastWrite(node *avrotype.Node, c *cell.Codec) (plan columnPlan) {
	if null := node.NullBranch(); null >= 0 && len(node.Branches) == 2 {
		plan.tagBytes, plan.nullTag, plan.tag, node = 1, byte(2*null), byte(2-2*null), node.Branches[1-null]
	}
	switch {
	case node.Kind == avrotype.String && c.Textual() && !c.Raw():
		plan.op = opText
	case node.Kind == avrotype.Array && c.Kind == schema.Array && !c.Elem.Nested():
		plan.op, plan.elem = opArray, new(fastWrite(node.Elem, c.Elem))
	default:
		plan.op, plan.least, plan.greatest = pairing(node, c)
	}
	return plan
}

func (e *encoder) AppendRow(dst []byte, row []cell.Value) (_ []byte, err error) {
	row = row[:len(e.columns)]
	for i := 0; i < len(row); i++ {
		if spare := cap(dst) - len(dst); spare > room {
			out := unsafe.Add(unsafe.Pointer(unsafe.SliceData(dst)), len(dst))
			left, size := writeFast(&e.columns[i], &row[i], len(row)-i, out, spare-room)
			dst, i = dst[:len(dst)+size], len(row)-left
			if left == 0 {
				break
			}
		}
		dst, err = e.columns[i].appendSlowly(dst, row[i])
		if err != nil {
			return nil, format.Bad(i, err)
		}
	}
	return dst, nil
}

func (c *columnPlan) appendSlowly(dst []byte, v cell.Value) ([]byte, error) {
	if (c.op == opText || c.op == opBytes) && !v.IsNull() {
		return appendBytes(append(dst, c.tag)[:len(dst)+c.tagBytes], v.Bytes()), nil
	}
	return c.general(slices.Grow(dst, 4*room), v)
}

func (e *encoder) Seal(dst, rows []byte, count int) (_ []byte, err error) {
	dst = appendLong(dst, int64(count))
	if e.method == nil {
		return append(appendBytes(dst, rows), e.sync...), nil
	}
	start := len(dst)
	dst, err = e.method.Append(dst, rows)
	if err != nil {
		return nil, err
	}
	var size [binary.MaxVarintLen64]byte
	return append(slices.Insert(dst, start, appendLong(size[:0], int64(len(dst)-start))...), e.sync...), nil
}
