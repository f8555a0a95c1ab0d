import { readFileSync } from 'node:fs';
import { packagePath } from '../../src/common/package-path.js';
import { stepFile } from '../support/models.js';
import type { TestServer } from '../support/server.js';

export const answerFiles = (...names: string[]) =>
  Object.fromEntries(
    names.map((name) => [
      `${name}.ifc`,
      readFileSync(packagePath(`test/fixtures/answers/${name}.ifc`)),
    ]),
  );

export const guid = (id: number) => String(id).padStart(22, '0');

/** A project in millimetres, around records in which `@` stands for the GlobalId and the owner. */
export function project(records: string, schema = 'IFC4') {
  const all = `#1=IFCPROJECT(@,'Project',$,$,$,$,(#9),#2);
#2=IFCUNITASSIGNMENT((#3,#4,#5));
#3=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.);
#4=IFCSIUNIT(*,.AREAUNIT.,$,.SQUARE_METRE.);
#5=IFCSIUNIT(*,.VOLUMEUNIT.,$,.CUBIC_METRE.);
#6=IFCDIRECTION((-1.,1.));
#7=IFCCARTESIANPOINT((0.,0.,0.));
#8=IFCAXIS2PLACEMENT3D(#7,$,$);
#9=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-05,#8,#6);
${records.trim()}`;
  return stepFile(
    all.replace(/#(\d+)(=\w+\()@/g, (_all, id, start) => `#${id}${start}'${guid(id)}',$`),
    schema,
  );
}

/** A set of an element, in records from #`at` on. */
export const set = (at: number, element: number, name: string, ...members: string[]) => `
#${at}=IFCRELDEFINESBYPROPERTIES(@,$,$,(#${element}),#${at + 1});
#${at + 1}=IFCPROPERTYSET(@,'${name}',$,(${members.map((_, index) => `#${at + 2 + index}`)}));
${members.map((member, index) => `#${at + 2 + index}=${member};`).join('\n')}`;

export const single = (name: string, value: string) =>
  `IFCPROPERTYSINGLEVALUE('${name}',$,${value},$)`;

export async function rowsOf(server: TestServer, path: string) {
  const response = await server.request(`tables/${path}`);
  const body = await response.json();
  if (!response.ok) throw new Error(`${response.status} ${JSON.stringify(body)}`);
  return body;
}

/** The names of the elements that a filter selects, which GraphQL and a table must agree on. */
export async function namesIn(server: TestServer, model: string, where: object) {
  const { elements } = await server.data(
    'query($model: ID!, $where: ElementFilter) { elements(models: [$model], where: $where) { nodes { name } } }',
    { model, where },
  );
  const query = new URLSearchParams({ model, where: JSON.stringify(where) });
  const [names, inTable] = [elements.nodes, await rowsOf(server, `elements.json?${query}`)].map(
    (rows) => rows.map(({ name }) => name),
  );
  if (String(names) !== String(inTable)) throw new Error(`The table has ${inTable}, not ${names}.`);
  return names;
}
