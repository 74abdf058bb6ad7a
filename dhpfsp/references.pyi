# What `run.ops` offers, for editors and mypy. The build writes this file, so do not edit it.
# ruff: noqa
# fmt: off
from dhpfsp.algorithms.exact.labels import extend_labels as extend_labels
from dhpfsp.algorithms.exact.labels import join_fronts as join_fronts
from dhpfsp.algorithms.exact.labels import undominated_labels as undominated_labels
from dhpfsp.algorithms.exact.tables import add_operation as add_operation
from dhpfsp.algorithms.exact.tables import divide_jobs as divide_jobs
from dhpfsp.algorithms.rivals.construction import assignment_by_regret as assignment_by_regret
from dhpfsp.algorithms.rivals.construction import best_place as best_place
from dhpfsp.algorithms.rivals.construction import speed_ladder as speed_ladder
from dhpfsp.algorithms.rivals.decomposition import evolve_subproblems as evolve_subproblems
from dhpfsp.algorithms.rivals.decomposition import improved_subproblems as improved_subproblems
from dhpfsp.algorithms.rivals.decomposition import neighbourhood as neighbourhood
from dhpfsp.algorithms.rivals.decomposition import tchebycheff as tchebycheff
from dhpfsp.algorithms.rivals.decomposition import weight_vector as weight_vector
from dhpfsp.algorithms.rivals.mapped_crossover import pmx as pmx
from dhpfsp.algorithms.rivals.mapped_crossover import pmx_crossover as pmx_crossover
from dhpfsp.algorithms.rivals.probability_model import guided_moves as guided_moves
from dhpfsp.algorithms.rivals.probability_model import update_model as update_model
from dhpfsp.algorithms.rivals.selection import crowded_tournaments as crowded_tournaments
from dhpfsp.algorithms.rivals.selection import dominance_tournaments as dominance_tournaments
from dhpfsp.algorithms.rivals.selection import random_members as random_members
from dhpfsp.algorithms.rivals.selection import ranked_tournaments as ranked_tournaments
from dhpfsp.algorithms.rivals.selection import two_members as two_members
from dhpfsp.algorithms.sweep.annealing import anneal as anneal
from dhpfsp.algorithms.sweep.fitting import fit_deadline as fit_deadline
from dhpfsp.algorithms.sweep.greedy import rebuild as rebuild
from dhpfsp.algorithms.sweep.racing import race as race
from dhpfsp.algorithms.sweep.settling import settle as settle
from dhpfsp.operators.competition import compete as compete
from dhpfsp.operators.competition import strength_fitness as strength_fitness
from dhpfsp.operators.crossover import crossover as crossover
from dhpfsp.operators.crossover import pox as pox
from dhpfsp.operators.crossover import ux as ux
from dhpfsp.operators.draws import below as below
from dhpfsp.operators.draws import coins as coins
from dhpfsp.operators.draws import other_than as other_than
from dhpfsp.operators.draws import shuffle as shuffle
from dhpfsp.operators.draws import uniform as uniform
from dhpfsp.operators.energy_saving import save_energy as save_energy
from dhpfsp.operators.energy_saving import slow_down as slow_down
from dhpfsp.operators.evolution import cooperative_pairs as cooperative_pairs
from dhpfsp.operators.evolution import self_pairs as self_pairs
from dhpfsp.operators.initialisation import assignment_by_load as assignment_by_load
from dhpfsp.operators.initialisation import balanced_assignment as balanced_assignment
from dhpfsp.operators.initialisation import initialise as initialise
from dhpfsp.operators.local_search import accepted_neighbours as accepted_neighbours
from dhpfsp.operators.local_search import insert_critical_job as insert_critical_job
from dhpfsp.operators.local_search import move_critical_job as move_critical_job
from dhpfsp.operators.local_search import neighbours as neighbours
from dhpfsp.operators.local_search import speed_up_critical_operation as speed_up_critical_operation
from dhpfsp.operators.local_search import swap_critical_jobs as swap_critical_jobs
from dhpfsp.operators.mutation import change_speed as change_speed
from dhpfsp.operators.mutation import move_job as move_job
from dhpfsp.operators.mutation import mutate as mutate
from dhpfsp.operators.mutation import swap_jobs as swap_jobs
from dhpfsp.operators.repair import repair as repair
from dhpfsp.pareto.archive import distinct as distinct
from dhpfsp.pareto.archive import non_dominated as non_dominated
from dhpfsp.pareto.crowding import crowding_distances as crowding_distances
from dhpfsp.pareto.dominance import count_dominators as count_dominators
from dhpfsp.pareto.dominance import dominates as dominates
from dhpfsp.pareto.hypervolume import hypervolume as hypervolume
from dhpfsp.pareto.indicators import generational_distance as generational_distance
from dhpfsp.pareto.indicators import spread as spread
from dhpfsp.pareto.sorting import sort_into_fronts as sort_into_fronts
from dhpfsp.pareto.survival import best_first as best_first
from dhpfsp.pareto.survival import survivors as survivors
from dhpfsp.problem.critical_path import critical_operations as critical_operations
from dhpfsp.problem.decode import decode as decode
from dhpfsp.problem.energy import idle_energy as idle_energy
from dhpfsp.problem.energy import objectives as objectives
from dhpfsp.problem.energy import processing_energy as processing_energy
from dhpfsp.variants.blocking import blocking as blocking
from dhpfsp.variants.criteria import flow_time as flow_time
from dhpfsp.variants.criteria import makespan as makespan
from dhpfsp.variants.criteria import tardiness as tardiness
from dhpfsp.variants.decoding import start_times as start_times
from dhpfsp.variants.evaluation import first_objective as first_objective
from dhpfsp.variants.no_wait import no_wait as no_wait
from dhpfsp.variants.skips import skips as skips
from dhpfsp.variants.standard import standard as standard

