package engine

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"

	"github.com/irconv/irconv/internal/engine/pipeline"
	"github.com/irconv/irconv/internal/format"
	"github.com/irconv/irconv/internal/storage"
	"github.com/irconv/irconv/internal/storage/compress"
)

// listCandidates finds the compression and the formats that --to and the output's name allow.
func (d *destination) listCandidates() error {
	name := d.name()
	if !d.isFolder() {
		name, d.target.Method = compress.CutExtension(name)
	}
	switch {
	case d.target.Method != nil && !d.target.Method.Writes():
		return Usagef("%s is only read; compress the output as .gz, .zst, .bz2 or .xz", d.target.Method.Extension)
	case d.To != "" || d.isFolder():
		f, err := namedFormat[format.Writable](d.Formats, "to", cmp.Or(d.To, d.Formats[0].Info().Name))
		d.candidates = []format.Writable{f}
		return err
	case name == "":
		return Usagef("a stream has no name to tell its format by; give --to (%s)", formatNames[format.Writable](d.Formats))
	}
	d.candidates = d.Formats.byExtension(name)
	if len(d.candidates) == 0 {
		return Usagef("the output's format cannot be told from its name, %q; give --to (%s), or end a folder's name in /",
			filepath.Base(name), formatNames[format.Writable](d.Formats))
	}
	return nil
}

// chooseFormat settles the format and its settings.
func (d *destination) chooseFormat(p *plan) (err error) {
	f := d.candidates[0]
	if len(d.candidates) > 1 && f.Info().Script {
		f, err = d.scriptFor(p)
		if err != nil {
			return err
		}
	}
	layout, err := d.outputLayout(p.inputs, f)
	if err != nil {
		return err
	}
	if _, can := f.(format.FormatFileWriter); d.WriteFormatFile != "" && (!can || d.isFolder()) {
		return Usagef("--write-format-file applies to a single bcp output")
	}
	settings := format.WriteSettings{Layout: layout, Limits: d.Limits, Warn: d.Warn, Compression: d.Compression, DatesAsText: d.DatesAsText}
	settings.Threads = d.Threads
	d.target.Format, d.target.Budget = f, new(pipeline.Budget)
	d.target.Settings, err = settings.WithDefaults(f)
	if err != nil {
		return Usage(err)
	}
	frame, err := format.NewFrame(f, d.target.Settings)
	if _, gathers := frame.(format.Gatherer); gathers && d.target.Method != nil {
		return Usagef("%s is compressed inside, and its readers take no %s file; leave that off the name, and see --codec", f.Info().Name, d.target.Method.Extension)
	}
	return Usage(err)
}

// scriptFor returns the candidate for the kind of server that the input came from.
func (d *destination) scriptFor(p *plan) (format.Writable, error) {
	first := p.inputs[0]
	dialect := first.format.Info().Dialect
	if dialect == "" && !first.IsStream() && (first.format.Info().SelfDescribing || first.schema.tables != nil) {
		t, err := p.tableOf(first)
		if err != nil {
			return nil, err
		}
		dialect = t.Dialect
	}
	var flags []string
	for _, f := range d.candidates {
		if f.Info().Dialect == dialect {
			return f, nil
		}
		flags = append(flags, "--to "+f.Info().Name)
	}
	return nil, Usagef("say which server the script is for, with %s", strings.Join(flags, " or "))
}

// refuseOverwrite returns an error if one of the paths is an input, or if two are the same file.
func (p *plan) refuseOverwrite(occupant func(path string) *storage.Entry, paths ...string) error {
	bySize, seen := map[int64][]*storage.Entry{}, map[string]bool{}
	for _, file := range append(p.files(), p.archives...) {
		if file.Size >= 0 {
			bySize[file.Size] = append(bySize[file.Size], file)
		}
	}
	givenSchema, _ := storage.Stat(p.SchemaFile) // there may be none
	for _, path := range slices.DeleteFunc(paths, func(path string) bool { return path == "" }) {
		old := occupant(path)
		absolute, _ := filepath.Abs(path)
		if seen[absolute] && (storage.KindOf(path) == storage.FileOutput || old != nil && old.Size >= 0) {
			return Usagef("%s is named for two outputs", path)
		}
		seen[absolute] = true
		if old != nil && (slices.ContainsFunc(bySize[old.Size], old.Same) || old.Same(givenSchema) && !strings.HasSuffix(path, schemaSuffix)) {
			return Usagef("%s is both an input and an output; write to another file", path)
		}
	}
	return nil
}
