import { validateKeys } from '../engine/checks/plan.js';
import { findingsOfElement } from '../resolvers/findings.js';
import { locateAll, locateOrNull } from '../service/located.js';
import { planOf } from '../service/plans.js';
import { FILTER_ARGS, findingFilter, FindingRef, RULES_ARGS } from './checks/findings.js';
import { CONFORMS_TO } from './conformance.js';
import { addFields, field, optional, RECORD_NUMBER } from './fields.js';
import { AspectRef, ElementRef, ModelRef, RepresentationRef } from './refs.js';

ElementRef.implement({
  description:
    'Any IfcObjectDefinition. Lists hold the products (elements, spaces, storeys and so on) unless `ifcTypes` or a rule set asks for others.',
});
addFields(ElementRef, {
  id: field(
    'ID',
    'The model’s id and the record number: unique on this server, as a GlobalId is not.',
  ).from(({ model, expressId }) => `${model.id}#${expressId}`),
  model: field(ModelRef, 'The model that holds it.'),
  expressId: RECORD_NUMBER,
  globalId: optional('String', 'Its IFC GlobalId.'),
  name: optional('String', 'Its name.'),
  ifcType: field('String', 'Its entity, as the schema spells it: IfcWallStandardCase.'),
  storey: optional(
    ElementRef,
    'The storey that it is on: directly, or through a space, a whole or an opening.',
  ).from(async ({ model, expressId }, _args, context) =>
    locateOrNull(model, await context.load(model, 'storey', expressId)),
  ),
  representations: field(
    [RepresentationRef],
    'All its shape representations; for a type, those of its maps.',
  ).from(async ({ model, expressId }, _args, context) =>
    locateAll(model, await context.load(model, 'representations', expressId)),
  ),
  aspects: field([AspectRef], 'The named parts of its shape.').from(
    async ({ model, expressId }, _args, context) =>
      locateAll(model, await context.load(model, 'aspects', expressId)),
  ),
  conformsTo: CONFORMS_TO,
  findings: field(
    [FindingRef],
    'Its findings under any rule set, one for each requirement that applies to it.',
    { ...RULES_ARGS, ...FILTER_ARGS },
  ).from(
    (element, args, context) =>
      findingsOfElement(context, element, planOf(context, args), findingFilter(args)),
    (context, args) => validateKeys([planOf(context, args)], args),
  ),
});
