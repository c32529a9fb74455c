"""The sRGB color of a black body."""


def black_body(t: float, linear: bool) -> "tuple[int, ...]":
    # Krystek's fit (1985) to the Planckian locus, in CIE 1960 u and v.
    u = (0.860117757 + 1.54118254e-4 * t + 1.28641212e-7 * t * t) / (
        1 + 8.42420235e-4 * t + 7.08145163e-7 * t * t
    )
    v = (0.317398726 + 4.22806245e-5 * t + 4.20481691e-8 * t * t) / (
        1 - 2.89741816e-5 * t + 1.61456053e-7 * t * t
    )
    x, z = 1.5 * u / v, (4 - u - 10 * v) / (2 * v)  # CIE XYZ, with Y = 1.
    lights = (
        3.2406 * x - 1.5372 - 0.4986 * z,
        -0.9689 * x + 1.8758 + 0.0415 * z,
        0.0557 * x - 0.2040 + 1.0570 * z,
    )
    shares = [max(light, 0) / max(lights) for light in lights]
    return tuple(int(255 * (share if linear else _encode(share)) + 0.5) for share in shares)


def _encode(light: float) -> float:
    return 12.92 * light if light <= 0.0031308 else 1.055 * light ** (1 / 2.4) - 0.055
