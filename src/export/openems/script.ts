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
import collections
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
SHORTEST_RUN_PULSES = 1.6
NOISE = 2e-6  # of the strongest signal: openEMS works in single precision
POLL_S = 2
AXES = 'yzx'

# The rows of samples are each port's voltage, then its current times the impedance, then each capacitor's voltage,
# which shows the resonances that the ports hardly see. Voltages and currents start at different times.
Record = collections.namedtuple('Record', 'starts step samples')


def bandwidth_hz():
    return max(PULSE_BANDWIDTH * MODEL['workingHz'][-1], MODEL['sweepHz'][-1])


def turned(vector):
    """openEMS's x, y and z are the die's y, z and x. Its inner loop runs along z, and is faster when it is long."""
    return np.roll(np.array(vector, float), -1)


def capacitor_boxes():
    return [part['box'] for part in MODEL['lumped'] if 'capacitanceF' in part]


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
        material.SetMaterialProperty(epsilon=turned(medium['permittivity']), kappa=turned(medium['conductivitySPerM']),
                                     mue=turned(medium['permeability']))
        low, high = medium['zNm']
        material.AddBox(turned([-1e12, -1e12, low]), turned([1e12, 1e12, high]), priority=0)
    for number, coat in enumerate(MODEL['coats']):
        material = csx.AddMaterial('coat %d' % number, epsilon=coat['permittivity'], kappa=coat['conductivitySPerM'])
        for box in coat['boxes']:
            material.AddBox(turned(box[:3]), turned(box[3:]), priority=max(1, 4 - number))
    for sheet in MODEL['sheets']:
        metal = csx.AddConductingSheet(sheet['name'], conductivity=sheet['conductivitySPerM'], thickness=sheet['thicknessM'])
        for box in sheet['boxes']:
            metal.AddBox(turned(box[:3]), turned(box[3:]), priority=sheet['priority'])
    for part in MODEL['lumped']:
        value = {'R': part['resistanceOhm']} if 'resistanceOhm' in part else {'C': part['capacitanceF']}
        element = csx.AddLumpedElement(part['name'], ny=AXES.index(part['along']), caps=False, **value)
        element.AddBox(turned(part['box'][:3]), turned(part['box'][3:]), priority=5)
    for number, (x0, y0, z0, _, _, z1) in enumerate(capacitor_boxes()):
        csx.AddProbe('c%d' % number, p_type=0).AddBox(turned([x0, y0, z0]), turned([x0, y0, z1]))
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
    starts, rows = [], []
    for kind in 'ui':
        for number, port in enumerate(MODEL['ports']):
            probes = [read_probe(os.path.join(folder, '%s%d_%d' % (kind, number, side))) for side in range(len(port['gaps']))]
            count = min(map(len, probes))
            total = sum(probe[:count, 1] for probe in probes)
            rows.append(total / len(probes) if kind == 'u' else total * MODEL['impedanceOhm'])
            times = probes[0][:, 0]
            starts.append(times[0])
    rows += [read_probe(os.path.join(folder, 'c%d' % number))[:, 1] for number in range(len(capacitor_boxes()))]
    count = min(map(len, rows))
    return Record(np.array(starts), float(times[-1] - times[0]) / (len(times) - 1), np.array([row[:count] for row in rows]))


def duration_s(record):
    return record.step * record.samples.shape[1]


def pulse_s():
    return 9 / (np.pi * bandwidth_hz())


def ring_down(decays):
    """One linear map from each sample to the next for all the decays, by dynamic mode decomposition (Schmid, 2010).

    Runs excite the same resonances in different mixtures, so together they need far shorter records than each alone.
    Returns the map, what turns its state into a sample, and each decay's last state.
    """
    channels, counts = len(decays[0]), [decay.shape[1] for decay in decays]
    lags = min(sum(counts) // (channels + len(decays)) + 2, min(counts) // 2)
    states = [np.vstack([decay[:, lag:count - lags + 1 + lag] for lag in range(lags)]) for decay, count in zip(decays, counts)]
    shapes, weights, histories = np.linalg.svd(np.hstack([state[:, :-1] for state in states]), full_matrices=False)
    rank = max(1, np.sum(weights > NOISE * weights[0]))
    shapes = shapes[:, :rank]
    advance = shapes.T @ np.hstack([state[:, 1:] for state in states]) @ histories[:rank].T / weights[:rank]
    return advance, shapes[-channels:], [shapes.T @ state[:, -1] for state in states]


def scattering(records, frequencies, share=1.0):
    """The column of S for each driven port, from the first share of its decay. The rest is summed from the fitted map."""
    starts, step, _ = next(iter(records.values()))
    quiet = int(np.ceil(pulse_s() / step))
    kept = [samples[:, :quiet + int(share * (samples.shape[1] - quiet))] for _, _, samples in records.values()]
    advance, output, last_states = ring_down([samples[:, quiet:] for samples in kept])
    delays = np.exp(-2j * np.pi * np.array(frequencies) * step)
    columns = {}
    for driven, samples, state in zip(records, kept, last_states):
        count = samples.shape[1]
        tails = [np.linalg.solve(np.eye(len(state)) - delay * advance, advance @ state) for delay in delays]
        spectra = samples @ delays ** np.arange(count)[:, None] + output @ np.transpose(tails) * delays ** count
        volts, amps = np.split(spectra[:len(starts)] * np.exp(-2j * np.pi * np.outer(starts, frequencies)), 2)
        columns[driven] = (volts - amps) / (volts + amps)[driven]
    return columns


def unsettled(records, driven):
    """How far one column of S at the working frequencies moves when the decays are cut shorter."""
    if duration_s(records[driven]) < SHORTEST_RUN_PULSES * pulse_s():
        return np.inf
    whole, *parts = (scattering(records, MODEL['workingHz'], share)[driven] for share in (1, 0.9, 0.8))
    return max(abs(part - whole).max() for part in parts)


def progress(folder, driven, earlier):
    try:
        record = read_record(folder)
    except (OSError, IndexError, ValueError, ZeroDivisionError):  # no samples yet
        return 0, np.inf
    with np.errstate(all='ignore'):
        return duration_s(record), unsettled({**earlier, driven: record}, driven)


def run(folder, driven, earlier, length_ns, options):
    shutil.rmtree(folder, ignore_errors=True)
    os.makedirs(folder)
    solver = multiprocessing.Process(target=simulate, args=(folder, driven, options.threads), daemon=True)
    solver.start()
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(1))  # which ends the solver too
    shown = 0
    while solver.is_alive():
        solver.join(POLL_S)
        reached, change = progress(folder, driven, earlier)
        if reached > shown + 0.1 / MODEL['workingHz'][0]:
            shown = reached
            state = ', S still moves by %.2g' % change if np.isfinite(change) else ''
            print('Port %d: %.2f ns%s' % (driven + 1, reached * 1e9, state), file=sys.stderr)
        settled = change < options.settle and reached * MODEL['workingHz'][0] >= SHORTEST_RUN_PERIODS
        if (reached >= length_ns * 1e-9 if length_ns else settled):
            open(os.path.join(folder, 'ABORT'), 'w').close()
    if solver.exitcode != 0 or progress(folder, driven, earlier)[0] == 0:
        sys.exit('openEMS failed: see %s' % os.path.join(folder, 'openems.log'))
    open(os.path.join(folder, 'finished'), 'w').close()


