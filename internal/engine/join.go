package engine

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/irconv/irconv/internal/format"
	"github.com/irconv/irconv/internal/storage"
	"github.com/irconv/irconv/schema"
)

// keyOf returns the identity of an input's one table, reading as little as it can.
func (p *plan) keyOf(i *input) (format.Key, error) {
	if i.rename != nil {
		return *i.rename, nil
	}
	if !i.format.Info().SelfDescribing && i.schema.tables == nil {
		return format.Key{Name: i.tableName()}, nil
	}
	t, err := p.tableOf(i)
	if err != nil {
		return format.Key{}, err
	}
	return format.KeyOf(t), nil
}

// joinParts gives files of the same table one schema. If all is set, all files are of the same table.
func (p *plan) joinParts(all bool) error {
	if len(p.inputs) < 2 {
		return nil
	}
	parts := slices.DeleteFunc(slices.Clone(p.inputs), func(i *input) bool { return i.IsStream() || i.format.Info().Script })
	keys := map[*input]format.Key{}
	err := p.lookAtEach(parts, func(p *plan, i *input) func() error {
		key, err := p.keyOf(i)
		return func() error {
			keys[i] = key
			return err
		}
	})
	if err != nil {
		return err
	}
	if p.given.tables == nil {
		nameByFolder(parts, keys)
	}
	parts = slices.DeleteFunc(parts, func(i *input) bool {
		return !p.choice.selects(&schema.Table{Database: keys[i].Database, Namespace: keys[i].Namespace, Name: keys[i].Name})
	})
	if p.given.tables != nil {
		return nil
	}
	if all {
		clear(keys)
	}
	for _, table := range groupBy(parts, func(i *input) format.Key { return keys[i] }) {
		if err := p.join(table, all); err != nil {
			return err
		}
	}
	return nil
}

// anyTable is the names that Spark, BigQuery, Hive and Sqoop give the record of whichever table they write.
var anyTable = []string{"topLevelRecord", "Root", "baseRecord", "QueryResult"}

// nameByFolder tells apart the tables that have a folder each, and no name of their own.
func nameByFolder(parts []*input, keys map[*input]format.Key) {
	nameless := slices.DeleteFunc(slices.Clone(parts), func(i *input) bool {
		return !slices.Contains(anyTable, keys[i].Name) || storage.TableFolder(i.PlainPath()) == ""
	})
	if len(groupBy(nameless, (*input).tableName)) < 2 {
		return
	}
	for _, i := range nameless {
		i.rename = &format.Key{Name: i.tableName()}
		keys[i] = *i.rename
	}
}

// groupBy returns the inputs that share a key, in the order in which the keys first come.
func groupBy[Key comparable](inputs []*input, keyOf func(*input) Key) (groups [][]*input) {
	positions := map[Key]int{}
	for _, i := range inputs {
		key := keyOf(i)
		if _, known := positions[key]; !known {
			positions[key], groups = len(groups), append(groups, nil)
		}
		groups[positions[key]] = append(groups[positions[key]], i)
	}
	return groups
}

func (p *plan) join(parts []*input, all bool) error {
	f, joins := parts[0].format.(format.Joiner)
	if !joins || len(parts) < 2 || slices.ContainsFunc(parts, func(i *input) bool { return i.format != parts[0].format || i.schema.tables != nil }) {
		return nil // their columns are compared when they are read
	}
	tables, keys, err := p.differentTables(parts)
	if err != nil {
		return err
	}
	if len(tables) == 1 && f.Info().SelfDescribing {
		return nil
	}
	joined, err := f.Join(tables, p.Limits)
	if err != nil {
		return p.split(parts, all, err)
	}
	one := format.OneTable(joined)
	for n, i := range parts {
		i.schema.tables = one
		if i.rename == nil {
			i.rename = &keys[n]
		}
	}
	return nil
}

// differentTables returns each part's key, and of their tables only those that differ, since there may be any number of parts.
func (p *plan) differentTables(parts []*input) (tables []*schema.Table, keys []format.Key, err error) {
	err = p.lookAtEach(parts, func(p *plan, i *input) func() error {
		t, err := p.tableOf(i)
		return func() error {
			if err != nil {
				return err
			}
			keys = append(keys, format.KeyOf(t))
			if tables != nil { // the order stays, since the last may decide
				tables = append(tables[:1], slices.DeleteFunc(tables[1:], t.SameColumns)...)
			}
			if len(tables) != 1 || !t.SameColumns(tables[0]) {
				tables = append(tables, t)
			}
			return nil
		}
	})
	return tables, keys, err
}

// split takes files whose columns cannot be joined as several tables, if their paths tell them apart.
func (p *plan) split(parts []*input, all bool, cause error) error {
	for _, name := range []func(*input) format.Key{nameOfFile, nameInPartition, nameWithFolder} {
		tables := groupBy(parts, name)
		if all || len(tables) == 1 {
			continue
		}
		for _, i := range parts {
			i.rename = new(name(i))
		}
		for _, table := range tables {
			if err := p.join(table, false); err != nil {
				return err
			}
		}
		return nil
	}
	advice := "convert them apart"
	if all {
		advice = "write to a folder"
	}
	return fmt.Errorf("%s and the %d files with it do not form one table: %w; or %s", parts[0].Name, len(parts)-1, cause, advice)
}

// nameOfFile is for different tables whose records share a name.
func nameOfFile(i *input) format.Key { return format.Key{Name: i.tableName()} }

// nameInPartition is for day=1/orders.csv beside day=1/users.csv. A name with digits is that of a part.
func nameInPartition(i *input) format.Key {
	if stem := storage.Stem(i.PlainPath()); !strings.ContainsAny(stem, "0123456789") {
		return format.Key{Name: stem}
	}
	return nameOfFile(i)
}

// nameWithFolder is for shop/users.csv beside blog/users.csv.
func nameWithFolder(i *input) format.Key {
	_, folder := storage.Partitions(i.Path)
	if storage.TableFolder(i.PlainPath()) != "" {
		folder = filepath.Dir(folder)
	}
	key := format.Key{Namespace: filepath.Base(folder), Name: nameInPartition(i).Name}
	if strings.Trim(key.Namespace, `./\`) == "" {
		key.Namespace = ""
	}
	return key
}
