package teradata_test

import (
	"strings"
	"testing"

	. "github.com/irconv/irconv/internal/testkit"
	"github.com/irconv/irconv/ir/teradata"
)

func TestReportLosesNoRowThatLooksLikeAMessage(t *testing.T) {
	read := func(text string) ([][]string, error) {
		r, err := teradata.NewReportReader(strings.NewReader(text), teradata.ReportOptions{})
		if err != nil {
			return nil, err
		}
		return ReadAll(r)
	}
	const titles = "note           id\n-------------  --\n"
	Equal(t, Must(read(titles+" *** URGENT     1\nlast            2\n"))(t), [][]string{{" *** URGENT", "1"}, {"last", "2"}})
	Equal(t, Must(read("note\n----\na\n\nb\n"))(t), [][]string{{"a"}, {""}, {"b"}})
	_, err := read(titles + " *** Error      1\nlast            2\n")
	Fails(t, err, "more than BTEQ's own messages")
}
