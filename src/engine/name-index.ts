import { cached } from '../common/cached.js';
import { UserError } from '../common/errors.js';
import { unknownName } from '../common/near-matches.js';
import { quoted } from '../common/wording.js';
import { BUILT_IN, type RuleSet } from './checks/rule-set.js';

const MAX_LISTED = 10;
const LABELS = {
  TEMPLATE: ['template', 'TEMPLATE'],
  MODEL_VIEW: ['model view', 'VIEW'],
  ANY: ['rule set', 'RULES'],
} as const;
const WHERE_FROM = 'More are loaded with --templates PATH, and "ifc-graphql rules" lists them.';

/** Finds rule sets by uuid, by name in any letter case, or by either after `library:`. */
export class NameIndex {
  readonly #named = new Map<string, RuleSet[]>();
  /** The refs of each rule set, from the plainest to the most exact. */
  readonly #refs = new Map<RuleSet, string[]>();

  constructor(
    private readonly kind: keyof typeof LABELS,
    ruleSets: readonly RuleSet[],
  ) {
    for (const ruleSet of ruleSets.filter((each) => kind === 'ANY' || each.kind === kind)) {
      const { library, name, uuid, aliases = [] } = ruleSet;
      const twins = this.lookUp(`${library}:${uuid}`).length;
      // The last is for a library that repeats both a name and a uuid.
      const refs = [
        ...aliases,
        name,
        `${library}:${name}`,
        uuid,
        `${library}:${uuid}`,
        `${library}:${uuid}#${twins + 1}`,
      ];
      this.#refs.set(ruleSet, refs);
      for (const key of new Set(refs.map(keyOf))) cached(this.#named, key, () => []).push(ruleSet);
    }
  }

  find(ref: string): RuleSet {
    const [found, ...others] = this.#meant(ref);
    const [label, code] = LABELS[this.kind];
    if (!found) {
      const named = [...this.#refs].filter(([{ name, uuid }]) => name !== uuid);
      const known = named.flatMap(([each, refs]) =>
        ref.includes(':') ? refs.slice(0, 2) : this.refOf(each),
      );
      throw unknownName(`UNKNOWN_${code}`, label, ref, known, WHERE_FROM);
    }
    if (others.length === 0) return found;
    const suggestions = [found, ...others].slice(0, MAX_LISTED).map((each) => this.refOf(each));
    const message = `${quoted(ref)} names ${others.length + 1} ${label}s. Use one of ${suggestions.map(quoted).join(', ')}.`;
    throw new UserError(`AMBIGUOUS_${code}`, message, { suggestions });
  }

  /** The plainest ref that means this rule set alone. */
  refOf(ruleSet: RuleSet): string {
    const means = (ref: string): boolean => this.#meant(ref).every((each) => each === ruleSet);
    return this.#refs.get(ruleSet)?.find(means) ?? ruleSet.uuid;
  }

  /** A ref that no other rule set answers to, built in or not. */
  exactRefOf(ruleSet: RuleSet): string {
    return this.#refs.get(ruleSet)?.at(-1) ?? ruleSet.uuid;
  }

  /** The users' rule sets that the ref would mean if no built-in one came first. */
  hiddenBy(ref: string): RuleSet[] {
    const meant = this.#meant(ref);
    return this.lookUp(ref).filter((each) => !meant.includes(each));
  }

  /** Every rule set that answers to the ref, hidden or not. */
  lookUp(ref: string): readonly RuleSet[] {
    return this.#named.get(keyOf(ref)) ?? [];
  }

  #meant(ref: string): readonly RuleSet[] {
    const builtIn = this.lookUp(ref).filter(({ library }) => library === BUILT_IN);
    return builtIn.length > 0 ? builtIn : this.lookUp(ref);
  }
}

function keyOf(ref: string): string {
  return ref.trim().normalize().toLowerCase();
}
