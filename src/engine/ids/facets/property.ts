import { BoundedMap } from '../../../common/bounded-map.js';
import { inQuotes, shortened } from '../../../common/wording.js';
import { distinct } from '../../../ifc/elements/records.js';
import type { StepId } from '../../../ifc/values.js';
import { Matcher, matcherOf } from '../restriction.js';
import type { PropertyFacet } from '../specification.js';
import { describe, nameOf, someOf } from '../wording.js';
import { isObjectDefinition, shortfalls, type FacetTest, type Observation } from './facet-test.js';
import { slipHints, slipsAmong, valueHints } from './hints.js';
import type { Member, NamedSet, PropertySets } from './property-sets.js';
import { matchValues, valuesText } from './values.js';

const MAX_REMEMBERED_NAMES = 500;
const RESOURCES = ['IfcMaterial', 'IfcMaterialDefinition', 'IfcProfileDef'];

/** Every set that the name matches must have the property, and every property that it matches must be right. */
export function propertyTest(facet: PropertyFacet, sets: PropertySets): FacetTest {
  const { dataType } = facet;
  const [setNames, names] = [new Matcher(facet.propertySet), new Matcher(facet.baseName)];
  const matcher = matcherOf(facet.value);
  const [setLabel, label] = [
    describe(facet.propertySet, shortened),
    nameOf(facet.baseName, 'property'),
  ];
  const absence = {
    advice: 'Add the property, or map it in the export settings.',
    isAbsence: true,
  };
  const noSet = shortfalls('NO_PROPERTY_SET', 'MISSING', () => ({
    title: `There is no property set ${setLabel}, and so no ${label}`,
    ...absence,
  }));
  const noProperty = shortfalls('NO_PROPERTY', 'MISSING', (set) => ({
    title: `${shortened(set)} has no ${label}`,
    ...absence,
  }));
  const empty = shortfalls('EMPTY_VALUE', 'MISSING', (path) => ({
    title: `${shortened(path)} has no value`,
    advice: 'Fill it in.',
    isAbsence: true,
  }));
  const unsupported = shortfalls('UNSUPPORTED_PROPERTY', 'INVALID', (path) => ({
    title: `${shortened(path)} is a complex or a reference property`,
    advice: 'IDS cannot check such a property. Export it as a single value.',
    isAbsence: true,
  }));
  const wrongType = shortfalls('WRONG_DATA_TYPE', 'INVALID', (pathAndType) => ({
    title: `${shortened(pathAndType)}, and not ${dataType}`,
    advice: `Export it as ${dataType}. IDS accepts no other data type, however alike.`,
  }));
  const wrongValue = shortfalls('WRONG_VALUE', 'INVALID', (path) => ({
    title: `${shortened(path)} is not ${describe(facet.value ?? {})}`,
    advice: 'Correct the value.',
  }));

  function observeMember(set: string, member: Member): Observation {
    const { expressId, name } = member;
    const all = member.values();
    if (!all?.[0])
      return { holds: false, shortfall: (all ? empty : unsupported)(`${set}.${name}`), expressId };
    const values = dataType ? all.filter((each) => each.dataType === dataType) : all;
    if (values.length === 0) {
      const type = all[0].dataType || 'of no data type';
      const found = (): string => `${valuesText(all)} (${type})`;
      return { holds: false, shortfall: wrongType(`${set}.${name} is ${type}`), expressId, found };
    }
    const found = (): string => valuesText(values);
    const holds = matcher ? matchValues(values, matcher) : true;
    if (holds !== false || !matcher) return { holds, expressId, found };
    return {
      holds,
      shortfall: wrongValue(`${set}.${name}`),
      expressId,
      found,
      hints: () => valueHints(values, matcher),
    };
  }

  function observeSet(set: NamedSet): Observation {
    let [worst, absent]: (Observation | undefined)[] = [];
    for (const member of set.members) {
      if (!names.has(member.name)) continue;
      const observation = observeMember(set.name, member);
      if (observation.shortfall?.isAbsence) absent ??= observation;
      else worst = worseOf(worst, observation);
    }
    return (
      worst ??
      absent ?? {
        holds: false,
        shortfall: noProperty(set.name),
        expressId: set.expressId,
        hints: elsewhere,
      }
    );
  }

  // A cause tries its hints on many records, which have much the same names.
  const slips = new BoundedMap<string, boolean>(MAX_REMEMBERED_NAMES);
  const isSlip = (name: string): boolean =>
    slips.get(name) ?? slips.set(name, slipsAmong([name], names).length > 0);

  /** Where a property that is missing may be instead. It reads all of the record's sets. */
  function elsewhere(id: StepId): string[] {
    const all = [...sets.of(id).values()].map(({ name, members }) => ({
      name,
      members: members.map((each) => each.name),
    }));
    const others = all.filter(({ name }) => !setNames.has(name));
    const holders = others
      .filter(({ members }) => members.some((name) => names.has(name)))
      .map(({ name }) => name);
    const own = all.filter(({ name }) => setNames.has(name)).flatMap(({ members }) => members);
    const hints = [
      ...(own.length > 0
        ? []
        : slipHints(
            'set',
            others.map(({ name }) => name).filter((name) => holders.includes(name)),
            setNames,
          )),
      ...slipHints('property', distinct(own), names),
    ];
    if (hints.length > 0) return hints;
    if (holders.length > 0)
      return [`It has the property in another set: ${someOf(holders.map(inQuotes), 'and')}.`];
    const misplaced = others.flatMap(({ name, members }) =>
      members.filter(isSlip).map((each) => `${name}.${each}`),
    );
    return misplaced.length > 0
      ? [`It has a similar property in another set: ${someOf(misplaced.map(inQuotes), 'and')}.`]
      : [];
  }

  const withoutSet: Observation = { holds: false, shortfall: noSet(), hints: elsewhere };

  return {
    mayHoldFor: (entity) =>
      isObjectDefinition(entity) || RESOURCES.some((name) => entity.lineage.has(name)),
    observe(id) {
      const all = sets.of(id);
      if (setNames.only !== undefined) {
        const set = all.get(setNames.only);
        return set ? observeSet(set) : withoutSet;
      }
      let worst: Observation | undefined;
      for (const set of all.values())
        if (setNames.has(set.name)) worst = worseOf(worst, observeSet(set));
      return worst ?? withoutSet;
    },
  };
}

/** A wrong value comes before a doubt, and that before an absence, which an optional facet would accept. */
function worseOf(a: Observation | undefined, b: Observation): Observation {
  const rank = ({ holds, shortfall }: Observation): number =>
    holds ? 0 : shortfall?.isAbsence ? 1 : holds === null ? 2 : 3;
  return a && rank(a) >= rank(b) ? a : b;
}
