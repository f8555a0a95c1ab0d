import type { Diagnostic } from '../ifc/model.js';
import { findElement } from '../resolvers/elements.js';
import { diagnosticsOf, errorOf, infoOrNull } from '../service/models.js';
import { addFields, addQueries, field, input, objectType, optional, required } from './fields.js';
import { ElementRef, ModelRef } from './refs.js';

const DiagnosticRef = objectType<Diagnostic>(
  'Diagnostic',
  'Something that is wrong with a model’s file.',
);
addFields(DiagnosticRef, {
  code: field('String', 'The kind of problem. It is stable.'),
  message: field('String', 'What is wrong, and where.'),
  line: optional('Int', 'The line in the file, from 1.'),
  expressId: optional('StepId', 'The record concerned.'),
  count: field('Int', 'How many cases it stands for: 1, or the rest of a flood that was capped.'),
});

ModelRef.implement({
  description: 'One IFC file. Fields that need its content wait until it is open.',
});
addFields(ModelRef, {
  id: field(
    'ID',
    'The file’s path under the served folder, without its extension. Restarts and edits keep it.',
  ),
  fileName: field('String', 'The name of the file, without folders.'),
  fileSize: field('Float', 'The size of the file in bytes, as it is stored.').from(
    (model) => model.revision.fileSize,
  ),
  revision: optional(
    'String',
    'A hash of the content that answers; null if the file cannot be opened at all.',
  ).from((model) => model.revision.hash()),
  error: optional('String', 'Why the file cannot be read; null if it can.').from(
    (model, _args, context) => {
      context.errorShown.add(model.id);
      return errorOf(context, model);
    },
  ),
  updating: field(
    'Boolean',
    'The file has changed, and the revision before it answers until it has loaded.',
  ),
  updateError: optional(
    'String',
    'Why the file’s newest content cannot be read, while its last good revision answers.',
  ),
  schema: optional(
    'String',
    'The schema that it is read as: IFC2X3, IFC4 or IFC4X3. Null if it cannot be read.',
  ).from(async (model, _args, context) => (await infoOrNull(context, model))?.schema),
  diagnostics: field(
    [DiagnosticRef],
    'What is wrong with the file; for one that cannot be read, the cause.',
  ).from((model, _args, context) => diagnosticsOf(context, model)),
  element: optional(
    ElementRef,
    'One element; null if there is none. Of several with one GlobalId, the first.',
    {
      globalId: input('String', 'Its GlobalId, in exact letter case.'),
      expressId: input('StepId', 'Its record number.'),
    },
  ).from((model, args, context) => findElement(context, model, args)),
});

addQueries({
  models: field([ModelRef], 'Every served model, readable or not, by id.').from(
    (_root, _args, context) => context.models,
  ),
  model: optional(ModelRef, 'One model. An unknown id is an error that lists the near matches.', {
    id: required('ID', 'The model’s id.'),
  }).from((_root, { id }, context) => context.model(id)),
});
