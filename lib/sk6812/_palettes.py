"""Private. The built-in palettes. Each line is a name and evenly spaced colors.

Those that end as they begin can repeat without a seam.
"""

PALETTES = """
rainbow ff0000 ffff00 00ff00 00ffff 0000ff ff00ff ff0000
party 6000ff d000c0 ff0050 ff5000 ffd000 ff3020 e000a0 0040ff 6000ff
neon ff0090 8000ff 0060ff 00ffe0 0060ff 8000ff ff0090
pastel ff9090 ffe080 90ffa0 80e0ff c090ff ff9090
sunset 300880 9010a0 ff2060 ff7010 ffc040 ff7010 ff2060 9010a0 300880
candy ff2060 ffffff ff60c0 40d0ff ffffff ff2060
autumn 901800 e04000 ff9000 ffc820 a07000 c03000 901800
festive ff0000 ff0000 ffb040 00c020 00c020 ffb040 ff0000
fairy ff8020 ffb050 ffdca0 ffa040 ff8020
heat 000000 700800 d02800 ff6000 ffa010 ffd850 fff8d0
lava 100000 600000 c01000 ff4000 ff9000 ffe060
candle 401000 903400 d06008 ff8c18 ffb040
sunrise 000000 180c48 601858 c02820 ff6008 ffa030 ffd080 fff0d8
ocean 000838 002080 0050c0 0098d8 30e0e0 e0ffff
ice 000020 1030a0 50a0ff c0e8ff ffffff
forest 002008 006018 20a020 90d020 e8f070
aurora 000018 003050 00b070 30ff90 20a0d0 7030e0 e030b0
phosphor 000000 004010 008020 00c030 20ff50 d0ffd8
"""
