"""Survey networks, as gama-local XML or TOML."""
