// Package cpu tells which vector instructions there are. The solver links no
// other module, so it asks the processor by itself.
package cpu
