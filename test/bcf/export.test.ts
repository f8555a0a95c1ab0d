import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { cross, dot, subtract } from '../../src/ifc/geometry/vectors.js';
import { runCli } from '../support/cli.js';
import { folderWith, sampleText } from '../support/files.js';
import { stepFile } from '../support/models.js';
import { describeWithReferenceData, referencePath } from '../support/reference-data.js';
import { serveFiles, startServer } from '../support/server.js';
import { readBcf } from './read-bcf.js';
import { readPng } from './read-png.js';
import { expectValid } from './valid-bcf.js';

const TEMPLATE = 'Surface 3D Geometry';
const guid = (id: number) => String(id).padStart(22, '0');

// In millimetres, at survey coordinates. #20 is a box of 2 × 1 × 3 m; #30 has no mesh.
const SURVEY = stepFile(String.raw`
#1=IFCCARTESIANPOINT((0.,0.,0.));
#2=IFCAXIS2PLACEMENT3D(#1,$,$);
#3=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-05,#2,$);
#4=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.);
#5=IFCUNITASSIGNMENT((#4));
#6=IFCPROJECT('not a GlobalId',$,'P',$,$,$,$,(#3),#5);
#7=IFCRECTANGLEPROFILEDEF(.AREA.,$,$,2000.,1000.);
#8=IFCDIRECTION((0.,0.,1.));
#9=IFCEXTRUDEDAREASOLID(#7,#2,#8,3000.);
#10=IFCSHAPEREPRESENTATION(#3,'Body','SweptSolid',(#9));
#11=IFCPRODUCTDEFINITIONSHAPE($,$,(#10));
#12=IFCCARTESIANPOINT((2600000000.,5200000000.,400000.));
#13=IFCAXIS2PLACEMENT3D(#12,$,$);
#14=IFCLOCALPLACEMENT($,#13);
#20=IFCWALL('${guid(20)}',$,'</Description><b a="&amp;">]]>\X\01\X\E9',$,$,#14,#11,$,$);
#21=IFCPLANE(#2);
#22=IFCSHAPEREPRESENTATION(#3,'Surface','<x> & \X\00',(#21));
#23=IFCPRODUCTDEFINITIONSHAPE($,$,(#22));
#30=IFCWALL('short"',$,$,$,$,#14,#23,'4711',$);`);

const CROWD = stepFile(
  Array.from({ length: 2100 }, (_, i) => `#${i + 1}=IFCWALL('${guid(i)}',$,$,$,$,$,$,$,$);`).join(
    '\n',
  ),
);

let server: Awaited<ReturnType<typeof serveFiles>>;
const exported = new Map<string, Promise<ReturnType<typeof readBcf>>>();

function bcf(parameters: string) {
  const load = async () => {
    const response = await server.request(`failures.bcf?template=${TEMPLATE}&${parameters}`);
    expect(response.status).toBe(200);
    return readBcf(await response.arrayBuffer());
  };
  if (!exported.has(parameters)) exported.set(parameters, load());
  return exported.get(parameters)!;
}

beforeAll(async () => {
  server = await serveFiles({
    'building.ifc': sampleText(),
    'survey.ifc': SURVEY,
    'crowd.ifc': CROWD,
    'broken.ifc': sampleText().slice(0, 5000),
  });
});

