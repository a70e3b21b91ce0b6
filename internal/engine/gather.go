package engine

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/irconv/irconv/internal/format"
	"github.com/irconv/irconv/internal/storage"
	"github.com/irconv/irconv/schema"
)

// gatherer turns what the user named into a plan's inputs. A folder or an archive stands for the files in it, at any depth.
type gatherer struct {
	*plan
	from format.Readable // that the user named, if any
	// named is the path that is being gathered.
	named string
	// several is set if more than one path was named.
	several bool
	// ours is what the run itself reads or writes otherwise, and so is no data wherever it lies.
	ours     []*storage.Entry
	sidecars sidecars

	// The names of what is skipped, by the reason.
	notData, empty, links, replaced []string
}

// gather finds the inputs, each with its format and schema.
func (p *plan) gather(named Inputs, from format.Readable) error {
	g := &gatherer{plan: p, from: from, named: storage.StandardStream, several: len(named.Paths) > 1}
	g.sidecars.byHash = map[[sha256.Size]byte]schemaFile{}
	for _, path := range []string{p.SchemaFile, p.Rejects, p.outputFolder} {
		if entry, err := storage.Stat(path); err == nil {
			g.ours = append(g.ours, entry)
		}
	}
	switch {
	case named.Stream != nil:
		return g.finish("the stream", g.add(storage.Stream(p.caller, "", named.Stream), false))
	case named.Range != nil:
		p.inputs = []*input{{Entry: named.Range.whole(p.run)}}
		return p.look(p.inputs[0], func(in *format.Input) error {
			if start, _ := in.Peek(storage.ArchiveBytes); storage.IsArchive(start) {
				return fmt.Errorf("%s: %w: it is an archive", in.Name, ErrNoRanges)
			}
			return g.identify(p.inputs[0], in)
		})
	case len(named.Paths) == 0:
		return Usagef("no input is given")
	}
	for n, path := range named.Paths {
		if path == storage.StandardStream && slices.Contains(named.Paths[:n], path) {
			return Usagef("standard input can be read only once")
		}
		g.named = filepath.Clean(path)
		entry, err := g.find(path)
		if err == nil {
			err = g.add(entry, false)
		}
		if err != nil {
			return err
		}
	}
	return g.finish(strings.Join(named.Paths[:min(len(named.Paths), mostNamed)], ", "), nil)
}

// finish tells what was skipped, and relates the inputs to one another.
func (g *gatherer) finish(name string, err error) error {
	if err != nil {
		return err
	}
	g.warnOf("skipped as not data", g.notData)
	g.warnOf("skipped as empty", g.empty)
	g.warnOf("skipped as links or devices, which are not followed", g.links)
	g.warnOf("skipped, since a later member of the archive has the same name", g.replaced)
	if len(g.inputs) == 0 {
		return fmt.Errorf("%s: there are no files to read in it", name)
	}
	g.findPartitions()
	return g.joinScripts()
}

// mostNamed is how many files a message lists.
const mostNamed = 8

func (p *plan) warnOf(what string, names []string) {
	if len(names) > mostNamed {
		names = append(names[:mostNamed], fmt.Sprintf("and %d more", len(names)-mostNamed))
	}
	if len(names) > 0 {
		p.warnf("%s: %s", what, strings.Join(names, ", "))
	}
}

// add adds the inputs that an entry stands for. found is set unless the user named it.
func (g *gatherer) add(entry *storage.Entry, found bool) error {
	if entry.IsFolder() {
		return g.addFolder(entry)
	}
	i := &input{Entry: entry}
	if found {
		i.foundIn = g.named
	}
	var archive *storage.Entry
	err := g.look(i, func(in *format.Input) (err error) {
		archive, err = g.unpack(entry, in)
		if archive != nil || err != nil {
			return err
		}
		if start, _ := in.Peek(1); len(start) == 0 && (found || g.several) && !g.isEmptyTable(entry) {
			return errEmpty
		}
		return g.identify(i, in)
	})
	if err == nil && archive == nil {
		g.inputs = append(g.inputs, i)
		return nil
	}
	closeErr := i.close()
	_, isForeign := errors.AsType[foreignError](err)
	switch {
	case err == nil:
		g.meter.read.Store(0) // a stream's bytes are counted as its members are read
		return errors.Join(closeErr, g.addFolder(archive))
	case errors.Is(err, errEmpty):
		g.empty = append(g.empty, entry.Name)
	case found && (isForeign || errors.Is(err, storage.ErrWorkbook) || errors.Is(err, storage.ErrDocument)):
		g.warnf("skipped %v", err)
	case found && errors.Is(err, errUnrecognised) && !g.choice.selects(&schema.Table{Name: i.tableName()}):
		g.warnf("skipped %s, whose format is not recognised", entry.Name)
	case found && errors.Is(err, errUnrecognised):
		return fmt.Errorf("%w, or leave it out by choosing tables with --table", err)
	default:
		return errors.Join(err, closeErr)
	}
	return closeErr
}

