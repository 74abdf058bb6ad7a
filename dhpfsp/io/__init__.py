"""Reading and writing instances and results. Start with `load.py` and `save.py`."""
