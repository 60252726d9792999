"""Reads cases as JSON on standard input, and writes the time of mpmath's fastest method that gets each one right."""
import json
import sys
from timeit import repeat

import mpmath as mp
from formula import function_of

# The other two methods are never the fastest.
METHODS = ['cohen', 'talbot']
RUNS = 3


def seconds_if_right(case, method, digits):
    F = function_of(case['formula'])
    with mp.workdps(digits + 40):
        t, expected = mp.mpf(case['t']), mp.mpf(case['f'])

    def run():
        mp.mp.dps = digits
        return mp.invertlaplace(F, t, method=method)

    try:
        found = run()
    except (ArithmeticError, ValueError, mp.libmp.NoConvergence):
        return None
    with mp.workdps(digits + 40):
        right = abs(found / expected - 1) <= mp.mpf(10) ** (1 - digits)
    return min(repeat(run, number=1, repeat=RUNS)) if right else None


request = json.load(sys.stdin)
timings = [[seconds_if_right(case, method, request['digits']) for method in METHODS] for case in request['cases']]
best = [min(filter(None, row), default=None) for row in timings]
json.dump({'version': f'{mp.__version__} on {mp.libmp.BACKEND}', 'seconds': best}, sys.stdout)
