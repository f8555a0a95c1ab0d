// Rule sets and models that are small enough to know every finding of.
import { folderWith } from '../support/files.js';
import { runCli } from '../support/cli.js';
import { stepFile } from '../support/models.js';
import { startServer } from '../support/server.js';
import { cutShort, nameTemplate, wallsModel } from '../support/walls.js';

const uuid = (number: number) => `00000000-0000-4000-8000-${String(number).padStart(12, '0')}`;
const [NAMED, DESIGN, IDLE] = [1, 2, 3].map(uuid);

/** In the exchange "Design", the concept has the given level. "Idle" asks for nothing. */
export const concept = (name: string, parameters: string, level = 'mandatory') => `
  <Concept name="${name}"><Template ref="${NAMED}"/>
    <Requirements><Requirement exchangeRequirement="${DESIGN}" requirement="${level}"/></Requirements>
    <TemplateRule Parameters="${parameters}"/>
  </Concept>`;

export const root = (entity: string, concepts: string[], bounds = '') => `
  <ConceptRoot name="${entity}" applicableRootEntity="${entity}">
    ${bounds && `<Applicability ${bounds}/>`}<Concepts>${concepts.join('')}</Concepts>
  </ConceptRoot>`;

export const view = (name: string, roots: string[], hasIdle = false) => `
  <ModelView name="${name}" applicableSchema="IFC4">
    <ExchangeRequirements><ExchangeRequirement uuid="${DESIGN}" name="Design"/>
      ${hasIdle ? `<ExchangeRequirement uuid="${IDLE}" name="Idle"/>` : ''}
    </ExchangeRequirements>
    <Roots>${roots.join('')}</Roots>
  </ModelView>`;

export const library = (...views: string[]) => `<mvdXML name="Rules">
  <Templates><ConceptTemplate uuid="${NAMED}" name="Named" applicableSchema="IFC4" applicableEntity="IfcRoot">
    <Rules><AttributeRule RuleID="Name" AttributeName="Name"/></Rules>
  </ConceptTemplate></Templates>
  <Views>${views.join('')}</Views>
</mvdXML>`;

export const HAS_NAME = concept('Has a name', 'Name[Exists]=TRUE');
export const IS_FIRST = concept('Is the first', "Name='Wall 1'");
const UNDECIDED = concept('Undecided', "Nmae='x'");
export const MARKUP = '=1+1 <b>&"\u001b[2J';

const RULES = library(
  view('Passing', [root('IfcWall', [HAS_NAME])]),
  view('Failing', [root('IfcWall', [HAS_NAME, IS_FIRST])]),
  view('Empty', []),
  view('Staged', [root('IfcWall', [IS_FIRST])], true),
  view('Piles', [root('IfcPile', [HAS_NAME])]),
  view('Roads', [root('IfcRoad', [HAS_NAME])]),
  view('Built', [root('IfcBuiltElement', [IS_FIRST])]),
  view('Building', [root('IfcBuildingElement', [IS_FIRST])]),
  view('Misspelt', [root('IfcWall', [HAS_NAME]), root('IfcWal', [HAS_NAME])]),
  view('Doubtful', [root('IfcWall', [UNDECIDED, concept('Hint', "Name='x'", 'optional')])]),
  view('Lenient', [root('IfcWall', [HAS_NAME, UNDECIDED.replace('mandatory', 'optional')])]),
  view('Mixed', [
    root('IfcWall', [
      IS_FIRST,
      concept('Not the second', "Name='Wall 2'", 'excluded'),
      concept('Is the third', "Name='Wall 3'", 'recommended'),
    ]),
    root('IfcWallType', [concept('Type name', "Name='Standard'")]),
    root('IfcProject', [concept('Project name', "Name='Tower'")]),
    root('IfcSpace', [], 'minOccurrence="1"'),
  ]),
);

const template = (name: string, number: number) =>
  nameTemplate(name, 'Wall 1').replace(/uuid="[^"]*"/, `uuid="${uuid(number)}"`);

const house = wallsModel(3).replace(
  /ENDSEC;\nEND/,
  `#4=IFCWALLTYPE('${'4'.padStart(22, '0')}',$,'Odd',$,$,$,$,$,$,.STANDARD.);
#5=IFCPROJECT('${'5'.padStart(22, '0')}',$,'Shed',$,$,$,$,$,$);
#6=IFCMATERIAL('Mud',$,$);
$&`,
);

/** `models/house` has the walls "Wall 1" to "Wall 3", a wall type, a project and a material. */
export async function project() {
  const cwd = folderWith({
    'models/house.ifc': house,
    'models/road.ifc': wallsModel(2).replace("'IFC4'", "'IFC4X3_ADD2'"),
    'models/torn.ifc': cutShort(wallsModel(2)),
    'odd.ifc': stepFile(
      `#1=IFCWALL('${'1'.repeat(22)}',$,'${MARKUP.replace('\u001b', '\\X\\1B')}',$,$,$,$,$,$);`,
    ),
    'rules/views.mvdxml': RULES,
    'rules/first.mvdxml': template('First', 10),
    'rules/broken.mvdxml': template('Broken', 11).replace('="Name">', '="Nmae">'),
    'rules/hidden.mvdxml': template('Body Geometry General', 12),
    'rules/types.mvdxml': template('Types', 13).replace('"IfcWall"', '"IfcWallType"'),
    'rules/roads.mvdxml': template('Road Names', 14).replace('"IfcWall"', '"IfcRoad"'),
    'rules/materials.mvdxml': template('Materials', 15).replace('"IfcWall"', '"IfcMaterial"'),
    'torn/lost.mvdxml': library(view('Lost', [])).slice(0, -30),
  });
  const serve = (templates: string) =>
    startServer({
      models: [`${cwd}/models`],
      templates: [`${cwd}/${templates}`],
      logLevel: 'silent',
    });
  const cli = (...args: string[]) => runCli(args, { cwd });
  return {
    cwd,
    serve,
    cli,
    server: await serve('rules'),
    check: (...flags: string[]) =>
      cli('check', 'models/house.ifc', '--templates', 'rules', ...flags),
  };
}