describe('GET /failures.bcf', () => {
  it('has a topic for each cause, and each failing element in one of them', async () => {
    const { topics } = await bcf('model=building');
    expect(topics.map(({ title }) => title)).toMatchInlineSnapshot(`
      [
        "Surface 3D Geometry: The 'Surface' representation has type 'Tessellation'; expected 'Surface3D' (5 elements)",
        "Surface 3D Geometry: The 'Surface' representation has item IfcPlane; expected IfcBoundedSurface or IfcSweptSurface (2 elements)",
        "Surface 3D Geometry: The 'Surface' representation has no items (1 element)",
        "Surface 3D Geometry: The 'Surface' representation has type 'Surface'; expected 'Surface3D' (1 element)",
        "Surface 3D Geometry: The 'Surface' representation has type 'SectionedSurface'; expected 'Surface3D' (1 element)",
        "Surface 3D Geometry: The element has no 'Surface' representation (92 elements)",
      ]
    `);
    const { elements } = await server.data(
      `{ elements(models: "building", where: { failing: "${TEMPLATE}" }, first: 1000) { nodes { globalId } } }`,
    );
    expect(topics.flatMap(({ globalIds }) => globalIds).sort()).toEqual(
      elements.nodes.map(({ globalId }: { globalId: string }) => globalId).sort(),
    );
    expect(topics[1]!.description).toMatchInlineSnapshot(`
      "2 elements fail "Surface 3D Geometry" in building.ifc.

      IfcWall 'West wall 1.W1' (1gZf6VvWmz$_nStMw94HWw)
      - Surface representation #1061 has item IfcPlane #1060; expected IfcBoundedSurface or IfcSweptSurface. (line 1067)
      IfcWall 'South wall 2.S1' (1PhvlGSi4TP5PQ$SgI95X6)
      - Surface representation #1194 has item IfcPlane #1193; expected IfcBoundedSurface or IfcSweptSurface. (line 1200)"
    `);
  });

  it('narrows by reason and by filter, under the same topic ids', async () => {
    const where = JSON.stringify({ storey: { equals: 'Level 1' } });
    const { topics } = await bcf(`model=building&reason=INVALID&where=${where}`);
    const all = (await bcf('model=building')).topics;
    expect(topics.map(({ guid, globalIds }) => [guid, globalIds.length])).toEqual([
      [all[0]!.guid, 2],
      [all[1]!.guid, 1],
    ]);
  });

  it('holds only its version when nothing fails', async () => {
    const { files } = await bcf('model=building&ifcType=IfcWindow');
    expect([...files.keys()]).toEqual(['bcf.version']);
  });

  it.each([
    ['its mesh', 1, [2600000, 5200000, 401.5]],
    ['its placement if it has no mesh', 0, [2600000, 5200000, 400]],
  ] as const)('aims the camera at %s, in true coordinates in metres', async (_, topic, centre) => {
    const { eye, direction, up } = (await bcf('model=survey')).topics[topic]!.viewpoints[0]!;
    const toCentre = subtract(centre, eye);
    expect(Math.hypot(...cross(toCentre, direction))).toBeLessThan(0.001);
    expect(dot(toCentre, direction)).toBeCloseTo(4, 2);
    expect(dot(up, direction)).toBeCloseTo(0, 5);
    expect(up[2]).toBeGreaterThan(0.5);
  });

  it('keeps a model’s text as text, and names an element whose GlobalId BCF would refuse', async () => {
    const [invalid, missing] = (await bcf('model=survey')).topics;
    expect(missing!.description).toContain(`'</Description><b a="&amp;">]]>\ufffdé'`);
    expect(invalid!.title).toContain('<x> & ');
    expect(invalid!.viewpoints[0]!.components).toEqual([{ AuthoringToolId: '4711' }]);
  });

  it('spreads a large topic over viewpoints of 1,000 elements', async () => {
    const { topics } = await bcf('model=crowd');
    const sizes = topics.map(({ viewpoints }) => viewpoints.map((v) => v.components.length));
    expect(sizes).toEqual([[1000, 1000, 100]]);
  });

  it('gives a model that cannot be read a topic of its own', async () => {
    const { topics } = await bcf('ifcType=IfcWindow');
    expect(topics.map(({ title }) => title)).toEqual(['broken cannot be read']);
    expect(topics[0]!.description).toMatch(/^broken.ifc was not checked\. .*cut short/);
  });

  it.each([
    ['model=building', 400, 'Give the parameter "rules", or else "template"'],
    [
      `template=${TEMPLATE}&modle=building`,
      400,
      'Unknown parameter "modle". Did you mean "model"?',
    ],
    ['template=Surface 3D Geometri', 400, `Did you mean "${TEMPLATE}"`],
    [`template=${TEMPLATE}&template=Surface Geometry`, 400, 'only once'],
    [`template=${TEMPLATE}&model=bulding`, 400, 'Did you mean "building"?'],
    [`template=${TEMPLATE}&ifcType=IfcWal`, 400, 'Did you mean "IfcWall"'],
    [`template=${TEMPLATE}&reason=BAD`, 400, '"BAD"'],
    [`template=${TEMPLATE}&where={`, 400, 'JSON'],
    [`template=${TEMPLATE}&model=broken`, 422, 'Model "broken" cannot be read'],
  ])('refuses %s', async (parameters, status, message) => {
    const response = await server.request(`failures.bcf?${parameters}`);
    expect([response.status, (await response.json()).error.message]).toEqual([
      status,
      expect.stringContaining(message),
    ]);
  });
});

