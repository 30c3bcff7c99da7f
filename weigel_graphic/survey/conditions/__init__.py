"""Adjustment by condition equations: Morpurgo's (1929) for a single point, Wellisch's (1913) for a triangulation."""
