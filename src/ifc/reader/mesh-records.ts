// Which records web-ifc reads when it meshes a product: all that the product refers to, and the links
// that web-ifc finds by their entity.
import { LINE_FEED, RETURN } from '../intake/ascii.js';
import { NO_ENTITY, NO_ROW, type RecordTable } from '../intake/record-table.js';
import type { StepId } from '../values.js';
import type { LoadedModel } from './loaded-model.js';
import { recordEnd } from './spans.js';

/** A record that says something of the records in `about`, by those in `gives`. */
interface Link {
  readonly entity: string;
  readonly about: string;
  readonly gives: string;
  /** A whole passes on its openings, and its own shape is not needed. */
  readonly givesWhole?: boolean;
}

const LINKS: readonly Link[] = [
  { entity: 'IfcStyledItem', about: 'Item', gives: 'Styles' },
  {
    entity: 'IfcMaterialDefinitionRepresentation',
    about: 'RepresentedMaterial',
    gives: 'Representations',
  },
  {
    entity: 'IfcRelVoidsElement',
    about: 'RelatingBuildingElement',
    gives: 'RelatedOpeningElement',
  },
  { entity: 'IfcRelAssociatesMaterial', about: 'RelatedObjects', gives: 'RelatingMaterial' },
  { entity: 'IfcRelDefinesByType', about: 'RelatedObjects', gives: 'RelatingType' },
  {
    entity: 'IfcRelAggregates',
    about: 'RelatedObjects',
    gives: 'RelatingObject',
    givesWhole: true,
  },
  { entity: 'IfcRelNests', about: 'RelatedObjects', gives: 'RelatingObject', givesWhole: true },
];

/** A relationship with more members is given with only those that are meshed. */
const WIDE = 64;

/** The marks of a row: it is given to web-ifc; its links are; what it refers to is. */
const [GIVEN, LINKED, FOLLOWED] = [1, 2, 4];

/** The links of one model, for any number of `MeshRecords`. */
export class MeshLinks {
  /** For each row, one bit for each of `LINKS` that is about it. Most have none. */
  readonly #bits: Uint8Array;

  constructor(readonly model: LoadedModel) {
    this.#bits = new Uint8Array(model.table.columns.keys.length);
    LINKS.forEach(({ entity, about }, index) => {
      for (const link of model.idsOf(entity)) {
        for (const id of model.referencesAt(link, about)) {
          const row = model.table.rowOf(id);
          if (row !== NO_ROW) this.#bits[row] = (this.#bits[row] ?? 0) | (1 << index);
        }
      }
    });
  }

  forEachAbout(row: number, visit: (id: StepId, link: Link) => void): void {
    const bits = this.#bits[row] ?? 0;
    if (bits === 0) return;
    const { model } = this;
    LINKS.forEach((link, index) => {
      if ((bits & (1 << index)) === 0) return;
      for (const id of model.referrers(model.table.idAt(row), link.entity, link.about))
        visit(id, link);
    });
  }
}

/** The records that web-ifc needs for some products or placements. */
export class MeshRecords {
  /** About the length of their text. */
  byteLength = 0;
  readonly #table: RecordTable;
  readonly #marks = new Map<number, number>();
  readonly #wide = new Map<number, Link>();

  constructor(private readonly links: MeshLinks) {
    this.#table = links.model.table;
  }

  add(id: StepId): void {
    const table = this.#table;
    const { model } = this.links;
    const { firstReferences, targets } = table.columns;
    const pending = [table.rowOf(id)];
    const wholes: number[] = [];
    const addLink = (record: StepId, link: Link): void => {
      const row = table.rowOf(record);
      if (!this.#mark(row, GIVEN)) return;
      const width = (firstReferences[row + 1] ?? 0) - (firstReferences[row] ?? 0);
      if (width > WIDE && link.about === 'RelatedObjects') this.#wide.set(row, link);
      for (const given of model.referencesAt(record, link.gives))
        (link.givesWhole ? wholes : pending).push(table.rowOf(given));
    };
    while (pending.length + wholes.length > 0) {
      const isWhole = pending.length === 0;
      const row = (isWhole ? wholes : pending).pop() ?? NO_ROW;
      const news = this.#mark(row, isWhole ? GIVEN | LINKED : GIVEN | LINKED | FOLLOWED);
      if (news & LINKED) this.links.forEachAbout(row, addLink);
      const end = news & FOLLOWED ? (firstReferences[row + 1] ?? 0) : 0;
      for (let at = firstReferences[row] ?? 0; at < end; at++)
        pending.push(table.rowOfKey(targets[at] ?? 0));
    }
  }

  /** The records in web-ifc's dialect. They are in file order, as the first of two links counts. */
  *texts(isLeftOut: (id: StepId) => boolean): Generator<Buffer, void> {
    const { text } = this.links.model;
    const { bytes } = text;
    // Records that follow each other in the file go in one piece.
    let [start, end] = [0, 0];
    for (const row of new Uint32Array([...this.#marks.keys()]).sort()) {
      if (isLeftOut(this.#table.idAt(row))) continue;
      const wide = this.#wide.get(row);
      const isPlain = !wide && text.isPlain(row);
      if (!isPlain || text.startOf(row) !== afterLineEnd(bytes, end)) {
        yield bytes.subarray(start, end);
        start = end = text.startOf(row);
      }
      if (isPlain) end = recordEnd(bytes, text.startOf(row));
      else yield wide ? this.#narrowed(row, wide) : text.of(row);
    }
    yield bytes.subarray(start, end);
  }

  /** Gives the marks that the row did not have. */
  #mark(row: number, marks: number): number {
    const { entities, starts } = this.#table.columns;
    if (row === NO_ROW || entities[row] === NO_ENTITY) return 0;
    const had = this.#marks.get(row) ?? 0;
    if ((marks & ~had) === 0) return 0;
    this.#marks.set(row, had | marks);
    const end = starts[row + 1] ?? this.links.model.text.bytes.length;
    if (had === 0) this.byteLength += end - (starts[row] ?? 0);
    return marks & ~had;
  }

  #narrowed(row: number, { about, gives }: Link): Buffer {
    const table = this.#table;
    const { model } = this.links;
    const id = table.idAt(row);
    const spelt = (target: StepId): string => `#${table.recordKeys.keyOf(target)}`;
    const members = model
      .referencesAt(id, about)
      .filter((each) => this.#marks.has(table.rowOf(each)));
    const [given] = model.referencesAt(id, gives);
    const values = new Map([
      [about, `(${members.map(spelt).join()})`],
      [gives, given === undefined ? '$' : spelt(given)],
    ]);
    const entity = model.entityOf(id);
    const attributes = [...(entity?.attributes.keys() ?? [])].map(
      (name) => values.get(name) ?? '$',
    );
    return Buffer.from(`${spelt(id)}=${entity?.name.toUpperCase()}(${attributes.join()});`);
  }
}

function afterLineEnd(bytes: Buffer, start: number): number {
  let at = start;
  while (bytes[at] === RETURN || bytes[at] === LINE_FEED) at++;
  return at;
}
