def pareto_local_search(run, size=100):
    archive = run.initial + run.evaluate(run.ops.initialise(run.instance, size, run.rng))
    yield archive
    while not run.finished:
        neighbours = run.ops.neighbours(run.instance, archive.solutions, run.rng)
        archive = run.prune(archive + run.evaluate(neighbours))
        yield archive
