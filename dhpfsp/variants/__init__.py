"""Variants of the paper's model: other timings, other objectives, setup times and release dates.

A variant belongs to the `~dhpfsp.Instance`, which takes these arguments for it.

timing
    When each operation starts: ``"standard"``, ``"blocking"``, ``"no-wait"``, ``"skips"``, or a
    function ``timing(instance, factory, jobs, durations)`` that returns the start times.
objective
    What is traded against energy: ``"makespan"``, ``"flow-time"``, ``"tardiness"``, or a function
    ``objective(instance, completion)`` that returns a number. Less is better.
setup_times
    Of shape (machines, jobs, jobs) or (factories, machines, jobs, jobs). The last two axes are
    the job before and the job after.
release_dates, due_dates
    One for each job.

The shipped timings and objectives have exactly the form of your own, so you can copy one. To keep
their sums exact, the package passes them ``instance.ticks`` in place of the instance, and whole
ticks in place of times. Their twins take only those.

Some functions here have the names of the paper's. They follow any instance, where the paper's
refuse a variant. ``run.ops`` chooses between the two.
"""
