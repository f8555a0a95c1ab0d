export interface Limits {
  /** The size of the file as it is stored. */
  readonly maxFileBytes: number;
  /** The size of the model that comes out of an archive. */
  readonly maxUnpackedBytes: number;
  /** Brackets within brackets in one record, the record's own included. IFC needs four. */
  readonly maxNestingDepth: number;
}

// web-ifc has 4 GB of address space, and needs up to twice a model's size.
const MAX_MODEL_BYTES = 1_500_000_000;

export const DEFAULT_LIMITS: Limits = {
  maxFileBytes: MAX_MODEL_BYTES,
  maxUnpackedBytes: MAX_MODEL_BYTES,
  maxNestingDepth: 32,
};
