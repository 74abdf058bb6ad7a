from hypothesis import strategies as st

from tests.strategies import populations, rngs
from tests.twins.cases.operators import followed_by

CASES = {"invert": followed_by(populations(), st.sampled_from([0, 0.5, 1]), rngs)}
