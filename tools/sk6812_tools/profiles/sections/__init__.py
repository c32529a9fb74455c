"""A profile's optional tables. The module NAME.py here reads the table `[NAME]`.

It offers `validate(table, profile, where)`, which returns plain data: None, bool, int, float,
str, bytes, and lists, tuples and dicts of those. `profile` holds the board, the strips, the
layouts and the sections that come earlier in the alphabet. On the board,
`sk6812.profile.section(NAME)` returns the data.

It may also offer `board_files(profile, implementation)`: more files, by name, for a deployment to
put in the board's top folder. They stay out of bundles and logs, so they may hold a password.
"""
