"""The page of formulas, derived afresh without `course_lib`, and the links of the glossary.

`derives` quotes the formulas that a test derives, so the page cannot change without its tests.
"""

import itertools
import re

import numpy as np
import pytest
import sympy as sp
from numpy.testing import assert_allclose
from scipy import integrate, ndimage, special
from sympy import I, Rational, cos, exp, log, oo, pi, sin, sqrt

from course_lib.bundled import NOTEBOOKS

FORMULAS = (NOTEBOOKS / "formulas.md").read_text("utf-8")
GLOSSARY = (NOTEBOOKS / "glossary.md").read_text("utf-8")
ENTRIES = re.findall(r"^\*\*(.+?)\.?\*\*(.*?)\n\n", GLOSSARY, re.M | re.S)
PROSE = {
    path.stem: re.sub(r"```.*?```", "", path.read_text("utf-8"), flags=re.S)
    for path in NOTEBOOKS.glob("src/*.md")
}
DERIVED = set()

x, y, u, theta, a, b, c = sp.symbols("x y u theta a b c", real=True)
omega, sigma, t, lam, eps, phi = sp.symbols("omega sigma t lambda epsilon phi", positive=True)
HALF = Rational(1, 2)
g = exp(-(x**2) / (2 * sigma**2)) / (sigma * sqrt(2 * pi))
g2 = g * g.subs(x, y)
Hg = exp(-(sigma**2) * omega**2 / 2)


def derives(*formulas):
    DERIVED.update(formulas)
    return lambda test: test


def same(left, right):
    difference = sp.expand(sp.sympify(left - right).rewrite(exp))
    return difference == 0 or sp.cancel(difference) == 0 or sp.simplify(difference) == 0


def bell_integral(integrand):
    """Integrate a polynomial in x times exp(quadratic in x) over the line, by its moments.

    SymPy's own `integrate` takes up to a second for each of these.
    """
    factors = sp.Mul.make_args(sp.factor_terms(integrand))
    exponent = sp.expand(sum(factor.exp for factor in factors if isinstance(factor, exp)))
    polynomial = sp.Mul(*(factor for factor in factors if not isinstance(factor, exp)))
    centre = -exponent.coeff(x) / (2 * exponent.coeff(x, 2))
    rate, top = -exponent.coeff(x, 2), sp.expand(exponent.subs(x, centre))
    return exp(top) * sum(
        weight * sp.gamma(HALF * (n + 1)) / rate ** (HALF * (n + 1))
        for (n,), weight in sp.Poly(polynomial.subs(x, x + centre), x).terms()
        if n % 2 == 0
    )


def transform(kernel):
    return bell_integral(kernel * exp(-I * omega * x))


def gain(taps, frequency=omega):
    """Convolve a wave with a list of taps, and return the factor with which it comes out."""
    wave, origin = exp(I * frequency * x), (len(taps) - 1) // 2
    return sp.expand(sum(h * wave.subs(x, x - k) for k, h in enumerate(taps, -origin)) / wave)


def laplacian(f):
    return f.diff(x, 2) + f.diff(y, 2)


def turning_points(function, variable):
    return sp.solve(sp.factor(function.diff(variable) / function), variable)


def along(f, angle, order=1):
    """Differentiate `f` along a line through the origin."""
    return f.subs({x: u * cos(angle), y: u * sin(angle)}).diff(u, order).subs(u, 0)


def differences(n):
    return np.diff(np.eye(n), axis=0)


def five_point(f):
    return ndimage.laplace(f, mode="reflect")


def plain(text):
    return " ".join(text.replace("*", "").lower().split())


def letters(text):
    """The single letters, and the commands such as those for Greek ones, in a text's formulas."""
    maths = " ".join(span for _, span in re.findall(r"(\$\$?)(.+?)\1", text, re.S))
    maths = re.sub(r"\\(text|operatorname|mathrm|begin|end)\{.*?\}", "", maths)
    return set(re.findall(r"\\[A-Za-z]+|[A-Za-z]", maths))


def lessons_linked(text):
    return re.findall(r"\[(\d\db?)\]\((\w+)\.ipynb\)", text)


