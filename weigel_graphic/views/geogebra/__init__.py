"""The first pass as a living construction for GeoGebra."""
