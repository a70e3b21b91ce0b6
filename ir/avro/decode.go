package avro

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/irconv/irconv/internal/cell"
	"github.com/irconv/irconv/internal/compress"
	"github.com/irconv/irconv/internal/format"
	"github.com/irconv/irconv/internal/scan"
)

// decoder reads the blocks of a chunk.
type decoder struct {
	plan   *rowPlan
	method *compress.Method
	sync   []byte

	blocks   cursor // over the chunk
	damaged  bool
	block    int   // where the present block starts in the chunk
	left     int64 // rows in it
	inflated []byte
	cursor   cursor // over the block's rows
	last     []byte
}

func (d *decoder) Reset(c *format.Chunk) {
	d.blocks, d.damaged, d.block, d.left = cursor{data: c.Data}, c.State == damaged, 0, 0
	d.cursor.data, d.cursor.pos = nil, 0
	if cap(d.inflated) > 32*format.ChunkBytes {
		d.inflated = nil
	}
}

func (d *decoder) Last() ([]byte, int) { return d.last, d.block }

func (d *decoder) Next(row []cell.Value, a *cell.Arena) error {
	for d.left == 0 {
		if err := d.nextBlock(); err != nil {
			return err
		}
	}
	c := &d.cursor
	start := c.pos
	column := d.plan.read(c, row, a)
	if c.pos == start {
		c.counted(start, 0)
	}
	if c.broken != nil {
		return d.lose(column, c.broken)
	}
	d.left, d.last = d.left-1, c.data[start:c.pos]
	if c.misfit != nil {
		return format.Bad(column, c.misfit)
	}
	return nil
}

func (d *decoder) nextBlock() (err error) {
	if d.cursor.pos < len(d.cursor.data) {
		return d.lose(-1, errors.New("it holds more bytes than its rows take"))
	}
	if d.block = d.blocks.pos; d.block == len(d.blocks.data) {
		return io.EOF
	}
	if d.damaged {
		d.blocks.pos = len(d.blocks.data)
		d.last = d.blocks.data
		return &format.Fault{Severity: format.Lost, Column: -1, Err: errFraming}
	}
	d.left = d.blocks.long()
	data := d.blocks.bytes()
	d.blocks.take(syncBytes)
	if d.method != nil && (len(data) > 0 || d.left > 0) {
		if d.inflated, err = d.method.Inflate(d.inflated, data, d.cursor.limits); err != nil {
			return d.lose(-1, err)
		}
		data = d.inflated
	}
	d.cursor = cursor{data: data, limits: d.cursor.limits}
	return nil
}

// lose gives up the rest of the block.
func (d *decoder) lose(column int, cause error) error {
	// A damaged count must not overflow the sums that it goes into.
	fault := &format.Fault{Severity: format.Lost, Column: column, Rows: min(d.left, math.MaxInt32), Err: fmt.Errorf("the block cannot be read: %w", cause)}
	d.last, d.left, d.cursor.data, d.cursor.pos = d.blocks.data[d.block:d.blocks.pos], 0, nil, 0
	return fault
}

// op names a common pairing of Avro type and column type, which the row loops handle in line.
type op uint8

const (
	opGeneral op = iota
	opLong
	opText
	opBytes
	opDouble
	opBoolean
	opDecimal
)

// fieldPlan reads one written field. The members before general describe its fast path.
type fieldPlan struct {
	op              op
	union           bool
	nullTag, tag    byte
	least, greatest int64 // of a number, or of a length in bytes
	column          int   // or -1 to drop the value
	general         readFunc
}

// rowPlan reads rows of one written schema as rows of a table. Goroutines may share it.
type rowPlan struct {
	table    *cell.Table
	fields   []fieldPlan
	defaults []columnDefault
}

type columnDefault struct {
	column int
	value  cell.Value
}

// read reads a row, and returns the column at fault if the cursor then has one.
func (p *rowPlan) read(c *cursor, row []cell.Value, a *cell.Arena) (faulty int) {
	c.arena, c.misfit, c.items, faulty = a, nil, 0, -1
	for _, d := range p.defaults {
		row[d.column] = d.value
	}
	for i := 0; ; i++ {
		if i, c.pos = readFast(p.fields, i, c.data, c.pos, row); i == len(p.fields) {
			return faulty
		}
		f := &p.fields[i]
		v := f.general(c)
		if f.column >= 0 {
			row[f.column] = v
		}
		if c.broken != nil {
			return f.column
		}
		if c.misfit != nil && faulty < 0 {
			faulty = f.column
		}
	}
}

// readFast reads fields from the i-th on. It stops before one that is unusual, bad or near the end of data.
func readFast(fields []fieldPlan, i int, data []byte, pos int, row []cell.Value) (_, _ int) {
	for ; i < len(fields) && pos+16 <= len(data); i++ {
		f, next := &fields[i], pos
		if f.union {
			tag := data[next]
			if next++; tag == f.nullTag {
				row[f.column], pos = cell.Value{}, next
				continue
			} else if tag != f.tag {
				return i, pos
			}
		}
		word := binary.LittleEndian.Uint64(data[next:])
		switch f.op {
		case opLong:
			u, size := gather(word)
			n := unzigzag(u)
			if size > 8 {
				if n, size = binary.Varint(data[next:]); size <= 0 {
					return i, pos
				}
			}
			if n < f.least || n > f.greatest {
				return i, pos
			}
			row[f.column], pos = cell.Int(n), next+size
		case opText, opBytes:
			u, size := word&0xFF, 1
			if u >= 0x80 {
				u, size = gather(word)
			}
			n := unzigzag(u)
			if next += size; size > 8 || uint64(n) > uint64(min(f.greatest, int64(len(data)-next))) {
				return i, pos
			}
			if f.op == opText && !isShortASCII(data[next:], int(n)) && !scan.ValidUTF8(data[next:next+int(n)]) {
				return i, pos
			}
			row[f.column], pos = cell.Bytes(data[next:next+int(n)]), next+int(n)
		case opDouble:
			row[f.column], pos = cell.Int(int64(word)), next+8
		case opBoolean:
			if word&0xFF > 1 {
				return i, pos
			}
			row[f.column], pos = cell.Int(int64(word&1)), next+1
		case opDecimal:
			size := int(word & 0xFF >> 1)
			n := int64(binary.BigEndian.Uint64(data[next+1:])) >> ((64 - 8*size) & 63)
			if word&1 != 0 || uint(size-1) > 7 || n < f.least || n > f.greatest {
				return i, pos
			}
			row[f.column], pos = cell.Int(n), next+1+size
		default:
			return i, pos
		}
	}
	return i, pos
}

// isShortASCII may say no for text that is ASCII.
func isShortASCII(data []byte, n int) bool {
	if n > 16 || len(data) < 16 {
		return false
	}
	low, high := binary.LittleEndian.Uint64(data), binary.LittleEndian.Uint64(data[8:])
	return (low&(1<<(8*uint(n))-1)|high&(1<<(8*uint(max(n-8, 0)))-1))&continuationBits == 0
}
