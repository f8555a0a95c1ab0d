import { cached } from '../../../common/cached.js';
import { findsTyping } from '../template/declaration.js';
import type { AttributeNode } from '../template/nodes.js';

/**
 * How much the rules can tell of an attribute: whether it is set; also the entities, types and
 * number of its values; also the values themselves.
 */
export const SEES = { presence: 0, types: 1, values: 2 } as const;
export type Sees = (typeof SEES)[keyof typeof SEES];

interface SeenAttribute {
  /** Any one of the rules for the attribute, as all of them read the same values. */
  readonly node: AttributeNode;
  readonly isInverse: boolean;
  sees: Sees;
  /** What is seen of the records that the attribute refers to. */
  readonly beneath: Sight;
}

/**
 * All that some rules can see of a record, beside its entity. It may hold more than they look at,
 * but never less: what decides a verdict or a cause must be in it.
 */
export class Sight {
  readonly attributes = new Map<string, SeenAttribute>();
  /** The rules may see anything here, so no record is like another. */
  isUnbounded = false;
  /** The rules can tell one record that is reached twice from two that are alike. */
  tellsRepeats = false;

  get isEmpty(): boolean {
    return this.attributes.size === 0 && !this.isUnbounded && !this.tellsRepeats;
  }

  /** The number of attributes, at every depth. */
  get size(): number {
    return [...this.attributes.values()].reduce((sum, { beneath }) => sum + 1 + beneath.size, 0);
  }

  get tellsRepeatsAnywhere(): boolean {
    const beneath = [...this.attributes.values()].map((each) => each.beneath);
    return this.tellsRepeats || beneath.some((each) => each.tellsRepeatsAnywhere);
  }

  see({ node, isInverse, sees, beneath }: SeenAttribute): void {
    const key = findsTyping(node) ? `${node.name} and typing` : node.name;
    const seen = cached(this.attributes, key, () => ({
      node,
      isInverse,
      sees,
      beneath: new Sight(),
    }));
    if (sees > seen.sees) seen.sees = sees;
    seen.beneath.add(beneath);
  }

  add(other: Sight): void {
    this.isUnbounded ||= other.isUnbounded;
    this.tellsRepeats ||= other.tellsRepeats;
    for (const each of other.attributes.values()) this.see(each);
  }
}
