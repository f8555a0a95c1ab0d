import { readFile } from 'node:fs/promises';
import { IfcAPI, LogLevel } from 'web-ifc';
import { UserError } from '../common/errors.js';
import type { Limits } from './intake/limits.js';
import type { IfcModel } from './model.js';
import { createRevisionHash, revisionOf } from './revision.js';
import { ifcSchema, type Entity } from './schema/schema.js';
import { referencesIn, type StepId, type Value } from './values.js';

export type LoadPhase = 'reading' | 'unpacking' | 'scanning' | 'parsing';

export interface OpenOptions {
  readonly onProgress?: (phase: LoadPhase, fraction: number) => void;
  readonly limits?: Partial<Limits>;
}

export interface WebIfcModel extends IfcModel {
  readonly api: IfcAPI;
  /** web-ifc's `modelID`. */
  readonly handle: number;
  /** The number under which web-ifc knows a record; undefined if it has no such record. */
  webIfcIdOf(id: StepId): number | undefined;
  stepIdOf(webIfcId: number): StepId;
}

type Raw = null | Raw[] | { type: number; typecode?: number; value?: unknown };

let started: Promise<IfcAPI> | undefined;

async function start(): Promise<IfcAPI> {
  const api = new IfcAPI();
  await api.Init();
  api.SetLogLevel(LogLevel.LOG_LEVEL_OFF);
  return api;
}

export async function openModel(
  source: string | Uint8Array,
  options: OpenOptions = {},
): Promise<WebIfcModel> {
  const api = await (started ??= start());
  const bytes = typeof source === 'string' ? await readFile(source) : Buffer.from(source);
  const text = bytes.toString('latin1');
  const identifier = /FILE_SCHEMA\s*\(\s*\(\s*'([^']*)/.exec(text)?.[1];
  if (identifier === undefined) throw new UserError('NOT_STEP', 'The file is not a STEP file.');
  const schema = ifcSchema(
    identifier.startsWith('IFC2') ? 'IFC2X3' : identifier === 'IFC4' ? 'IFC4' : 'IFC4X3',
  );
  const records = new Map<StepId, { entity: Entity | undefined; line: number }>();
  let line = 1;
  for (const [, id, name = ''] of text.matchAll(/\n|#(\d+)\s*=\s*(\w+)/g)) {
    if (id === undefined) line++;
    else records.set(Number(id), { entity: schema.entity(name), line });
  }
  const handle = api.OpenModel(bytes);
  options.onProgress?.('parsing', 1);
  const types = new Map(
    schema.types.map(({ name }) => [api.GetTypeCodeFromName(name.toUpperCase()), name]),
  );
  const decode = (raw: Raw): Value => {
    if (raw === null) return null;
    if (Array.isArray(raw)) return raw.map(decode);
    const { value } = raw;
    if (raw.type === 5) return { kind: 'reference', id: Number(value) };
    if (raw.type === 4) return Number(value);
    if (raw.type === 2) {
      const type = types.get(raw.typecode ?? 0) ?? '';
      let base = schema.type(type);
      while (base?.kind === 'defined' && schema.type(base.underlying.name)) {
        base = schema.type(base.underlying.name);
      }
      const real = base?.kind === 'defined' && ['REAL', 'NUMBER'].includes(base.underlying.name);
      const inner = typeof value === 'object' ? (value as Raw) : { type: real ? 4 : 1, value };
      return { kind: 'typed', type, value: decode(inner) };
    }
    if (value === undefined) return { kind: 'enumeration', value: 'UNKNOWN' };
    if (raw.type === 3 && typeof value === 'string') return { kind: 'enumeration', value };
    return value as Value;
  };
  const entityOf = (id: StepId): Entity | undefined => records.get(id)?.entity;
  const idsOf = (entity: string): StepId[] => {
    const name = schema.entity(entity)?.name ?? '';
    return [...records.keys()]
      .filter((id) => entityOf(id)?.lineage.has(name))
      .sort((a, b) => a - b);
  };
  const attribute = (id: StepId, name: string): Value => {
    const written = [...(entityOf(id)?.attributes.values() ?? [])].filter((a) => !a.derived);
    const index = written.findIndex((a) => a.name === name);
    if (index < 0) return null;
    return decode((api.GetRawLineData(handle, id).arguments as Raw[])[index] ?? null);
  };
  const indexes = new Map<string, Map<StepId, StepId[]>>();
  const referrers = (id: StepId, entity: string, name: string): StepId[] => {
    let index = indexes.get(`${entity}.${name}`);
    if (!index) {
      indexes.set(`${entity}.${name}`, (index = new Map<StepId, StepId[]>()));
      for (const from of idsOf(entity)) {
        for (const to of new Set(referencesIn(attribute(from, name)))) {
          index.set(to, [...(index.get(to) ?? []), from]);
        }
      }
    }
    return index.get(id) ?? [];
  };
  return {
    api,
    handle,
    schema,
    revision: revisionOf(createRevisionHash().update(bytes)),
    byteLength: bytes.length,
    header: {
      description: [],
      viewDefinition: null,
      name: null,
      timeStamp: null,
      authors: [],
      organizations: [],
      preprocessorVersion: null,
      originatingSystem: null,
      authorization: null,
      schemaIdentifier: identifier,
    },
    webIfcIdOf: (id) => (records.has(id) ? id : undefined),
    stepIdOf: (id) => id,
    entityOf,
    attribute,
    referrers,
    idsOf,
    inverse(id, name) {
      const inverse = entityOf(id)?.inverses.get(name);
      return inverse ? referrers(id, inverse.type.name, inverse.attribute) : [];
    },
    lineOf: (id) => records.get(id)?.line,
    countsByEntity() {
      const counts = new Map<string, number>();
      for (const { entity } of records.values()) {
        if (entity) counts.set(entity.name, (counts.get(entity.name) ?? 0) + 1);
      }
      return counts;
    },
    diagnostics: () => [],
    close: () => api.CloseModel(handle),
  };
}
