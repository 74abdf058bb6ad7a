"""The inputs on which each function is compared with its twin.

Every module here has a dict ``CASES``: for each function, by name, a Hypothesis strategy that
gives a tuple of its arguments. A public function of a pair that has none fails the tests.
A variant's function that has the name of one of the paper's is listed as ``"variants.name"``.
"""

import importlib
import pkgutil
from functools import cache


def cases_for(pair, name):
    cases = all_cases()
    return cases.get(f"{pair.name.split('.')[0]}.{name}", cases[name])


@cache
def all_cases():
    modules = [f"{__name__}.{module.name}" for module in pkgutil.iter_modules(__path__)]
    return {
        function: arguments
        for module in modules
        for function, arguments in importlib.import_module(module).CASES.items()
    }