def test_every_formula_is_derived():
    on_page = set(re.findall(r"\$(.+?)\$", FORMULAS))
    lone_symbols = {span for span in on_page if re.fullmatch(r"(\\[a-z]+|\w)(\^2)?", span)}
    assert on_page - lone_symbols == DERIVED


def test_every_formula_and_term_has_its_lesson():
    items = re.findall(r"^- .*", FORMULAS, re.M) + [text for _, text in ENTRIES]
    assert ENTRIES and all(map(lessons_linked, items))
    for number, name in lessons_linked(FORMULAS + GLOSSARY):
        assert name.split("_")[0] == number


def test_terms_are_alphabetical_and_distinct():
    keys = [re.sub("[^a-z]", "", term.lower()) for term, _ in ENTRIES]
    assert keys == sorted(set(keys))


def test_each_term_occurs_in_the_part_of_the_lesson_that_it_links_to():
    missing = []
    for term, text in ENTRIES:
        for name, deeper in re.findall(r"\((\w+)\.ipynb\)( \(\*Going deeper)?", text):
            part = PROSE[name].split("## Going deeper")[bool(deeper)]
            if not re.search(r"\b" + re.escape(plain(term)), plain(part)):
                missing.append((term, name))
    assert missing == []


def test_each_letter_occurs_in_the_lessons_that_it_links_to():
    rows = re.findall(r"^\| (\$.*?) \| (.*) \|$", GLOSSARY.split("### Letters")[1], re.M)
    missing = [
        (head, name)
        for head, meaning in rows
        for _, name in lessons_linked(meaning)
        if not any(letters(span) <= letters(PROSE[name]) for span in head.split(", "))
    ]
    assert rows and missing == []


def test_the_shortcut_for_integrals_agrees_with_quadrature():
    integrand = (x**2 + 3 * x) * exp(x - 2 * x**2)
    area = integrate.quad(sp.lambdify(x, integrand), -10, 10)[0]
    assert_allclose(float(bell_integral(integrand)), area)


@derives(r"(f * h)[n] = \sum_k h[k] f[n-k]")
def test_convolution_multiplies_polynomials():
    f, h = sp.symbols("f:5"), sp.symbols("h:3")
    product = (sp.Poly(f[::-1], x) * sp.Poly(h[::-1], x)).all_coeffs()[::-1]
    for n in range(2, 5):
        assert product[n] == sum(h[k] * f[n - k] for k in range(3))


@derives(r"\lfloor (N - K + 2P)/S \rfloor + 1")
def test_number_of_outputs():
    for N, K, P, S in itertools.product(range(5, 10), range(1, 6), range(3), range(1, 4)):
        outputs = np.convolve(np.pad(np.ones(N), P), np.ones(K), "valid")[::S]
        assert len(outputs) == (N - K + 2 * P) // S + 1


@derives(
    r"g(x) = e^{-x^2/2\sigma^2} / (\sigma\sqrt{2\pi})",
    r"H_g(\omega) = e^{-\sigma^2\omega^2/2}",
    r"g'(x) = -x g(x)/\sigma^2",
)
def test_gaussian():
    assert same(bell_integral(g), 1) and same(bell_integral(x**2 * g), sigma**2)
    assert same(transform(g), Hg)
    assert same(g.diff(x), -x * g / sigma**2)


@derives(r"\sigma^2 = \sigma_1^2 + \sigma_2^2")
def test_two_blurs():
    first, second = sp.symbols("sigma_1 sigma_2", positive=True)
    both = transform(g.subs(sigma, first)) * transform(g.subs(sigma, second))
    assert same(both, Hg.subs(sigma, sqrt(first**2 + second**2)))


@derives(r"s^2 \sum_k h[k]^2")
def test_noise():
    s, h = sp.Symbol("s"), sp.symbols("h:3")
    outputs = [np.dot(h, errors) for errors in itertools.product([-s, s], repeat=3)]
    assert same(sum(output**2 for output in outputs) / 8, s**2 * np.dot(h, h))


@derives(r"e^{j\alpha} = \cos\alpha + j\sin\alpha")
def test_eulers_formula():
    turn = cos(a) + I * sin(a)
    assert turn.subs(a, 0) == 1 and sp.expand(turn.diff(a) - I * turn) == 0


