// A made-up IFC4 model as a modeller of free forms exports it: nearly all bytes are meshes, no two
// alike, and each element has a name and a few values of its own.
import { appendFileSync, writeFileSync } from 'node:fs';

const HEAD = `ISO-10303-21;
HEADER;
FILE_DESCRIPTION(('ViewDefinition [ReferenceView_V1.2]'),'2;1');
FILE_NAME('tessellated.ifc','2025-01-01T00:00:00',(''),(''),'ifc-graphql','ifc-graphql','');
FILE_SCHEMA(('IFC4'));
ENDSEC;
DATA;
`;
const GLOBAL_ID_DIGITS = '0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_$';
const ENTITIES = ['Wall', 'Slab', 'Beam', 'Column', 'Member', 'Plate', 'Covering', 'Railing'];
const MATERIALS = ['Concrete', 'Steel', 'Glass', 'Timber'];
const ELEMENTS_PER_STOREY = 500;

/** Writes a model of about `bytes`, the same on every run. */
export function tessellated(bytes: number, target: string): string {
  const file = new Writer(target);
  const site = project(file);
  const storeys: string[] = [];
  while (file.bytes < bytes) storeys.push(storey(file, site, storeys.length, bytes));
  file.rooted('IFCRELAGGREGATES', `$,$,${site.building},(${storeys.join()})`);
  file.end();
  return target;
}

class Writer {
  bytes = 0;
  #id = 0;
  #seed = 1;
  #pending = '';

  constructor(private readonly path: string) {
    writeFileSync(path, HEAD);
  }

