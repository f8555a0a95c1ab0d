import { AGGREGATES, CONTAINS, FILLS, NESTS, VOIDS } from '../elements/relationships.js';
import { NO_ENTITY, NO_ROW, type RecordTable } from './record-table.js';
import type { ScanContext } from './scan-context.js';

const MAX_MEMBERS_SHOWN = 8;

/** The relationships that put one object under another. The relating object is the upper. */
const HIERARCHIES = new Map(
  Object.entries({
    aggregation: AGGREGATES,
    nesting: NESTS,
    containment: CONTAINS,
    voiding: VOIDS,
    filling: FILLS,
  }).map(([kind, relationship]) => [relationship.entity, { kind, ...relationship }]),
);

/** What a cycle of plain references is called, by an entity that takes part in it. */
const REFERENCE_KINDS = new Map([
  ['IfcLocalPlacement', 'placement'],
  ['IfcMappedItem', 'mapped item'],
  ['IfcComplexProperty', 'complex property'],
  ['IfcPhysicalComplexQuantity', 'complex quantity'],
]);

/** The edges of a row lead to `targets[first[row]]`, up to `first[row + 1]`. NO_ROW is no edge. */
interface Graph {
  readonly first: Uint32Array;
  readonly targets: Int32Array;
}

/** `targetRows` holds the row behind each reference of the table, and is used up. */
export function reportCycles(
  { vocabulary, diagnostics }: ScanContext,
  table: RecordTable,
  targetRows: Int32Array,
): void {
  const { entities, firstReferences, attributes } = table.columns;
  const nameAt = (row: number): string =>
    vocabulary.entities[entities[row] ?? 0]?.entity.name ?? '';
  const report = (cycle: Int32Array): void => {
    // A hierarchy's cycle alternates objects and relationships, and it is the objects that matter.
    const shown = [...cycle.subarray(0, 2 * MAX_MEMBERS_SHOWN + 2)];
    const objects = shown.filter((row) => !HIERARCHIES.has(nameAt(row)));
    const members = objects.length > 0 ? objects : shown;
    const [row = 0] = members;
    diagnostics.report('CYCLE', table.lineAt(row), table.idAt(row), () => {
      const kindOf = (name: string): string | string[] =>
        HIERARCHIES.get(name)?.kind ?? REFERENCE_KINDS.get(name) ?? [];
      const kind = [...new Set(shown.map(nameAt).flatMap(kindOf))].join(' and ') || 'reference';
      const ids = members.slice(0, MAX_MEMBERS_SHOWN).map((member) => `#${table.idAt(member)}`);
      const path = [...ids, ...(members.length > ids.length ? ['…'] : []), ids[0]].join(' → ');
      return `There is ${kind.startsWith('a') ? 'an' : 'a'} ${kind} cycle through ${path}.`;
    });
  };

  const roles = vocabulary.entities.map(({ entity, attributeNames }) => {
    const hierarchy = HIERARCHIES.get(entity.name);
    return {
      upper: hierarchy ? attributeNames.indexOf(hierarchy.relating) : -1,
      lower: hierarchy ? attributeNames.indexOf(hierarchy.related) : -1,
      // Two space boundaries rightly point at each other.
      mayLoop: entity.lineage.has('IfcRelSpaceBoundary'),
    };
  });
  const edges: number[] = [];
  for (let row = 0; row < entities.length; row++) {
    const entity = entities[row] ?? NO_ENTITY;
    const role = entity === NO_ENTITY ? undefined : roles[entity];
    if (!role || (role.upper < 0 && !role.mayLoop)) continue;
    for (let at = firstReferences[row] ?? 0; at < (firstReferences[row + 1] ?? 0); at++) {
      const target = targetRows[at] ?? NO_ROW;
      if (target !== NO_ROW && attributes[at] === role.upper) edges.push(target, row);
      if (target !== NO_ROW && attributes[at] === role.lower) edges.push(row, target);
      if (role.mayLoop) targetRows[at] = NO_ROW;
    }
  }
  findCycles({ first: firstReferences, targets: targetRows }, report);
  findCycles(graphOf(edges, entities.length), report);
}

/** From pairs of rows: from, to. */
function graphOf(edges: readonly number[], rowCount: number): Graph {
  const first = new Uint32Array(rowCount + 1);
  const count = (row: number, change: number): number => (first[row] = (first[row] ?? 0) + change);
  for (let at = 0; at < edges.length; at += 2) count(edges[at] ?? 0, 1);
  for (let row = 1; row <= rowCount; row++) count(row, first[row - 1] ?? 0);
  const targets = new Int32Array(edges.length / 2);
  for (let at = edges.length - 2; at >= 0; at -= 2) {
    targets[count(edges[at] ?? 0, -1)] = edges[at + 1] ?? NO_ROW;
  }
  return { first, targets };
}

/** A depth-first search with its own stack, as a chain may be millions of records long. */
function findCycles({ first, targets }: Graph, onCycle: (rows: Int32Array) => void): void {
  const rowCount = first.length - 1;
  const done = -1;
  // For each row: 0 before it is met, its depth + 1 while it is on the path, and then `done`.
  const states = new Int32Array(rowCount);
  const path = new Int32Array(rowCount);
  const nextEdges = new Uint32Array(rowCount);
  for (let root = 0; root < rowCount; root++) {
    if (first[root] === first[root + 1] || states[root] !== 0) continue;
    let depth = 0;
    let entering = root;
    do {
      if (entering !== NO_ROW) {
        path[depth] = entering;
        nextEdges[depth] = first[entering] ?? 0;
        states[entering] = ++depth;
        entering = NO_ROW;
      }
      const row = path[depth - 1] ?? 0;
      const edge = nextEdges[depth - 1] ?? 0;
      if (edge === first[row + 1]) {
        states[row] = done;
        depth--;
        continue;
      }
      nextEdges[depth - 1] = edge + 1;
      const target = targets[edge] ?? NO_ROW;
      const state = target === NO_ROW ? done : (states[target] ?? done);
      if (state === 0) entering = target;
      else if (state !== done) onCycle(path.subarray(state - 1, depth));
    } while (depth > 0);
  }
}
