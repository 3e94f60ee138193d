package main

import (
	"fmt"
	"path/filepath"
	"strings"
)

// A set is the instances of one row of the summary.
type set struct {
	name      string
	instances []instance
}

// A generatedSet is a set before it is drawn from the seed.
type generatedSet struct {
	name     string
	families []family
}

var generatedSets = []generatedSet{
	{"unbounded", families},
	{"pricing", pricingFamilies()},
	{"frobenius", frobeniusFamilies()},
	{"0-1", classFamilies("0-1", classicClasses, 1, 1, 1000, 10_000)},
	{"0-1-hard", classFamilies("0-1", hardClasses, 1, 1, 1000)},
	{"bounded", classFamilies("bounded", classicClasses, 5, 10, 1000, 10_000)},
	{"jooken", jookenFamilies()},
	{"everyday", everydayFamilies()},
}

// sets returns the folders, if there are any, and else the generated sets.
func (c config) sets() (sets []set, err error) {
	add := func(name string, instances []instance) {
		if n := len(instances); c.sample > 0 && n > c.sample {
			for i := range c.sample {
				instances[i] = instances[(2*i+1)*n/(2*c.sample)]
			}
			instances = instances[:c.sample]
		}
		if len(instances) > 0 {
			sets = append(sets, set{name, instances})
		}
	}
	for _, list := range c.dirs {
		var names []string
		var instances []instance
		for _, dir := range filepath.SplitList(list) {
			more, err := loadFolder(dir, c.filter, c.exact)
			if err != nil {
				return nil, err
			}
			names, instances = append(names, filepath.Base(dir)), append(instances, more...)
		}
		add(strings.Join(names, ", "), instances)
	}
	for _, s := range generatedSets {
		var instances []instance
		for _, f := range s.families {
			if len(c.dirs) == 0 && c.setFilter.MatchString(s.name) && c.filter.MatchString(f.name) {
				instances = append(instances, f.generate(c.seed, c.size))
			}
		}
		add(s.name, instances)
	}
	if len(sets) == 0 {
		return nil, fmt.Errorf("no instance matches %q in a set that matches %q", c.filter, c.setFilter)
	}
	return sets, nil
}
