import type { LoadedModel } from '../reader/loaded-model.js';
import { MeshRecords, type MeshLinks } from '../reader/mesh-records.js';
import { MeshSource, type Substitutes } from '../reader/mesh-source.js';
import { Mender } from './mender.js';
import type { ShapeContext } from './shape-context.js';

/** What web-ifc is given at one time: some records, mended, and the model's units. */
export class Portion {
  readonly records: MeshRecords;
  readonly mender: Mender;
  readonly #model: LoadedModel;

  constructor(
    links: MeshLinks,
    context: ShapeContext,
    private readonly projects: Substitutes,
  ) {
    this.#model = links.model;
    this.records = new MeshRecords(links);
    this.mender = new Mender(context);
  }

  open(): MeshSource {
    const substitutes = new Map([...this.projects, ...this.mender.substitutes]);
    return new MeshSource(this.#model, this.records, substitutes);
  }
}
