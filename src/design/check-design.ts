import { InputError, type SourceLocation } from '../base/errors.js';
import { fileNameFault } from '../input/file-name.js';
import { nearestName, suggestion } from '../input/nearest.js';
import { locate, type Path, type Tree } from '../input/tree.js';
import { checkPads } from './check-pads.js';
import { type Design, GROUND_NET, MOST_PORTS, padSites } from './design.js';

interface Connection {
  net: string;
  owner: string;
  location?: SourceLocation;
}

type Locate = (path: Path, otherwise?: SourceLocation) => SourceLocation | undefined;

/** Refuses a design that is well formed but is not a circuit that can be laid out. A script's has no tree. */
export function checkDesign(design: Design, tree?: Tree): void {
  const place: Locate = (path, otherwise) => (tree ? locate(tree, path) : otherwise);
  checkName(design.name, place(['name']));
  const fault = fileNameFault(design.name);
  if (fault) {
    const reason = `the name ${JSON.stringify(design.name)} cannot name the output files: ${fault}`;
    throw new InputError(reason, place(['name']));
  }
  if (design.components.length === 0) throw new InputError('the design has no parts', place(['components']));
  for (const { name, nets, source } of design.components) for (const text of [name, ...nets]) checkName(text, source);
  for (const { name, net, source } of padSites(design)) for (const text of [name, net]) checkName(text, source);
  checkPorts(design, place);
  checkPads(design);
  checkNets(design, place);
  checkReachable(design);
  checkWires(design);
}

function checkName(name: string, source: SourceLocation | undefined): void {
  const shown = JSON.stringify(name.slice(0, 40));
  if (name.includes('\ufffd')) {
    throw new InputError(`the name ${shown} has letters of an unknown code page: save the file as UTF-8`, source);
  }
  if (/^[^\p{Cc}\p{Cs}\p{Zl}\p{Zp}\ufffe\uffff]{1,128}$/u.test(name)) return;
  throw new InputError(`the name ${shown} must be 1 to 128 characters on one line, all printable`, source);
}

function checkPorts({ ports }: Design, place: Locate): void {
  if (ports.length === 0) throw new InputError('the design has no ports', place(['ports']));
  if (ports.length > MOST_PORTS) {
    const reason = `the design has ${ports.length} ports, more than the limit of ${MOST_PORTS}`;
    throw new InputError(reason, ports[MOST_PORTS].source);
  }
  for (const { name, net, source } of ports) {
    const refuse = (reason: string): never => {
      throw new InputError(`port ${name}: ${reason}`, source);
    };
    if (net === GROUND_NET) refuse('it is on ground; a port needs a signal net, and brings its own ground pads');
    if (name.toLowerCase() === GROUND_NET) refuse('that name is kept for the ground pads');
  }
}

function checkNets({ components, ports, biasPads = [] }: Design, place: Locate): void {
  const connections: Connection[] = [
    ...components.flatMap(({ name, nets, source }) =>
      nets.map((net, index) => ({ net, owner: name, location: place(['components', name, 'nets', index], source) })),
    ),
    ...ports.map(({ name, net, source }) => ({
      net,
      owner: `port ${name}`,
      location: place(['ports', name, 'net'], source),
    })),
    ...biasPads.map(({ name, net, source }) => ({ net, owner: `bias pad ${name}`, location: source })),
  ];
  const isLone = (connection: Connection): boolean =>
    connection.net !== GROUND_NET && !connections.some((other) => other !== connection && other.net === connection.net);
  const [first, ...others] = connections.filter(isLone);
  if (!first) return;
  // A slip in a net with two connections leaves two lone nets, and either may be the misspelt one.
  const twin = others.find(
    ({ net }) =>
      net ===
      nearestName(
        first.net,
        others.map((other) => other.net),
      ),
  );
  const otherNets = [...new Set([GROUND_NET, ...connections.map(({ net }) => net)])].filter((net) => net !== first.net);
  const hint = twin
    ? `; so has net "${twin.net}", at ${twin.owner}${twin.location?.line ? ` on line ${twin.location.line}` : ''}`
    : suggestion(first.net, otherNets).replace(/^; the nearest.*/, '');
  throw new InputError(`net "${first.net}" has only one connection, at ${first.owner}${hint}`, first.location);
}

function checkReachable(design: Design): void {
  const { components, biasPads = [] } = design;
  const idle = biasPads.find(({ net }) => !components.some(({ nets }) => nets.includes(net)));
  if (idle) throw new InputError(`bias pad ${idle.name}: no part is on net "${idle.net}"`, idle.source);
  const reached = new Set(padSites(design).map(({ net }) => net));
  for (const net of reached) {
    const joined = components.filter(({ nets }) => nets.includes(net)).flatMap(({ nets }) => nets);
    for (const next of joined) if (next !== GROUND_NET) reached.add(next);
  }
  const stranded = components.filter(({ nets }) => !nets.some((net) => reached.has(net)));
  if (stranded.length === 0) return;
  const names = stranded.map(({ name }) => name).join(', ');
  throw new InputError(`${names}: not connected to any port, other than through ground`, stranded[0].source);
}

function checkWires({ wires, components }: Design): void {
  const nets = [...new Set([GROUND_NET, ...components.flatMap((component) => component.nets)])];
  for (const { net, points, source } of wires) {
    if (!nets.includes(net)) throw new InputError(`wire: no part is on net "${net}"${suggestion(net, nets)}`, source);
    const bad = points.findIndex(
      ({ x, y }, index) => index > 0 && (x === points[index - 1].x) === (y === points[index - 1].y),
    );
    if (bad < 0) continue;
    const reason = `from point ${bad} to point ${bad + 1} it must run along x or along y, for some length`;
    throw new InputError(`wire on net "${net}": ${reason}`, source);
  }
}
