"""The types of endpoint. `table.py` names them, and each has a folder with its keys, rules, model and charts."""
