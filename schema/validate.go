package schema

import (
	"errors"
	"fmt"
	"strings"

	"github.com/irconv/irconv/internal/limit"
)

// Validate reports the first thing that makes t unusable or puts it over the limits.
func (t *Table) Validate(limits Limits) error {
	if t == nil {
		return errors.New("no table given")
	}
	v := validator{limits: limits, records: map[string]bool{}}
	if err := v.columns(t.Columns, 0); err != nil {
		return fmt.Errorf("table %q: %w", t.QualifiedName(), err)
	}
	for _, name := range t.PrimaryKey {
		if t.Index(name) < 0 {
			return fmt.Errorf("table %q: the primary key names %q, which is not a column", t.QualifiedName(), name)
		}
	}
	return nil
}

type validator struct {
	limits  Limits
	records map[string]bool
}

func (v validator) columns(columns []Column, depth int) error {
	if len(columns) > limit.Columns.Of(v.limits.Columns) {
		return limit.Columns.Exceeded("the number of columns", v.limits.Columns)
	}
	seen := make(map[string]bool, len(columns))
	for _, c := range columns {
		if seen[c.Name] {
			return fmt.Errorf("two columns are named %q; rename one", c.Name)
		}
		seen[c.Name] = true
		if err := v.check(c.Type, depth); err != nil {
			if depth > 0 && errors.Is(err, ErrLimit) {
				return err // a path a hundred fields long helps nobody
			}
			return fmt.Errorf("column %q: %w", c.Name, err)
		}
	}
	return nil
}

func (v validator) check(t Type, depth int) error {
	if depth > limit.Nesting.Of(v.limits.Nesting) {
		return limit.Nesting.Exceeded("the type's nesting", v.limits.Nesting)
	}
	switch {
	case t.Kind < Boolean || t.Kind > Null:
		return errors.New("the type has no kind")
	case t.Elem != nil && t.Kind != Array && t.Kind != Map:
		return fmt.Errorf("%s has no element type; remove it", t.Kind)
	case len(t.Fields) > 0 && t.Kind != Record && t.Kind != Union:
		return fmt.Errorf("%s has no fields; remove them", t.Kind)
	case t.Length < 0 || t.Kind == Bit && t.Length == 0:
		return fmt.Errorf("%s cannot have length %d", t.Kind, t.Length)
	case t.Fraction != nil && (*t.Fraction < 0 || *t.Fraction > 9):
		return fmt.Errorf("a fraction has 0 to 9 digits, not %d", *t.Fraction)
	case t.Offset && (!t.Kind.Temporal() || t.Kind == Datetime):
		return fmt.Errorf("%s has no offset; use a timestamp", t.Kind)
	}
	switch t.Kind {
	case Integer:
		if t.Bits < 8 || t.Bits > 64 {
			return fmt.Errorf("an integer has 8 to 64 bits, not %d", t.Bits)
		}
	case Decimal:
		if t.Scale < 0 || t.Scale > t.Precision {
			return fmt.Errorf("decimal(%d,%d) needs a scale from 0 to its precision", t.Precision, t.Scale)
		}
		if t.Precision > limit.Precision.Of(v.limits.Precision) {
			return limit.Precision.Exceeded("the precision", v.limits.Precision)
		}
	case Enum, Set:
		return checkLabels(t)
	case Array, Map:
		if t.Elem == nil {
			return fmt.Errorf("the %s has no element type", t.Kind)
		}
		return v.check(*t.Elem, depth+1)
	case Record:
		v.records[t.Name] = t.Name != ""
		return v.columns(t.Fields, depth+1)
	case Union:
		return v.columns(t.Fields, depth+1)
	case Reference:
		if !v.records[t.Name] {
			return fmt.Errorf("no record named %q is defined before this reference", t.Name)
		}
	}
	return nil
}

func checkLabels(t Type) error {
	seen := make(map[string]bool, len(t.Labels))
	for _, label := range t.Labels {
		if seen[label] {
			return fmt.Errorf("the label %q appears twice", label)
		}
		if t.Kind == Set && strings.Contains(label, ",") {
			return fmt.Errorf("the set label %q holds a comma; use an array", label)
		}
		seen[label] = true
	}
	return nil
}
