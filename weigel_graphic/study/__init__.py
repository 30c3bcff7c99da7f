"""Studies of the graphical solution against the exact one. Nothing found here feeds a result of `weigel solve`."""