@derives(r"H(\omega) = \sum_k h[k] e^{-j\omega k}")
def test_transfer_function():
    h = sp.symbols("h:5")
    assert same(gain(h), sum(h[k + 2] * exp(-I * omega * k) for k in range(-2, 3)))


@derives(
    r"F[m] = \sum_n f[n] e^{-j\omega_m n}",
    r"\omega_m = 2\pi m/N",
    r"f[n] = \frac1N \sum_m F[m] e^{j\omega_m n}",
    r"f * h",
    r"F[m] H(\omega_m)",
)
def test_dft_and_convolution_theorem(rng):
    f, h, n = rng.normal(size=9), rng.normal(size=5), np.arange(9)
    omegas = 2 * np.pi * n / 9
    F = np.exp(-1j * np.outer(omegas, n)) @ f
    H = np.exp(-1j * np.outer(omegas, np.arange(-2, 3))) @ h
    assert_allclose(F, np.fft.fft(f))
    assert_allclose(np.exp(1j * np.outer(n, omegas)) @ F / 9, f)
    assert_allclose(np.fft.fft(ndimage.convolve(f, h, mode="wrap")), F * H)


@derives(
    r"d_0 = [1, -1]", r"2j \sin(\omega/2) e^{-j\omega/2}", r"d_1 = [1, 0, -1]/2", r"j \sin\omega"
)
def test_differences():
    assert same(gain([1, -1]), 2 * I * sin(omega / 2) * exp(-I * omega / 2))
    assert same(gain([HALF, 0, -HALF]), I * sin(omega))


@derives(r"H_x = j (1 - 2a + 2a\cos\omega_y) \sin\omega_x", r"a = 1/6")
def test_three_by_three_kernels():
    Hx = I * sin(x) * (1 - 2 * a + 2 * a * cos(y))
    derived = gain([HALF, 0, -HALF], b) * gain([a, 1 - 2 * a, a], c)
    assert same(derived, Hx.subs({x: b, y: c}))
    Hy = Hx.subs({x: y, y: x}, simultaneous=True)
    misalignment = (y * Hx - x * Hy).subs({x: u, y: 2 * u})
    assert misalignment.diff(u, 2).subs(u, 0) == 0
    assert sp.solve(misalignment.diff(u, 4).subs(u, 0), a) == [Rational(1, 6)]


@derives(
    r"f_\theta = f_x \cos\theta + f_y \sin\theta",
    r"\lvert \nabla f \rvert = (f_x^2 + f_y^2)^{1/2}",
    r"\theta = \mathrm{atan2}(f_y, f_x)",
)
def test_gradient_is_the_steepest_slope():
    slope = along(a * x + b * y + c * x * y, theta)
    assert slope == a * cos(theta) + b * sin(theta)
    assert sp.simplify(slope.subs(theta, sp.atan2(b, a))) == sqrt(a**2 + b**2)
    assert sp.simplify(slope.diff(theta).subs(theta, sp.atan2(b, a))) == 0


@derives(r"d[k] = -\tilde d[k] / \sum_i i \tilde d[i]", r"\tilde d[k] = k e^{-k^2/2\sigma^2}")
def test_taps_give_the_slope_of_a_ramp():
    shape = {k: k * exp(-(k**2) / (2 * sigma**2)) for k in range(-2, 3)}
    d = {k: -shape[k] / sum(i * shape[i] for i in shape) for k in shape}
    assert sp.cancel(sum(d[k] * (a * (x - k) + b) for k in d)) == a


@derives(r"2c\sigma/s")
def test_signal_to_noise_ratio():
    peak = c * g.subs(x, 0)  # The integral of g' up to the step.
    noise = t * sqrt(bell_integral(g.diff(x) ** 2) * bell_integral(g**2))
    assert same(peak / noise, 2 * c * sigma / t)


