"""One module a paper: each printed value beside its recomputed one."""