class References:
    backend: str
    replaced: tuple[str, ...]
    accepted_neighbours = staticmethod(accepted_neighbours)
    anneal = staticmethod(anneal)
    assignment_by_load = staticmethod(assignment_by_load)
    assignment_by_regret = staticmethod(assignment_by_regret)
    balanced_assignment = staticmethod(balanced_assignment)
    below = staticmethod(below)
    best_first = staticmethod(best_first)
    best_place = staticmethod(best_place)
    blocking = staticmethod(blocking)
    change_speed = staticmethod(change_speed)
    coins = staticmethod(coins)
    compete = staticmethod(compete)
    cooperative_pairs = staticmethod(cooperative_pairs)
    count_dominators = staticmethod(count_dominators)
    critical_operations = staticmethod(critical_operations)
    crossover = staticmethod(crossover)
    crowded_tournaments = staticmethod(crowded_tournaments)
    crowding_distances = staticmethod(crowding_distances)
    decode = staticmethod(decode)
    distinct = staticmethod(distinct)
    dominance_tournaments = staticmethod(dominance_tournaments)
    dominates = staticmethod(dominates)
    evolve_subproblems = staticmethod(evolve_subproblems)
    first_objective = staticmethod(first_objective)
    fit_deadline = staticmethod(fit_deadline)
    flow_time = staticmethod(flow_time)
    generational_distance = staticmethod(generational_distance)
    guided_moves = staticmethod(guided_moves)
    hypervolume = staticmethod(hypervolume)
    idle_energy = staticmethod(idle_energy)
    improved_subproblems = staticmethod(improved_subproblems)
    initialise = staticmethod(initialise)
    insert_critical_job = staticmethod(insert_critical_job)
    makespan = staticmethod(makespan)
    move_critical_job = staticmethod(move_critical_job)
    move_job = staticmethod(move_job)
    mutate = staticmethod(mutate)
    neighbourhood = staticmethod(neighbourhood)
    neighbours = staticmethod(neighbours)
    no_wait = staticmethod(no_wait)
    non_dominated = staticmethod(non_dominated)
    objectives = staticmethod(objectives)
    other_than = staticmethod(other_than)
    pmx = staticmethod(pmx)
    pmx_crossover = staticmethod(pmx_crossover)
    pox = staticmethod(pox)
    processing_energy = staticmethod(processing_energy)
    race = staticmethod(race)
    random_members = staticmethod(random_members)
    ranked_tournaments = staticmethod(ranked_tournaments)
    rebuild = staticmethod(rebuild)
    repair = staticmethod(repair)
    save_energy = staticmethod(save_energy)
    self_pairs = staticmethod(self_pairs)
    settle = staticmethod(settle)
    shuffle = staticmethod(shuffle)
    skips = staticmethod(skips)
    slow_down = staticmethod(slow_down)
    sort_into_fronts = staticmethod(sort_into_fronts)
    speed_ladder = staticmethod(speed_ladder)
    speed_up_critical_operation = staticmethod(speed_up_critical_operation)
    spread = staticmethod(spread)
    standard = staticmethod(standard)
    start_times = staticmethod(start_times)
    strength_fitness = staticmethod(strength_fitness)
    survivors = staticmethod(survivors)
    swap_critical_jobs = staticmethod(swap_critical_jobs)
    swap_jobs = staticmethod(swap_jobs)
    tardiness = staticmethod(tardiness)
    tchebycheff = staticmethod(tchebycheff)
    two_members = staticmethod(two_members)
    uniform = staticmethod(uniform)
    update_model = staticmethod(update_model)
    ux = staticmethod(ux)
    weight_vector = staticmethod(weight_vector)

# An editor follows a module straight to the definition. mypy keeps only a class's types.
MYPY = False
if MYPY:
    ops = References()
else:
    from dhpfsp import references as ops