@derives(
    r"H_n = 2u H_{n-1} - 2(n-1) H_{n-2}",
    r"H_0 = 1",
    r"H_1 = 2u",
    r"g^{(n)}(x) = (-\sigma\sqrt2)^{-n} H_n(u) g(x)",
    r"u = x/(\sigma\sqrt2)",
    r"\omega = \sqrt n/\sigma",
)
def test_hermite():
    H = [sp.S.One, 2 * u]
    for n in range(2, 6):
        H.append(2 * u * H[n - 1] - 2 * (n - 1) * H[n - 2])
        formula = (-sigma * sqrt(2)) ** -n * H[n].subs(u, x / (sigma * sqrt(2))) * g
        assert same(g.diff(x, n), formula)
    for n in 1, 3:
        assert turning_points(sp.factor(transform(g.diff(x, n))), omega) == [sqrt(n) / sigma]


@derives(r"\sum_m M_m f^{(m)}", r"M_m = \sum_k (-k)^m h[k]/m!")
def test_moments():
    h = dict(enumerate(sp.symbols("h:4"), -1))
    f = sp.Poly(sp.symbols("f:5"), x).as_expr()
    M = [sum((-k) ** m * h[k] for k in h) / sp.factorial(m) for m in range(5)]
    convolved = sum(h[k] * f.subs(x, x - k) for k in h)
    assert same(convolved, sum(M[m] * f.diff(x, m) for m in range(5)))


@derives(
    r"\lambda_{1,2} = \frac12 (f_{xx} + f_{yy})",
    r"\mp \frac12 \sqrt{(f_{xx} - f_{yy})^2 + 4 f_{xy}^2}",
    r"\nabla^2 f = f_{xx} + f_{yy}",
)
def test_hessian_and_laplacian():
    f = a * x**2 / 2 + b * x * y + c * y**2 / 2
    formula = {sp.expand((a + c + sign * sqrt((a - c) ** 2 + 4 * b**2)) / 2) for sign in (-1, 1)}
    assert set(map(sp.expand, sp.hessian(f, (x, y)).eigenvals())) == formula
    assert same(along(f, theta, 2) + along(f, theta + pi / 2, 2), a + c)


@derives(r"\nabla^2 g = (x^2 + y^2 - 2\sigma^2) g/\sigma^4", r"\omega = \sqrt2/\sigma")
def test_laplacian_of_gaussian():
    assert same(laplacian(g2), (x**2 + y**2 - 2 * sigma**2) * g2 / sigma**4)
    across = transform(bell_integral(laplacian(g2)).subs(y, x))
    assert turning_points(sp.factor(across), omega) == [sqrt(2) / sigma]


@derives(r"g_\text{wide} - g_\text{narrow} \approx \frac12 (q^2 - 1) \sigma^2 \nabla^2 g")
def test_difference_of_gaussians_to_first_order():
    error = g2.subs(sigma, t * sigma) - g2 - (t**2 - 1) * sigma**2 * laplacian(g2) / 2
    assert same(error.subs(t, 1), 0) and same(error.diff(t).subs(t, 1), 0)


@derives(r"f + (f - b * f) = (2\delta - b) * f")
def test_sharpening(rng):
    f, blur, impulse = rng.random(9), rng.random(3), np.array([0, 1, 0])
    assert_allclose(2 * f - ndimage.convolve(f, blur), ndimage.convolve(f, 2 * impulse - blur))


@derives(r"A^+ b = \sum_k (u_k \cdot b) v_k/\gamma_k", r"A v_k = \gamma_k u_k")
def test_pseudoinverse(rng):
    A, wanted = rng.normal(size=(6, 2)) @ rng.normal(size=(2, 4)), rng.normal(size=6)
    squares, inputs = np.linalg.eigh(A.T @ A)
    gains, inputs = np.sqrt(squares[2:]), inputs.T[2:]
    terms = [(A @ v / gamma) @ wanted * v / gamma for gamma, v in zip(gains, inputs, strict=True)]
    assert_allclose(sum(terms), np.linalg.lstsq(A, wanted, rcond=1e-10)[0])


@derives(r"D^+[n, k] = (k+1)/N", r"n \le k")
@pytest.mark.parametrize("N", [2, 5, 8])
def test_undoing_differences(N):
    formula = sp.Matrix(N, N - 1, lambda n, k: Rational(k + 1, N) - (1 if n <= k else 0))
    assert sp.Matrix(differences(N).astype(int)).pinv() == formula


