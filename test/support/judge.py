"""Works a design's goals out again with scikit-rf, from a bare Touchstone file. Reads a job as JSON, prints the values."""
import contextlib
import json
import sys

import numpy as np

np.complex, np.float, np.int = complex, float, int  # Debian's scikit-rf predates their removal.
with contextlib.redirect_stdout(sys.stderr):
    import skrf

job = json.load(sys.stdin)
bare = skrf.Network(job["file"])
tables = [skrf.Network(port[key]) for port in job["ports"] for key in ("terminationFile", "block") if key in port]
known = np.all([bare.f > 0] + [(bare.f >= table.f[0]) & (bare.f <= table.f[-1]) for table in tables], axis=0)
f, count, z0 = bare.f[known], bare.nports, bare.z0[0, 0]
frequency = skrf.Frequency.from_f(f, unit="hz")

package = job.get("package", {"signalH": 0, "groundH": 0})
inductance = package["signalH"] * np.eye(count) + package["groundH"] * np.ones((count, count))
z = bare.z[known] + 2j * np.pi * f[:, None, None] * inductance
network = skrf.Network(frequency=frequency, s=skrf.z2s(z, z0), z0=z0)
references = np.full((len(f), count), z0, dtype=complex)
for index, port in enumerate(job["ports"]):
    if "block" in port:
        block = skrf.Network(port["block"]).interpolate(frequency)
        block.renormalize(z0)
        # The block's outer port comes out last.
        order = np.argsort([other for other in range(count) if other != index] + [index])
        network.s = skrf.network.connect_s(network.s, index, block.s, 1)[:, order][:, :, order]
    if "terminationFile" in port:
        references[:, index] = skrf.Network(port["terminationFile"]).interpolate(frequency).z[:, 0, 0]
    if "terminationOhm" in port:
        references[:, index] = complex(port["terminationOhm"]["re"], port["terminationOhm"]["im"])
s = skrf.z2s(network.z, references, s_def="power")


def wave(path):
    def weights(port, mode):
        row = np.eye(count)[port]
        if mode == "s":
            return row
        return (row + {"d": -1, "c": 1}[mode] * np.eye(count)[dict(job["differential"])[port]]) / np.sqrt(2)

    modes = path.get("modes", "ss")
    return weights(path["to"], modes[0]) @ s @ weights(path["from"], modes[1])


def worst(goal):
    measure = goal.get("measure", {"kind": "level"})
    ratio = wave(goal) / (wave(measure["over"]) if "over" in measure else 1)
    edges = goal["frequenciesHz"]
    inside = (f >= edges[0]) & (f <= edges[-1])
    assert all(np.any(f == edge) for edge in edges), "an edge is no point of the file"
    if measure["kind"] == "phase":
        values = np.abs(np.angle(ratio * np.exp(-1j * np.radians(measure["aimDeg"])), deg=True))
    elif measure["kind"].startswith("delay"):
        values = -np.gradient(np.unwrap(np.angle(ratio)), 2 * np.pi * f)
    else:
        values = 20 * np.log10(np.abs(ratio))
    values = np.abs(values[inside]) if measure["kind"] == "amplitude" else values[inside]
    if measure["kind"].endswith("ripple"):
        return np.ptp(values)
    return values.max() if goal["sense"] == "below" else values.min()


answer = {"values": [worst(goal) for goal in job["goals"]]}
if "packagedFile" in job:
    packaged = skrf.Network(job["packagedFile"])
    answer["packagedError"] = np.abs(packaged.s[np.isin(packaged.f, f)] - network.s).max()
print(json.dumps(answer))
