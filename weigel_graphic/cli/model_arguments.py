"""The options that make a table of measured points a fit."""

import argparse

MODEL_HELP = 'such as "y = a + b*x + c*x^2" or "y ~ x1 + x2"; names that are no columns are unknowns'


def add_model_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("fitting", "For a table of measured points.")
    group.add_argument("--model", help=MODEL_HELP)
    group.add_argument("--degree", metavar="N", type=int, help='a polynomial, for two columns or the model "y ~ x"')
    group.add_argument("--weight", metavar="COLUMN", help="the column that holds the weights")
    group.add_argument("--stdev", metavar="COLUMN", help="the column that holds the standard deviations")
