const value = (name: string, text: string) =>
  `<${name}><simpleValue>${text}</simpleValue></${name}>`;

const specification = (name: string, entity: string, minOccurs: number, requirements = '') => `
  <specification name="${name}" ifcVersion="IFC4 IFC4X3_ADD2">
    <applicability minOccurs="${minOccurs}" maxOccurs="unbounded">
      <entity>${value('name', entity)}</entity>
    </applicability>
    <requirements>${requirements}</requirements>
  </specification>`;

const NAMED = `<attribute>${value('name', 'Name')}</attribute>`;

export const idsOf = (specifications: string, encoding = 'UTF-8') =>
  `<?xml version="1.0" encoding="${encoding}"?>
<ids xmlns="http://standards.buildingsmart.org/IDS">
  <info><title>Maître d'ouvrage</title></info>
  <specifications>${specifications}</specifications>
</ids>`;

/** The sample has no pile. */
export const IDLE = specification('Piles, if any', 'IFCPILE', 0, NAMED);

export const DOORS_NAMED = specification('Doors are named', 'IFCDOOR', 1, NAMED);

export const WALLS_TAGGED = specification(
  'Walls are tagged',
  'IFCWALL',
  0,
  `<attribute>${value('name', 'Tag')}</attribute>`,
);

export const HAS_LIFT = specification('There is a lift', 'IFCTRANSPORTELEMENT', 1, NAMED);

export const WALLS_DRAWN = specification(
  'Walls are drawn',
  'IFCWALL',
  1,
  `<property>${value('propertySet', 'Drawing')}${value('baseName', 'Graphic representation')}</property>`,
);

/** On the sample: elements, materials and the model as a whole fail, and one is faulty. */
export const FAILING = [
  specification(
    'Portes numérotées',
    'IFCDOOR',
    1,
    `<property instructions="Demandez à l'architecte.">
      ${value('propertySet', 'Pset_DoorCommon')}${value('baseName', 'isexternal')}
    </property>`,
  ),
  specification(
    'Materials are described',
    'IFCMATERIAL',
    1,
    `<attribute>${value('name', 'Description')}</attribute>`,
  ),
  HAS_LIFT,
  specification('Misspelt', 'IFCWAL', 0, NAMED),
  IDLE,
].join('');
