// Package avro turns Avro container files into rows and back. Package ir/avro is its public face.
package avro

import (
	"github.com/irconv/irconv/internal/format"
)

// Format is Avro's container file.
var Format container

type container struct{}

// SingleRows encodes rows that travel without their schema. That is why it keeps to the table's, whatever its names.
var SingleRows singleRows

type singleRows struct{ container }

var extensions = []string{".avro"}

func (container) Info() format.Info {
	return format.Info{Name: "avro", Extensions: extensions, SelfDescribing: true, TypedRows: true}
}

func (container) Reads() []format.Option {
	return nil
}

func (container) Writes() []format.Option {
	return []format.Option{format.Compression, format.Dates}
}

var (
	_ format.Joiner       = container{}
	_ format.Ranger       = container{}
	_ format.Framer       = container{}
	_ format.HeaderPadder = container{}
)
