package cell

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/irconv/irconv/schema"
)

func TestCalendarAgreesWithTime(t *testing.T) {
	check := func(days int64) {
		year, month, day := time.Unix(days*86400, 0).UTC().Date()
		y, m, d := Civil(days)
		last := time.Unix((days+1)*86400, 0).UTC().Day() == 1
		if y != year || m != int(month) || d != day || Days(y, m, d) != days || !ValidDate(y, m, d) || ValidDate(y, m, d+1) == last {
			t.Fatalf("day %d is %d-%d-%d, want %d-%d-%d", days, y, m, d, year, month, day)
		}
	}
	for days := int64(-900_000); days < 3_000_000; days++ {
		check(days)
	}
	for days := int64(math.MinInt32); days <= math.MaxInt32; days += 65537 {
		check(days)
	}
}

func TestMomentsAgreeWithTime(t *testing.T) {
	first, last := time.Date(1, 1, 2, 0, 0, 0, 0, time.UTC).Unix(), time.Date(9999, 12, 31, 0, 0, 0, 0, time.UTC).Unix()
	date, clock, datetime := compile(t, kind(schema.Date)), compile(t, kind(schema.Time)), compile(t, fraction(schema.Datetime, 6))
	instant, offset := compile(t, kind(schema.Timestamp)), compile(t, zoned(schema.Timestamp))
	random := rand.New(rand.NewPCG(3, 3))
	for range 30000 {
		unit := time.Duration(pow10[3+random.IntN(7)])
		utc := time.Unix(first+random.Int64N(last-first), random.Int64N(1e9)).UTC().Truncate(unit)
		midnight := utc.Truncate(24 * time.Hour)
		local := utc.In(time.FixedZone("", (random.IntN(113)-56)*900))
		written := local.Format("2006-01-02 15:04:05.999999-07:00")
		for _, c := range []struct {
			codec  *Codec
			text   string
			number int64
		}{
			{date, utc.Format(time.DateOnly), midnight.Unix() / 86400},
			{clock, utc.Format("15:04:05.999999"), utc.Sub(midnight).Microseconds()},
			{datetime, utc.Format("2006-01-02 15:04:05.000000"), utc.UnixMicro()},
			{instant, utc.Format("2006-01-02 15:04:05.999999-07"), utc.UnixMicro()},
		} {
			if v, err := c.codec.Parse([]byte(c.text), new(Arena)); err != nil || v != Int(c.number) || show(c.codec, v) != c.text {
				t.Fatalf("%s became %s, %v", c.text, show(c.codec, v), err)
			}
		}
		var a Arena
		_, east := local.Zone()
		if v, err := instant.Parse([]byte(written), &a); err != nil || v != Int(utc.UnixMicro()) || a.Shifted != (east != 0) {
			t.Fatalf("%s became %s, %v", written, show(instant, v), err)
		}
		v, err := offset.FromMoment(MomentOf(local), &a)
		if m, ok := offset.Moment(v); err != nil || !ok || show(offset, v) != strings.TrimSuffix(written, ":00") || !m.Time().Equal(utc) {
			t.Fatalf("%s became %s, %v", written, show(offset, v), err)
		}
	}
}

func TestMomentEdges(t *testing.T) {
	kept("0001-01-01", "9999-12-31", "1582-10-10", "2000-02-29", "0044-03-15 BC", "0001-02-29 BC", "5874897-12-31").check(t, kind(schema.Date))
	keptOdd("0000-00-00", "2012-00-05", "infinity", "-infinity", "2012-01-01+11:30", "9999999-01-01").check(t, kind(schema.Date))
	refused("", "2012-13-01", "1900-02-29", "2012-04-31", "12-01-01", "2012-1-1", "2012-01-01 00:00:00", "2012-01-01 ").check(t, kind(schema.Date))
	kept("2012-01-01+11:30", "2012-01-01-02", "2012-01-01").check(t, zoned(schema.Date))

	kept("00:00:00", "23:59:59.999999").check(t, kind(schema.Time))
	keptOdd("838:59:59", "-00:00:01", "24:00:00", "23:59:60", "09:09:09+02", "09:09:09.123456789").check(t, kind(schema.Time))
	refused("839:00:00", "09:60:00", "09:09", "09:09:09.", "09:09:09.1234567890", "infinity", "09:09:09+24").check(t, kind(schema.Time))
	spellings{"09:09:09.50+1130": "09:09:09.5+11:30", "09:09:09Z": "09:09:09+00", "09:09:09-00:19:32": "09:09:09-00:19:32"}.check(t, zoned(schema.Time))
	spellings{"09:09:09.5": "09:09:09.5000000", "09:09:09.12345678": bad}.check(t, fraction(schema.Time, 7))

	kept("0001-01-01 00:00:00", "9999-12-31 23:59:59.999999", "1969-12-31 23:59:59.000001", "4713-01-01 00:00:00 BC").check(t, kind(schema.Datetime))
	keptOdd("0000-00-00 00:00:00", "2012-01-01 09:09:09+02", "294276-12-31 23:59:59").check(t, kind(schema.Datetime))
	spellings{"2012-01-01T09:09:09.5": "2012-01-01 09:09:09.500", "2012-01-01 09:09:09.1234": bad, "2012-01-01 24:00:00": bad}.check(t, fraction(schema.Datetime, 3))
	spellings{
		"2012-01-01 09:09:09+11:30":     "2011-12-31 21:39:09+00",
		"0001-01-01 00:00:00+02":        "0001-12-31 22:00:00+00 BC",
		"9999-12-31 23:00:00-02":        "10000-01-01 01:00:00+00",
		"0001-12-31 23:00:00-02 BC":     "0001-01-01 01:00:00+00",
		"2012-01-01 09:09:09.1234567 Z": "<odd>2012-01-01 09:09:09.1234567+00",
	}.check(t, kind(schema.Timestamp))
}

func TestCountInvertsMomentAt(t *testing.T) {
	for _, unit := range []time.Duration{time.Nanosecond, time.Microsecond, time.Millisecond} {
		for count, beyond := range map[int64]int64{math.MinInt64: -1, math.MaxInt64: 1} {
			m := MomentAt(count, unit)
			if got, ok := m.Count(unit); !ok || got != count {
				t.Errorf("%d in %s became %d, %v", count, unit, got, ok)
			}
			m.Nanos += beyond * int64(unit)
			if _, ok := m.Count(unit); ok {
				t.Errorf("one %s beyond %d fits", unit, count)
			}
		}
	}
}

func TestFromMomentDropsNoPart(t *testing.T) {
	for _, k := range []schema.Kind{schema.Date, schema.Time} {
		_, err := compile(t, kind(k)).FromMoment(Moment{Days: 1, Nanos: 1e9}, new(Arena))
		if want := `"1970-01-02 00:00:01" does not fit ` + k.String(); err == nil || err.Error() != want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