@derives(r"A^\top A f = A^\top b", r"\nabla^2 f = \mathrm{div}(b)", r"\mathrm{div}(b) = -D^\top b")
def test_least_squares_is_poisson(rng):
    bx, by = rng.normal(size=(4, 4)), rng.normal(size=(3, 5))
    matrix = np.vstack([np.kron(np.eye(4), differences(5)), np.kron(differences(4), np.eye(5))])
    field = np.r_[bx.ravel(), by.ravel()]
    f = np.linalg.lstsq(matrix, field, rcond=1e-10)[0]
    assert_allclose(matrix.T @ matrix @ f, matrix.T @ field)
    outflow = np.diff(bx, axis=1, prepend=0, append=0) + np.diff(by, axis=0, prepend=0, append=0)
    assert_allclose(five_point(f.reshape(4, 5)), outflow)
    assert_allclose(-matrix.T @ field, outflow.ravel())
    across, down = np.diff(f.reshape(4, 5), axis=1), np.diff(f.reshape(4, 5), axis=0)
    assert_allclose(across[:-1] + down[:, 1:] - across[1:] - down[:, :-1], 0, atol=1e-12)  # Curl.


@derives(
    r"v_k[n] = \cos(\omega_k (n + \frac12))",
    r"\omega_k = \pi k/N",
    r"\nabla^2 v_k = (2\cos\omega_k - 2) v_k",
)
def test_cosines_fit_a_free_border():
    assert same(gain([1, -2, 1]), 2 * cos(omega) - 2)
    for frequency in np.pi * np.arange(7) / 7:
        v = np.cos(frequency * (np.arange(7) + 0.5))
        assert_allclose(five_point(v), (2 * np.cos(frequency) - 2) * v, atol=1e-12)


@derives(r"f = S + m", r"\nabla^2 m = 0", r"m = T - S")
def test_a_clone_is_the_source_plus_a_membrane(rng):
    S, T = rng.random((2, 6, 7))
    mask = np.pad(np.ones((4, 5), bool), 1)
    matrix = np.vstack([np.kron(np.eye(6), differences(7)), np.kron(differences(6), np.eye(7))])
    f = T * ~mask
    f[mask] = np.linalg.lstsq(matrix[:, mask.ravel()], matrix @ (S - f).ravel())[0]
    assert_allclose(five_point(f - S)[mask], 0, atol=1e-12)
    assert_allclose((f - S)[~mask], (T - S)[~mask])


@derives(r"h = -\nabla^2 g + \lambda g", r"\lambda\sigma^2 < 2")
def test_early_vision():
    h = -g.diff(x, 2) + lam * g  # The wave does not vary along y.
    rise = sp.expand(transform(h).diff(omega, 2)).subs(omega, 0)
    assert same(rise, 2 - lam * sigma**2)


@derives(r"D \ln f = D \ln r + D \ln \ell")
def test_retinex():
    r0, r1, l0, l1 = sp.symbols("r:2 l:2", positive=True)
    assert sp.expand_log(log(r1 * l1) - log(r0 * l0) - log(r1 / r0) - log(l1 / l0)) == 0


@derives(r"\lvert M\omega - 2\pi k \rvert")
def test_aliasing():
    for M, cycles in itertools.product([2, 3, 5], range(1, 60, 7)):
        frequency = 2 * np.pi * cycles / 120
        kept = np.cos(frequency * np.arange(120))[::M]
        seen = 2 * np.pi * np.fft.rfftfreq(len(kept))[abs(np.fft.rfft(kept)).argmax()]
        assert_allclose(seen, abs(M * frequency - 2 * np.pi * np.arange(4)).min(), atol=1e-12)


@derives(r"x = (m + \frac12)/\phi - \frac12", r"\sigma = b/\phi")
def test_resizing_covers_the_same_ground():
    m, N = sp.symbols("m N")
    place = a * m + c
    edges = [place.subs(m, -HALF) + HALF, place.subs(m, phi * N - HALF) - (N - HALF)]
    place = place.subs(sp.solve(edges, [a, c]))
    assert same(place, (m + HALF) / phi - HALF)
    assert same(place.subs(m, m + b) - place, b / phi)


