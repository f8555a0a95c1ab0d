import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  BODY,
  FIRE,
  FOR_TYPES,
  input,
  mapTexts,
  SURFACE,
  type Answer,
  type Cases,
  type Target,
} from './case.js';
import { linesOf, readCsv, readParquet, readTopics, readXml, tableOf } from './formats.js';

const READERS = {
  text: (bytes: Buffer) => ({ stdout: linesOf(bytes) }),
  json: (bytes: Buffer) => ({ report: JSON.parse(bytes.toString()) }),
  csv: readCsv,
  junit: (bytes: Buffer) => ({ report: readXml(bytes, ['testsuite', 'testcase']) }),
  bcf: (bytes: Buffer) => ({ topics: readTopics(bytes) }),
};

function run(args: string[], read: (stdout: Buffer) => Answer) {
  return async (target: Target): Promise<Answer> => {
    const { code, bytes, stderr } = await target.run(args);
    return {
      code,
      stderr: linesOf(stderr).filter(Boolean),
      ...(bytes.length > 0 && (await read(bytes))),
    };
  };
}

const inputs = (models: string) => [
  ...models.split(' ').map((name) => input('models', `${name}.ifc`)),
  ...['--templates', input('templates')],
];

const check = (models: string, format: keyof typeof READERS, ...flags: string[]) =>
  run(
    ['check', ...inputs(models), ...flags, ...(format === 'text' ? [] : ['--format', format])],
    READERS[format],
  );

const query = (...flags: string[]) =>
  run(['query', ...inputs('garage'), ...flags], (bytes) => JSON.parse(bytes.toString()));

function readExported(path: string): Answer {
  if (path.endsWith('.parquet')) return readParquet(path);
  const bytes = readFileSync(path);
  return path.endsWith('.csv') ? readCsv(bytes) : tableOf(JSON.parse(bytes.toString()));
}

function exported(models: string, ...flags: string[]) {
  return async (target: Target): Promise<Answer> => {
    const folder = target.newFolder();
    const args = ['export', ...inputs(models), '--output', folder, ...flags];
    const answer = await run(args, (bytes) => ({ written: linesOf(bytes) }))(target);
    const files: Answer = {};
    for (const name of readdirSync(folder)) {
      if (/\.(csv|json|parquet)$/.test(name)) files[name] = await readExported(join(folder, name));
    }
    return mapTexts({ ...answer, files }, (text) => text.replaceAll(folder, '<output>'));
  };
}

/** Each flag as it is written, with `<>` if it takes a value. */
const help = (...command: string[]) =>
  run([...command, '--help'], (bytes) => {
    const text = bytes.toString();
    const flags = text.matchAll(/^ {2}(?:(-\w), )?(--[\w-]+)( <)?/gm);
    return {
      flags: [...flags].flatMap(([, short, long, value]) =>
        [short, value ? `${long} <>` : long].filter(Boolean),
      ),
      commands: text.match(/(?<=^ {2})\w+(?= \[)/gm) ?? [],
      variables: text.match(/IFC_GRAPHQL_\w+/g) ?? [],
    };
  });

const ENERGY = ['--view', 'Handover', '--exchange', 'Energy analysis'];

export const cli: Cases = {
  'template text': check('building garage', 'text', '--template', SURFACE),
  'template json, unreadable': check('garage unreadable', 'json', '--template', SURFACE),
  'template csv, fire rating': check('garage', 'csv', '--template', FIRE),
  'template junit, unreadable': check('garage unreadable', 'junit', '--template', SURFACE),
  'template bcf, published and mapped': check(
    'building',
    'bcf',
    ...['--template', BODY, '--reading', 'PUBLISHED', '--follow-mapped-items'],
  ),
  'template bcf, fire rating': check('building garage unreadable', 'bcf', '--template', FIRE),
  'template text, passing': check('building', 'text', '--template', 'Wall Name'),
  'template text, broken': check('garage', 'text', '--template', 'Broken'),
  'template junit, broken': check('garage', 'junit', '--template', 'Broken'),
  'template json, for types': check('garage', 'json', '--template', FOR_TYPES),
  'template csv, for types': check('garage', 'csv', '--template', FOR_TYPES),
  'template unknown': check('garage', 'text', '--template', 'Brokn'),

  'view text': check('building garage unreadable', 'text', ...ENERGY),
  'view json': check('garage', 'json', ...ENERGY),
  'view csv': check('garage', 'csv', ...ENERGY),
  'view junit': check('garage', 'junit', '--view', 'Handover', '--exchange', 'Design'),
  'view text, no exchange': check('building', 'text', '--view', 'Handover'),
  'view json, no exchange, unreadable': check('garage unreadable', 'json', '--view', 'Handover'),
  'view csv, only exchange': check('garage', 'csv', '--view', 'Office'),
  'view junit, undecided': check('garage', 'junit', '--view', 'Undecided'),

  'export csv': exported('garage', '--template', SURFACE, '--view', 'Office'),
  'export json': exported(
    'garage unreadable',
    ...['--format', 'json', '--skip-unreadable', '--template', SURFACE, '--status', 'FAIL'],
    ...['--table', 'elements', '--table', 'conformance', '--table', 'summary'],
    ...['--ifc-type', 'IfcWall', '--property', 'NetSideArea', '--group-by', 'STOREY'],
  ),
  'export parquet': exported('garage', '--format', 'parquet', '--template', SURFACE),
  'export unreadable': exported('garage unreadable'),

  query: query(
    ...[
      '--query',
      'query A { __typename } query B($n: Int) { elements(first: $n) { nodes { name } } }',
    ],
    ...['--operation', 'B', '--variables', '{"n": 2}'],
  ),
  'query with errors': query('--query', `@${input('queries', 'typed-layer-02.graphql')}`),

  help: help(),
  'help of serve': help('serve'),
  'help of check': help('check'),
  'help of query': help('query'),
  'help of export': help('export'),
};
