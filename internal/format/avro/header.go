package avro

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/irconv/irconv/internal/avrotype"
	"github.com/irconv/irconv/internal/format"
	"github.com/irconv/irconv/internal/limit"
	"github.com/irconv/irconv/internal/storage/compress"
	"github.com/irconv/irconv/schema"
)

const (
	magic     = "Obj\x01"
	oldMagic  = "Obj\x00"
	syncBytes = 16
	schemaKey = "avro.schema"
	codecKey  = "avro.codec"
)

// codecs holds the compression methods by their names in a header.
var codecs = map[string]*compress.Method{
	"null": nil, "deflate": compress.Deflate, "snappy": compress.Snappy, "zstandard": compress.Zstd, "bzip2": compress.Bzip2, "xz": compress.Xz,
}

// chosenCodec returns the header's name for what the user chose.
func chosenCodec(choice string) (string, error) {
	name := cmp.Or(choice, "deflate")
	if name == "zstd" {
		name = "zstandard"
	}
	if _, known := codecs[name]; !known {
		return "", fmt.Errorf("unknown codec %q; use deflate, null, snappy, zstd, bzip2 or xz", choice)
	}
	return name, nil
}

type header struct {
	metadata map[string][]byte
	sync     []byte
}

// readHeader reads the header that the input begins with.
func readHeader(in *format.Input, limits schema.Limits) (header, error) {
	for want := 4096; ; want *= 2 {
		data, err := in.Peek(want)
		switch {
		case err != nil && err != io.EOF:
			return header{}, err
		case bytes.HasPrefix(data, []byte(oldMagic)):
			return header{}, errors.New("the file predates Avro 1.3, whose container format differs; rewrite it with Avro 1.2's own tools")
		case !bytes.HasPrefix(data, []byte(magic)):
			return header{}, errors.New("this is not an Avro container file: it does not begin with Obj and 1")
		}
		h, size, broken := parseHeader(data)
		switch {
		case broken == nil:
			in.Skip(size)
			return h, nil
		case !errors.Is(broken, errShort):
			return header{}, fmt.Errorf("the header is damaged: %w", broken)
		case err == io.EOF:
			return header{}, errors.New("the file ends inside its header; it is probably cut short")
		case want >= limit.RowBytes.Of(limits.RowBytes):
			return header{}, limit.RowBytes.Exceeded("the header", limits.RowBytes)
		}
	}
}

func parseHeader(data []byte) (h header, size int, _ error) {
	c := cursor{data: data, pos: len(magic)}
	h.metadata = map[string][]byte{}
	c.blocks(func() {
		key := string(c.bytes())
		h.metadata[key] = bytes.Clone(c.bytes())
	})
	h.sync = bytes.Clone(c.take(syncBytes))
	return h, c.pos, c.broken
}

func (h header) bytes() []byte {
	const usualRest = 128
	dst := append(make([]byte, 0, len(h.metadata[schemaKey])+usualRest), magic...)
	dst = appendLong(dst, int64(len(h.metadata)))
	for _, key := range slices.Sorted(maps.Keys(h.metadata)) {
		dst = appendBytes(appendBytes(dst, []byte(key)), h.metadata[key])
	}
	return append(append(dst, 0), h.sync...)
}

// userMetadata returns what the specification does not reserve.
func (h header) userMetadata() map[string][]byte {
	user := maps.Clone(h.metadata)
	maps.DeleteFunc(user, func(key string, _ []byte) bool { return strings.HasPrefix(key, "avro.") })
	return user
}

func (container) NewFrame(s *format.WriteSettings) (format.Frame, error) {
	codec, err := chosenCodec(s.Compression)
	if err != nil {
		return nil, err
	}
	schemas := &avrotype.Series{DatesAsText: s.DatesAsText, Limits: s.Limits}
	return format.HeaderOnly(func(t *schema.Table) ([]byte, error) {
		t, illegal := avrotype.Portable(t, s.Limits)
		if illegal != "" && !s.DatesAsText {
			s.Warnf("table %q: Avro forbids the name %s, so the schema is made anew with legal names; irconv reads the original ones back", t.QualifiedName(), illegal)
		}
		text, err := schemas.Text(t)
		if err != nil {
			return nil, err
		}
		h := header{map[string][]byte{schemaKey: text, codecKey: []byte(codec)}, syncMarker(t)}
		for key, value := range s.Metadata {
			if strings.HasPrefix(key, "avro.") {
				return nil, fmt.Errorf("the metadata key %q is reserved, as all are that begin with \"avro.\"", key)
			}
			h.metadata[key] = value
		}
		return h.bytes(), nil
	}), nil
}

// syncMarker is not random, so that the same rows give the same file. It rests
// on names alone, so that blocks stay good when a column or the key changes.
func syncMarker(t *schema.Table) []byte {
	text := appendBytes([]byte("irconv"), []byte(t.QualifiedName()))
	for _, c := range t.Columns {
		text = appendBytes(text, []byte(c.Name))
	}
	sum := sha256.Sum256(text)
	return sum[:syncBytes]
}

// PadHeader adds blanks after the schema.
func (container) PadHeader(data []byte, size int) []byte {
	h, _, err := parseHeader(data)
	text := h.metadata[schemaKey]
	// The schema's length may itself take another byte or two.
	for blanks := size - len(data); err == nil && blanks >= max(size-len(data)-2, 0); blanks-- {
		h.metadata[schemaKey] = append(slices.Clip(text), bytes.Repeat([]byte{' '}, blanks)...)
		if padded := h.bytes(); len(padded) == size {
			return padded
		}
	}
	return nil
}
