"""Tables of coefficients, as text, workbooks or Python arrays."""
