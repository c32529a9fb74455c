"""The modules that only CircuitPython has, or has in a form of its own.

    Pins and buses   board, microcontroller, digitalio, busio, analogio, pwmio, keypad
    Pixels           neopixel, neopixel_write, adafruit_pixelbuf, rainbowio, ulab
    The system       time, supervisor, atexit, wifi, socketpool
    Sizes            buffers, for `array` and `struct`
    RP2 only         rp2pio, bitops, memorymap

Two files stand in for no module. `port` is what these ask of the chip that they run on, and
`peripheral` is the base of the classes that hold pins.
"""
