// A model that a test can edit and write again, with no help from the product's reader.
import { ifcSchema, SCHEMA_NAMES } from '../../src/ifc/schema/schema.js';

/** A token as it is written, a record that is referred to, a list, or a typed value. */
export type Term = string | StepRecord | Term[] | { type: string; of: Term };

export class StepRecord {
  constructor(
    readonly model: StepModel,
    public entity: string,
    public terms: Term[],
  ) {}

  get definition() {
    return this.model.schema.entity(this.entity)!;
  }

  isA(entity: string) {
    return this.definition.lineage.has(entity);
  }

  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- a test knows what it asks for
  get(name: string): any {
    return this.terms[this.definition.attributes.get(name)?.index ?? -1] ?? '$';
  }

  set(name: string, term: Term) {
    this.terms[this.definition.attributes.get(name)!.index] = term;
    return this;
  }

  get globalId(): string {
    return this.get('GlobalId').slice(1, -1);
  }
}

const TOKEN = /'(?:[^']|'')*'|\/\*[^]*?\*\/|[(),;=]|[^\s(),;=']+/g;
const real = (number: number, decimals: number) => number.toFixed(decimals).replace(/0+$/, '');

export class StepModel {
  readonly schema;
  records: StepRecord[] = [];
  readonly #header: string;
  #guids = 0;

