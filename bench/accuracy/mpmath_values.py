"""Reads cases as JSON on standard input, and writes what each method of mpmath's invertlaplace gives for them."""
import json
import sys

import mpmath as mp

METHODS = ['cohen', 'talbot', 'dehoog', 'stehfest']
RENAMED = {'expint': 'e1', 'EulerGamma': 'euler', 'i': 'j'}


def value(formula, s):
    """A formula tree at s, as a user of mpmath would write it: on principal branches."""
    kind = formula['kind']
    if kind == 'number':
        return mp.mpf(formula['value']['n']) / int(formula['value']['d'])
    if kind == 'symbol':
        return s if formula['name'] == 's' else +getattr(mp, RENAMED.get(formula['name'], formula['name']))
    if kind == 'sum':
        return sum(value(term, s) for term in formula['terms'])
    if kind == 'product':
        return mp.fprod(value(factor, s) for factor in formula['factors'])
    if kind == 'negate':
        return -value(formula['operand'], s)
    if kind == 'reciprocal':
        return 1 / value(formula['operand'], s)
    if kind == 'power':
        return value(formula['base'], s) ** value(formula['exponent'], s)
    function = getattr(mp, RENAMED.get(formula['name'], formula['name']))
    return function(*(value(argument, s) for argument in formula['args']))


def invert(case, method, digits):
    """The value as text, or None where mpmath raises an error."""
    with mp.workdps(digits + 40):
        t = mp.mpf(case['t'])
    mp.mp.dps = digits
    try:
        return mp.nstr(mp.re(mp.invertlaplace(lambda s: value(case['formula'], s), t, method=method)), digits + 5)
    except (ArithmeticError, ValueError, mp.libmp.NoConvergence):
        return None


request = json.load(sys.stdin)
values = {method: [invert(case, method, request['digits']) for case in request['cases']] for method in METHODS}
json.dump({'version': mp.__version__, 'values': values}, sys.stdout)
