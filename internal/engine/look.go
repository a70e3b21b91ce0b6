package engine

const (
	// smallFileBytes is the stored size up to which a file is looked at beside others. A larger one gets all threads in its turn.
	smallFileBytes = 4 << 20
	// mostLooks bounds the decompressors and samples that are in memory at once.
	mostLooks = 4
)

func (i *input) isSmallFile() bool { return i.IsFile() && i.Size <= smallFileBytes }

// looker looks at an input through the plan that it is given, perhaps beside other calls. It leaves all
// that must happen in the order of the inputs to the function that it returns.
type looker func(p *plan, i *input) (inTurn func() error)

// lookAtEach goes through the inputs up to the first error. For a table of many small parts, the looks take longer than
// the rows, so several run at a time. Warnings and errors come as they would one by one, and no goroutine outlives it.
func (p *plan) lookAtEach(inputs []*input, look looker) error {
	begun := make([]chan func() error, len(inputs))
	defer func() {
		for _, result := range begun {
			if result != nil {
				<-result
			}
		}
	}()
	for n, i := range inputs {
		for next := n; next < min(n+min(p.Threads, mostLooks), len(inputs)); next++ {
			if begun[next] == nil && inputs[next].isSmallFile() && p.Threads > 1 && len(inputs) > 1 {
				begun[next] = p.beginLook(inputs[next], look)
			}
		}
		var inTurn func() error
		if begun[n] == nil {
			inTurn = look(p, i)
		} else {
			inTurn, begun[n] = <-begun[n], nil
		}
		if err := inTurn(); err != nil {
			return err
		}
	}
	return nil
}

// beginLook looks on a goroutine of its own, through a plan that has one thread and holds back its warnings.
func (p *plan) beginLook(i *input, look looker) chan func() error {
	var warnings []string
	alone := *p
	alone.Options = new(*p.Options)
	alone.Threads, alone.Warn = 1, func(message string) { warnings = append(warnings, message) }
	result := make(chan func() error, 1)
	go func() {
		inTurn := look(&alone, i)
		result <- func() error {
			for _, message := range warnings {
				p.Warn(message)
			}
			return inTurn()
		}
	}()
	return result
}
