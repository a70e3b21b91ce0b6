package engine

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/irconv/irconv/internal/cell"
	"github.com/irconv/irconv/internal/engine/reshape"
	"github.com/irconv/irconv/internal/format"
	"github.com/irconv/irconv/internal/storage"
	"github.com/irconv/irconv/schema"
)

// feed reads inputs in turn as one [format.Source], with the tables as the options shape them.
type feed struct {
	plan   *plan
	inputs []*input // that have yet to be opened
	// single is set if all rows must be of one table.
	single bool
	// full, if set, reports whether a table has all the rows that are wanted.
	full func(format.Key) bool

	opener storage.Opener
	ahead  *storage.Lookahead

	input    *input
	in       *format.Input
	source   format.Source
	segments map[*format.Segment]*format.Segment // nil for one that is left out
	own      *format.Key                         // the first table of the present input
	only     *schema.Table                       // its one table as the output has it, unless it is a script

	filledBy     map[format.Key]*input // the first with rows of each table
	toldOfRepeat bool

	first    *format.Segment
	counted  int64 // rows, where they can be counted undecoded
	metadata map[format.Key]map[string][]byte
	tables   []*schema.Table
	origins  []string           // the first input with each of tables
	known    map[format.Key]int // positions in both
	renames  map[format.Key]format.Key
	stated   map[format.Key]statedRows
}

func (p *plan) feed(inputs []*input, single bool) *feed {
	opener, ahead := p.opener().Expecting(p.inTurn(inputs))
	return &feed{
		opener: opener, ahead: ahead, stated: map[format.Key]statedRows{}, filledBy: map[format.Key]*input{},
		plan: p, inputs: inputs, single: single, known: map[format.Key]int{},
		metadata: map[format.Key]map[string][]byte{}, renames: map[format.Key]format.Key{},
	}
}

func (f *feed) Tables() []*schema.Table { return f.tables }

// Close closes all that the feed has opened.
func (f *feed) Close() error { return errors.Join(f.closeInput(), f.ahead.Close()) }

func (f *feed) closeInput() (err error) {
	if f.in != nil {
		err = f.in.Close()
	}
	f.in, f.source, f.only = nil, nil, nil
	return err
}

func (f *feed) Next(c *format.Chunk) error {
	for {
		if f.source == nil {
			if len(f.inputs) == 0 {
				return io.EOF
			}
			if err := f.openNext(); err != nil {
				return err
			}
			continue
		}
		err := f.nextOfInput(c)
		if err == nil && c.Segment == nil {
			continue
		}
		if err != io.EOF {
			return err
		}
		if err := errors.Join(f.declareAll(), f.closeInput()); err != nil {
			return err
		}
	}
}

// nextOfInput cuts a chunk from the present input. It has no segment if its table is left out.
func (f *feed) nextOfInput(c *format.Chunk) error {
	if f.only != nil && f.full != nil && f.full(format.KeyOf(f.only)) {
		return io.EOF
	}
	err := f.source.Next(c)
	switch err {
	case nil:
		return f.shape(c)
	case io.EOF:
		return err
	}
	err = f.plan.conceal(f.in.Named(err))
	if f.only == nil || f.full == nil {
		return err
	}
	// How far the workers read past the limit is chance, so the error counts only if its turn comes.
	*c = format.Chunk{Segment: &format.Segment{Table: f.only, NewDecoder: func(*cell.Table) (format.Decoder, error) { return nil, err }}}
	return f.closeInput()
}

func (f *feed) openNext() (err error) {
	f.input, f.inputs, f.segments, f.own = f.inputs[0], f.inputs[1:], map[*format.Segment]*format.Segment{}, nil
	f.in, err = f.input.open(f.opener)
	if err != nil {
		return err
	}
	if f.input.infers() {
		f.plan.meter.enter(Inferring, f.input.tableName())
	}
	f.source, err = f.plan.openSource(f.input, f.in, f.opener)
	f.plan.meter.enter(f.plan.meter.work, "")
	if err != nil {
		return f.plan.conceal(f.in.Named(err))
	}
	if f.input.format.Info().Script {
		return nil
	}
	if !f.plan.choice.selects(f.renamed(f.source.Tables()[0])) {
		return f.closeInput()
	}
	segment := f.source.(format.OneSegment).Segment()
	shape, err := f.declare(segment.Table)
	if err != nil {
		return err
	}
	f.only = shape.Table
	if f.only == nil {
		return f.closeInput()
	}
	if f.first == nil {
		f.first = segment
	}
	if key := format.KeyOf(f.only); f.metadata[key] == nil {
		f.metadata[key] = segment.Metadata
	}
	if len(f.plan.inputs) > 1 || f.plan.follows {
		return nil
	}
	return Usage(f.plan.stage.Unmatched()) // no need to read it all to learn that
}

func (f *feed) renamed(t *schema.Table) *schema.Table {
	if key := f.input.rename; key != nil {
		t = t.Clone()
		t.Database, t.Namespace, t.Name = key.Database, key.Namespace, key.Name
	}
	return t
}

