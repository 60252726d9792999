"""Turns a formula tree into a function of s, as a user of mpmath would write it: on principal branches."""
import operator
from functools import reduce

import mpmath as mp

RENAMED = {'expint': 'e1', 'EulerGamma': 'euler', 'i': 'j'}
# Fractions are made once, with more digits than any method works at.
FRACTION_DIGITS = 400


def named(name):
    return getattr(mp, RENAMED.get(name, name))


def joined(left, right, operation):
    return lambda s: operation(left(s), right(s))


def chain(operands, forward, inverse_kind, backward):
    """A sum or a product, with a - b and a / b as single operations."""
    def extend(total, operand):
        if operand['kind'] == inverse_kind:
            return joined(total, function_of(operand['operand']), backward)
        return joined(total, function_of(operand), forward)
    return reduce(extend, operands[1:], function_of(operands[0]))


def divide(a, b):
    return mp.mpf(a) / b if isinstance(a, int) and isinstance(b, int) else a / b


def function_of(formula):
    kind = formula['kind']
    if kind == 'number':
        n, d = int(formula['value']['n']), int(formula['value']['d'])
        number = n if d == 1 else mp.fdiv(n, d, dps=FRACTION_DIGITS)
        return lambda s: number
    if kind == 'symbol':
        return (lambda s: s) if formula['name'] == 's' else (lambda s: +named(formula['name']))
    if kind == 'sum':
        return chain(formula['terms'], operator.add, 'negate', operator.sub)
    if kind == 'product':
        return chain(formula['factors'], operator.mul, 'reciprocal', divide)
    if kind == 'power':
        return joined(function_of(formula['base']), function_of(formula['exponent']), operator.pow)
    if kind == 'call':
        function, args = named(formula['name']), [function_of(arg) for arg in formula['args']]
        return lambda s: function(*[arg(s) for arg in args])
    operand = function_of(formula['operand'])
    return (lambda s: -operand(s)) if kind == 'negate' else (lambda s: divide(1, operand(s)))
