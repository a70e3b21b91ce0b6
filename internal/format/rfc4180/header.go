package rfc4180

import (
	"bytes"
	"slices"
	"strconv"

	"github.com/irconv/irconv/schema"
)

// verdict says what a row looks like beside those below it.
type verdict uint8

const (
	isData   verdict = iota // it has numbers, dates, or codes like those below
	mayName                 // it has text above text
	isHeader                // it has words above numbers or dates, or the given table's names
)

// evidence is what speaks for and against a row being the header, counted by column.
type evidence struct {
	words   int      // names above numbers or dates
	figures int      // of those, the ones with digits and no letter, such as <5
	typed   []string // numbers and dates of its own
	padded  int      // digits such as 007 above numbers
	missing int      // blanks and words such as NA above numbers or dates
	alike   int      // codes shaped like those below
}

func weigh(row record, below []record) (e evidence) {
	columns := observe(below, len(row.fields))
	for i, f := range row.fields {
		text := bytes.TrimSpace(f.text)
		switch column := &columns[i]; {
		case f.null || len(text) == 0 || isMissing(text):
			// A table's index is written with no name, and so is the column after a last delimiter.
			if column.Typed() && (i > 0 || len(text) > 0) {
				e.missing++
			}
		case f.typed():
			e.typed = append(e.typed, string(text))
		case column.Typed():
			// A word such as "no" or "y" may be the name of a column of numbers, or the first of a column of its like.
			column.Observe(f.value())
			if column.Typed() {
				e.typed = append(e.typed, string(text))
			} else if len(bytes.Trim(text, "+0123456789")) == 0 {
				e.padded++
			} else {
				e.words++
				if hasDigit(text) && !hasLetter(text) {
					e.figures++
				}
			}
		case isLikeThoseBelow(text, valuesOf(below, i)):
			e.alike++
		}
	}
	return e
}

// judge says what the first of some rows looks like.
func judge(rows []record, given *schema.Table) verdict {
	row, below := rows[0], rows[1:]
	if given != nil && 2*matchCount(row.texts(), given) >= max(row.filled(), 1) {
		return isHeader
	}
	switch e := weigh(row, below); {
	case given == nil && (e.words > 0 && e.words >= len(e.typed) || e.numbersName(row, below)),
		e.words > 0 && len(e.typed) == 0 && row.filled() > 1:
		return isHeader
	case given != nil || len(e.typed)+e.padded+e.alike > 0 || e.missing > 0 && !hasUsualName(row):
		return isData
	}
	return mayName
}

// doubtAboutHeader returns why the first of some rows, which is taken as the header, may be data, or "".
func doubtAboutHeader(rows []record) string {
	row, below := rows[0], rows[1:]
	e := weigh(row, below)
	numbered := e.numbersName(row, below)
	recurs := false
	for i, f := range row.fields {
		recurs = recurs || (!numbered || !f.typed()) && slices.ContainsFunc(valuesOf(below, i), func(value []byte) bool { return bytes.Equal(value, bytes.TrimSpace(f.text)) })
	}
	switch against := len(e.typed) + e.padded + e.alike; {
	case recurs:
		return "a name in it also stands below as a value"
	case against > 0 && 2*against >= e.words && !numbered && !hasUsualName(row):
		return "it has numbers or codes like those below"
	case 2*row.filled() < mostFilled(below):
		return "it leaves most columns without a name"
	case e.words == e.figures && e.figures < 2 && !numbered && !hasUsualName(row) && len(below) > 0 && !standsOut(row, below):
		return "it looks like the rows below"
	}
	return ""
}

// continuesHeader reports whether the first of the rows below a header has words above most columns of numbers, and none of its own, as units do.
func continuesHeader(rows []record) bool {
	if len(rows) < 3 || rows[0].hashed() {
		return false
	}
	e := weigh(rows[0], rows[1:])
	return e.words > 0 && e.words >= e.missing && len(e.typed)+e.padded+e.alike == 0 && len(rows[0].fields) > 1
}

// standsOut reports whether a row's texts are distinct, and most of them unlike those below. One odd value is common in any row.
func standsOut(row record, below []record) bool {
	unlike, seen := 0, map[string]bool{}
	for i, f := range row.fields {
		text := bytes.TrimSpace(f.text)
		if len(text) == 0 {
			continue
		}
		if seen[string(text)] {
			return false
		}
		seen[string(text)] = true
		if differs(text, valuesOf(below, i)) {
			unlike++
		}
	}
	return 2*unlike > len(seen)
}

func mostFilled(rows []record) (most int) {
	for _, r := range rows {
		most = max(most, r.filled())
	}
	return most
}

// valuesOf returns a column's values that are not blank.
func valuesOf(rows []record, column int) [][]byte {
	values := make([][]byte, 0, len(rows))
	for _, r := range rows {
		if column < len(r.fields) && !r.fields[column].blank() {
			values = append(values, bytes.TrimSpace(r.fields[column].text))
		}
	}
	return values
}

func isYear(text string) bool {
	year, err := strconv.Atoi(text)
	return err == nil && 1800 <= year && year <= 2200
}

// numbersName reports whether a row's numbers are the names of columns: years above other numbers, or a count such as 1, 2, 3.
// One year or a count could well be data, so the row must then begin with something like a name.
func (e evidence) numbersName(row record, below []record) bool {
	years := areYears(e.typed) && !yearsFollow(row, below)
	if years && len(e.typed) > 1 {
		return true
	}
	first := row.fields[0]
	return (years || areCount(e.typed)) && hasLetter(first.text) && len(below) > 2 && (hasUsualName(row) || differs(first.text, valuesOf(below, 0)))
}

func areCount(texts []string) bool {
	if len(texts) < 4 || texts[0] != "0" && texts[0] != "1" {
		return false
	}
	for i, text := range texts {
		if text != strconv.Itoa(i+int(texts[0][0]-'0')) {
			return false
		}
	}
	return true
}

// areYears reports whether there are texts, all years, in rising or falling order.
func areYears(texts []string) bool {
	for i, text := range texts {
		if !isYear(text) || i > 0 && (text == texts[i-1] || text > texts[i-1] != (texts[1] > texts[0])) {
			return false
		}
	}
	return len(texts) > 0
}

// yearsFollow reports whether most of what stands below a row's years are years too, as in a list of births and deaths.
func yearsFollow(row record, below []record) bool {
	years, values := 0, 0
	for i, f := range row.fields {
		if !isYear(string(f.text)) {
			continue
		}
		for _, value := range valuesOf(below, i) {
			values++
			if isYear(string(value)) {
				years++
			}
		}
	}
	return 2*years > values
}