var errEmpty = errors.New("the file is empty")

// isEmptyTable reports whether a file without bytes has a schema of its own, as one that irconv wrote has.
func (g *gatherer) isEmptyTable(file *storage.Entry) bool {
	beside, _ := g.findSidecar(file)
	return beside.tables != nil
}

func (g *gatherer) addFolder(folder *storage.Entry) error {
	members, err := folder.Members()
	if err != nil {
		return err
	}
	members = g.keepData(folder, members)
	groups := g.groupFiles(members)
	inputs := make([]*input, len(members))
	for n, member := range members {
		inputs[n] = &input{Entry: member, foundIn: g.named}
	}
	return g.lookAtEach(inputs, func(p *plan, i *input) func() error {
		group, grouped := groups[i.Entry]
		identified := !grouped && i.isSmallFile() && p.look(i, func(in *format.Input) error { return g.identifyOrdinary(i, in) }) == nil
		return func() error {
			switch {
			case identified:
				g.inputs = append(g.inputs, i)
			case !grouped:
				return g.add(i.Entry, true)
			case group != nil:
				g.inputs = append(g.inputs, group)
				return g.identify(group, nil)
			}
			return nil
		}
	})
}

// identifyOrdinary is the part of [gatherer.add] that may run beside others. After any error, that must look again.
func (g *gatherer) identifyOrdinary(i *input, in *format.Input) error {
	start, err := in.Peek(storage.ArchiveBytes)
	if err != nil && err != io.EOF || len(start) == 0 || storage.IsArchive(start) {
		return errors.ErrUnsupported
	}
	return g.identify(i, in)
}

// keepData returns the members that may be data, and notes the others.
func (g *gatherer) keepData(folder *storage.Entry, members []*storage.Entry) (kept []*storage.Entry) {
	for _, member := range members {
		name := filepath.Base(member.Path)
		switch {
		case isCompanion(name) || slices.ContainsFunc(g.ours, member.Same) || member.Path == filepath.Clean(g.SchemaFile):
		case member.IsFolder() && slices.Contains(tableLogs, name):
			g.warnf("%s is not read, so rows that the table has since deleted or replaced may be among those of %s", member.Name, folder.Name)
		case isNotData(member):
			g.notData = append(g.notData, member.Name)
		case member.Replaced:
			g.replaced = append(g.replaced, member.Name)
		case member.IsFile() || member.IsFolder() && !member.Link:
			kept = append(kept, member)
		default:
			g.links = append(g.links, member.Name)
		}
	}
	return kept
}

// groupFiles finds the files of a folder that make dumps. The first of each group has its input, and the others have nil.
func (g *gatherer) groupFiles(members []*storage.Entry) map[*storage.Entry]*input {
	files := slices.DeleteFunc(slices.Clone(members), (*storage.Entry).IsFolder)
	groups := map[*storage.Entry]*input{}
	for _, f := range able[format.FolderReader](g.Formats) {
		if g.from != nil && g.from != format.Readable(f) {
			continue
		}
		names := baseNames(files)
		for _, group := range f.GroupFiles(names) {
			i := &input{format: f, foundIn: g.named}
			for _, name := range group {
				at, _ := slices.BinarySearch(names, name)
				i.group, groups[files[at]] = append(i.group, files[at]), nil
			}
			i.Entry, groups[i.group[0]] = i.group[0], i
		}
		files = slices.DeleteFunc(files, func(file *storage.Entry) bool {
			_, grouped := groups[file]
			return grouped
		})
	}
	return groups
}

func baseNames(entries []*storage.Entry) []string {
	names := make([]string, len(entries))
	for n, entry := range entries {
		names[n] = filepath.Base(entry.Path)
	}
	return names
}
