"""The live view of `sk6812 run --web`.

    simulator -> Reporter -> pipe -> Supervisor -> State -> Server -> page/
    simulator <- Reporter <- pipe <- Controls <- Server <- page/

Each run is a process of its own. So one that never yields can be killed, nothing is left over from
the run before, and the server's threads never meet the imports that the simulator has swapped.
"""
