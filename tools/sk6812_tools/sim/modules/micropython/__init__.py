"""The modules that only MicroPython has, or has in a form of its own.

    machine/    `Pin`, `Timer`, `SPI`, `bitstream`, sleep modes and the rest
    rp2/        `PIO`, `StateMachine`, `DMA` and the assembler, over the hardware in `chip/`
    bundled/    Libraries that are frozen into a firmware: `ntptime`, `requests`, `umqtt`...
    buffers     `bytearray`, `array` and `struct`, which wrap where CPython's raise
    thread      `_thread`
    esp, esp32, framebuf, neopixel, network, plasma, time, uctypes

Two files stand in for no module. `port` is what these ask of the chip that they run on, and
`interrupts` has the object that every `irq()` method returns.
"""
