"""Maps of a research field. This package only chooses among the public steps, and joins them.

In the order of the work: `inputs` tells records from networks; `from_records`, `from_vectors` or
`from_network` makes the `subject`; `pruning` finds its skeleton, `clustering` and `naming` the
clusters, and `tables` the tables. Each notes its `choices`. `result` holds the map, and `folder`
saves it.
"""
