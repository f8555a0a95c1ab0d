import type { Bound } from '../expression/compare.js';
import type { Branches, Stop } from './branches.js';
import type { Matcher } from './matcher.js';
import { Memo } from './memo.js';
import type { AttributeNode, EntityNode } from './nodes.js';
import { distinctRows, NOTHING, product, rowOf, slotsOf, type Row, type Slots } from './rows.js';
import type { Member, Scope } from './walker.js';

/** Null for a dead end: there were values, but none that the template describes. */
type Paths = readonly Row[] | null;

/**
 * Finds the paths through a template, reduced to the values of some targets. The table of all
 * combinations is never built: branches that hold no target are not entered, and at every node the
 * rows with equal keys collapse. A key is mostly just the truth of the comparisons on a value, so
 * a thousand properties leave a handful of rows.
 */
export class PathSearch {
  readonly #memo: Memo<Paths>;
  #pinned: readonly Member[] = [];

  constructor(
    private readonly matcher: Matcher,
    private readonly branches: Branches,
    private readonly keyOf: (slot: number, bound: Bound) => string,
  ) {
    this.#memo = new Memo(matcher.walker);
  }

  /** Empty if a value of the record itself breaks one of the template's constraints. */
  rows(roots: readonly Scope[]): readonly Row[] {
    const { matcher, branches } = this;
    const isBroken = (scope: Scope): boolean =>
      scope.node.traits.has('constrained') &&
      scope.node.attributes.some(
        (node) =>
          node.traits.has('constrained') &&
          !branches.stop(node, branches.extend('', scope.prefix)) &&
          matcher.fails(node, scope) &&
          matcher.walker.members(node, scope).length > 0,
      );
    return roots.some(isBroken) ? [] : (this.#record(roots, '') ?? NOTHING);
  }

  /** The paths from `scope` that pass through all the `pinned` members. */
  rowsThrough(scope: Scope, pinned: readonly Member[]): readonly Row[] {
    this.#pinned = pinned;
    return this.#attributes(scope, '') ?? NOTHING;
  }

  #record(scopes: readonly Scope[], outerPrefix: string): Paths {
    let paths: Paths = NOTHING;
    let slots = 0n;
    for (const scope of scopes) {
      const prefix = this.branches.extend(outerPrefix, scope.prefix);
      const stop = this.branches.stop(scope.node, prefix);
      if (!stop) continue;
      const own = this.#pinned.some(({ owner }) => owner === scope.id)
        ? this.#attributes(scope, prefix)
        : this.#memo.get(stop, scope, () => this.#attributes(scope, prefix));
      paths = join(paths, own, slots & stop.slots);
      slots |= stop.slots;
    }
    return paths;
  }

  #attributes(scope: Scope, prefix: string): Paths {
    let paths: Paths = NOTHING;
    let slots = 0n;
    for (const node of scope.node.attributes) {
      const stop = this.branches.stop(node, prefix);
      if (!stop) continue;
      paths = join(paths, this.#attribute(node, stop, scope, prefix), slots & stop.slots);
      slots |= stop.slots;
    }
    return paths;
  }

  #attribute(node: AttributeNode, stop: Stop, scope: Scope, prefix: string): Paths {
    const { walker } = this.matcher;
    const pinned = this.#pinned.find((each) => each.attribute === node && each.owner === scope.id);
    const members = pinned ? [pinned] : walker.members(node, scope);
    if (members.length === 0) return NOTHING;
    const admitted = members.map((member) => (pinned ? member.choice?.all : this.#admit(member)));
    let counts: Map<EntityNode | undefined, number> | undefined;
    const bind = (slot: number, member: Member, rule?: EntityNode): readonly Row[] => {
      if (slot < 0) return NOTHING;
      let bound = member;
      if (!pinned && member.count !== undefined && member.entity) {
        // [Size] counts the records that this very rule describes.
        const count =
          counts?.get(rule) ??
          admitted.filter((rules) => rules && (!rule || rules.includes(rule))).length;
        (counts ??= new Map()).set(rule, count);
        if (count !== member.count) bound = { ...member, count };
      }
      return [rowOf(slot, { bound, key: this.keyOf(slot, bound) })];
    };
    const rows: Row[] = [];
    members.forEach((member, index) => {
      const rules = admitted[index];
      if (!rules) return;
      let paths: Paths = stop.slot < 0 ? null : bind(stop.slot, member);
      let slots = slotsOf(stop.slot);
      for (const rule of rules) {
        const inner = this.branches.stop(rule, prefix);
        if (!inner) continue;
        const own = join(
          bind(inner.slot, member, rule),
          this.#record(walker.scopes(rule, member), prefix),
          slotsOf(inner.slot),
        );
        paths = paths ? join(paths, own, slots & inner.slots) : own;
        slots |= inner.slots;
      }
      if (paths) for (const row of paths) rows.push(row);
    });
    walker.spend(rows.length);
    return rows.length > 0 ? distinctRows(rows) : null;
  }

  /** The entity rules that describe a member; undefined if it lies on no path. */
  #admit(member: Member): readonly EntityNode[] | undefined {
    const { matcher } = this;
    const { choice, attribute } = member;
    if (!choice || !attribute.traits.has('constrained')) return choice?.all;
    if (!matcher.meets(attribute.constraints, member)) return undefined;
    const keepsConstraints = (scope: Scope): boolean =>
      scope.node.attributes.every(
        (node) => !node.traits.has('constrained') || !matcher.fails(node, scope),
      );
    const rules = choice.all.filter(
      (rule) =>
        matcher.meets(rule.constraints, member) &&
        matcher.walker.scopes(rule, member).every(keepsConstraints),
    );
    const decided = choice.best.length === 0 || choice.best.some((rule) => rules.includes(rule));
    return decided ? rules : undefined;
  }
}

/** A dead end leaves its rule ids unbound, unless nothing else is bound either. */
function join(left: Paths, right: Paths, shared: Slots): Paths {
  if (left && right) return product(left, right, shared);
  const rest = left ?? right;
  return rest?.some((row) => row.length > 0) ? rest : null;
}