@derives(r"[1, 4, 6, 4, 1]/16", r"H_B(\omega) = \cos^4(\omega/2)", r"1/(1 - \phi^2)")
def test_five_taps_and_storage():
    assert same(gain([1, 4, 6, 4, 1]) / 16, cos(omega / 2) ** 4)
    level = sp.Symbol("level", integer=True)
    for factor in HALF, Rational(4, 5):
        assert sp.summation((factor**2) ** level, (level, 0, oo)) == 1 / (1 - factor**2)


@derives(r"L_\ell = G_\ell - E G_{\ell+1}", r"G_\ell = L_\ell + E G_{\ell+1}")
def test_collapse_is_exact_for_any_expand():
    E, levels = sp.Function("E"), sp.symbols("G:4")
    bands = [fine - E(coarse) for fine, coarse in itertools.pairwise(levels)]
    image = levels[-1]
    for band in reversed(bands):
        image = band + E(image)
    assert image == levels[0]


@derives(r"L_x, L_y = \frac12 [L_\ell \pm (B_y - B_x) G_\ell]")
def test_split_by_direction():
    Bx, By = sp.symbols("B_x B_y")
    Lx, Ly = ((1 - Bx * By + sign * (By - Bx)) / 2 for sign in (1, -1))
    assert same(Lx + Ly, 1 - Bx * By)
    assert Ly.subs(By, 1) == 0 and Lx.subs(Bx, 1) == 0  # Upright stripes, and level ones.


@derives(r"\sum_i p_i \log_2 (1/p_i)")
def test_entropy_counts_the_possible_messages():
    p, samples = np.array([0.6, 0.3, 0.1]), 10**7
    log_messages = special.gammaln(samples + 1) - special.gammaln(p * samples + 1).sum()
    assert_allclose(log_messages / np.log(2) / samples, p @ np.log2(1 / p), atol=1e-5)


@derives(r"20 \log_{10}(1/\text{rms error})")
def test_psnr_is_a_ratio_of_powers_in_decibels():
    assert same(10 * log(1 / t**2, 10), 20 * log(1 / t, 10))


@derives(
    r"F(n, \omega) = \sum_m f[m] g(m-n) e^{-j\omega m}",
    r"h[m] = g(m) e^{j\omega_0 m}",
    r"H(\omega) = H_g(\omega - \omega_0)",
)
def test_a_row_of_the_windowed_transform_is_a_gabor_filter(rng):
    assert same(transform(g * exp(I * a * x)), Hg.subs(omega, omega - a))
    window, f, m = sp.lambdify(x, g.subs(sigma, 2)), rng.random(41), np.arange(-20, 21)
    row = window(m - m[:, None]) @ (f * np.exp(-0.7j * m))
    filtered = np.convolve(f, window(m) * np.exp(0.7j * m), "same")
    assert_allclose(row, np.exp(-0.7j * m) * filtered)


@derives(r"\sigma_x \sigma_\omega \ge \frac12", r"\sigma_x \sigma_k \ge 1/(4\pi)")
def test_uncertainty_in_a_family_of_windows():
    def variance(energy):
        return bell_integral(x**2 * energy) / bell_integral(energy)

    window = (1 + a * x**2) * exp(-(x**2) / 2)
    spectrum = sp.factor(transform(window)).subs(omega, x)
    product = sp.factor(variance(window**2) * variance(spectrum**2))
    assert product.subs(a, 0) == HALF**2
    for part in sp.fraction(sp.cancel((product - HALF**2) / a**4)):
        assert part.subs(a, 0) > 0 and sp.Poly(part, a).count_roots() == 0  # Never below the bound.
    in_cycles = transform(g).subs(omega, 2 * pi * x)
    assert same(variance(g**2) * variance(in_cycles**2), 1 / (4 * pi) ** 2)


