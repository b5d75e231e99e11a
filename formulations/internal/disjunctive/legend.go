package disjunctive

// CutVariables and CutRows are the legend of [Shop.CutLoads].
const (
	CutVariables = `
used(resource)        | ours | 1 if the resource has any work
first(resource,claim) | ours | 1 for the work whose least time before it counts in the load cut
last(resource,claim)  | ours | 1 for the work whose least time after it counts`
	CutRows = `
in_use(resource,op)             | ours | a resource with work is used
first_is_chosen(resource,claim) | ours | only work that it does can be first
last_is_chosen(resource,claim)  | ours | or last
one_first(resource)             | ours | a used resource has one first
one_last(resource)              | ours | and one last
load_cut(resource)              | ours | a cut: the makespan covers the load, and the time before and after it`
)
