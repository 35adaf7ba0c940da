"""The impedance of some metal, from a mesh of voxels in which current flows freely in all three directions.

It shares no code with the extractor, and knows nothing of wires or corners. Reads JSON from the standard input:
frequencyHz, cellUm, conductivitySPerM, slabs [[z0, z1, rectangles]] from the bottom up, and two terminals
[slab numbers, rectangle]. A rectangle is [x0, y0, x1, y1], and lengths are in µm. Prints henries and ohms.
"""
import json
import sys

import numpy as np
from scipy import fft, sparse
from scipy.sparse.linalg import splu
from scipy.special import erf

# 1/r = (2/√π) ∫ exp(−t²r²) dt, by the trapezoidal rule in ln t.
LOG_STEP = 0.35
RATES = np.exp(np.arange(-12, 6, LOG_STEP))[:, None]
WEIGHTS = 2 / np.sqrt(np.pi) * RATES * LOG_STEP
MU0_OVER_4PI = 1e-13  # H/µm
TOLERANCE = 1e-4  # of the loss


def gaussian_means(a0, a1, b0, b1):
    def twice_integrated(u):
        return (np.sqrt(np.pi) * RATES * u * erf(RATES * u) + np.expm1(-(RATES * u) ** 2)) / (2 * RATES ** 2)

    total = twice_integrated(a1 - b0) + twice_integrated(a0 - b1) - twice_integrated(a1 - b1) - twice_integrated(a0 - b0)
    return total / ((a1 - a0) * (b1 - b0))


class Voxels:
    """Each voxel is a node, and a branch runs from its centre to that of each neighbour."""

    def __init__(self, slabs, cell, conductivity):
        corners = np.array([rect for _, _, rects in slabs for rect in rects]).reshape(-1, 2)
        self.cell, self.origin = cell, corners.min(axis=0)
        self.shape = np.round((corners.max(axis=0) - self.origin) / cell).astype(int)
        self.padded = [fft.next_fast_len(2 * int(count)) for count in self.shape]
        self.metal = np.array([self.painted(rects) for _, _, rects in slabs])
        bottoms, tops = np.array([slab[:2] for slab in slabs]).T
        self.thickness, middles = tops - bottoms, (tops + bottoms) / 2
        flat = self.inductance_spectra(bottoms, tops, np.full(len(slabs), cell))
        self.spectra = [self.inductance_spectra(middles[:-1], middles[1:], np.diff(middles)), flat, flat]
        numbers = np.cumsum(self.metal).reshape(self.metal.shape) - 1
        self.places, ends, squares = [], [], []
        for axis, step in enumerate(np.eye(3, dtype=int)):
            joined = np.delete(self.metal, -1, axis) & np.delete(self.metal, 0, axis)
            if axis == 0:
                joined[~np.isclose(tops[:-1], bottoms[1:])] = False
            place = np.array(np.nonzero(joined))
            self.places.append(tuple(place))
            ends.append([numbers[tuple(place)], numbers[tuple(place + step[:, None])]])
            squares.append(np.diff(middles)[place[0]] / cell ** 2 if axis == 0 else 1 / self.thickness[place[0]])
        self.ohms = np.concatenate(squares) / conductivity
        count = len(self.ohms)
        self.incidence = sparse.csr_matrix((np.repeat([1.0, -1.0], count), (np.hstack(ends).ravel(), np.tile(np.arange(count), 2))))

    def painted(self, rects):
        mask = np.zeros(self.shape, bool)
        for rect in rects:
            (i0, j0), (i1, j1) = np.floor((np.reshape(rect, (2, 2)) - self.origin) / self.cell + 0.5).astype(int)
            mask[i0:i1, j0:j1] = True
        return mask

    def inductance_spectra(self, bottoms, tops, lengths):
        """Between two slabs, partial inductance depends on the offset alone, so the FFT applies it."""
        offsets = [self.cell * np.minimum(np.arange(size), size - np.arange(size)) for size in self.padded]
        along_x, along_y = (fft.fft(gaussian_means(at, at + self.cell, 0, self.cell)).real for at in offsets)
        spectra = np.zeros((len(lengths), len(lengths), *self.padded), np.float32)
        for a, b in np.ndindex(spectra.shape[:2]):
            weights = WEIGHTS * gaussian_means(bottoms[a], tops[a], bottoms[b], tops[b]) * lengths[a] * lengths[b]
            spectra[a, b] = (along_x * weights).T @ along_y
        return spectra

    def flux(self, currents):
        parts = np.split(currents, np.cumsum([len(place[0]) for place in self.places[:-1]]))
        fluxes = []
        for part, place, spectra in zip(parts, self.places, self.spectra):
            grid = np.zeros((len(spectra), *self.shape), np.complex64)
            grid[place] = part
            fluxes.append(fft.ifft2(sum(spectra[:, slab] * each for slab, each in enumerate(fft.fft2(grid, self.padded))))[place])
        return MU0_OVER_4PI * np.concatenate(fluxes).astype(complex)

    def terminal(self, slabs, rect):
        """One ampere, spread evenly."""
        volumes = np.zeros(self.metal.shape)
        volumes[slabs] = (self.painted([rect]) * self.thickness[:, None, None])[slabs]
        return volumes[self.metal] / volumes[self.metal].sum()


def impedance(voxels, injected, omega):
    """From the DC current, by conjugate gradients among the currents that enter at no node."""
    incidence, ohms = voxels.incidence, voxels.ohms
    nodal = incidence @ sparse.diags(1 / ohms) @ incidence.T
    factors = splu((nodal + sparse.diags(1e-13 * nodal.diagonal())).tocsc(), permc_spec='MMD_AT_PLUS_A',
                   diag_pivot_thresh=0, options={'SymmetricMode': True})

    def drops(currents):
        return ohms * currents + 1j * omega * voxels.flux(currents)

    def round_loops(volts):
        sources = incidence @ (volts / ohms)
        return volts - incidence.T @ (factors.solve(sources.real) + 1j * factors.solve(sources.imag))

    direct = incidence.T @ factors.solve(injected) / ohms
    volts = drops(direct)
    total, residual = direct @ volts, round_loops(-volts)
    direction, size = residual / ohms, residual @ (residual / ohms)
    while np.sum(abs(residual) ** 2 / ohms) > TOLERANCE * total.real:
        volts = drops(direction)
        stride = size / (direction @ volts)
        total -= stride * size
        residual = round_loops(residual - stride * volts)
        size, before = residual @ (residual / ohms), size
        direction = residual / ohms + size / before * direction
    return total


if __name__ == '__main__':
    case = json.load(sys.stdin)
    mesh = Voxels(case['slabs'], case['cellUm'], case['conductivitySPerM'] * 1e-6)
    plus, minus = (mesh.terminal(*each) for each in case['terminals'])
    radians_per_s = 2 * np.pi * case['frequencyHz']
    result = impedance(mesh, plus - minus, radians_per_s)
    print(json.dumps({'henries': result.imag / radians_per_s, 'ohms': result.real}))
