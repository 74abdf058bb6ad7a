"""The benchmarks of the flow-shop literature: their generator, and their files of numbers."""
