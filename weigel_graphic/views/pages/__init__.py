"""An outcome as pages: what goes on each, and what is said beside it."""
