import { cached } from '../../../common/cached.js';
import type { StepId } from '../../../ifc/values.js';
import type { Verdict, Violation } from '../../checks/verdict.js';
import type { ConceptTemplate } from '../concept-template.js';
import { checkExpression } from '../diagnose/names.js';
import { hasRuleId } from '../diagnose/rule-ids.js';
import { isHeading, quoted, shortened, Undecided } from '../diagnostics.js';
import { conditionOf } from '../expression/condition.js';
import { combine, not, type Truth } from '../expression/logic.js';
import type { Connective } from '../expression/syntax.js';
import type { RuleTree, TemplateRule, TemplateRules } from '../model-view.js';
import type { Resolver } from '../resolver.js';
import { Evaluator } from '../template/evaluator.js';
import type { Measures } from '../template/measures.js';
import type { CompiledCheck } from '../template/template-check.js';
import { authorsMessage, sentences } from '../template/wording.js';
import type { PlannedUse } from './plan-use.js';
import type { RuleResult } from './results.js';
import { RuleCheck, type RuleContext } from './rule-check.js';

export interface Services {
  readonly resolver: Resolver;
  readonly measures: Measures;
  templateCheck(template: ConceptTemplate): CompiledCheck;
}

/** A result with the reasons that decide it, and with every rule's own result. */
interface Account {
  readonly holds: Truth;
  readonly reasons: readonly string[];
  readonly rules: readonly RuleResult[];
  readonly violations: readonly Violation[];
}

/** The rules of one concept or applicability on one model. */
export class UseCheck {
  /** What is wrong with its templates; empty if they can be evaluated. */
  readonly problems: readonly string[];
  readonly notes: readonly string[];
  readonly #context: RuleContext;
  readonly #checks: readonly (readonly [ConceptTemplate, CompiledCheck])[];
  readonly #rules = new Map<TemplateRule, RuleCheck | string>();

  constructor(
    private readonly use: PlannedUse,
    private readonly services: Services,
    population: () => Iterable<StepId>,
    /** What it means if a template that has to pass does not apply to the element. */
    private readonly notApplicable: false | null,
  ) {
    const { resolver, measures } = services;
    const parts = use.templates.map(({ template, prefix }) => ({
      compiled: resolver.compiled(template, measures.model.schema),
      prefix,
    }));
    const compiled = parts.map((part) => part.compiled);
    this.problems = compiled.flatMap(({ problems }) => problems);
    this.notes = compiled.flatMap(({ notes }) => notes);
    const starts = parts.map((part) => ({ node: part.compiled.root, prefix: part.prefix }));
    const { matcher } = new Evaluator(measures, compiled, false);
    this.#context = { measures, matcher, starts, population };
    this.#checks = use.templates
      .filter(({ template }) => !isHeading(template))
      .map(({ template }) => [template, services.templateCheck(template)]);
  }

  holds(id: StepId): Truth {
    return this.use.rules ? this.#holds(this.use.rules, id) : this.#passes(id);
  }

  account(id: StepId, path: string): Account {
    return this.use.rules ? this.#account(this.use.rules, id, path) : this.#templatesAccount(id);
  }

  #passes(id: StepId): Truth {
    return combine('and', this.#checks, ([, check]) => this.#truthOf(check.decide(id)));
  }

  #truthOf({ status }: Verdict): Truth {
    if (status === 'NOT_APPLICABLE') return this.notApplicable;
    return status === 'INDETERMINATE' ? null : status === 'PASS';
  }

  #holds(tree: RuleTree, id: StepId): Truth {
    if (!tree.supported) return null;
    if (tree.kind === 'group') {
      return combine(tree.operator, tree.children, (child) => this.#holds(child, id));
    }
    // A rule with no parameters asks no more than its templates do.
    const holds = tree.text === '' ? this.#passes(id) : this.#ask(tree, (rule) => rule.holds(id));
    const truth = typeof holds === 'string' ? null : holds;
    return tree.negation ? not(truth) : truth;
  }

  /** A string is the reason why there is no answer. */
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
    if (!rule.parsed) return 'It does not parse.';
    if (this.problems.length > 0) return 'Its template has an error.';
    const { templates } = this.use;
    const { resolver } = this.services;
    const [fault] = checkExpression(rule, null, templates, resolver);
    if (fault) return fault.message;
    const isRuleId = (id: string): boolean => hasRuleId(templates, id, resolver);
    return new RuleCheck(conditionOf(rule, rule.parsed, { own: null, isRuleId }), this.#context);
  }

  #account(tree: RuleTree, id: StepId, path: string): Account {
    if (tree.kind === 'group') return this.#groupAccount(tree, id, path);
    const holds = this.#holds(tree, id);
    const templates = tree.text === '' ? this.#templatesAccount(id) : undefined;
    const finding = templates
      ? sentences(templates.reasons)
      : this.#ask(tree, (rule) => rule.find(id));
    const subject = templates
      ? 'A rule with no parameters'
      : shortened(tree.text.replace(/\s+/g, ' ').replace(/;$/, ''));
    const claim = `${tree.negation ? `NOT (${subject})` : subject} ${outcomeOf(holds)}`;
    const own = typeof finding === 'string' ? `${claim}. ${finding}` : `${claim}: ${finding.text}.`;
    const message = sentences([holds === null ? null : authorsMessage(tree.messages, holds), own]);
    const rule = {
      path,
      operator: null,
      parameters: tree.text,
      negated: tree.negation,
      description: tree.description,
      messages: tree.messages,
      holds,
      message,
      found: typeof finding === 'string' ? [] : finding.found,
    };
    return { holds, reasons: [message], rules: [rule], violations: templates?.violations ?? [] };
  }

  #groupAccount(group: TemplateRules, id: StepId, path: string): Account {
    const children = group.children.map((child, index) =>
      this.#account(child, id, `${path}.${index + 1}`),
    );
    const holds = group.supported
      ? combine(group.operator, children, (child) => child.holds)
      : null;
    const operator = group.operator.toUpperCase() as Uppercase<Connective>;
    const held = children.filter((child) => child.holds).length;
    const authors = holds === null ? null : authorsMessage(group.messages, holds);
    const own = `This ${operator} group ${outcomeOf(holds)}: ${held} of ${children.length} hold.`;
    const { description, messages } = group;
    const message = sentences([authors, own]);
    const rule = {
      path,
      operator,
      parameters: null,
      negated: false,
      description,
      messages,
      holds,
      message,
      found: [],
    };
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
    const explained = this.#checks
      .map(([template, check]) => ({ name: quoted(template.name), ...check.explain(id) }))
      .filter((each) => this.#truthOf(each) === holds);
    const reasons = explained.flatMap(({ name, status, violations, notes }) => {
      if (status === 'PASS') return `It passes ${name}.`;
      return status === 'FAIL' ? violations.map(({ message }) => message) : notes;
    });
    return { holds, reasons, rules: [], violations: explained.flatMap((each) => each.violations) };
  }
}

function outcomeOf(holds: Truth): string {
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
