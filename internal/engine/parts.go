package engine

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/irconv/irconv/internal/engine/pipeline"
	"github.com/irconv/irconv/internal/format"
	"github.com/irconv/irconv/internal/storage"
)

// part is one output file, and how many rows it has.
type part struct {
	*pipeline.Output
	rows int64
}

func (o *Options) writesParts() bool { return o.PartRows > 0 || o.PartSize > 0 }

// isFull reports whether a piece must begin the next part. Pieces end where --part-rows says.
func (d *destination) isFull(p *part, piece pipeline.Piece) bool {
	return d.PartRows > 0 && p.rows >= d.PartRows || d.PartSize > 0 && p.rows > 0 && p.Size()+int64(len(piece.Data)) > d.PartSize
}

const partPrefix = "part-"

// partName has five digits, or as many as the last part needs, so that the names sort in order.
func (d *destination) partName(number, parts int) string {
	digits := max(5, len(fmt.Sprint(parts-1)))
	return fmt.Sprintf("%s%0*d%s", partPrefix, digits, number, d.extension())
}

// isPartName reports whether a file is a part as irconv names them, in any format, or the schema beside one.
func isPartName(name string) bool {
	stem, _, _ := strings.Cut(name, ".")
	number, isPart := strings.CutPrefix(stem, partPrefix)
	return isPart && len(number) >= 5 && strings.Trim(number, "0123456789") == ""
}

// removeEarlier makes the commit remove what an earlier run wrote for a table, and this one does not replace.
func (d *destination) removeEarlier(folder string, written []string) error {
	for _, whole := range []string{folder + d.extension(), folder + d.extension() + schemaSuffix} {
		if old := storage.Occupant(whole); old != nil && old.IsFile() {
			d.files.Remove(whole)
		}
	}
	members, err := storage.Occupant(folder).Members()
	if err != nil {
		return err
	}
	for _, old := range members {
		name := filepath.Base(old.Path)
		_, replaced := slices.BinarySearch(written, filepath.Join(folder, strings.TrimSuffix(name, schemaSuffix)))
		switch {
		case replaced:
		case isPartName(name) && old.IsFile():
			d.files.Remove(old.Path)
		case !strings.HasPrefix(name, ".") && !strings.HasPrefix(name, "_"):
			d.warnf("%s has other files than the table's parts, which may be read with them; move those away", folder)
		}
	}
	return nil
}

// warnOfEarlierParts is for a table that is written whole, beside the parts of an earlier run.
func (d *destination) warnOfEarlierParts(folder string) {
	if d.files.Predecessor(folder) == nil {
		return
	}
	first := filepath.Join(folder, strings.TrimSuffix(d.partName(0, 1), d.extension()))
	for _, f := range able[format.Writable](d.Formats) {
		if storage.Occupant(first+f.Info().Extensions[0]) != nil {
			d.warnf("%s has parts from an earlier run, which would be read with the new file; remove them", folder)
			return
		}
	}
}

// warnOfEarlierWhole is for parts beside a file of the whole table in another format. That is not removed, as it may be the user's own.
func (c *conversion) warnOfEarlierWhole(folder string) {
	for _, f := range able[format.Writable](c.Formats) {
		extension := f.Info().Extensions[0]
		old := storage.Occupant(folder + extension)
		if old != nil && extension != c.destination.extension() && !slices.ContainsFunc(c.files(), old.Same) {
			c.warnf("%s lies beside the new parts of its table, and would be read with them; move it away", folder+extension)
			return
		}
	}
}