func (f *feed) declareAll() error {
	tables := f.source.Tables()
	for _, t := range tables {
		if f.single && f.own != nil && *f.own != format.KeyOf(t) && f.input.schema.tables != nil {
			continue // the schema may well have more tables than the data
		}
		if _, err := f.declare(t); err != nil {
			return err
		}
	}
	f.takeStatedRows()
	if renamer, ok := f.source.(format.Renamer); ok && f.input.rename == nil {
		return f.takeRenames(renamer.Renames(), tables)
	}
	return nil
}

// takeRenames notes each table's last name, and fails if an option that uses another of its names missed its rows.
func (f *feed) takeRenames(renames map[format.Key]format.Renaming, tables []*schema.Table) error {
	for _, t := range tables {
		renaming, renamed := renames[format.KeyOf(t)]
		if !renamed {
			continue
		}
		if err := f.plan.stage.MissedByRename(t, renaming); err != nil {
			return Usage(err)
		}
		if final := renaming.Names[len(renaming.Names)-1]; f.plan.followsRenames && final != format.KeyOf(t) {
			f.renames[format.KeyOf(t)] = final
		}
	}
	return nil
}

func (f *feed) shape(c *format.Chunk) error {
	shaped, known := f.segments[c.Segment]
	if !known {
		shape, err := f.declare(c.Segment.Table)
		if err != nil {
			return err
		}
		if shape.Table != nil {
			shaped = shape.Segment(c.Segment)
			f.noteRowsOf(shape.Table)
		}
		// No other table can match later, and rows that have gone to a stream cannot be masked then.
		if shaped != nil && f.single && len(f.plan.inputs) == 1 && !f.plan.follows {
			if err := f.plan.stage.Unmatched(); err != nil {
				return Usage(err)
			}
		}
		const mostSegments = 64 // a dump of many files may have one for each
		if len(f.segments) == mostSegments {
			clear(f.segments)
		}
		f.segments[c.Segment] = shaped
	}
	c.Segment = shaped
	if shaped == nil {
		return nil
	}
	if f.first == nil {
		f.first = shaped
	}
	if c.Segment.CountRows != nil {
		f.counted += c.Segment.CountRows(c)
	}
	return nil
}

// declare returns what becomes of a table of the present input.
func (f *feed) declare(own *schema.Table) (*reshape.Shape, error) {
	shape, err := f.plan.stage.Shape(f.renamed(own))
	if err != nil || shape.Table == nil {
		return shape, Usage(err)
	}
	t := shape.Table
	if own.Avro != "" && t.Avro == "" && f.plan.given.exact && f.plan.given.tables != nil {
		return nil, Usagef("an option such as --type, --zone, --dates or --drop would change the given Avro schema, which the output must match; edit the schema instead")
	}
	if f.single {
		if f.own == nil {
			f.own = new(format.KeyOf(own))
		} else if *f.own != format.KeyOf(own) {
			return nil, f.severalTables()
		}
		if len(f.tables) > 0 {
			t.Database, t.Namespace, t.Name = f.tables[0].Database, f.tables[0].Namespace, f.tables[0].Name
		}
	}
	key := format.KeyOf(t)
	i, known := f.known[key]
	switch {
	case !known:
		f.known[key], f.origins, f.tables = len(f.tables), append(f.origins, f.input.Name), append(f.tables, t)
	case !t.SameColumns(f.tables[i]):
		return nil, f.conflict(t, f.tables[i], f.origins[i])
	case f.origins[i] == f.input.Name:
		f.tables[i] = t // with what was declared since
	}
	return shape, nil
}

func (f *feed) conflict(t, earlier *schema.Table, origin string) error {
	difference := fmt.Sprintf("%d columns against %d", len(t.Columns), len(earlier.Columns))
	if len(t.Columns) == len(earlier.Columns) {
		describe := func(c schema.Column) string {
			if c.Type.Nullable {
				return fmt.Sprintf("%q %s", c.Name, c.Type)
			}
			return fmt.Sprintf("%q %s not null", c.Name, c.Type)
		}
		for i, c := range slices.Backward(t.Columns) {
			if e := earlier.Columns[i]; c.Name != e.Name || !c.Type.Equal(e.Type) {
				difference = describe(c) + " against " + describe(e)
			}
		}
	}
	return f.in.Named(fmt.Errorf("the columns differ from those that table %q has in %s (%s); give one schema for both with --schema, or convert them apart",
		t.QualifiedName(), origin, difference))
}

// severalTables reads on, without decoding, to list more of them.
func (f *feed) severalTables() error {
	var c format.Chunk
	more := ", and perhaps more"
	for read := 0; read < 1<<30; read += len(c.Data) {
		if err := f.source.Next(&c); err != nil {
			if err == io.EOF {
				more = ""
			}
			break
		}
	}
	return f.in.Named(fmt.Errorf("the output holds one table and the input has several (%s%s); choose one with --table, or write to a folder such as out/",
		format.ListTables(f.source.Tables()), more))
}

// complete returns an error if an option named a table or a column that never came.
func (f *feed) complete() error {
	if err := f.plan.choice.unmatched(); err != nil {
		return err
	}
	return Usage(f.plan.stage.Unmatched())
}