  /** A whole number from 0 up to, but without, `limit`. */
  below(limit: number): number {
    this.#seed = (this.#seed * 48271) % 0x7fffffff;
    return Math.floor((this.#seed / 0x7fffffff) * limit);
  }

  add(entity: string, values: string): string {
    const record = `#${++this.#id}=${entity}(${values});\n`;
    this.bytes += record.length;
    this.#pending += record;
    if (this.#pending.length > 1e6) this.#flush();
    return `#${this.#id}`;
  }

  /** `values` begin with the Name. */
  rooted(entity: string, values: string): string {
    const digits = Array.from({ length: 22 }, (_, at) => GLOBAL_ID_DIGITS[this.below(at ? 64 : 4)]);
    return this.add(entity, `'${digits.join('')}',$,${values}`);
  }

  end(): void {
    this.#pending += 'ENDSEC;\nEND-ISO-10303-21;\n';
    this.#flush();
  }

  #flush(): void {
    appendFileSync(this.path, this.#pending);
    this.#pending = '';
  }
}

interface Site {
  readonly building: string;
  readonly placement: string;
  readonly context: string;
  readonly materials: readonly string[];
}

function project(file: Writer): Site {
  const units = ['LENGTHUNIT.,$,.METRE', 'AREAUNIT.,$,.SQUARE_METRE', 'PLANEANGLEUNIT.,$,.RADIAN'];
  const assignment = file.add(
    'IFCUNITASSIGNMENT',
    `(${units.map((unit) => file.add('IFCSIUNIT', `*,.${unit}.`)).join()})`,
  );
  const origin = axes(file, 0, 0, 0);
  const model = file.add('IFCGEOMETRICREPRESENTATIONCONTEXT', `$,'Model',3,1.E-05,${origin},$`);
  const context = file.add(
    'IFCGEOMETRICREPRESENTATIONSUBCONTEXT',
    `'Body','Model',*,*,*,*,${model},$,.MODEL_VIEW.,$`,
  );
  const placement = file.add('IFCLOCALPLACEMENT', `$,${origin}`);
  const root = file.rooted('IFCPROJECT', `'Free forms',$,$,$,$,(${model}),${assignment}`);
  const building = file.rooted('IFCBUILDING', `'Tower',$,$,${placement},$,$,.ELEMENT.,$,$,$`);
  file.rooted('IFCRELAGGREGATES', `$,$,${root},(${building})`);
  const materials = MATERIALS.map((name) => file.add('IFCMATERIAL', `'${name}',$,$`));
  return { building, placement, context, materials };
}

function axes(file: Writer, ...place: number[]): string {
  const point = file.add('IFCCARTESIANPOINT', `(${place.map((each) => each.toFixed(3)).join()})`);
  return file.add('IFCAXIS2PLACEMENT3D', `${point},$,$`);
}

function storey(file: Writer, site: Site, level: number, bytes: number): string {
  const placement = file.add(
    'IFCLOCALPLACEMENT',
    `${site.placement},${axes(file, 0, 0, 4 * level)}`,
  );
  const record = file.rooted(
    'IFCBUILDINGSTOREY',
    `'Level ${level}',$,$,${placement},$,$,.ELEMENT.,${4 * level}.`,
  );
  const elements: string[] = [];
  do elements.push(element(file, site.context, placement));
  while (elements.length < ELEMENTS_PER_STOREY && file.bytes < bytes);
  file.rooted('IFCRELCONTAINEDINSPATIALSTRUCTURE', `$,$,(${elements.join()}),${record}`);
  for (const [index, material] of site.materials.entries()) {
    const made = elements.filter((_, at) => at % site.materials.length === index);
    if (made.length > 0)
      file.rooted('IFCRELASSOCIATESMATERIAL', `$,$,(${made.join()}),${material}`);
  }
  return record;
}

function element(file: Writer, context: string, within: string): string {
  const entity = ENTITIES[file.below(ENTITIES.length)] ?? '';
  const tag = file.below(1e9).toString(36).toUpperCase();
  const place = axes(file, file.below(1e5) / 1e3, file.below(1e5) / 1e3, 0);
  const placement = file.add('IFCLOCALPLACEMENT', `${within},${place}`);
  const record = file.rooted(
    `IFC${entity.toUpperCase()}`,
    `'${entity} ${tag}',$,$,${placement},${shape(file, context)},'${tag}',.NOTDEFINED.`,
  );
  const properties = [
    `'Reference',$,IFCIDENTIFIER('${entity[0]}-${file.below(1e7)}'),$`,
    `'Span',$,IFCPOSITIVELENGTHMEASURE(${(1 + file.below(9e4) / 1e4).toFixed(4)}),$`,
    `'IsExternal',$,IFCBOOLEAN(.${file.below(3) ? 'F' : 'T'}.),$`,
  ].map((values) => file.add('IFCPROPERTYSINGLEVALUE', values));
  const set = file.rooted('IFCPROPERTYSET', `'Fabrication',$,(${properties.join()})`);
  file.rooted('IFCRELDEFINESBYPROPERTIES', `$,$,(${record}),${set}`);
  return record;
}

/** Of a hundred elements, two have no shape, and two name their mesh a Brep. */
function shape(file: Writer, context: string): string {
  const lot = file.below(100);
  if (lot < 2) return '$';
  const items = Array.from({ length: 1 + file.below(3) }, () => tube(file, lot >= 85));
  const body = file.add(
    'IFCSHAPEREPRESENTATION',
    `${context},'Body','${lot < 4 ? 'Brep' : 'Tessellation'}',(${items.join()})`,
  );
  return file.add('IFCPRODUCTDEFINITIONSHAPE', `$,$,(${body})`);
}

/** A closed, uneven tube. Most are small, and a few have thousands of faces. */
function tube(file: Writer, isPolygonal: boolean): string {
  const sides = 4 + file.below(12);
  const rings = 2 + file.below(file.below(30) ? 12 : 150);
  const [radius, height] = [0.1 + file.below(900) / 1e3, 0.5 + file.below(3000) / 1e3];
  const points = Array.from({ length: rings * sides }, (_, index) => {
    const angle = (2 * Math.PI * (index % sides)) / sides;
    const reach = radius * (1 + file.below(1e4) / 1e5);
    const up = (height * Math.floor(index / sides)) / (rings - 1);
    return `(${[reach * Math.cos(angle), reach * Math.sin(angle), up].map((each) => each.toFixed(6)).join()})`;
  });
  const list = file.add('IFCCARTESIANPOINTLIST3D', `(${points.join()})`);

  const at = (ring: number, side: number): number => 1 + ring * sides + (side % sides);
  const faces = [
    Array.from({ length: sides }, (_, side) => at(0, sides - side)),
    Array.from({ length: sides }, (_, side) => at(rings - 1, side)),
  ];
  for (let ring = 1; ring < rings; ring++) {
    for (let side = 0; side < sides; side++)
      faces.push([at(ring - 1, side), at(ring - 1, side + 1), at(ring, side + 1), at(ring, side)]);
  }
  if (isPolygonal) {
    const records = faces.map((face) => file.add('IFCINDEXEDPOLYGONALFACE', `(${face.join()})`));
    return file.add('IFCPOLYGONALFACESET', `${list},.T.,(${records.join()}),$`);
  }
  const triangles = faces.flatMap((face) =>
    face.slice(2).map((corner, index) => `(${face[0]},${face[index + 1]},${corner})`),
  );
  return file.add('IFCTRIANGULATEDFACESET', `${list},$,.T.,(${triangles.join()}),$`);
}
