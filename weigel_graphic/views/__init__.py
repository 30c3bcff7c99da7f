"""Ways of showing one adjustment: pages, player, worksheet, plate and report."""
