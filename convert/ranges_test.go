package convert_test

import (
	"bytes"
	"context"
	"errors"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/irconv/irconv/convert"
	. "github.com/irconv/irconv/internal/testkit"
	"github.com/irconv/irconv/internal/testkit/random"
)

func rangeOf(file string, start, end int) convert.Range {
	return convert.Range{Name: "t", File: strings.NewReader(file), Size: int64(len(file)), Start: int64(start), End: int64(end)}
}

func TestAnyPartitionYieldsEachRowOnce(t *testing.T) {
	const text = "1,'a\\nb'\n22,NULL\n333,''\n4444,'é'\n5,'last'\n"
	o := given(t, "id int, note text")
	blocks := Must(stream("", "avro", o))(t)
	header := len(blocks)
	for line := range strings.Lines(text) {
		blocks += Must(stream(line, "avro", o))(t)[header:]
	}
	for name, c := range map[string]struct{ from, file string }{
		"csv": {"csv", text}, "sqoop2": {"sqoop2", text}, "avro": {"avro", blocks},
		"CR LF, a mark and no last line end": {"csv", "\uFEFF" + strings.TrimSpace(strings.ReplaceAll(text, "\n", "\r\n"))},
	} {
		t.Run(name, func(t *testing.T) {
			o.From, o.To = c.from, "csv"
			check := func(t T, borders ...int) {
				var out bytes.Buffer
				for i, end := range borders[1:] {
					Must(convert.StreamRange(context.Background(), rangeOf(c.file, borders[i], end), &out, o))(t)
				}
				Equal(t, out.String(), text)
			}
			for border := range len(c.file) + 1 {
				check(t, 0, border, len(c.file))
			}
			random.Check(t, func(t *rapid.T) {
				borders := rapid.SliceOfN(rapid.IntRange(0, len(c.file)), 0, 12).Draw(t, "borders")
				check(t, slices.Sorted(slices.Values(append(borders, 0, len(c.file))))...)
			})
		})
	}
}

func TestFilesThatHaveNoRanges(t *testing.T) {
	for _, file := range []string{twoTables, "\xff\xfe1\x00,\x00'\x00a\x00'\x00\n\x00"} {
		if _, err := convert.OpenRange(t.Context(), rangeOf(file, 0, 5), given(t, "id int, note text")); !errors.Is(err, convert.ErrNoRanges) {
			t.Errorf("got %v", err)
		}
	}
}
