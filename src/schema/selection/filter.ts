import type { ElementFilter } from '../../selection/filter.js';
import { input, inputType } from '../fields.js';
import {
  AttributeFilterInput,
  CheckFilterInput,
  ClassificationFilterInput,
  ConformanceFilterInput,
  PropertyFilterInput,
  RepresentationFilterInput,
  TextFilterInput,
} from './conditions.js';

export const ElementFilterInput = inputType<ElementFilter>('ElementFilter', {
  description: 'Conditions on an element, which must all hold. A field that is null is left out.',
  fields: (self) => ({
    ifcTypes: input(
      ['String'],
      'One of these entities or a subtype, in any letter case. In IFC2X3, a class such as IfcAirTerminal is found by its type object. Naming types, groups or other objects that are not products brings them into the list.',
    ),
    exactIfcTypes: input(
      ['String'],
      'The same without subtypes, as a group by IFC_TYPE counts them.',
    ),
    globalIds: input(['String'], 'One of these GlobalIds, in exact letter case.'),
    expressIds: input(['StepId'], 'One of these record numbers.'),
    search: input(
      'String',
      'Every word occurs in its name, long name, GlobalId, entity or tag, in any letter case.',
    ),
    name: input(TextFilterInput, 'Its name.'),
    description: input(TextFilterInput, 'Its description.'),
    tag: input(TextFilterInput, 'Its tag.'),
    predefinedType: input(
      TextFilterInput,
      'Its own or its type’s predefined type, in any letter case.',
    ),
    typeName: input(TextFilterInput, 'The name of its type object.'),
    storey: input(
      TextFilterInput,
      'The name of its storey. `exists: false` finds the elements on no named storey.',
    ),
    within: input(self, 'A spatial element above it, at any level, meets this filter.'),
    isPart: input(
      'Boolean',
      'Whether it is a part of a whole, as a flight is of a stair. A port is none, and nor is a space of a storey.',
    ),
    hasParts: input('Boolean', 'Whether it has such parts.'),
    partOf: input(self, 'It is such a part, at any level, of a whole that meets this filter.'),
    material: input(TextFilterInput, 'The name of one of its materials.'),
    materialProperty: input(PropertyFilterInput, 'A property of one of its materials.'),
    materialClassification: input(ClassificationFilterInput, 'A code of one of its materials.'),
    classification: input(ClassificationFilterInput, 'One of its classifications.'),
    layer: input(TextFilterInput, 'The name of one of its presentation layers.'),
    group: input(TextFilterInput, 'The name of a group, system or zone that it is assigned to.'),
    withinGroup: input(
      self,
      'A group, system or zone that holds it, directly or through other groups, meets this filter.',
    ),
    representation: input(RepresentationFilterInput, 'One of its representations.'),
    property: input(
      PropertyFilterInput,
      'One of its properties or quantities. Use `and` for several.',
    ),
    attribute: input(AttributeFilterInput, 'One of its attributes, or of its type’s.'),
    failing: input('String', 'A template that it fails: short for `conformance` with status FAIL.'),
    passing: input(
      'String',
      'A template that it passes: short for `conformance` with status PASS.',
    ),
    conformance: input(ConformanceFilterInput, 'Its verdict under a template.'),
    check: input(CheckFilterInput, 'Its verdict under any rule set.'),
    and: input([self], 'All of these hold.'),
    or: input([self], 'At least one of these holds.'),
    not: input(
      self,
      'This is known not to hold. An INDETERMINATE element is in neither `failing` nor `not: { failing }`.',
    ),
  }),
});

export const WHERE = input(ElementFilterInput, 'Which elements; all products if left out.');
