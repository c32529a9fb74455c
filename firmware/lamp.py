"""A finished light, for a phone, a button and Home Assistant, as the profile's [lamp] sets out."""

from sk6812.lamp import open_lamp

if __name__ == "__main__":
    open_lamp().run()
