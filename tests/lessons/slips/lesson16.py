"""Typical slips in lesson 16, as (task, right code, wrong code, words of the diagnosis)."""

SLIPS = [
    ("haar_level", "f / 2", "f / 4", "You divide by 4"),
    ("haar_level", "f / 2", "f / 2**0.5", "You do it once"),
    ("haar_level", "along_x, along_y, ", "along_y, along_x, ", "swapped"),
    ("haar_level", "(d - c) - (b - a)", "(b - a) - (d - c)", "diagonal has the wrong sign"),
    ("one_band", "2 * np.pi * np.fft", "np.fft", "cycles per pixel"),
    ("one_band", "np.clip(u, -1, 1)", "u", "beyond ±1"),
    ("one_band", "2 ** (level + 1)", "2**level", "octave too fine"),
    ("one_band", "1j * ", "", "Without j"),
    ("one_band", "arctan2(wy, wx)", "arctan2(wx, wy)", "from the y axis"),
    ("one_band", "fan).real", "fan).__abs__()", "size of each value"),
    ("any_angle", "zip(weights,", "zip(products(theta),", "not the weights"),
    ("any_angle", "stored, ", "stored.T, ", "transposed"),
    ("any_angle", "products(theta)", "products(-theta)", "wrong way"),
    ("cleaned", "cl.steerable_noise_gains(f.shape, 4)", "[1, *np.ones((3, 4))]", "one threshold"),
    ("cleaned", "cl.shrink(P[0], tau * gains[0], sigma=3)", "P[0]", "high-pass alone"),
    (
        "cleaned",
        "collapse(P)",
        "collapse([*P[:4], cl.shrink(P[4], tau * gains[4], sigma=3)])",
        "residual alone",
    ),
    ("cleaned", ", sigma=3", "", "judged alone"),
]
