import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Answer } from './cases/case.js';
import { rowOf } from './cases/formats.js';

const pathOf = (file: string) => join(import.meta.dirname, 'recordings', file);

export const SCHEMA_PATH = pathOf('schema.graphql.gz');

const LINE_LENGTH = 240;

// A table is stored with one line of cells for each row, so that it is small and diffs well.
const packed = (_: string, value: Answer) =>
  value?.rows ? { ...value, rows: value.rows.map(Object.values) } : value;
const unpacked = (_: string, value: Answer) =>
  value?.rows
    ? { ...value, rows: value.rows.map((cells: unknown[]) => rowOf(value.columns, cells)) }
    : value;

function layOut(value: Answer, indent = '', isRow = false): string {
  const line = JSON.stringify(value);
  if (isRow || line.length <= LINE_LENGTH || typeof value !== 'object') return line;
  const inner = `${indent}\t`;
  const [open, close, members] = Array.isArray(value)
    ? ['[', ']', value.map((each) => layOut(each, inner, Array.isArray(each)))]
    : [
        '{',
        '}',
        Object.keys(value).map((key) => `${JSON.stringify(key)}: ${layOut(value[key], inner)}`),
      ];
  return `${open}\n${inner}${members.join(`,\n${inner}`)}\n${indent}${close}`;
}

export function writeRecording(group: string, answers: Record<string, Answer>) {
  writeFileSync(
    pathOf(`${group}.json`),
    `${layOut(JSON.parse(JSON.stringify(answers, packed)))}\n`,
  );
}

export function readRecording(group: string): Record<string, Answer> {
  return JSON.parse(readFileSync(pathOf(`${group}.json`), 'utf8'), unpacked);
}
