"""Code that is sent to a board's REPL, and runs there from RAM. The host never imports it.

It reports through `tell`, which `Session` defines on the board.
"""
