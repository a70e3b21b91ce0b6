package pipeline

import (
	"slices"
	"sync"
	"sync/atomic"

	"github.com/irconv/irconv/internal/cell"
	"github.com/irconv/irconv/internal/format"
	"github.com/irconv/irconv/schema"
)

// Version is a table's columns at one time. Odd values make wider versions.
type Version = cell.Table

// Table is one table of the output.
type Table struct {
	// Segment is the first that the table had, without its functions, which would keep a source's state for each table.
	Segment *format.Segment
	// Written, Rejected and LeftOut count rows. Nulled counts, for each column, the odd values made NULL.
	Written, Rejected, LeftOut int64
	Nulled                     []int64
	// Bytes is the size of its chunks.
	Bytes int64
	// Shifted is set if a written offset was folded into UTC.
	Shifted bool

	full     atomic.Bool // it has as many rows as the limit allows
	version  atomic.Pointer[Version]
	declared *schema.Table // as the source finally has it
	input    *format.Input
	position int64 // rows of the table in input so far
}

// Schema returns the table as it has been widened so far.
func (t *Table) Schema() *schema.Table { return t.version.Load().Schema }

// Final returns the table with the key and comments that were declared after its rows.
// Its columns may be shared, and must not be changed.
func (t *Table) Final() *schema.Table {
	final := new(*t.Schema())
	if t.declared != nil && len(t.declared.Columns) == len(final.Columns) {
		final.Comment, final.PrimaryKey = t.declared.Comment, t.declared.PrimaryKey
		if !sameComments(final.Columns, t.declared.Columns) {
			final.Columns = slices.Clone(final.Columns)
			for i, c := range t.declared.Columns {
				final.Columns[i].Comment = c.Comment
			}
		}
	}
	t.dropBrokenKey(final)
	return final
}

func sameComments(a, b []schema.Column) bool {
	for i := 0; i < len(a) && &a[i] != &b[i]; i++ { // mostly the two are one slice
		if a[i].Comment != b[i].Comment {
			return false
		}
	}
	return true
}

// dropBrokenKey drops a primary key in which odd values became NULL.
func (t *Table) dropBrokenKey(s *schema.Table) {
	if slices.ContainsFunc(s.PrimaryKey, func(name string) bool { return s.Index(name) < 0 || t.Nulled[s.Index(name)] > 0 }) {
		s.PrimaryKey = nil
	}
}

// Tables holds the tables of a run, in the order in which they came. The zero value is empty.
type Tables struct {
	List []*Table
	// Stopped is set if the limit ended the run before the source ended.
	Stopped bool

	mutex sync.Mutex // for byKey
	byKey map[format.Key]*Table
}

func (ts *Tables) of(segment *format.Segment, limits schema.Limits) (*Table, error) {
	ts.mutex.Lock()
	defer ts.mutex.Unlock()
	key := format.KeyOf(segment.Table)
	if t := ts.byKey[key]; t != nil {
		return t, nil
	}
	var earlier *Version
	if len(ts.List) > 0 {
		earlier = ts.List[len(ts.List)-1].version.Load()
	}
	version, err := cell.CompileLike(segment.Table, earlier, limits)
	if err != nil {
		return nil, err
	}
	kept := &format.Segment{Table: segment.Table, Metadata: segment.Metadata, KeyMayFollow: segment.KeyMayFollow}
	t := &Table{Segment: kept, Nulled: make([]int64, len(version.Columns))}
	t.version.Store(version)
	if ts.byKey == nil {
		ts.byKey = map[format.Key]*Table{}
	}
	ts.List, ts.byKey[key] = append(ts.List, t), t
	return t, nil
}

// Full reports whether a table has as many rows as the limit allows. It may be called during the run.
func (ts *Tables) Full(key format.Key) bool {
	ts.mutex.Lock()
	defer ts.mutex.Unlock()
	t := ts.byKey[key]
	return t != nil && t.full.Load()
}

// Declare takes the tables that the source finally has, adding those without rows.
func (ts *Tables) Declare(declared []*schema.Table, metadata map[format.Key]map[string][]byte, limits schema.Limits) error {
	for _, d := range declared {
		t, err := ts.of(&format.Segment{Table: d, Metadata: metadata[format.KeyOf(d)]}, limits)
		if err != nil {
			return err
		}
		t.declared = d
	}
	return nil
}

// Rename gives tables the names that they got after their rows. Each becomes a new version, since rows may be framed by the name.
func (ts *Tables) Rename(renames map[format.Key]format.Key, limits schema.Limits) error {
	for _, t := range ts.List {
		final, renamed := renames[format.KeyOf(t.Schema())]
		if !renamed {
			continue
		}
		s := t.Schema().Clone()
		s.Database, s.Namespace, s.Name, s.Avro = final.Database, final.Namespace, final.Name, ""
		version, err := cell.Compile(s, limits)
		if err != nil {
			return err
		}
		t.version.Store(version)
	}
	return nil
}
