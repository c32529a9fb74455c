"""Estimates how long a board takes to compute, while CPython runs the same code.

As source is compiled, each statement gets a call that names the operations in it. Those, and what
only shows at run time, such as a float where an int might have been, are charged at prices that
were measured on the emulated firmware. Start reading at `bytecode`, and then `meter`.

    prices, calls              What each operation costs, and which of them a built-in call is
    counting                   How code is made to report its operations
    names                      What a board's compiler knows of a module
    bytecode, machine_code     Which operations the interpreter, or viper's code, would carry out
    allocator, algorithms      What allocating, sorting and hashing cost
    sampler                    Where the time goes
    meter                      What the rewritten code calls
"""
