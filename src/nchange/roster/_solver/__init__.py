"""The search for a roster. `run` says how its parts fit together.

Here a person is an index, and a row is an array of indices into the program's values. To keep the
word for that, the linear rows between people are called *links*.
"""
