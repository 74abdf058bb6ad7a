"""The paper's studies: many seeded runs, scored together, tested and reported.

Start with `study`, whose `dhpfsp.experiment` calls the other parts in this order:

- `designs` says what each of the paper's studies compares;
- `running` plans the runs, makes them, and keeps them in a folder;
- `scoring` and `statistics` score the fronts and test the scores, and also work on their own;
- `report` makes the tables, figures and documents;
- `outcome` is what the caller gets back.
"""
