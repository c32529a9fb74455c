"""A board as an instrument: it records another board's line, or measures its own pins."""