def write_touchstone(path, s):
    count = len(s)
    with open(path, 'w') as file:
        file.write('! Simulated by openEMS with cells of %g um\n' % (MODEL['cellNm'] / 1000))
        file.write('! The model is valid up to %.3g GHz at most, where its excitation ends\n' % (bandwidth_hz() / 1e9))
        file.write('! Ports: %s\n' % json.dumps([port['name'] for port in MODEL['ports']]))
        file.write('# Hz S RI R %.12g\n' % MODEL['impedanceOhm'])
        for index, frequency in enumerate(MODEL['sweepHz']):
            rows = [s[:, :, index].T.ravel()] if count == 2 else s[:, :, index]
            lines = [' '.join('%.6e %.6e' % (v.real, v.imag) for v in row[at:at + 4])
                     for row in rows for at in range(0, len(row), 4)]
            file.write('%.12g %s\n' % (frequency, '\n '.join(lines)))


def read_options(count):
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument('--ports', type=int, nargs='+', choices=range(1, count + 1), default=range(1, count + 1),
                        help='drive only these')
    parser.add_argument('--threads', type=int, default=0, help='0 is one for each core')
    parser.add_argument('--settle', type=float, default=0.002, help='stop once S moves by less than this (default 0.002)')
    parser.add_argument('--ns', type=float, nargs='+', help='stop at these times instead, one for each driven port')
    options = parser.parse_args()
    least_ns = SHORTEST_RUN_PULSES * pulse_s() * 1e9
    if options.ns and not (len(options.ns) == len(options.ports) and all(ns >= least_ns for ns in options.ns)):
        parser.error('--ns needs a time of more than %.3g for each driven port' % least_ns)
    return options


def records_of(count, options):
    """Runs the ports that are wanted, and takes the finished runs of the others too."""
    lengths_ns = dict(zip(options.ports, options.ns or []))
    records = {}
    for driven in range(count):
        length_ns = lengths_ns.get(driven + 1)
        fingerprint = hashlib.sha256(json.dumps([MODEL, length_ns or options.settle]).encode()).hexdigest()[:12]
        folder = os.path.join(STEM + '.runs', '%s-port%d' % (fingerprint, driven + 1))
        if not os.path.exists(os.path.join(folder, 'finished')):
            if driven + 1 not in options.ports:
                continue
            run(folder, driven, records, length_ns, options)
        records[driven] = read_record(folder)
    return records


def main():
    count = len(MODEL['ports'])
    options = read_options(count)
    records = records_of(count, options)
    results = []
    for driven, column in scattering(records, MODEL['workingHz']).items():
        change = unsettled(records, driven)
        if change > 2 * options.settle:
            print('Warning: port %d may not have settled: S still moves by %.2g' % (driven + 1, change), file=sys.stderr)
        results.append({'driven': driven + 1, 'simulatedS': duration_s(records[driven]), 'unsettled': change,
                        's': [[[value.real, value.imag] for value in row] for row in column]})
        for to, row in enumerate(column):
            for frequency, value in zip(MODEL['workingHz'], row):
                print('S%d%d at %g GHz: %.3f dB, %.2f deg' % (
                    to + 1, driven + 1, frequency / 1e9, 20 * np.log10(abs(value)), np.angle(value, deg=True)))
    with open(STEM + '.json', 'w') as file:
        json.dump({'frequenciesHz': MODEL['workingHz'], 'columns': results}, file)
    if len(records) == count:
        path = '%s.s%dp' % (STEM, count)
        write_touchstone(path, np.stack(list(scattering(records, MODEL['sweepHz']).values()), axis=1))
        print('Wrote %s' % path, file=sys.stderr)
`;