describe('a snapshot', () => {
  it('shows the element where the viewpoint’s camera sees it, also at survey coordinates', async () => {
    const [{ snapshot, eye, direction, up, fieldOfView }] = (await bcf('model=survey')).topics[1]
      .viewpoints;
    const { width, height, orange, grey } = readPng(snapshot.bytes);
    const focus = height / 2 / Math.tan((fieldOfView * Math.PI) / 360);
    const corners = [0, 1, 2, 3, 4, 5, 6, 7].map((n) => {
      const ray = subtract(
        [2599999 + 2 * (n & 1), 5199999.5 + ((n >> 1) & 1), 400 + 3 * (n >> 2)],
        eye,
      );
      const scale = focus / dot(ray, direction);
      return [
        width / 2 + scale * dot(ray, cross(direction, up)),
        height / 2 - scale * dot(ray, up),
      ];
    });
    for (const axis of [0, 1]) {
      for (const extreme of [Math.min, Math.max]) {
        const of = (points) =>
          points.reduce((most, point) => extreme(most, point[axis]), points[0][axis]);
        expect(Math.abs(of(orange) - of(corners))).toBeLessThan(3);
      }
    }
    expect([snapshot.name, grey.length]).toEqual(['snapshot.png', 0]);
  });

  it('shows the topic’s elements in orange, among the others in grey, in the topic’s folder', async () => {
    const { files, topics } = await bcf('model=building');
    for (const { guid, viewpoints } of topics.slice(0, 2)) {
      const { orange, grey } = readPng(viewpoints[0].snapshot.bytes);
      expect(Math.min(orange.length, grey.length)).toBeGreaterThan(5000);
      expect(files.has(`${guid}/`)).toBe(true);
    }
  });

  it('is a plain card for each viewpoint that has no mesh', async () => {
    const snapshots = (await bcf('model=crowd')).topics[0].viewpoints.map((each) => each.snapshot);
    expect(snapshots.map(({ name }) => name)).toEqual([
      'snapshot.png',
      'snapshot-2.png',
      'snapshot-3.png',
    ]);
    const { width, height, grey } = readPng(snapshots[2].bytes);
    expect(grey.length).toBe(width * height);
  });

  it('shows elements that are too far apart to cover a pixel', async () => {
    const far = `#40=IFCLOCALPLACEMENT($,#2);#41=IFCWALL('${guid(41)}',$,$,$,$,#40,#11,$,$);\n#21=`;
    const apart = await serveFiles({ 'apart.ifc': SURVEY.replace('#21=', far) });
    const response = await apart.request(`failures.bcf?template=${TEMPLATE}&reason=MISSING`);
    const [{ viewpoints }] = readBcf(await response.arrayBuffer()).topics;
    expect(readPng(viewpoints[0].snapshot.bytes).orange).toHaveLength(2 * 25);
  });
});

describe('while a broken update leaves the last good revision answering', () => {
  it('BCF and the GLB come from that revision', async () => {
    const live = await serveFiles({ 'survey.ifc': SURVEY }, { pollMs: 50 });
    const updateError = async () =>
      (await live.data('{ models { error updateError } }')).models[0].updateError;
    expect(await updateError()).toBeNull();
    writeFileSync(join(live.folder, 'survey.ifc'), '<html>');
    await expect.poll(updateError, { timeout: 60_000 }).not.toBeNull();
    const response = await live.request(`failures.bcf?template=${TEMPLATE}&reason=MISSING`);
    const [topic] = readBcf(await response.arrayBuffer()).topics;
    expect(topic!.globalIds).toEqual([guid(20)]);
    expect(readPng(topic!.viewpoints[0]!.snapshot.bytes).orange.length).toBeGreaterThan(0);
    expect((await live.request('models/survey/geometry.glb')).status).toBe(200);
  });
});

describe('check --format bcf', () => {
  const args = ['--template', TEMPLATE, '--format', 'bcf'];

  it('keeps the topic ids for a new export with other record numbers and one wall changed', async () => {
    const next = sampleText()
      .replace(/#(\d+)/g, (_, id) => `#${Number(id) + 5000}`)
      .replace("'Surface','Tessellation'", "'Surface','Surface3D'");
    const { code, bytes } = await runCli(['check', folderWith({ 'building.ifc': next }), ...args]);
    expect(code).toBe(1);
    expect(readBcf(bytes).topics.map(({ guid }) => guid)).toEqual(
      expect.arrayContaining((await bcf('model=building')).topics.map(({ guid }) => guid)),
    );
  });

  it('writes to --output, and exits with 2 if a model cannot be read', async () => {
    const folder = folderWith({ 'empty.ifc': '', 'survey.ifc': SURVEY });
    const output = join(folder, 'out.bcf');
    const { code, stdout } = await runCli(['check', folder, ...args, '--output', output]);
    expect([code, stdout]).toEqual([2, '']);
    expect(readBcf(readFileSync(output)).topics.map(({ fileName }) => fileName)).toEqual([
      'empty.ifc',
      'survey.ifc',
      'survey.ifc',
    ]);
  });
});

describeWithReferenceData('the BCF 2.1 schemas', () => {
  it('accept odd text, odd ids, large topics and unreadable models', async () => {
    await expectValid((await bcf('')).files);
  });

  it('accept the failures of a real model', async () => {
    const real = await startServer({ models: [referencePath('models/duplex.ifc')] });
    const response = await real.request('failures.bcf?template=Body Geometry General');
    await expectValid(readBcf(await response.arrayBuffer()).files);
  });
});
