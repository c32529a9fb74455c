"""Plays the effects that the profile's [player] names, or a short tour if it names none."""

from sk6812.player import open_player

if __name__ == "__main__":
    open_player().run()
