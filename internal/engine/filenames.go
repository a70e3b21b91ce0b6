package engine

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"

	"github.com/irconv/irconv/internal/text/charset"
	"github.com/irconv/irconv/schema"
)

// isWindowsDevice reports whether Windows takes a file's name for that of a device.
func isWindowsDevice(name string) bool {
	stem, _, _ := strings.Cut(name, ".")
	stem = strings.ToLower(strings.TrimRight(stem, " "))
	switch stem {
	case "con", "prn", "aux", "nul", "conin$", "conout$":
		return true
	}
	if !strings.HasPrefix(stem, "com") && !strings.HasPrefix(stem, "lpt") {
		return false
	}
	number := stem[len("com"):]
	return utf8.RuneCountInString(number) == 1 && strings.Contains("0123456789¹²³", number)
}

// safeName returns a name that is one ordinary, visible file on every system.
func safeName(name string) string {
	const mostBytes = 180
	name = strings.Map(func(r rune) rune {
		if !unicode.IsPrint(r) || r == utf8.RuneError || strings.ContainsRune(`/\:*?"<>|`, r) {
			return '_'
		}
		return r
	}, name)
	name = strings.ToValidUTF8(name[:min(len(name), mostBytes)], "")
	if name == "" || name[0] == '-' || !isData(name) || isWindowsDevice(name) {
		return "_" + name
	}
	return name
}

// displayNames returns each table's name, with its database if there are several.
func displayNames(tables []*schema.Table) []string {
	databases := slices.ContainsFunc(tables, func(t *schema.Table) bool { return t.Database != tables[0].Database })
	names := make([]string, len(tables))
	for i, t := range tables {
		names[i] = t.QualifiedName()
		if databases && t.Database != "" {
			names[i] = t.Database + "." + names[i]
		}
	}
	return names
}

// fileStems returns a name for each table's file, unique even where case is ignored.
// Names that need no change have the first pick.
func fileStems(tables []*schema.Table) []string {
	names, stems := displayNames(tables), make([]string, len(tables))
	next := map[string]int{}
	for _, unchanged := range []bool{true, false} {
		for i, name := range names {
			if stems[i] != "" {
				continue
			}
			base := safeName(name)
			if unchanged && (base != name || next[fold(name)] > 0) {
				continue
			}
			for stems[i] = base; next[fold(stems[i])] > 0; {
				next[fold(base)]++
				stems[i] = base + "_" + strconv.Itoa(next[fold(base)])
			}
			next[fold(stems[i])] = 1
		}
	}
	return stems
}

// fold returns the form of a name by which some file systems compare it.
func fold(name string) string {
	if !charset.IsASCII([]byte(name)) {
		return cases.Fold().String(norm.NFD.String(name))
	}
	return strings.ToLower(name)
}
