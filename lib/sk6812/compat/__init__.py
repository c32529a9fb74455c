"""Drop-ins for other drivers: `micropython_neopixel`, `adafruit_neopixel`, `pi_pico_neopixel`.

from sk6812.compat import micropython_neopixel as neopixel
"""
