import { ownScope, type Context } from '../../../service/context.js';
import { diagnosticsOf, infoOrNull } from '../../../service/models.js';
import type { ServedModel } from '../../../store/live-models.js';
import type { Row } from '../../../worker/operations/tables.js';
import { MODEL_PARAMETERS } from '../../selection.js';
import { optional, partOf, required, rowOf, type Part, type Table } from '../table.js';
import { MODEL } from './shared-columns.js';

const MODEL_COLUMNS = [
  MODEL,
  required('fileName', 'text', 'The name of its file.'),
  required('fileSize', 'integer', 'In bytes.'),
  optional('revision', 'text', 'A hash of the content that answers.'),
  optional('schema', 'text', 'IFC2X3, IFC4 or IFC4X3.'),
  optional('elementCount', 'integer', 'The number of its products.'),
  optional('authoringTool', 'text', 'The program that it was made in.'),
  optional('exporter', 'text', 'The program or library that wrote the file.'),
  optional('viewDefinition', 'text', 'The model view that it claims.'),
  optional('timeStamp', 'text', 'When it was written, as the file spells it.'),
  optional('error', 'text', 'Why it cannot be read.'),
  optional('updateError', 'text', 'Why an earlier revision answers in place of the newest.'),
];

export const models: Table = {
  name: 'models',
  description: 'One row for each model, readable or not.',
  key: ['model'],
  parameters: MODEL_PARAMETERS,
  columns: MODEL_COLUMNS,
  async open(context, { model }) {
    const rows = await Promise.all(
      context.scope(model).models.map((each) => modelRow(context, each)),
    );
    return { columns: MODEL_COLUMNS, parts: [partOf(rows)] };
  },
};

const DIAGNOSTIC_COLUMNS = [
  MODEL,
  required('ordinal', 'integer', 'Its place among those of the model, from 1.'),
  required('code', 'text', 'The kind of problem.'),
  required('message', 'text', 'What is wrong, and where.'),
  optional('expressId', 'integer', 'The record concerned, which need not be an element.'),
  optional('line', 'integer', 'The line in the file.'),
  required('count', 'integer', 'How many cases it stands for.'),
];

export const diagnostics: Table = {
  name: 'diagnostics',
  description: 'One row for each problem in a model’s file, and for each file that cannot be read.',
  key: ['model', 'ordinal'],
  parameters: MODEL_PARAMETERS,
  columns: DIAGNOSTIC_COLUMNS,
  async open(context, { model }) {
    const columns = DIAGNOSTIC_COLUMNS;
    const parts = context.scope(model).models.map(async (each): Promise<Part> => {
      const found = await diagnosticsOf(context, each);
      return partOf(
        found.map((fields, at) => rowOf(columns, { ...fields, model: each.id, ordinal: at + 1 })),
      );
    });
    return { columns, parts: await Promise.all(parts) };
  },
};

async function modelRow(context: Context, model: ServedModel): Promise<Row> {
  const { id, fileName, revision, updateError } = model;
  const [elementCount] = await context.across(ownScope(model), () =>
    context.ask(model, 'count', { where: null }),
  );
  const info = await infoOrNull(context, model);
  return rowOf(MODEL_COLUMNS, {
    model: id,
    fileName,
    fileSize: revision.fileSize,
    revision: await revision.hash(),
    schema: info?.schema,
    elementCount,
    authoringTool: info?.header.originatingSystem,
    exporter: info?.header.preprocessorVersion,
    viewDefinition: info?.header.viewDefinition,
    timeStamp: info?.header.timeStamp,
    error: revision.refusal?.message,
    updateError,
  });
}
