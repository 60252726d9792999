"""Reads cases as JSON on standard input, and writes what each method of mpmath's invertlaplace gives for them."""
import json
import sys

import mpmath as mp
from formula import function_of

METHODS = ['cohen', 'talbot', 'dehoog', 'stehfest']


def invert(case, method, digits):
    """The value as text, or None where mpmath raises an error."""
    with mp.workdps(digits + 40):
        t = mp.mpf(case['t'])
    mp.mp.dps = digits
    try:
        return mp.nstr(mp.re(mp.invertlaplace(function_of(case['formula']), t, method=method)), digits + 5)
    except (ArithmeticError, ValueError, mp.libmp.NoConvergence):
        return None


request = json.load(sys.stdin)
values = {method: [invert(case, method, request['digits']) for case in request['cases']] for method in METHODS}
json.dump({'version': mp.__version__, 'values': values}, sys.stdout)
