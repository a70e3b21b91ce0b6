package schema

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
)

const jsonVersion = 1

type document struct {
	Version int `json:"irconv"`
	// Format and Layout say how the file beside a schema was written. Package convert uses them.
	Format string          `json:"format,omitempty"`
	Layout json.RawMessage `json:"layout,omitempty"`
	Tables []*Table        `json:"tables"`
}

// FormatJSON returns the tables in irconv's versioned JSON form, which every later release reads.
func FormatJSON(tables ...*Table) ([]byte, error) {
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	if err := encoder.Encode(document{Version: jsonVersion, Tables: tables}); err != nil {
		return nil, err
	}
	return out.Bytes(), nil
}

// ParseJSON reads what [FormatJSON] wrote, and validates it.
// An unknown key is an error, so that a typing mistake cannot change a type unseen.
func ParseJSON(text []byte, limits Limits) ([]*Table, error) {
	var version struct {
		Version int `json:"irconv"`
	}
	if err := json.Unmarshal(text, &version); err != nil {
		return nil, withLine(text, err)
	}
	switch {
	case version.Version < 1:
		return nil, errors.New(`not an irconv schema: the "irconv" version key is missing`)
	case version.Version > jsonVersion:
		return nil, fmt.Errorf("the schema is of version %d and this irconv reads up to %d; upgrade irconv", version.Version, jsonVersion)
	}
	var doc document
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&doc); err != nil && !errors.Is(err, io.EOF) {
		return nil, withLine(text, err)
	}
	for _, t := range doc.Tables {
		if err := t.Validate(limits); err != nil {
			return nil, err
		}
	}
	return doc.Tables, nil
}

func withLine(text []byte, err error) error {
	var offset int64
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		offset = syntax.Offset
	} else if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		offset = mismatch.Offset
	} else {
		return err
	}
	return fmt.Errorf("line %d: %w", 1+bytes.Count(text[:min(int(offset), len(text))], []byte{'\n'}), err)
}
