"""Tables of measured points and a model, to observation equations."""
