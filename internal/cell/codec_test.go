package cell_test

import (
	"reflect"
	"testing"

	"pgregory.net/rapid"

	"github.com/irconv/irconv/internal/cell"
	. "github.com/irconv/irconv/internal/testkit"
	"github.com/irconv/irconv/internal/testkit/random"
	"github.com/irconv/irconv/schema"
)

func TestCodecsThatAreTakenOverEqualNewOnes(t *testing.T) {
	random.Check(t, func(t *rapid.T) {
		earlier := Must(cell.Compile(random.Table(t), schema.Limits{}))(t)
		table, limits := earlier.Schema.Clone(), schema.Limits{}
		table.PrimaryKey = nil
		switch first := &table.Columns[0]; rapid.IntRange(0, 5).Draw(t, "change") {
		case 0:
			first.Name += " renamed"
		case 1:
			first.SourceType += " other"
		case 2:
			first.AsText = !first.AsText
		case 3:
			first.Type.Nullable = true
		case 4:
			limits.Nesting = 50
		default:
			Equal(t, Must(cell.CompileLike(table, earlier, limits))(t).Columns[0] == earlier.Columns[0], !earlier.Columns[0].Nested())
		}
		Equal(t, reflect.DeepEqual(Must(cell.CompileLike(table, earlier, limits))(t), Must(cell.Compile(table, limits))(t)), true)
	})
}
