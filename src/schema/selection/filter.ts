import type { ElementFilter } from '../../selection/filter.js';
import { builder } from '../builder.js';
import {
  CheckFilterInput,
  ClassificationFilterInput,
  ConformanceFilterInput,
  PropertyFilterInput,
  RepresentationFilterInput,
  TextFilterInput,
} from './conditions.js';

export const ElementFilterInput = builder.inputRef<ElementFilter, false>('ElementFilter');

function text(description: string): { type: typeof TextFilterInput; description: string } {
  return { type: TextFilterInput, description };
}

ElementFilterInput.implement({
  description: 'Conditions on an element, which must all hold. A field that is null is left out.',
  fields: (t) => ({
    ifcTypes: t.stringList({
      description:
        'One of these entities or a subtype, in any letter case. Naming types, groups or other objects that are not products brings them into the list.',
    }),
    exactIfcTypes: t.stringList({
      description: 'The same without subtypes, as a group by IFC_TYPE counts them.',
    }),
    globalIds: t.stringList({ description: 'One of these GlobalIds, in exact letter case.' }),
    expressIds: t.field({ type: ['StepId'], description: 'One of these record numbers.' }),
    search: t.string({
      description:
        'Every word occurs in its name, long name, GlobalId, entity or tag, in any letter case.',
    }),
    name: t.field(text('Its name.')),
    description: t.field(text('Its description.')),
    tag: t.field(text('Its tag.')),
    predefinedType: t.field(text('Its own or its type’s predefined type, in any letter case.')),
    typeName: t.field(text('The name of its type object.')),
    storey: t.field(
      text('The name of its storey. `exists: false` finds the elements on no named storey.'),
    ),
    within: t.field({
      type: ElementFilterInput,
      description: 'A spatial element above it, at any level, meets this filter.',
    }),
    material: t.field(text('The name of one of its materials.')),
    classification: t.field({
      type: ClassificationFilterInput,
      description: 'One of its classifications.',
    }),
    layer: t.field(text('The name of one of its presentation layers.')),
    group: t.field(text('The name of a group, system or zone that it is assigned to.')),
    representation: t.field({
      type: RepresentationFilterInput,
      description: 'One of its representations.',
    }),
    property: t.field({
      type: PropertyFilterInput,
      description: 'One of its properties or quantities. Use `and` for several.',
    }),
    failing: t.string({
      description: 'A template that it fails: short for `conformance` with status FAIL.',
    }),
    passing: t.string({
      description: 'A template that it passes: short for `conformance` with status PASS.',
    }),
    conformance: t.field({
      type: ConformanceFilterInput,
      description: 'Its verdict under a template.',
    }),
    check: t.field({ type: CheckFilterInput, description: 'Its verdict under any rule set.' }),
    and: t.field({ type: [ElementFilterInput], description: 'All of these hold.' }),
    or: t.field({ type: [ElementFilterInput], description: 'At least one of these holds.' }),
    not: t.field({
      type: ElementFilterInput,
      description:
        'This is known not to hold. An INDETERMINATE element is in neither `failing` nor `not: { failing }`.',
    }),
  }),
});
