package cell

// The calendar is the proleptic Gregorian one with astronomical years: year 0 is 1 BC.
// The arithmetic counts years from March, which puts the leap day last, and is shifted
// by whole 400-year cycles so that every supported day is positive.
const (
	cycleDays    = 146097
	shiftCycles  = 750000
	shiftDays    = shiftCycles*cycleDays + 719468 // to 1970-01-01 from 0000-03-01, plus the shift
	microsPerDay = 86400 * 1e6
	nanosPerDay  = 86400 * 1e9
)

// Days returns the days from 1970-01-01 to a valid date within 300 million years, which is as far as 64 bits of milliseconds go.
func Days(year, month, day int) int64 {
	beforeMarch := uint64(month-3) >> 63
	y := uint64(year+400*shiftCycles) - beforeMarch
	m := uint64(month) + 12*beforeMarch
	century := y / 100
	return int64(y*1461/4-century+century/4+(979*m-2919)/32) + int64(day-1) - shiftDays
}

// Civil is the inverse of [Days].
func Civil(days int64) (year, month, day int) {
	n := 4*uint64(days+shiftDays) + 3
	century, rest := n/cycleDays, uint32(n%cycleDays)|3
	dayOfYear := rest % 1461 / 4
	packed := 2141*dayOfYear + 197913
	nextYear := int((305 - dayOfYear) >> 31)
	return int(century*100) + int(rest/1461) + nextYear - 400*shiftCycles, int(packed>>16) - 12*nextYear, int(packed&0xFFFF/2141) + 1
}

var monthDays = [16]uint8{0, 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31}

// ValidDate reports whether the month has that day in that year.
func ValidDate(year, month, day int) bool {
	return uint(month) <= 12 && uint(day-1) < uint(monthDays[month&15]) ||
		month == 2 && day == 29 && year%4 == 0 && (year%100 != 0 || year%400 == 0)
}

// floorDiv divides by a positive number, rounding down, so that times before 1970 keep a positive rest.
func floorDiv(n, by int64) (quotient, rest int64) {
	quotient, rest = n/by, n%by
	if rest < 0 {
		return quotient - 1, rest + by
	}
	return quotient, rest
}
