"""What a reader has found, and the decision which kind of problem that is."""
