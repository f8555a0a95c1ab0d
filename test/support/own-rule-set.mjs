// One more kind of rule set, and no other change. Plain JavaScript, as worker threads load it too.
import { KINDS } from '../../dist/engine/kinds.js';

export const OWN_RULES = 'Site Rules';

const requirement = (key, name, severity, more) => ({
  key,
  name,
  group: 'Walls',
  weightIn: () => ({ severity }),
  ...more,
});

/** On the sample, the ten partitions and gables fail, and the model as a whole gets a warning. */
const kind = () => [
  {
    kind: 'BUILT_IN',
    library: 'site',
    uuid: 'site-rules',
    name: OWN_RULES,
    description: null,
    requirements: [
      requirement('named', 'Called a wall', 'ERROR'),
      requirement('piles', 'Stands on piles', 'WARNING', { group: 'Model', isAboutModel: true }),
    ],
    bind(model) {
      const walls = new Set(model.idsOf('IfcWall'));
      const nameOf = (id) => model.attribute(id, 'Name');
      return {
        candidates: () => walls,
        resultsOf: (id) =>
          walls.has(id) ? [{ requirement: 0, holds: /wall/.test(nameOf(id)) }] : [],
        modelResults: () => [{ requirement: 1, holds: model.idsOf('IfcPile').length > 0 }],
        causeOf: (id) =>
          id === null
            ? { title: 'The model has no piles', advice: null, reason: 'MISSING', identity: 'none' }
            : {
                title: 'The wall is not called a wall',
                advice: 'Rename it.',
                reason: 'INVALID',
                identity: 'name',
              },
        explain: (id) => ({
          message: id === null ? 'There is no IfcPile.' : 'It is called ' + nameOf(id) + '.',
        }),
      };
    },
  },
];

/** Adds the kind to this thread, and gives the function that takes it out again. */
export function install() {
  KINDS.push(kind);
  return () => void KINDS.splice(KINDS.indexOf(kind), 1);
}
