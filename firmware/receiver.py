"""Shows what xLights, LedFx, Hyperion and the like send, as the profile's [receiver] sets out."""

from sk6812.stream.receiver import open_receiver

if __name__ == "__main__":
    open_receiver().run()
