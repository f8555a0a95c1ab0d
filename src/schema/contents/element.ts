import type { Relation } from '../../ifc/elements/relations.js';
import { detailOf, relatedTo } from '../../resolvers/elements.js';
import { builder } from '../builder.js';
import { ElementRef } from '../refs.js';

const TEXTS = [
  ['description', 'Its description.'],
  ['tag', 'Its mark or number, often the id that it has in the authoring tool.'],
  ['longName', 'The full name of a space, a storey or a project, whose `name` is often a number.'],
  [
    'predefinedType',
    'Its own, unless that is unset or NOTDEFINED and its type has one: FLOOR, SHEAR.',
  ],
  [
    'objectType',
    'Its kind in the author’s words, which explains a predefined type of USERDEFINED.',
  ],
] as const;

const TO_ONE: readonly [Relation, string][] = [
  ['type', 'Its type object, such as an IfcWallType or an IfcDoorStyle.'],
  [
    'container',
    'The nearest spatial element above it: directly, or through a whole or an opening.',
  ],
  ['whole', 'What it is aggregated into or nested in.'],
  ['fills', 'The opening that a door or a window sits in.'],
  ['host', 'The element that an opening voids; for a door or a window, that of its opening.'],
];

const TO_MANY: readonly [Relation, string][] = [
  ['occurrences', 'For a type object, the elements of that type.'],
  [
    'contents',
    'For a spatial element, what is directly contained in it. Its spaces are its `parts`.',
  ],
  ['parts', 'What is aggregated into it or nested in it.'],
  ['openings', 'The openings that void it.'],
  ['fillings', 'The doors and windows in its openings; for an opening, those in it.'],
  ['groups', 'The groups that it is assigned to, systems and zones included.'],
  ['systems', 'Those of its groups that are an IfcSystem.'],
  ['members', 'For a group, a system or a zone, what is assigned to it.'],
];

for (const [name, description] of TEXTS) {
  builder.objectField(ElementRef, name, (t) =>
    t.string({
      nullable: true,
      description,
      resolve: (element, _args, context) => detailOf(context, element, name),
    }),
  );
}

builder.objectField(ElementRef, 'elevation', (t) =>
  t.float({
    nullable: true,
    description: 'A storey’s elevation in metres; null if it is unset or its unit is not known.',
    resolve: (element, _args, context) => detailOf(context, element, 'elevation'),
  }),
);

for (const [relation, description] of TO_ONE) {
  builder.objectField(ElementRef, relation, (t) =>
    t.field({
      type: ElementRef,
      nullable: true,
      description,
      resolve: async (element, _args, context) => (await relatedTo(context, element, relation))[0],
    }),
  );
}

for (const [relation, description] of TO_MANY) {
  builder.objectField(ElementRef, relation, (t) =>
    t.field({
      type: [ElementRef],
      description,
      resolve: (element, _args, context) => relatedTo(context, element, relation),
    }),
  );
}
