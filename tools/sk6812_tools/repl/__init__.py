"""Private. `sk6812 repl`: a prompt on a board or on the simulator, with the strips open."""
