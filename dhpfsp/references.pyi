# What `run.ops` offers. Only editors and mypy read this file. The build writes it: do not edit.
# ruff: noqa
# fmt: off
import dhpfsp.algorithms.exact.labels
import dhpfsp.algorithms.exact.tables
import dhpfsp.algorithms.iterated_greedy.beam
import dhpfsp.algorithms.iterated_greedy.steps
import dhpfsp.algorithms.rivals.construction
import dhpfsp.algorithms.rivals.decomposition
import dhpfsp.algorithms.rivals.mapped_crossover
import dhpfsp.algorithms.rivals.probability_model
import dhpfsp.algorithms.rivals.selection
import dhpfsp.algorithms.sweep.annealing
import dhpfsp.algorithms.sweep.energy_annealing
import dhpfsp.algorithms.sweep.fitting
import dhpfsp.algorithms.sweep.greedy
import dhpfsp.algorithms.sweep.makespan_annealing
import dhpfsp.operators.competition
import dhpfsp.operators.crossover
import dhpfsp.operators.draws
import dhpfsp.operators.energy_saving
import dhpfsp.operators.evolution
import dhpfsp.operators.initialisation
import dhpfsp.operators.local_search
import dhpfsp.operators.mutation
import dhpfsp.operators.repair
import dhpfsp.pareto.archive
import dhpfsp.pareto.crowding
import dhpfsp.pareto.dominance
import dhpfsp.pareto.hypervolume
import dhpfsp.pareto.indicators
import dhpfsp.pareto.sorting
import dhpfsp.pareto.survival
import dhpfsp.problem.critical_path
import dhpfsp.problem.decode
import dhpfsp.problem.energy
import dhpfsp.variants.blocking
import dhpfsp.variants.criteria
import dhpfsp.variants.decoding
import dhpfsp.variants.evaluation
import dhpfsp.variants.no_wait
import dhpfsp.variants.skips
import dhpfsp.variants.standard

MYPY = False