@derives(
    r"\partial f/\partial t = \frac12 \nabla^2 f",
    r"t = \sigma^2 = 2\alpha\tau",
    r"\alpha = \alpha_0 \tau",
    r"t = \alpha_0 \tau^2",
    r"\alpha = \alpha_0 e^{\tau/T}",
    r"t = 2 \alpha_0 T (e^{\tau/T} - 1)",
)
def test_diffusion_under_three_clocks():
    f = g2.subs(sigma, sqrt(t))
    assert same(f.diff(t), laplacian(f) / 2)
    a0, T, tau = sp.symbols("alpha_0 T tau", positive=True)
    growth = exp(tau / T)
    clocks = {a0: 2 * a0 * tau, a0 * tau: a0 * tau**2, a0 * growth: 2 * a0 * T * (growth - 1)}
    for alpha, scale in clocks.items():
        assert scale.subs(tau, 0) == 0
        assert same(f.diff(t) * scale.diff(tau), alpha * laplacian(f))


@derives(
    r"[\varepsilon, 1 - 2\varepsilon, \varepsilon]",
    r"\varepsilon \le \frac12",
    r"\varepsilon \le \frac14",
)
def test_explicit_step():
    H = gain([eps, 1 - 2 * eps, eps])
    assert same(H, 1 - 4 * eps * sin(omega / 2) ** 2)
    assert sp.solve(H.subs(omega, pi) + 1, eps) == [HALF]
    # By Schoenberg's theorem, positive taps add no extrema just when their roots are real.
    assert sp.discriminant(eps * x**2 + (1 - 2 * eps) * x + eps, x) == 1 - 4 * eps


@derives(r"h[n] = e^{-t} I_n(t)", r"H(\omega) = e^{-t(1 - \cos\omega)}")
def test_discrete_gaussian():
    H = exp(-t * (1 - cos(omega)))
    assert same(H.diff(t) / H, gain([1, -2, 1]) / 2)
    n, omegas = np.arange(-40, 41), np.linspace(0, np.pi, 9)
    taps = np.exp(-2.5) * special.iv(n, 2.5)
    assert_allclose(np.exp(-1j * np.outer(omegas, n)) @ taps, np.exp(-2.5 * (1 - np.cos(omegas))))


@derives(r"\sigma^n f^{(n)}")
def test_normalised_derivatives_ignore_a_zoom():
    blurred = transform(g) * cos(omega * x + a)  # Every image is a sum of such waves.
    enlarged = blurred.subs(omega, omega / t)
    for n in range(1, 4):
        zoomed = (sigma**n * enlarged.diff(x, n)).subs({sigma: t * sigma, x: t * x})
        assert same(zoomed, sigma**n * blurred.diff(x, n))


@derives(r"Q = -\sigma^2 \nabla^2 f", r"\sigma = b", r"\sigma = r/\sqrt2")
def test_blobs():
    kernel, size = sp.factor(-(sigma**2) * laplacian(g2)), sp.Symbol("size", positive=True)
    profile = exp(-(x**2) / (2 * size**2))
    on_blob = bell_integral(sp.factor(bell_integral(kernel * profile)).subs(y, x) * profile)
    assert turning_points(sp.factor(on_blob), sigma) == [size]
    on_disc = sp.factor(sp.integrate(2 * pi * x * kernel.subs(y, 0), (x, 0, size)))
    assert turning_points(on_disc, sigma) == [size / sqrt(2)]


@derives(
    r"\partial f/\partial t = \frac12 \mathrm{div}(c \nabla f)",
    r"c(p) = 1/(1 + p^2/\lambda^2)",
)
def test_perona_malik_runs_backwards_on_steep_slopes():
    slope = (a * x + b * x**2 / 2).diff(x)
    rate = (slope / (1 + slope**2 / lam**2) / 2).diff(x).subs(x, 0)
    assert sp.factor(rate / (b * (lam**2 - a**2))).is_positive


@derives(r"(I + \varepsilon D^\top C D) u = f")
def test_semi_implicit_step_is_an_average_at_any_length():
    D, C = sp.Matrix(differences(3).astype(int)), sp.diag(*sp.symbols("c:2", positive=True))
    system = sp.eye(3) + eps * D.T * C * D
    assert (system * sp.ones(3, 1)).expand() == sp.ones(3, 1)
    assert all(sp.expand(entry).is_positive for entry in [*system.adjugate(), system.det()])


