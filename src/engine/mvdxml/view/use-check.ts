import { cached, groupBy } from '../../../common/cached.js';
import { listed, quoted, shortened } from '../../../common/wording.js';
import { distinct } from '../../../ifc/elements/records.js';
import type { StepId } from '../../../ifc/values.js';
import type { Result } from '../../checks/rule-set.js';
import { combine, not, type Connective, type Truth } from '../../checks/truth.js';
import type { Cause, Evidence, RuleResult, Violation } from '../../checks/verdict.js';
import { checkExpression } from '../diagnose/names.js';
import { hasRuleId } from '../diagnose/rule-ids.js';
import { isHeading, Undecided } from '../diagnostics.js';
import { conditionOf } from '../expression/condition.js';
import { parseExpression } from '../expression/parse.js';
import {
  isEmpty,
  type Concept,
  type RuleTree,
  type TemplateRule,
  type TemplateRules,
} from '../model-view.js';
import { rulesOutline } from '../outline.js';
import type { Resolver } from '../resolver.js';
import { Evaluator } from '../template/evaluator.js';
import type { Measures } from '../template/measures.js';
import type { CompiledTemplate } from '../template/nodes.js';
import type { TemplateCheck } from '../template/template-check.js';
import { authorsMessage, sentences } from '../template/wording.js';
import { templatesOf, type PlannedUse } from './plan-use.js';
import { RuleCheck, type Description, type RuleContext } from './rule-check.js';
import { closestOf, titleOf, type Shortfall } from './rule-parts.js';

/** How many of its rules a group wants, where no one rule is to blame. */
const QUOTAS: Partial<Record<Connective, string>> = {
  xor: 'exactly one',
  nxor: 'none or several',
  nand: 'fewer than all',
  nor: 'none',
};

/** A rule with nested concepts and no parameters holds on every path. */
const ANY_PATH = parseExpression('SELF[Exists]=TRUE');

export interface Services {
  readonly resolver: Resolver;
  readonly measures: Measures;
  templateCheck(compiled: CompiledTemplate): TemplateCheck;
}

/** The records that a use is checked on. */
interface Selection extends Pick<RuleContext, 'population' | 'isNested'> {
  /** What the records are called: `wall`. */
  readonly noun: string;
  /** What it means if a template that has to pass does not apply to one of them. */
  readonly notApplicable: false | null;
}

/** A result with the reasons that decide it, and with every rule's own result. */
interface Account extends Partial<Pick<Evidence, 'representations' | 'aspects'>> {
  readonly holds: Truth;
  readonly reasons: readonly string[];
  readonly rules: readonly RuleResult[];
  readonly violations: readonly Violation[];
}

/** The rules of one concept or applicability on one model. */
export class UseCheck {
  /** The errors in its templates, which leave undecided the rules that meet them. */
  readonly problems: readonly string[];
  readonly notes: readonly string[];
  readonly #context: RuleContext;
  readonly #checks: readonly TemplateCheck[];
  readonly #rules = new Map<TemplateRule, RuleCheck | string>();
  /** The concepts nested in each rule, by the rule id that they are about. */
  readonly #nested = new Map<TemplateRule, [string, UseCheck[]][]>();
  readonly #compiled: readonly CompiledTemplate[];

  constructor(
    private readonly use: PlannedUse,
    private readonly services: Services,
    private readonly selection: Selection,
  ) {
    const { resolver, measures } = services;
    const parts = use.templates.map(({ template, prefix }) => ({
      compiled: resolver.compiled(template, measures.model.schema),
      prefix,
    }));
    const compiled = parts.map((part) => part.compiled);
    this.#compiled = compiled;
    this.problems = distinct(
      templatesOf(use).flatMap(
        ({ template }) => resolver.compiled(template, measures.model.schema).problems,
      ),
    );
    this.notes = compiled.flatMap(({ notes }) => notes);
    const starts = parts.map((part) => ({ node: part.compiled.root, prefix: part.prefix }));
    const { matcher } = new Evaluator(measures, compiled, false);
    this.#context = { ...selection, measures, matcher, starts };
    this.#checks = compiled
      .filter(({ template }) => !isHeading(template))
      .map((each) => services.templateCheck(each));
  }

