// Asks this checkout what the release was asked, and expects the same answers.
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import {
  astFromValue,
  buildSchema,
  findBreakingChanges,
  isInputObjectType,
  isInterfaceType,
  isObjectType,
  parse,
  print,
  validate,
  type GraphQLArgument,
  type GraphQLInputField,
  type GraphQLSchema,
} from 'graphql';
import { describe, expect, it } from 'vitest';
import { packagePath } from '../../src/common/package-path.js';
import { createIfcGraphQL } from '../../src/index.js';
import { graphQLSchema } from '../../src/schema/index.js';
import { runCli } from '../support/cli.js';
import { folderWith } from '../support/files.js';
import { startServer } from '../support/server.js';
import { input, type Target } from './cases/case.js';
import { documented } from './cases/graphql.js';
import { ask, GROUPS } from './cases/index.js';
import { corrected, reword, withoutAdditions } from './compare.js';
import { CORRECTIONS } from './corrections.js';
import { readRecording, SCHEMA_PATH } from './recordings.js';

const { url } = await startServer({
  models: [input('models')],
  templates: [input('templates')],
  logLevel: 'silent',
});
const target: Target = { url, root: packagePath(''), run: runCli, newFolder: folderWith };

const byFullName = <T>(read: (group: string) => Record<string, T>) =>
  Object.keys(GROUPS).flatMap((group) =>
    Object.entries(read(group)).map(([name, value]) => [`${group}/${name}`, value] as const),
  );
const questions = byFullName((group) => GROUPS[group]);
const { answers, idle } = corrected(Object.fromEntries(byFullName(readRecording)), CORRECTIONS);

describe('the answers of the release', () => {
  it('are all asked for', () => {
    expect(questions.map(([name]) => name)).toEqual(Object.keys(answers));
  });

  it('have no correction that changes nothing', () => {
    expect(idle).toEqual([]);
  });

  it.each(questions)('%s', async (name, question) => {
    expect(withoutAdditions(await ask(question, target), answers[name])).toEqual(answers[name]);
  });

  it('come from a function that a program can still import', () => {
    expect(createIfcGraphQL).toBeTypeOf('function');
  });
});

describe('the schema of the release', () => {
  const released = buildSchema(gunzipSync(readFileSync(SCHEMA_PATH)).toString(), {
    assumeValid: true,
  });

  function defaultsOf(schema: GraphQLSchema) {
    const defaults = new Map<string, string | null>();
    const add = (
      owner: string,
      { name, type, defaultValue }: GraphQLArgument | GraphQLInputField,
    ) => {
      const value = astFromValue(defaultValue, type);
      defaults.set(`${owner}.${name}`, value ? print(value) : null);
    };
    for (const type of Object.values(schema.getTypeMap())) {
      if (isInputObjectType(type)) {
        for (const field of Object.values(type.getFields())) add(type.name, field);
      } else if (isObjectType(type) || isInterfaceType(type)) {
        for (const { name, args } of Object.values(type.getFields())) {
          for (const argument of args) add(`${type.name}.${name}`, argument);
        }
      }
    }
    return defaults;
  }

  it('has no breaking change', () => {
    expect(findBreakingChanges(released, graphQLSchema())).toEqual([]);
  });

  it('keeps its default values', () => {
    const now = defaultsOf(graphQLSchema());
    const changes = [...defaultsOf(released)]
      .filter(([name, value]) => now.get(name) !== value)
      .map(([name, value]) => `${name}: ${value} became ${now.get(name)}`);
    expect(changes).toEqual([]);
  });

  it('takes every documented operation', () => {
    const errors = Object.values(documented).flatMap((text) =>
      validate(graphQLSchema(), parse(text)),
    );
    expect(errors).toEqual([]);
  });
});

describe('the comparison', () => {
  const table = { columns: ['a', 'b'], rows: [{ a: 1, b: 2 }] };

  it.each([
    ['a last column', table, { columns: ['a', 'b', 'c'], rows: [{ a: 1, b: 2, c: 3 }] }],
    ['a file', { files: { a: table } }, { files: { a: table, b: table } }],
    ['a flag', { flags: ['-a', '-b'] }, { flags: ['-b', '-c', '-a'] }],
    ['a line on stderr', { stderr: ['a'] }, { stderr: ['b', 'a'] }],
    ['extensions', { errors: [{}] }, { errors: [{ extensions: { a: 1 } }] }],
    ['an extension', { extensions: { a: [{ b: 1 }] } }, { extensions: { a: [{ b: 1, c: 2 }] } }],
  ])('allows the addition of %s', (_, recorded, actual) => {
    expect(withoutAdditions(actual, recorded)).toEqual(recorded);
  });

  it.each([
    ['a column in between', table, { columns: ['a', 'c', 'b'], rows: [{ a: 1, c: 3, b: 2 }] }],
    ['a new row', table, { ...table, rows: [...table.rows, ...table.rows] }],
    ['a changed cell', table, { ...table, rows: [{ a: 1, b: 3 }] }],
    ['a lost file', { files: { a: table } }, { files: { b: table } }],
    ['a lost flag', { flags: ['-a'] }, { flags: ['-b'] }],
    ['a lost line on stderr', { stderr: ['a'] }, { stderr: ['b'] }],
    ['a new line on stdout', { stdout: ['a'] }, { stdout: ['a', 'b'] }],
    ['a changed extension', { extensions: { code: 'A' } }, { extensions: { code: 'B' } }],
    ['new errors', { data: {} }, { data: {}, errors: [] }],
  ])('notices %s', (_, recorded, actual) => {
    expect(withoutAdditions(actual, recorded)).not.toEqual(recorded);
  });

  it('applies corrections, and names those that change nothing', () => {
    const result = corrected({ a: { text: 'old' }, b: { text: 'other' } }, [
      { cases: [/./], reason: 'Wording', correct: reword('old', 'new') },
      { cases: ['a', 'b'], reason: 'Edit', correct: (answer) => void (answer.text = 'other') },
    ]);
    expect(result).toEqual({
      answers: { a: { text: 'other' }, b: { text: 'other' } },
      idle: ['Edit (b)'],
    });
  });
});
