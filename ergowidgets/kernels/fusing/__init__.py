"""Private: runs a formula that is written in plain NumPy as one loop of vector instructions.

`fused` is the way in. `graph` records what the formula does, `elementary` spells out its sines and their inverses,
and `machine_code` compiles the record. See "One formula, several backends" in docs/architecture.md.
"""
