import type { ElementDetails } from '../../ifc/elements/details.js';
import type { NESTED_RELATIONS } from '../../ifc/elements/nesting.js';
import type { Relation } from '../../ifc/elements/relations.js';
import { detailOf, relatedTo } from '../../resolvers/elements.js';
import { locateAll, type ElementNode } from '../../service/located.js';
import { addFields, field, input, optional, type ResolvedField } from '../fields.js';
import { ElementRef } from '../refs.js';

type ElementField = ResolvedField<ElementNode>;

function text(name: Exclude<keyof ElementDetails, 'elevation'>, description: string): ElementField {
  return optional('String', description).from((element, _args, context) =>
    detailOf(context, element, name),
  );
}

function one(relation: Relation, description: string): ElementField {
  return optional(ElementRef, description).from(
    async (element, _args, context) => (await relatedTo(context, element, relation))[0],
  );
}

function many(relation: Relation, description: string): ElementField {
  return field([ElementRef], description).from((element, _args, context) =>
    relatedTo(context, element, relation),
  );
}

function nesting(relation: keyof typeof NESTED_RELATIONS, description: string): ElementField {
  return field([ElementRef], description, {
    nested: input('Boolean', 'Also follow the groups within groups, at any depth.', false),
  }).from(async (element, { nested }, context) => {
    const { model, expressId } = element;
    return nested
      ? locateAll(model, await context.load(model, 'relatedAtAnyDepth', expressId, { relation }))
      : relatedTo(context, element, relation);
  });
}

addFields(ElementRef, {
  description: text('description', 'Its description.'),
  tag: text('tag', 'Its mark or number, often the id that it has in the authoring tool.'),
  longName: text(
    'longName',
    'The full name of a space, a storey or a project, whose `name` is often a number.',
  ),
  predefinedType: text(
    'predefinedType',
    'Its own, unless that is unset or NOTDEFINED and its type has one: FLOOR, SHEAR.',
  ),
  objectType: text(
    'objectType',
    'Its kind in the author’s words, which explains a predefined type of USERDEFINED. It is its type’s if USERDEFINED is.',
  ),
  elevation: optional(
    'Float',
    'A storey’s elevation in metres or, if that is unset, the height of its placement above its building’s. Null if neither is known.',
  ).from((element, _args, context) => detailOf(context, element, 'elevation')),
  type: one('type', 'Its type object, such as an IfcWallType or an IfcDoorStyle.'),
  container: one(
    'container',
    'The nearest spatial element above it: directly, or through a whole or an opening.',
  ),
  whole: one('whole', 'What it is aggregated into or nested in.'),
  fills: one('fills', 'The opening that a door or a window sits in.'),
  host: one(
    'host',
    'The element that an opening voids; for a door or a window, that of its opening.',
  ),
  occurrences: many('occurrences', 'For a type object, the elements of that type.'),
  contents: many(
    'contents',
    'For a spatial element, what is directly contained in it. Its spaces are its `parts`.',
  ),
  parts: many('parts', 'What is aggregated into it or nested in it.'),
  openings: many('openings', 'The openings that void it.'),
  fillings: many('fillings', 'The doors and windows in its openings; for an opening, those in it.'),
  groups: nesting('groups', 'The groups that it is assigned to, systems and zones included.'),
  systems: nesting('systems', 'Those of its groups that are an IfcSystem.'),
  members: nesting('members', 'For a group, a system or a zone, what is assigned to it.'),
});
