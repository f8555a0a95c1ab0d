import { cached } from '../../../common/cached.js';
import {
  childrenOf,
  isDoubtful,
  type AttributeNode,
  type EntityNode,
  type RuleNode,
} from './nodes.js';
import { slotsOf, type Slots } from './rows.js';

/** What a search looks for: a rule id, or one very attribute rule. */
type Target = string | AttributeNode;

export interface Start {
  readonly node: EntityNode;
  readonly prefix: string;
}

/** A rule as it is reached under one prefix, on the way to a target. */
export interface Stop {
  /** The index of the target that it is, or -1. */
  readonly slot: number;
  /** The targets on and beneath it. */
  readonly slots: Slots;
}

/** Where a target lies in a template. */
export interface Place {
  readonly attribute: AttributeNode;
  /** The attribute rules from that one up to the checked record. */
  readonly way: readonly AttributeNode[];
  /** The targets that lie on or beneath the record which holds the attribute. */
  readonly beneath: Slots;
}

interface Visit extends Stop {
  readonly node: RuleNode;
  readonly prefix: string;
  readonly parents: Visit[];
  slots: Slots;
}

/** Stands for every prefix under which no target id can occur, so that cycles end. */
const ELSEWHERE = '\0';

/** The parts of a template that lead to some targets. A search never leaves them. */
export class Branches {
  readonly reachesAll: boolean;
  /** The nearest rule of each target, in the order of their depth. */
  readonly #nearest = new Map<number, Visit>();
  readonly #stops = new Map<RuleNode, Map<string, Stop>>();

  constructor(
    starts: readonly Start[],
    private readonly targets: readonly Target[],
  ) {
    const leading = new Set(this.#explore(starts).filter(({ slot }) => slot >= 0));
    for (const visit of leading) cached(this.#nearest, visit.slot, () => visit);
    this.reachesAll = this.#nearest.size === targets.length;
    for (const visit of leading) {
      cached(this.#stops, visit.node, () => new Map()).set(visit.prefix, visit);
      // A parent that gains a target is visited again, to pass it on.
      leading.delete(visit);
      for (const parent of visit.parents) {
        if (visit.slots & ~parent.slots) leading.add(parent);
        parent.slots |= visit.slots;
      }
    }
  }

  /** Undefined if no target lies on or beneath the rule. */
  stop(node: RuleNode, prefix: string): Stop | undefined {
    return this.#stops.get(node)?.get(prefix);
  }

  /** Whether an error in the template lies on the way to a target, or bears on a constraint there. */
  get meetsError(): boolean {
    return [...this.#stops].some(([node, stops]) => {
      const isTarget = [...stops.values()].some(({ slot }) => slot >= 0);
      const isMisnamed =
        isTarget && node.kind === 'attribute' && node.entities.some(({ error }) => error);
      return (
        node.error !== undefined || isMisnamed || (node.parent !== undefined && isDoubtful(node))
      );
    });
  }

  placeOf(slot: number): Place | undefined {
    const visits: Visit[] = [];
    for (let at = this.#nearest.get(slot); at && !visits.includes(at); at = at.parents[0])
      visits.push(at);
    const way = visits.flatMap(({ node }) => (node.kind === 'attribute' ? node : []));
    const [attribute] = way;
    const holder = visits.find(({ node }) => node === attribute?.parent);
    return attribute && holder && { attribute, way, beneath: holder.slots };
  }

  extend(prefix: string, more: string): string {
    if (more === '') return prefix;
    const longer = prefix + more;
    const possible = this.targets.some(
      (each) => typeof each === 'string' && each.startsWith(longer),
    );
    return possible ? longer : ELSEWHERE;
  }

  #explore(starts: readonly Start[]): Visit[] {
    const visits = new Map<RuleNode, Map<string, Visit>>();
    const queue: Visit[] = [];
    const visit = (node: RuleNode, prefix: string): Visit => {
      const byPrefix = cached(visits, node, () => new Map());
      return cached(byPrefix, prefix, () => {
        const id = node.ruleId === null ? undefined : prefix + node.ruleId;
        const slot = this.targets.findIndex((target) => target === id || target === node);
        const made = { node, prefix, slot, slots: slotsOf(slot), parents: [] };
        queue.push(made);
        return made;
      });
    };
    for (const { node, prefix } of starts) visit(node, this.extend('', prefix));
    for (const parent of queue) {
      for (const [child, prefix] of childrenOf(parent.node)) {
        visit(child, this.extend(parent.prefix, prefix)).parents.push(parent);
      }
    }
    return queue;
  }
}
