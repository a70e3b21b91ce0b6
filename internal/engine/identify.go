package engine

import (
	"cmp"
	"crypto/sha256"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/irconv/irconv/internal/format"
	"github.com/irconv/irconv/internal/storage"
)

// identify finds an input's format, unless it has one, and the schema that comes with it.
func (g *gatherer) identify(i *input, in *format.Input) (err error) {
	i.schema = g.given
	beside, besideErr := g.findSidecar(i.Entry)
	if i.schema.tables == nil {
		i.schema.tables = beside.tables
	}
	if i.schema.format == nil {
		i.schema.format, i.schema.layout = beside.format, beside.layout
	}
	i.format = cmp.Or(g.from, i.format)
	if i.format == nil {
		s := &format.ReadSettings{Layout: g.Layout, Limits: g.Limits, Tables: i.schema.tables}
		i.format, err = g.Formats.detect(in, s, i.schema.format)
		if err != nil {
			return err
		}
		i.rivals = in.Rivals
	}
	if i.format != i.schema.format {
		i.schema.layout = format.Layout{}
	}
	switch {
	case g.given.tables != nil:
	case i.format.Info().SelfDescribing:
		i.schema = schemaFile{}
	default:
		return besideErr
	}
	return nil
}

// sidecars has the schemas that were read, by the hash of their text, so that a table's many parts share one.
type sidecars struct {
	mutex  sync.Mutex
	byHash map[[sha256.Size]byte]schemaFile
}

// findSidecar reads the schema that lies beside a file, if there is one.
func (g *gatherer) findSidecar(file *storage.Entry) (schemaFile, error) {
	if !file.IsFile() {
		return schemaFile{}, nil
	}
	path, plain := filepath.Base(file.Path), filepath.Base(file.PlainPath())
	for _, stem := range slices.Compact([]string{path, plain, strings.TrimSuffix(plain, filepath.Ext(plain))}) {
		entry, err := file.Sibling(stem + schemaSuffix)
		if err != nil || !entry.IsFile() {
			continue
		}
		s, err := g.readSidecar(entry)
		// Without the extension, the name could as well be that of another tool's JSON Schema.
		if err == nil || stem == path || stem == plain {
			return s, err
		}
	}
	return schemaFile{}, nil
}

func (g *gatherer) readSidecar(entry *storage.Entry) (schemaFile, error) {
	text, err := g.readSchemaText(entry)
	if err != nil {
		return schemaFile{}, err
	}
	hash := sha256.Sum256(text)
	g.sidecars.mutex.Lock()
	defer g.sidecars.mutex.Unlock()
	if s, known := g.sidecars.byHash[hash]; known {
		return s, nil
	}
	s, err := g.parseSchemaText(entry.Name, text)
	if err == nil {
		g.sidecars.byHash[hash] = s
	}
	return s, err
}