  holds(id: StepId): Truth {
    return this.#holds(this.use.rules, [id]);
  }

  account(id: StepId, path: string): Account {
    return this.use.rules ? this.#account(this.use.rules, id, path) : this.#templatesAccount(id);
  }

  /** The cause for a record of which the rules do not hold. */
  causeOf(id: StepId): Cause {
    const shortfall = this.#shortfall(this.use.rules, [id], `The ${this.selection.noun}`);
    const { advice, reason, identity } = shortfall;
    return { title: titleOf(shortfall), advice, reason, identity };
  }

  #shortfall(tree: RuleTree | null, ids: readonly StepId[], whole: string): Shortfall {
    if (!tree) {
      for (const [check, id] of ids.flatMap((each) =>
        this.#checks.map((one) => [one, each] as const),
      )) {
        const [result] = check.resultsOf(id);
        if (result?.holds === false) return check.causeOf(id, result);
      }
      const names = listed(
        this.#compiled.map(({ root }) => root.noun),
        'or',
      );
      return { ...invalid(`${whole} has no ${names}`, names), reason: 'MISSING' };
    }
    const shortfall =
      tree.kind === 'group'
        ? this.#groupShortfall(tree, ids, whole)
        : this.#ruleShortfall(tree, tree.negation, ids, whole);
    return { ...shortfall, advice: shortfall.advice ?? authorsMessage(tree.messages, false) };
  }

  #groupShortfall(group: TemplateRules, ids: readonly StepId[], whole: string): Shortfall {
    const { operator, children } = group;
    if (operator === 'and') {
      // What is there and wrong comes before what is absent.
      let first: Shortfall | undefined;
      for (const child of children) {
        if (first && child.kind === 'rule' && this.#onlyPicks(child)) continue;
        if (this.#holds(child, ids) !== false) continue;
        const shortfall = this.#shortfall(child, ids, whole);
        if (shortfall.reason === 'INVALID') return shortfall;
        first ??= shortfall;
      }
      if (first) return first;
    }
    const holding = children.find((child) => this.#holds(child, ids));
    if (!holding && (operator === 'or' || operator === 'xor'))
      return closestOf(children.map((child) => this.#shortfall(child, ids, whole)));
    if (operator === 'nor' && holding?.kind === 'rule')
      return this.#ruleShortfall(holding, !holding.negation, ids, whole);
    const rules = children.map((child) => rulesOutline(child).join(' ').replace(/\s+/g, ' '));
    return invalid(`${whole} must meet ${QUOTAS[operator]} of ${shortened(listed(rules, 'and'))}`, [
      operator,
      rules,
    ]);
  }

  #ruleShortfall(
    rule: TemplateRule,
    isUnwanted: boolean,
    ids: readonly StepId[],
    whole: string,
  ): Shortfall {
    const text = shortened(rule.text) || 'the template';
    if (isUnwanted) {
      const excess = this.#ask(rule, (check) => ({ words: check.excess(whole) }));
      const words = (typeof excess !== 'string' && excess.words) || `${whole} meets ${text}`;
      return invalid(`${words}, which is not allowed`, rulesOutline(rule));
    }
    if (isEmpty(rule)) return this.#shortfall(null, ids, whole);
    const shortfall = this.#ask(
      rule,
      (check) => this.#nestedShortfall(rule, check, ids, whole) ?? check.shortfall(ids, whole),
    );
    return typeof shortfall === 'string'
      ? invalid(`${whole} does not meet ${text}`, text)
      : shortfall;
  }

  /** Undefined unless the rule's own parameters hold, and a concept nested in it does not. */
  #nestedShortfall(
    rule: TemplateRule,
    check: RuleCheck,
    ids: readonly StepId[],
    whole: string,
  ): Shortfall | undefined {
    for (const [ruleId, nested] of this.#nestedIn(rule, check)) {
      const groups = ids.flatMap((id) => check.groupsAt(id, ruleId));
      const shortfalls = groups.flatMap((group) => {
        const failing = nested.find((each) => each.#holdsAmong(group) === false);
        return failing
          ? failing.#shortfall(failing.use.rules, failing.#applicable(group), check.picked ?? whole)
          : [];
      });
      if (groups.length === 0 || shortfalls.length < groups.length) continue;
      const closest = closestOf(shortfalls);
      return {
        ...closest,
        progress: 1 + (closest.progress ?? 0),
        identity: [rule.text, closest.identity],
      };
    }
    return undefined;
  }

  #onlyPicks(rule: TemplateRule): boolean {
    return !rule.negation && this.#ask(rule, (check) => check.onlyPicks) === true;
  }

  #passes(id: StepId): Truth {
    return combine('and', this.#checks, (check) => this.#truthOf(check.resultsOf(id)[0]));
  }

  #truthOf(result: Result | undefined): Truth {
    return result ? result.holds : this.selection.notApplicable;
  }

  /** Each rule holds if it does for one of the records. Only a nested concept has more than one. */
  #holds(tree: RuleTree | null, ids: readonly StepId[]): Truth {
    if (tree?.supported === false) return null;
    if (tree?.kind === 'group')
      return combine(tree.operator, tree.children, (child) => this.#holds(child, ids));
    const truth = combine('or', ids, (id) =>
      !tree || isEmpty(tree) ? this.#passes(id) : this.#meets(tree, id),
    );
    return tree?.negation ? not(truth) : truth;
  }

  /** All the concepts that are nested at a rule id must hold among the values of one record. */
  #meets(rule: TemplateRule, id: StepId): Truth {
    const holds = this.#ask(rule, (check) =>
      rule.concepts.length === 0
        ? check.holds(id)
        : combine('and', this.#nestedIn(rule, check), ([ruleId, nested]) =>
            combine('or', check.groupsAt(id, ruleId), (group) =>
              combine('and', nested, (each) => each.#holdsAmong(group)),
            ),
          ),
    );
    return typeof holds === 'string' ? null : holds;
  }

  #holdsAmong(ids: readonly StepId[]): Truth {
    const isKnown = this.#compiled.every(({ applicabilityIsKnown }) => applicabilityIsKnown);
    return isKnown ? this.#holds(this.use.rules, this.#applicable(ids)) : null;
  }

  #applicable(ids: readonly StepId[]): StepId[] {
    return ids.filter((id) => {
      const entity = this.services.measures.model.entityOf(id);
      return entity && this.#compiled.every(({ applicable }) => applicable.has(entity));
    });
  }

  #nestedIn(rule: TemplateRule, check: RuleCheck): [string, UseCheck[]][] {
    const checkOf = (concept: Concept): UseCheck[] => {
      const population = (): StepId[] =>
        distinct(
          [...this.selection.population()].flatMap((id) => check.groupsAt(id, concept.name).flat()),
        );
      const use = this.use.nested.get(concept);
      return use
        ? [new UseCheck(use, this.services, { ...this.selection, population, isNested: true })]
        : [];
    };
    return cached(this.#nested, rule, () =>
      [...groupBy(rule.concepts, ({ name }) => name)].map(([name, same]) => [
        name,
        same.flatMap(checkOf),
      ]),
    );
  }

  /** A rule's answer, or a string with the reason why there is none. */
  #ask<T>(rule: TemplateRule, ask: (check: RuleCheck) => T): T | string {
    const check = cached(this.#rules, rule, () => this.#prepare(rule));
    if (typeof check === 'string') return check;
    try {
      return ask(check);
    } catch (error) {
      if (error instanceof Undecided) return error.message;
      throw error;
    }
  }

  #prepare(rule: TemplateRule): RuleCheck | string {
    if (!rule.supported) return 'It uses a feature that is not evaluated.';
    const parsed = rule.text === '' ? ANY_PATH : rule.parsed;
    if (!parsed) return 'It does not parse.';
    const { templates } = this.use;
    const { resolver } = this.services;
    const [fault] = checkExpression(rule, null, templates, resolver);
    if (fault) return fault.message;
    const isRuleId = (id: string): boolean => hasRuleId(templates, id, resolver);
    const nestedIds = rule.concepts.map(({ name }) => name);
    if (!rule.concepts.every((each) => this.use.nested.has(each) && isRuleId(each.name)))
      return 'Its nested concepts have an error.';
    return new RuleCheck(
      conditionOf(rule, parsed, { own: null, isRuleId }),
      this.#context,
      nestedIds,
    );
  }

  #account(tree: RuleTree, id: StepId, path: string): Account {
    if (tree.kind === 'group') return this.#groupAccount(tree, id, path);
    const holds = this.#holds(tree, [id]);
    const templates = isEmpty(tree) ? this.#templatesAccount(id) : undefined;
    const description = templates
      ? sentences(templates.reasons)
      : this.#ask(tree, (rule) => this.#describe(tree, rule, id));
    const subject =
      tree.text === ''
        ? 'A rule with no parameters'
        : shortened(tree.text.replace(/\s+/g, ' ').replace(/;$/, ''));
    const claim = `${tree.negation ? `NOT (${subject})` : subject} ${truthLabel(holds)}`;
    const own =
      typeof description === 'string'
        ? `${claim}. ${description}`
        : (!tree.negation && description.absence) || `${claim}: ${description.text}.`;
    const message = sentences([holds === null ? null : authorsMessage(tree.messages, holds), own]);
    const found = typeof description === 'string' ? [] : description.found;
    const rule = { ...ruleResult(tree, path, holds, message), found };
    return { holds, reasons: [message], rules: [rule], violations: templates?.violations ?? [] };
  }

  #describe(rule: TemplateRule, check: RuleCheck, id: StepId): Description {
    const whole = `The ${this.selection.noun}`;
    const description = check.describe(id, whole);
    const nested = this.#nestedShortfall(rule, check, [id], whole);
    return nested ? { ...description, absence: `${titleOf(nested)}.` } : description;
  }

  #groupAccount(group: TemplateRules, id: StepId, path: string): Account {
    const children = group.children.map((child, index) =>
      this.#account(child, id, `${path}.${index + 1}`),
    );
    const holds = group.supported
      ? combine(group.operator, children, (child) => child.holds)
      : null;
    const held = children.filter((child) => child.holds).length;
    const authors = holds === null ? null : authorsMessage(group.messages, holds);
    const own = `This ${group.operator.toUpperCase()} group ${truthLabel(holds)}: ${held} of ${children.length} hold.`;
    const rule = ruleResult(group, path, holds, sentences([authors, own]));
    return {
      holds,
      reasons: [
        ...(authors ? [authors] : []),
        ...deciding(group.operator, holds, children).flatMap((child) => child.reasons),
      ],
      rules: [rule, ...children.flatMap((child) => child.rules)],
      violations: children.flatMap((child) => child.violations),
    };
  }

  #templatesAccount(id: StepId): Account {
    const holds = this.#passes(id);
    const explained = this.#checks.flatMap((check) => {
      const [result] = check.resultsOf(id);
      if (this.#truthOf(result) !== holds) return [];
      const { violations = [], notes = [], ...shapes } = check.explain(id, 0, result);
      const failures = result?.holds === false ? violations.map(({ message }) => message) : notes;
      const reasons = holds ? [`It passes ${quoted(check.compiled.template.name)}.`] : failures;
      return { ...shapes, reasons, violations };
    });
    return {
      holds,
      rules: [],
      reasons: explained.flatMap((each) => each.reasons),
      violations: explained.flatMap((each) => each.violations),
      representations: explained.flatMap((each) => each.representations ?? []),
      aspects: explained.flatMap((each) => each.aspects ?? []),
    };
  }
}

function invalid(title: string, identity: unknown): Shortfall {
  return { title, advice: null, reason: 'INVALID', identity };
}

function ruleResult(tree: RuleTree, path: string, holds: Truth, message: string): RuleResult {
  const { description, messages } = tree;
  const own =
    tree.kind === 'rule'
      ? { operator: null, parameters: tree.text, negated: tree.negation }
      : { operator: tree.operator.toUpperCase(), parameters: null, negated: false };
  return { path, ...own, description, messages, holds, message, found: [] };
}

function truthLabel(holds: Truth): string {
  return holds === null ? 'is undecided' : holds ? 'holds' : 'does not hold';
}

/** The children that give a group its result. */
export function deciding(
  operator: Connective,
  holds: Truth,
  children: readonly Account[],
): readonly Account[] {
  const isExclusive = operator === 'xor' || operator === 'nxor';
  const wanted = holds === null ? null : isExclusive || holds !== operator.startsWith('n');
  const chosen = children.filter((child) => child.holds === wanted);
  return chosen.length > 0 ? chosen : children;
}
