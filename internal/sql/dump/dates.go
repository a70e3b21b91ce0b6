package dump

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/irconv/irconv/schema"
)

// Scripts that no dump tool wrote have dates such as 1962/2/18. With the year first, both servers read them alike.
var (
	looseDate  = regexp.MustCompile(`^(\d{4})[-/](\d\d?)[-/](\d\d?)(?:[ T](.+))?$`)
	looseClock = regexp.MustCompile(`^(\d\d?):(\d\d?)(?::(\d\d?)(\.\d+)?)?$`)
)

// typeKeywords may stand before a literal, as in DATE '2024-02-01'. Any other would ask for a cast.
var typeKeywords = map[schema.Kind]string{schema.Date: "date", schema.Time: "time", schema.Datetime: "timestamp"}

// tidyMoment returns the usual spelling of a loosely written date or time, or nil.
func tidyMoment(text []byte, kind schema.Kind) []byte {
	if kind == schema.Time {
		return tidyClock(string(text))
	}
	parts := looseDate.FindStringSubmatch(string(text))
	if parts == nil {
		return nil
	}
	date, clock := fmt.Appendf(nil, "%s-%02s-%02s", parts[1], parts[2], parts[3]), tidyClock(parts[4])
	switch {
	case parts[4] == "", kind == schema.Date && clock != nil && strings.Trim(parts[4], "0:.") == "":
		return date
	case clock == nil:
		return nil
	}
	return append(append(date, ' '), clock...)
}

func tidyClock(text string) []byte {
	parts := looseClock.FindStringSubmatch(text)
	if parts == nil {
		return nil
	}
	return fmt.Appendf(nil, "%02s:%02s:%02s%s", parts[1], parts[2], parts[3], parts[4])
}
