package convert_test

import (
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/irconv/irconv/convert"
	. "github.com/irconv/irconv/internal/testkit"
)

func TestCorpusDumpsHaveTheRowsThatServersRestore(t *testing.T) {
	counts := map[string]map[string]int64{}
	for _, line := range strings.Split(strings.TrimSpace(Contents(t, Corpus(t, "row-counts.tsv"))), "\n")[1:] {
		fields := strings.Split(line, "\t")
		if counts[fields[0]] == nil {
			counts[fields[0]] = map[string]int64{}
		}
		counts[fields[0]][strings.TrimPrefix(fields[1], "public.")] = Must(strconv.ParseInt(fields[2], 10, 64))(t)
	}
	for file, want := range counts {
		t.Run(file, func(t *testing.T) {
			t.Parallel()
			var o convert.Options
			if stem, _, split := strings.Cut(file, ".data."); split {
				o.SchemaFile = Corpus(t, stem+".schema.sql")
			}
			folder, got := t.TempDir(), map[string]int64{}
			for _, table := range run(t, Corpus(t, file), folder, o).Tables {
				got[table.Name] = table.Written
			}
			Equal(t, got, want)
			same(t, Corpus(t, file), folder, o)

			script := filepath.Join(t.TempDir(), "back.sql.zst")
			run(t, folder, script, convert.Options{To: filepath.Dir(file)})
			same(t, script, folder, convert.Options{})
		})
	}
}