@derives(r"S = \langle \nabla f \nabla f^\top \rangle", r"(\mu_1 - \mu_2)/(\mu_1 + \mu_2)")
def test_structure_tensor():
    def coherence(f):
        gradient = sp.lambdify((x, y), [f.diff(x), f.diff(y)])
        slopes = np.reshape(gradient(*np.indices((16, 16)) * np.pi / 8), (2, -1))
        (mu2, mu1), vectors = np.linalg.eigh(slopes @ slopes.T / 256)
        return (mu1 - mu2) / (mu1 + mu2), abs(vectors[:, 1])

    stripes, across = coherence(sin(3 * x + 4 * y))
    assert_allclose([stripes, *across], [1, 0.6, 0.8])
    assert_allclose(coherence(sin(x) + sin(y))[0], 0, atol=1e-12)


@derives(r"(a, b)", r"(a + b)/\sqrt2", r"(b - a)/\sqrt2")
def test_haars_step_keeps_the_sum_of_squares():
    assert sp.expand(((a + b) / sp.sqrt(2)) ** 2 + ((b - a) / sp.sqrt(2)) ** 2) == a**2 + b**2


@derives(r"\sum_i |H_i|^2 = 1", r"\sqrt{4/5} (j\cos(\alpha - \theta))^3")
def test_the_squares_of_four_fans_add_up_to_one():
    angles = np.linspace(0, 7, 50)[:, None] - np.arange(4) * np.pi / 4
    assert_allclose(np.sum(abs(0.8**0.5 * (1j * np.cos(angles)) ** 3) ** 2, axis=1), 1)


@derives(r"1 - s^2/\langle c^2 \rangle")
def test_wiener_gain_has_the_least_error():
    gain, s, square = sp.symbols("gain s square", positive=True)
    (best,) = sp.solve(((1 - gain) ** 2 * (square - s**2) + gain**2 * s**2).diff(gain), gain)
    assert sp.simplify(best - (1 - s**2 / square)) == 0


@derives(r"d^\top S d")
def test_a_small_shift_changes_a_window_by_the_structure_tensor():
    f = sin(x + 2 * y) * exp(y)
    change = (f.subs({x: x + t * a, y: y + t * b}, simultaneous=True) - f) ** 2
    slope, d = sp.Matrix([f.diff(x), f.diff(y)]), sp.Matrix([a, b])
    assert same(change.diff(t, 2).subs(t, 0) / 2, (d.T * slope * slope.T * d)[0])


@derives(r"(w x', w y', w) = M (x, y, 1)")
def test_a_homography_keeps_lines_straight():
    matrix = sp.Matrix([[2, 1, 10], [0, 3, 5], [a, b, 1]])
    points = [matrix * sp.Matrix([k, c * k + u, 1]) for k in (0, 1, x)]
    assert sp.cancel(sp.Matrix.hstack(*(point / point[2] for point in points)).det()) == 0


@derives(r"(1 - p^4)^n")
def test_the_chance_of_no_clean_draw():
    right = np.random.default_rng(0).random((20_000, 10, 4)) < 0.5
    assert_allclose(1 - right.all(axis=2).any(axis=1).mean(), (1 - 0.5**4) ** 10, atol=0.01)


@derives(
    r"f_x d_x + f_y d_y + f_t = 0",
    r"d = -S^+ \langle f_t \nabla f \rangle",
    r"h \leftarrow h - \eta A^\top (Ah - b)",
)
def test_motion():
    f = sin(x - a * t) * exp(y - b * t) + (x - a * t) ** 2  # A pattern that moves by (a, b).
    assert same(f.diff(x) * a + f.diff(y) * b + f.diff(t), 0)
    rng = np.random.default_rng(0)
    A, ft, h = rng.normal(size=(9, 2)), rng.normal(size=9), np.zeros(2)
    best = np.linalg.lstsq(A, -ft)[0]
    assert_allclose(-np.linalg.pinv(A.T @ A / 9) @ (ft @ A / 9), best)
    for _ in range(2000):
        h -= 0.02 * A.T @ (A @ h + ft)
    assert_allclose(h, best)
