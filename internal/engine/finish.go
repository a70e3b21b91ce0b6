package engine

import (
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"github.com/irconv/irconv/internal/engine/pipeline"
	"github.com/irconv/irconv/internal/format"
	"github.com/irconv/irconv/internal/storage/staging"
	"github.com/irconv/irconv/schema"
)

// enterFinishing tells the user of the work on a table after its last row.
func (d *destination) enterFinishing(t *pipeline.Table) {
	phase := Finishing
	if t.Schema() != t.Segment.Table {
		phase = Rewriting
	}
	d.meter.enter(phase, t.Schema().QualifiedName())
}

// finishTable completes a table's files. It returns the path of the one, or of the folder that has the parts.
func (d *destination) finishTable(t *pipeline.Table, final *schema.Table, stem string) (string, error) {
	d.enterFinishing(t)
	if _, err := d.lastPart(t); err != nil {
		return "", err
	}
	parts, folder := d.parts[d.keyOf(t)], filepath.Join(d.path, stem)
	paths := []string{d.name()}
	switch {
	case d.writesParts():
		if err := d.files.MakeFolder(folder); err != nil {
			return "", err
		}
		paths = make([]string, len(parts))
		for i := range parts {
			paths[i] = filepath.Join(folder, d.partName(i, len(parts)))
		}
	case d.isFolder():
		paths[0] = folder + d.extension()
		d.warnOfEarlierParts(folder)
	}
	for i, p := range parts {
		if err := p.Close(d.ctx, t); err != nil {
			return "", err
		}
		if d.isFolder() {
			p.Store().(*staging.File).Final = paths[i]
		}
		if err := d.addSidecar(paths[i], final); err != nil {
			return "", err
		}
	}
	if d.writesParts() {
		return folder, d.removeEarlier(folder, paths)
	}
	return paths[0], nil
}

// finish completes every output, and returns the path of each table's.
func (d *destination) finish(tables []*pipeline.Table) (paths []string, _ error) {
	if d.gate != nil {
		if err := d.gate.release(); err != nil {
			return nil, err
		}
	}
	if d.target.Format.Info().Script && !d.isFolder() {
		d.meter.enter(Finishing, "")
		script, err := d.lastPart(nil)
		if err != nil {
			return nil, err
		}
		return slices.Repeat([]string{d.name()}, len(tables)), script.Close(d.ctx, tables...)
	}
	finals := finalSchemas(tables)
	for i, stem := range fileStems(finals) {
		path, err := d.finishTable(tables[i], finals[i], stem)
		if err != nil {
			return nil, err
		}
		paths = append(paths, path)
	}
	d.meter.enter(Finishing, "")
	if d.WriteFormatFile == "" {
		return paths, nil
	}
	asXML := strings.EqualFold(filepath.Ext(d.WriteFormatFile), ".xml")
	text, err := d.target.Format.(format.FormatFileWriter).FormatFile(finals[0], d.target.Settings, asXML)
	return paths, errors.Join(err, d.files.Add(d.WriteFormatFile, text))
}

// addSidecar writes the schema beside a file that lacks the types to be read back by.
func (d *destination) addSidecar(path string, t *schema.Table) error {
	_, readable := d.target.Format.(format.Readable)
	if d.stream != nil || !readable || d.target.Format.Info().SelfDescribing {
		return nil
	}
	if d.NoSchemaFile {
		if d.files.Predecessor(path+schemaSuffix) != nil {
			d.warnf("%s is older than this output, and will be taken as its schema; remove it if it no longer fits", path+schemaSuffix)
		}
		return nil
	}
	text, err := formatSidecar(t, d.target.Format, d.target.Settings.Layout)
	if err != nil {
		return err
	}
	return d.files.Add(path+schemaSuffix, text)
}
