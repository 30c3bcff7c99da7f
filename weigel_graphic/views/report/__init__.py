"""An outcome as sentences, tables and JSON, for the terminal and the pages alike."""
