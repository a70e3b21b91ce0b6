package schema_test

import (
	"testing"

	"pgregory.net/rapid"

	. "github.com/irconv/irconv/internal/testkit"
	"github.com/irconv/irconv/internal/testkit/random"
	"github.com/irconv/irconv/schema"
)

func TestRandomTablesSurviveJSONAndAvro(t *testing.T) {
	random.Check(t, func(t *rapid.T) { survives(t, random.Table(t)) })
}

func TestMistakesInJSONAreNamed(t *testing.T) {
	const start = `{"irconv":1,"tables":[{"name":"t","columns":[{"name":"a","type":`
	for text, says := range map[string]string{
		`{"irconv":2,"tables":[]}`:                         "upgrade irconv",
		`{"tables":[]}`:                                    "version key",
		start + `{"kind":"text","nulable":true}}]}]}`:      `"nulable"`,
		start + `{"kind":"string"}}]}]}`:                   "use one of",
		start + `{"kind":"integer","bits":7}}]}]}`:         `column "a": an integer has 8 to 64 bits`,
		start + `{"kind":"decimal","precision":5000}}]}]}`: "--max-precision",
		start + "\n" + `{"kind":"text",}}]}]}`:             "line 2",
	} {
		_, err := schema.ParseJSON([]byte(text), schema.Limits{})
		Fails(t, err, says)
	}
}
