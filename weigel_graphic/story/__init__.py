"""A protocol as named moves, each with its symbols, length, scale, value and numeric twin.

Only this package asks what a step means. A view chooses words and layout, and never works out a scale or a sign.

There is one sign rule: right and up are positive, and a length that is named by two points runs from the first to
the second. So AO is +1, BO is the ratio [ab]/[aa], and an unknown runs from O to the point that bears its name.
"""
