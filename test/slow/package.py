"""Solves the bonded die of package.ts in openEMS, with perfect metal. Prints S11 and S21 as JSON on the last line."""
import json
import sys

import numpy as np
from CSXCAD import ContinuousStructure
from openEMS import openEMS

np.float, np.int = float, int  # The ports of openEMS 0.0.35 use names that NumPy has dropped.
FOOT = 20
model, folder = json.loads(sys.argv[1]), sys.argv[2]
cell, (width, height, depth), plane = model['cell'], model['die'], model['plane']
feet = [path[-1] for path in model['wires']]
top = model['wires'][0][1][2] + 2 * FOOT


def lines(low, high, growing_below=True):
    outward = cell * np.cumsum(1.6 ** np.arange(1, 10))
    return np.concatenate([low - outward[::-1] if growing_below else [], np.arange(low, high + 1, cell), high + outward])


fdtd = openEMS(EndCriteria=1e-5, MaxTime=0.3e-9)
fdtd.SetGaussExcite(0, 20e9)
fdtd.SetBoundaryCond(['MUR', 'MUR', 'MUR', 'MUR', 'PEC', 'MUR'])
csx = ContinuousStructure()
fdtd.SetCSX(csx)
grid = csx.GetGrid()
grid.SetDeltaUnit(1e-6)
grid.SetLines('x', lines(feet[0][0] - 2 * FOOT, feet[1][0] + 2 * FOOT))
grid.SetLines('y', lines(0, height))
grid.SetLines('z', lines(plane, top, False))
csx.AddMaterial('board', epsilon=model['board']).AddBox([-1e5, -1e5, plane], [1e5, 1e5, -depth])
csx.AddMaterial('mould', epsilon=model['mould']).AddBox([-1e5, -1e5, -depth], [1e5, 1e5, model['mouldTop']])
csx.AddMaterial('glass', epsilon=model['glass']).AddBox([0, 0, -depth], [width, height, 0], priority=1)
metal = csx.AddMetal('metal')
for x0, y0, x1, y1 in model['rects']:
    metal.AddBox([x0, y0, 0], [x1, y1, model['thickness']], priority=5)
for path in model['wires']:
    metal.AddWire(np.transpose(path), radius=model['radius'], priority=5)
ports = [
    fdtd.AddLumpedPort(number + 1, 50, [x - FOOT, y - FOOT, plane], [x + FOOT, y + FOOT, z - FOOT], 'z', 1 - number, priority=9)
    for number, (x, y, z) in enumerate(feet)
]
for x, y, z in feet:
    metal.AddBox([x - FOOT, y - FOOT, z - FOOT], [x + FOOT, y + FOOT, z], priority=5)
fdtd.Run(folder, numThreads=1)
for port in ports:
    port.CalcPort(folder, np.array(model['frequenciesHz']))
waves = [port.uf_ref / ports[0].uf_inc for port in ports]
print('\n' + json.dumps([[[wave.real, wave.imag] for wave in row] for row in np.transpose(waves)]))