class References:
    # An editor follows an import straight to the definition, but mypy allows none in a class.
    if MYPY:
        accepted_neighbours = staticmethod(dhpfsp.operators.local_search.accepted_neighbours)
        add_operation = staticmethod(dhpfsp.algorithms.exact.tables.add_operation)
        adjust_speeds = staticmethod(dhpfsp.algorithms.iterated_greedy.steps.adjust_speeds)
        anneal_energy = staticmethod(dhpfsp.algorithms.sweep.energy_annealing.anneal_energy)
        anneal_makespan = staticmethod(dhpfsp.algorithms.sweep.makespan_annealing.anneal_makespan)
        anneal_to_deadline = staticmethod(dhpfsp.algorithms.sweep.annealing.anneal_to_deadline)
        assignment_by_load = staticmethod(dhpfsp.operators.initialisation.assignment_by_load)
        assignment_by_regret = staticmethod(dhpfsp.algorithms.rivals.construction.assignment_by_regret)
        balanced_assignment = staticmethod(dhpfsp.operators.initialisation.balanced_assignment)
        beam_search = staticmethod(dhpfsp.algorithms.iterated_greedy.beam.beam_search)
        below = staticmethod(dhpfsp.operators.draws.below)
        best_first = staticmethod(dhpfsp.pareto.survival.best_first)
        best_place = staticmethod(dhpfsp.algorithms.rivals.construction.best_place)
        blocking = staticmethod(dhpfsp.variants.blocking.blocking)
        change_speed = staticmethod(dhpfsp.operators.mutation.change_speed)
        coins = staticmethod(dhpfsp.operators.draws.coins)
        compete = staticmethod(dhpfsp.operators.competition.compete)
        cooperative_pairs = staticmethod(dhpfsp.operators.evolution.cooperative_pairs)
        count_dominators = staticmethod(dhpfsp.pareto.dominance.count_dominators)
        critical_operations = staticmethod(dhpfsp.problem.critical_path.critical_operations)
        crossover = staticmethod(dhpfsp.operators.crossover.crossover)
        crowded_tournaments = staticmethod(dhpfsp.algorithms.rivals.selection.crowded_tournaments)
        crowding_distances = staticmethod(dhpfsp.pareto.crowding.crowding_distances)
        decode = staticmethod(dhpfsp.problem.decode.decode)
        destroy = staticmethod(dhpfsp.algorithms.iterated_greedy.steps.destroy)
        distinct = staticmethod(dhpfsp.pareto.archive.distinct)
        divide_jobs = staticmethod(dhpfsp.algorithms.exact.tables.divide_jobs)
        dominance_tournaments = staticmethod(dhpfsp.algorithms.rivals.selection.dominance_tournaments)
        dominates = staticmethod(dhpfsp.pareto.dominance.dominates)
        evolve_subproblems = staticmethod(dhpfsp.algorithms.rivals.decomposition.evolve_subproblems)
        extend_labels = staticmethod(dhpfsp.algorithms.exact.labels.extend_labels)
        first_objective = staticmethod(dhpfsp.variants.evaluation.first_objective)
        fit_deadline = staticmethod(dhpfsp.algorithms.sweep.fitting.fit_deadline)
        flow_time = staticmethod(dhpfsp.variants.criteria.flow_time)
        generational_distance = staticmethod(dhpfsp.pareto.indicators.generational_distance)
        guided_moves = staticmethod(dhpfsp.algorithms.rivals.probability_model.guided_moves)
        hypervolume = staticmethod(dhpfsp.pareto.hypervolume.hypervolume)
        idle_energy = staticmethod(dhpfsp.problem.energy.idle_energy)
        improved_subproblems = staticmethod(dhpfsp.algorithms.rivals.decomposition.improved_subproblems)
        initialise = staticmethod(dhpfsp.operators.initialisation.initialise)
        insert_critical_job = staticmethod(dhpfsp.operators.local_search.insert_critical_job)
        insertion_search = staticmethod(dhpfsp.algorithms.iterated_greedy.steps.insertion_search)
        iterated_greedy = staticmethod(dhpfsp.algorithms.sweep.greedy.iterated_greedy)
        join_fronts = staticmethod(dhpfsp.algorithms.exact.labels.join_fronts)
        makespan = staticmethod(dhpfsp.variants.criteria.makespan)
        move_critical_job = staticmethod(dhpfsp.operators.local_search.move_critical_job)
        move_job = staticmethod(dhpfsp.operators.mutation.move_job)
        mutate = staticmethod(dhpfsp.operators.mutation.mutate)
        neighbourhood = staticmethod(dhpfsp.algorithms.rivals.decomposition.neighbourhood)
        neighbours = staticmethod(dhpfsp.operators.local_search.neighbours)
        no_wait = staticmethod(dhpfsp.variants.no_wait.no_wait)
        non_dominated = staticmethod(dhpfsp.pareto.archive.non_dominated)
        objectives = staticmethod(dhpfsp.problem.energy.objectives)
        other_than = staticmethod(dhpfsp.operators.draws.other_than)
        pmx = staticmethod(dhpfsp.algorithms.rivals.mapped_crossover.pmx)
        pmx_crossover = staticmethod(dhpfsp.algorithms.rivals.mapped_crossover.pmx_crossover)
        pox = staticmethod(dhpfsp.operators.crossover.pox)
        processing_energy = staticmethod(dhpfsp.problem.energy.processing_energy)
        random_members = staticmethod(dhpfsp.algorithms.rivals.selection.random_members)
        ranked_tournaments = staticmethod(dhpfsp.algorithms.rivals.selection.ranked_tournaments)
        reinsert = staticmethod(dhpfsp.algorithms.iterated_greedy.steps.reinsert)
        repair = staticmethod(dhpfsp.operators.repair.repair)
        save_energy = staticmethod(dhpfsp.operators.energy_saving.save_energy)
        self_pairs = staticmethod(dhpfsp.operators.evolution.self_pairs)
        shuffle = staticmethod(dhpfsp.operators.draws.shuffle)
        skips = staticmethod(dhpfsp.variants.skips.skips)
        slow_down = staticmethod(dhpfsp.operators.energy_saving.slow_down)
        sort_into_fronts = staticmethod(dhpfsp.pareto.sorting.sort_into_fronts)
        speed_ladder = staticmethod(dhpfsp.algorithms.rivals.construction.speed_ladder)
        speed_up_critical_operation = staticmethod(dhpfsp.operators.local_search.speed_up_critical_operation)
        spread = staticmethod(dhpfsp.pareto.indicators.spread)
        standard = staticmethod(dhpfsp.variants.standard.standard)
        start_times = staticmethod(dhpfsp.variants.decoding.start_times)
        strength_fitness = staticmethod(dhpfsp.operators.competition.strength_fitness)
        survivors = staticmethod(dhpfsp.pareto.survival.survivors)
        swap_critical_jobs = staticmethod(dhpfsp.operators.local_search.swap_critical_jobs)
        swap_jobs = staticmethod(dhpfsp.operators.mutation.swap_jobs)
        tardiness = staticmethod(dhpfsp.variants.criteria.tardiness)
        tchebycheff = staticmethod(dhpfsp.algorithms.rivals.decomposition.tchebycheff)
        two_members = staticmethod(dhpfsp.algorithms.rivals.selection.two_members)
        undominated_labels = staticmethod(dhpfsp.algorithms.exact.labels.undominated_labels)
        uniform = staticmethod(dhpfsp.operators.draws.uniform)
        update_model = staticmethod(dhpfsp.algorithms.rivals.probability_model.update_model)
        ux = staticmethod(dhpfsp.operators.crossover.ux)
        weight_vector = staticmethod(dhpfsp.algorithms.rivals.decomposition.weight_vector)
    else:
        from dhpfsp.operators.local_search import accepted_neighbours
        from dhpfsp.algorithms.exact.tables import add_operation
        from dhpfsp.algorithms.iterated_greedy.steps import adjust_speeds
        from dhpfsp.algorithms.sweep.energy_annealing import anneal_energy
        from dhpfsp.algorithms.sweep.makespan_annealing import anneal_makespan
        from dhpfsp.algorithms.sweep.annealing import anneal_to_deadline
        from dhpfsp.operators.initialisation import assignment_by_load
        from dhpfsp.algorithms.rivals.construction import assignment_by_regret
        from dhpfsp.operators.initialisation import balanced_assignment
        from dhpfsp.algorithms.iterated_greedy.beam import beam_search
        from dhpfsp.operators.draws import below
        from dhpfsp.pareto.survival import best_first
        from dhpfsp.algorithms.rivals.construction import best_place
        from dhpfsp.variants.blocking import blocking
        from dhpfsp.operators.mutation import change_speed
        from dhpfsp.operators.draws import coins
        from dhpfsp.operators.competition import compete
        from dhpfsp.operators.evolution import cooperative_pairs
        from dhpfsp.pareto.dominance import count_dominators
        from dhpfsp.problem.critical_path import critical_operations
        from dhpfsp.operators.crossover import crossover
        from dhpfsp.algorithms.rivals.selection import crowded_tournaments
        from dhpfsp.pareto.crowding import crowding_distances
        from dhpfsp.problem.decode import decode
        from dhpfsp.algorithms.iterated_greedy.steps import destroy
        from dhpfsp.pareto.archive import distinct
        from dhpfsp.algorithms.exact.tables import divide_jobs
        from dhpfsp.algorithms.rivals.selection import dominance_tournaments
        from dhpfsp.pareto.dominance import dominates
        from dhpfsp.algorithms.rivals.decomposition import evolve_subproblems
        from dhpfsp.algorithms.exact.labels import extend_labels
        from dhpfsp.variants.evaluation import first_objective
        from dhpfsp.algorithms.sweep.fitting import fit_deadline
        from dhpfsp.variants.criteria import flow_time
        from dhpfsp.pareto.indicators import generational_distance
        from dhpfsp.algorithms.rivals.probability_model import guided_moves
        from dhpfsp.pareto.hypervolume import hypervolume
        from dhpfsp.problem.energy import idle_energy
        from dhpfsp.algorithms.rivals.decomposition import improved_subproblems
        from dhpfsp.operators.initialisation import initialise
        from dhpfsp.operators.local_search import insert_critical_job
        from dhpfsp.algorithms.iterated_greedy.steps import insertion_search
        from dhpfsp.algorithms.sweep.greedy import iterated_greedy
        from dhpfsp.algorithms.exact.labels import join_fronts
        from dhpfsp.variants.criteria import makespan
        from dhpfsp.operators.local_search import move_critical_job
        from dhpfsp.operators.mutation import move_job
        from dhpfsp.operators.mutation import mutate
        from dhpfsp.algorithms.rivals.decomposition import neighbourhood
        from dhpfsp.operators.local_search import neighbours
        from dhpfsp.variants.no_wait import no_wait
        from dhpfsp.pareto.archive import non_dominated
        from dhpfsp.problem.energy import objectives
        from dhpfsp.operators.draws import other_than
        from dhpfsp.algorithms.rivals.mapped_crossover import pmx
        from dhpfsp.algorithms.rivals.mapped_crossover import pmx_crossover
        from dhpfsp.operators.crossover import pox
        from dhpfsp.problem.energy import processing_energy
        from dhpfsp.algorithms.rivals.selection import random_members
        from dhpfsp.algorithms.rivals.selection import ranked_tournaments
        from dhpfsp.algorithms.iterated_greedy.steps import reinsert
        from dhpfsp.operators.repair import repair
        from dhpfsp.operators.energy_saving import save_energy
        from dhpfsp.operators.evolution import self_pairs
        from dhpfsp.operators.draws import shuffle
        from dhpfsp.variants.skips import skips
        from dhpfsp.operators.energy_saving import slow_down
        from dhpfsp.pareto.sorting import sort_into_fronts
        from dhpfsp.algorithms.rivals.construction import speed_ladder
        from dhpfsp.operators.local_search import speed_up_critical_operation
        from dhpfsp.pareto.indicators import spread
        from dhpfsp.variants.standard import standard
        from dhpfsp.variants.decoding import start_times
        from dhpfsp.operators.competition import strength_fitness
        from dhpfsp.pareto.survival import survivors
        from dhpfsp.operators.local_search import swap_critical_jobs
        from dhpfsp.operators.mutation import swap_jobs
        from dhpfsp.variants.criteria import tardiness
        from dhpfsp.algorithms.rivals.decomposition import tchebycheff
        from dhpfsp.algorithms.rivals.selection import two_members
        from dhpfsp.algorithms.exact.labels import undominated_labels
        from dhpfsp.operators.draws import uniform
        from dhpfsp.algorithms.rivals.probability_model import update_model
        from dhpfsp.operators.crossover import ux
        from dhpfsp.algorithms.rivals.decomposition import weight_vector
