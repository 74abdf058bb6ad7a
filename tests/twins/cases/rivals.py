import numpy as np
from hypothesis import strategies as st

from dhpfsp.twins import Components
from tests.strategies import instances, points, populations, rngs, seeds, variants
from tests.twins.cases.operators import followed_by, mating

two_fronts = st.tuples(points(1), points(1))
draws = st.tuples(st.integers(1, 9), st.integers(0, 20), rngs)
rates = st.sampled_from([0, 0.1, 0.5, 1])
subproblems = st.integers(1, 12).flatmap(lambda n: st.tuples(st.integers(0, n - 1), st.just(n)))


@st.composite
def replacements(draw):
    held, (child, ideal, nadir) = draw(points(1)), draw(points(3, 3))
    near = draw(st.lists(st.integers(0, len(held) - 1)))
    return draw(st.sampled_from([child, held[0]])), held, near, ideal, nadir


@st.composite
def generations(draw):
    instance, members = draw(populations(1, 12) | populations(1, 6, variants, own=True))
    held = Components("python").objectives(instance, members)
    reach, count = draw(st.integers(1, 14)), len(members) - draw(st.integers(0, 1))
    return instance, members, held, held.min(axis=0), reach, draw(rates), count, draw(rngs)


@st.composite
def insertions(draw):
    instance = draw(instances(jobs=12) | variants(own=True))
    job, *others = draw(st.permutations(range(instance.jobs)))
    order = others[draw(st.integers(0, 1)) :]
    return instance, draw(st.integers(0, instance.factories - 1)), order, job


@st.composite
def modelled(draw, least=0):
    instance, members = draw(populations(least=least, most=8))
    # Few distinct weights, so that two jobs often fit equally well.
    weights = np.random.RandomState(draw(seeds) // 2).randint(1, 4, instance.extent[1::-1])
    return instance, members, weights / weights.sum(axis=1, keepdims=True)


CASES = {
    "generational_distance": two_fronts,
    "spread": two_fronts,
    "random_members": draws,
    "two_members": st.tuples(st.integers(1, 9), rngs),
    "ranked_tournaments": draws,
    "crowded_tournaments": st.tuples(points(1), st.integers(0, 20), rngs),
    "dominance_tournaments": st.tuples(points(1), st.integers(0, 20), rngs),
    "pmx": st.integers(0, 14).flatmap(lambda n: st.tuples(*[st.permutations(range(n))] * 2)),
    "pmx_crossover": mating,
    "weight_vector": subproblems,
    "neighbourhood": followed_by(subproblems, st.integers(1, 14)),
    "tchebycheff": points(4, 4).map(tuple),
    "improved_subproblems": replacements(),
    "evolve_subproblems": generations(),
    "assignment_by_regret": st.tuples(instances(jobs=20)),
    "best_place": insertions(),
    "speed_ladder": populations(most=12),
    "update_model": followed_by(modelled(least=1).map(lambda c: (c[0], c[2], c[1])), rates),
    "guided_moves": followed_by(modelled(), rngs),
}
