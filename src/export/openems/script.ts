import type { FullWaveModel } from './model.js';

/** A Python script that needs only openEMS and numpy. */
export function openEmsScript(model: FullWaveModel): string {
  const entries = Object.entries(model).map(([key, value]) => {
    const isTable = Array.isArray(value) && typeof value[0] === 'object';
    const text = isTable ? `[\n${value.map((row) => `  ${inertJson(row)}`).join(',\n')}]` : inertJson(value);
    return `"${key}": ${text}`;
  });
  return `${PROGRAM}\n\nMODEL = json.loads(r'''{\n${entries.join(',\n')}\n}''')\n\nif __name__ == '__main__':\n    main()\n`;
}

/** ASCII with no single quote, so that no name can end the Python string around it. */
function inertJson(value: unknown): string {
  return JSON.stringify(value).replace(
    /[^ -&(-~]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

const PROGRAM = String.raw`#!/usr/bin/python3
"""A full-wave model of one die for openEMS, written by ipd export openems. Lengths are in nm.

It drives each port in turn, and writes a Touchstone file beside itself. Finished runs are kept and not repeated.
"""
import argparse
import hashlib
import json
import multiprocessing
import os
import shutil
import signal
import sys

import numpy as np

# openEMS 0.0.35 uses aliases that numpy has dropped.
for alias in (float, int, complex):
    if alias.__name__ not in vars(np):
        setattr(np, alias.__name__, alias)

STEM = os.path.splitext(os.path.abspath(__file__))[0]
PULSE_BANDWIDTH = 4  # times the highest working frequency
# In periods of the lowest working frequency. In a shorter record a sharp resonance can hide behind a fit that looks settled.
SHORTEST_RUN_PERIODS = 3
LONGEST_RUN_PERIODS = 20
POLL_S = 2
AXES = 'yzx'


def bandwidth_hz():
    return max(PULSE_BANDWIDTH * MODEL['workingHz'][-1], MODEL['sweepHz'][-1])


def turned(vector):
    """openEMS's x, y and z are the die's y, z and x. Its inner loop runs along z, and is faster when it is long."""
    return np.roll(np.array(vector, float), -1)


def structure(fdtd, driven):
    from CSXCAD import ContinuousStructure

    csx = ContinuousStructure()
    fdtd.SetCSX(csx)
    grid, lines = csx.GetGrid(), MODEL['linesNm']
    grid.SetDeltaUnit(1e-9)
    for axis, name in enumerate(AXES):
        grid.SetLines(axis, np.array(lines[name], float))
    for number, medium in enumerate(MODEL['media']):
        material = csx.AddMaterial('medium %d' % number)
        material.SetIsotropy(False)
        material.SetMaterialProperty(epsilon=turned(medium['permittivity']), kappa=turned(medium['conductivitySPerM']))
        low, high = medium['zNm']
        material.AddBox(turned([-1e12, -1e12, low]), turned([1e12, 1e12, high]), priority=0)
    for sheet in MODEL['sheets']:
        metal = csx.AddConductingSheet(sheet['name'], conductivity=sheet['conductivitySPerM'], thickness=sheet['thicknessM'])
        for box in sheet['boxes']:
            metal.AddBox(turned(box[:3]), turned(box[3:]), priority=sheet['priority'])
    for part in MODEL['lumped']:
        value = {'R': part['resistanceOhm']} if 'resistanceOhm' in part else {'C': part['capacitanceF']}
        element = csx.AddLumpedElement(part['name'], ny=AXES.index(part['along']), caps=False, **value)
        element.AddBox(turned(part['box'][:3]), turned(part['box'][3:]), priority=5)
    for number, port in enumerate(MODEL['ports']):
        for side, box in enumerate(port['gaps']):
            add_gap(csx, '%d_%d' % (number, side), AXES.index(port['along']), turned(box[:3]), turned(box[3:]),
                    len(port['gaps']) * MODEL['impedanceOhm'], number == driven)
    return csx


def add_gap(csx, name, axis, ground, pad, ohms, driven):
    """A resistor from ground to the signal pad, with probes for the pad's voltage and the current into the pad."""
    sign = 1 if pad[axis] > ground[axis] else -1
    low, high = np.minimum(ground, pad), np.maximum(ground, pad)
    csx.AddLumpedElement('load' + name, ny=axis, caps=False, R=ohms).AddBox(low, high, priority=5)
    along = np.arange(3) == axis
    if driven:
        csx.AddExcitation('source' + name, exc_type=0, exc_val=-sign * 1.0 * along).AddBox(low, high, priority=5)
    middle = (low + high) / 2
    csx.AddProbe('u' + name, p_type=0, weight=-sign).AddBox(np.where(along, low, middle), np.where(along, high, middle))
    lines = np.array(MODEL['linesNm'][AXES[axis]], float)
    centres = (lines[1:] + lines[:-1]) / 2
    centre = centres[np.argmin(abs(centres - middle[axis]))]
    current = csx.AddProbe('i' + name, p_type=1, weight=sign, norm_dir=axis)
    current.AddBox(np.where(along, centre, low), np.where(along, centre, high))


def simulate(folder, driven, threads):
    """In a process of its own, since openEMS changes the working folder and prints from C++."""
    from openEMS import openEMS

    log = os.open(os.path.join(folder, 'openems.log'), os.O_WRONLY | os.O_CREAT)
    os.dup2(log, 1)
    os.dup2(log, 2)
    fdtd = openEMS(EndCriteria=1e-30, MaxTime=LONGEST_RUN_PERIODS / MODEL['workingHz'][0])
    fdtd.SetGaussExcite(0, bandwidth_hz())
    fdtd.SetBoundaryCond(['PEC'] * 6)
    csx = structure(fdtd, driven)
    csx.Write2XML(os.path.join(folder, 'geometry.xml'))
    fdtd.Run(folder, numThreads=threads)


def read_probe(path):
    with open(path) as file:
        rows = [line.split() for line in file if line.endswith('\n') and not line.startswith('%')]
    return np.array(rows, float).reshape(-1, 2)


def read_record(folder):
    """Start times, the time step, and rows of samples: each port's voltage, then its current times the impedance."""
    starts, rows = [], []
    for kind in 'ui':
        for number, port in enumerate(MODEL['ports']):
            probes = [read_probe(os.path.join(folder, '%s%d_%d' % (kind, number, side))) for side in range(len(port['gaps']))]
            count = min(map(len, probes))
            total = sum(probe[:count, 1] for probe in probes)
            rows.append(total / len(probes) if kind == 'u' else total * MODEL['impedanceOhm'])
            times = probes[0][:, 0]
            starts.append(times[0])
    count = min(map(len, rows))
    return np.array(starts), float(times[-1] - times[0]) / (len(times) - 1), np.array([row[:count] for row in rows])


def ring_down(samples):
    """Fits damped sinusoids with shared poles by the matrix pencil method (Hua and Sarkar, 1990)."""
    count = samples.shape[1]
    depth = 7 * count // 10  # the channels are stacked, so fewer shifts are needed than with one
    hankel = np.vstack([np.lib.stride_tricks.sliding_window_view(row, depth + 1) for row in samples])
    _, weights, basis = np.linalg.svd(hankel, full_matrices=False)
    basis = basis[:max(1, min(depth - 1, np.sum(weights > 1e-5 * weights[0])))].T
    poles = np.linalg.eigvals(np.linalg.lstsq(basis[:-1], basis[1:], rcond=None)[0]).astype(complex)
    poles /= np.maximum(1, abs(poles))
    return poles, np.linalg.lstsq(poles ** np.arange(count)[:, None], samples.T, rcond=None)[0].T


def column(record, driven, frequencies, share=1.0):
    """One column of S from the first share of the record. What follows it is summed from the fitted ring-down."""
    starts, step, samples = record
    quiet = int(np.ceil(9 / (np.pi * bandwidth_hz()) / step))
    count = quiet + int(share * (samples.shape[1] - quiet))
    poles, amplitudes = ring_down(samples[:, quiet:count])
    delay = np.exp(-2j * np.pi * np.array(frequencies) * step)
    tail = (poles ** (count - quiet))[:, None] * delay ** count / (1 - poles[:, None] * delay)
    spectra = samples[:, :count] @ delay ** np.arange(count)[:, None] + amplitudes @ tail
    volts, amps = np.split(spectra * np.exp(-2j * np.pi * np.outer(starts, frequencies)), 2)
    return (volts - amps) / (volts + amps)[driven]


def unsettled(record, driven):
    """How far S at the working frequencies moves when the ring-down is cut shorter."""
    _, step, samples = record
    if samples.shape[1] * step < 1.6 * 9 / (np.pi * bandwidth_hz()):
        return np.inf
    whole = column(record, driven, MODEL['workingHz'])
    return max(abs(column(record, driven, MODEL['workingHz'], share) - whole).max() for share in (0.7, 0.8, 0.9))


def progress(folder, driven):
    try:
        record = read_record(folder)
    except (OSError, IndexError, ValueError, ZeroDivisionError):  # no samples yet
        return 0, np.inf
    return record[1] * record[2].shape[1], unsettled(record, driven)


def run(folder, driven, options):
    shutil.rmtree(folder, ignore_errors=True)
    os.makedirs(folder)
    solver = multiprocessing.Process(target=simulate, args=(folder, driven, options.threads), daemon=True)
    solver.start()
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(1))  # which ends the solver too
    shown = 0
    while solver.is_alive():
        solver.join(POLL_S)
        with np.errstate(all='ignore'):
            reached, change = progress(folder, driven)
        if reached > shown + 0.1 / MODEL['workingHz'][0]:
            shown = reached
            state = ', S still moves by %.2g' % change if np.isfinite(change) else ''
            print('Port %d: %.2f ns%s' % (driven + 1, reached * 1e9, state), file=sys.stderr)
        if change < options.settle and reached * MODEL['workingHz'][0] >= SHORTEST_RUN_PERIODS:
            open(os.path.join(folder, 'ABORT'), 'w').close()
    if solver.exitcode != 0 or progress(folder, driven)[0] == 0:
        sys.exit('openEMS failed: see %s' % os.path.join(folder, 'openems.log'))
    open(os.path.join(folder, 'finished'), 'w').close()


def write_touchstone(path, s):
    count = len(s)
    with open(path, 'w') as file:
        file.write('! Simulated by openEMS with cells of %g um\n' % (MODEL['cellNm'] / 1000))
        file.write('! Ports: %s\n' % json.dumps([port['name'] for port in MODEL['ports']]))
        file.write('# Hz S RI R %.12g\n' % MODEL['impedanceOhm'])
        for index, frequency in enumerate(MODEL['sweepHz']):
            rows = [s[:, :, index].T.ravel()] if count == 2 else s[:, :, index]
            lines = [' '.join('%.6e %.6e' % (v.real, v.imag) for v in row[at:at + 4])
                     for row in rows for at in range(0, len(row), 4)]
            file.write('%.12g %s\n' % (frequency, '\n '.join(lines)))


def main():
    count = len(MODEL['ports'])
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument('--ports', type=int, nargs='+', choices=range(1, count + 1), help='drive only these')
    parser.add_argument('--threads', type=int, default=0, help='0 is one for each core')
    parser.add_argument('--settle', type=float, default=0.002, help='stop once S moves by less than this (default 0.002)')
    options = parser.parse_args()
    fingerprint = hashlib.sha256(json.dumps([MODEL, options.settle]).encode()).hexdigest()[:12]
    columns, results = {}, []
    for driven in range(count):
        folder = os.path.join(STEM + '.runs', '%s-port%d' % (fingerprint, driven + 1))
        if not os.path.exists(os.path.join(folder, 'finished')):
            if options.ports and driven + 1 not in options.ports:
                continue
            run(folder, driven, options)
        record = read_record(folder)
        columns[driven] = column(record, driven, MODEL['sweepHz'])
        change = unsettled(record, driven)
        if change > 2 * options.settle:
            print('Warning: port %d has not settled: S still moves by %.2g' % (driven + 1, change), file=sys.stderr)
        results.append({'driven': driven + 1, 'simulatedS': record[1] * record[2].shape[1], 'unsettled': change, 's': []})
        for to, row in enumerate(column(record, driven, MODEL['workingHz'])):
            results[-1]['s'].append([[value.real, value.imag] for value in row])
            for frequency, value in zip(MODEL['workingHz'], row):
                print('S%d%d at %g GHz: %.3f dB, %.2f deg' % (
                    to + 1, driven + 1, frequency / 1e9, 20 * np.log10(abs(value)), np.angle(value, deg=True)))
    with open(STEM + '.json', 'w') as file:
        json.dump({'frequenciesHz': MODEL['workingHz'], 'columns': results}, file)
    if len(columns) == count:
        path = '%s.s%dp' % (STEM, count)
        write_touchstone(path, np.stack([columns[driven] for driven in range(count)], axis=1))
        print('Wrote %s' % path, file=sys.stderr)
`;