  /** `random` gives numbers from 0 up to 1. */
  constructor(
    text: string,
    readonly random: () => number,
  ) {
    const start = text.indexOf('DATA;') + 5;
    this.#header = text.slice(0, start);
    const identifier = /FILE_SCHEMA\s*\(\(\s*'(\w+)/.exec(text)![1];
    this.schema = ifcSchema(SCHEMA_NAMES.findLast((name) => identifier.startsWith(name))!);
    const body = text.slice(start, text.lastIndexOf('ENDSEC'));
    const tokens = body.match(TOKEN)!.filter((each) => !each.startsWith('/*') && each !== ',');
    const byId = new Map<string, StepRecord>();
    const recordOf = (id: string) =>
      byId.get(id) ?? byId.set(id, new StepRecord(this, '', [])).get(id)!;
    let at = 0;
    const term = (): Term => {
      const token = tokens[at++];
      if (token === '(') {
        const members = [];
        while (tokens[at] !== ')') members.push(term());
        at++;
        return members;
      }
      if (token.startsWith('#')) return recordOf(token);
      return token.startsWith('IFC') ? { type: token, of: term()[0] } : token;
    };
    for (; at < tokens.length; at++) {
      const record = recordOf(tokens[at]);
      record.entity = tokens[at + 2];
      at += 3;
      record.terms = term() as Term[];
      this.records.push(record);
    }
  }

  all(entity: string) {
    return this.records.filter((each) => each.isA(entity));
  }

  add(entity: string, attributes: Record<string, Term> = {}) {
    const record = new StepRecord(this, entity.toUpperCase(), []);
    record.terms = [...record.definition.attributes.values()].map(
      ({ name, derived }) => attributes[name] ?? (derived ? '*' : '$'),
    );
    if (record.isA('IfcRoot')) record.set('GlobalId', this.newGlobalId());
    this.records.push(record);
    return record;
  }

  /** With all that it refers to, but for contexts. */
  copy(term: Term): Term {
    if (Array.isArray(term)) return term.map((each) => this.copy(each));
    if (!(term instanceof StepRecord)) return structuredClone(term);
    if (term.isA('IfcRepresentationContext')) return term;
    const copy = this.add(term.entity);
    copy.terms = this.copy(term.terms) as Term[];
    return copy;
  }

  /** Takes a record out of the file, and out of the relationships that list it. */
  unlink(record: StepRecord, entity = 'IfcRelationship') {
    for (const each of this.all(entity))
      each.terms = each.terms.map((term) =>
        Array.isArray(term) ? term.filter((member) => member !== record) : term,
      );
  }

  newGlobalId() {
    const tail = `${this.#guids++}_${Math.floor(this.random() * 1e9)}`;
    return `'${tail.padStart(22, '0')}'`;
  }

  shuffled<T>(things: readonly T[]): T[] {
    const turns = things.map((thing) => ({ thing, turn: this.random() }));
    return turns.sort((a, b) => a.turn - b.turn).map(({ thing }) => thing);
  }

  /** Saves every length in another unit, rounded as an exporter would. The model must be metric. */
  convertTo(unit: 'millimetre' | 'foot', decimals: number) {
    const [assignment] = this.all('IfcUnitAssignment');
    const units: StepRecord[] = assignment.get('Units');
    const old = units.find((each) => each.get('UnitType') === '.LENGTHUNIT.')!;
    const factor =
      (old.get('Prefix') === '.MILLI.' ? 0.001 : 1) / (unit === 'foot' ? 0.3048 : 0.001);
    const isLength = (name: string): boolean => {
      const type = this.schema.type(name);
      return (
        type?.kind === 'defined' &&
        (type.name === 'IfcLengthMeasure' || isLength(type.underlying.name))
      );
    };
    const convert = (term: Term, type: string): Term => {
      if (Array.isArray(term)) return term.map((each) => convert(each, type));
      if (term instanceof StepRecord) return term;
      if (typeof term === 'object') return { ...term, of: convert(term.of, term.type) };
      return isLength(type) && /\d/.test(term) ? real(Number(term) * factor, decimals) : term;
    };
    for (const record of this.records) {
      // A vector of length 1 stays so, and a distance along its line is converted instead.
      const basis = record.isA('IfcTrimmedCurve') && record.get('BasisCurve');
      if (record.isA('IfcVector') || record.isA('IfcMeasureWithUnit') || record.get('Unit') !== '$')
        continue;
      for (const { index, type, name } of record.definition.attributes.values()) {
        record.terms[index] = convert(record.terms[index], type.name);
        if (!name.startsWith('Trim') || !basis || !basis.isA('IfcLine')) continue;
        for (const trim of record.get(name))
          if (trim.type === 'IFCPARAMETERVALUE') trim.of = convert(trim.of, 'IfcLengthMeasure');
      }
    }
    const metre = this.add('IfcSIUnit', { UnitType: '.LENGTHUNIT.', Name: '.METRE.' });
    assignment.get('Units')[units.indexOf(old)] =
      unit === 'millimetre'
        ? metre.set('Prefix', '.MILLI.')
        : this.add('IfcConversionBasedUnit', {
            Dimensions: Object.assign(this.add('IfcDimensionalExponents'), {
              terms: [...'1000000'],
            }),
            UnitType: '.LENGTHUNIT.',
            Name: "'FOOT'",
            ConversionFactor: this.add('IfcMeasureWithUnit', {
              ValueComponent: { type: 'IFCLENGTHMEASURE', of: '0.3048' },
              UnitComponent: metre,
            }),
          });
  }

  /** As the next export would be: with other record numbers, other dates, and records and sets in another order. */
  write() {
    const ids = new Map(this.shuffled(this.records).map((record, at) => [record, at + 1]));
    const written = (term: Term): string => {
      if (Array.isArray(term)) return `(${term.map(written).join()})`;
      if (term instanceof StepRecord) return `#${ids.get(term) ?? ids.size + 1}`;
      return typeof term === 'object' ? `${term.type}(${written(term.of)})` : term;
    };
    const lines = this.shuffled(this.records).map((record) => {
      if (record.isA('IfcOwnerHistory')) record.set('CreationDate', `${ids.get(record)}`);
      const attributes = [...record.definition.attributes.values()];
      const terms = record.terms.map((term, at) =>
        Array.isArray(term) && attributes[at]?.type.aggregates[0]?.kind === 'SET'
          ? this.shuffled(term)
          : term,
      );
      return `#${ids.get(record)}=${record.entity}${written(terms)};`;
    });
    return Buffer.from([this.#header, ...lines, 'ENDSEC;END-ISO-10303-21;\n'].join('\n'), 'latin1');
  }
}
