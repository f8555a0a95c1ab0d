import { join } from 'node:path';

export const input = (...parts: string[]) => join(import.meta.dirname, '../inputs', ...parts);

export const SURFACE = 'Surface 3D Geometry';
export const BODY = 'Body Geometry General';
export const POLY_CURVE = 'Body SweptSolid PolyCurve Geometry';
export const FIRE = 'Wall Fire Rating';
export const FOR_TYPES = 'Wall Type Name';

/** The product that is asked: the release when recording, this checkout when testing. */
export interface Target {
  /** The root of a server of the input models and templates, with its closing slash. */
  readonly url: string;
  /** The root of its checkout. */
  readonly root: string;
  run(args: string[]): Promise<{ code: number | null; bytes: Buffer; stderr: string }>;
  newFolder(): string;
}

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- answers are JSON of many shapes
export type Answer = any;

/** Questions by name. */
export type Cases = Record<string, (target: Target) => Promise<Answer>>;

export const mapValues = <A, B>(object: Record<string, A>, map: (value: A, key: string) => B) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, map(value, key)]));

/** A copy of an answer, with every text in it changed. */
export const mapTexts = (answer: Answer, map: (text: string, key: string) => string): Answer =>
  JSON.parse(JSON.stringify(answer), (key, value) =>
    typeof value === 'string' ? map(value, key) : value,
  );
