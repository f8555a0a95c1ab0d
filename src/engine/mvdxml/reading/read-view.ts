import { CONNECTIVES } from '../../checks/truth.js';
import {
  REQUIREMENT_LEVELS,
  type Applicability,
  type Concept,
  type ConceptRequirement,
  type ConceptRoot,
  type ModelView,
  type RuleTree,
  type TemplateUse,
} from '../model-view.js';
import {
  attributeOf,
  childrenOf,
  definitionOf,
  messagesOf,
  referenceOf,
  uuidOf,
  wordsOf,
  type Reader,
} from './reader.js';
import type { XmlElement } from './xml.js';

export function readView(element: XmlElement, outer: Reader): ModelView {
  const reader = outer.part(element);
  return {
    ...definitionOf(element),
    library: reader.library,
    applicableSchemas: wordsOf(element, 'applicableSchema'),
    baseView: childrenOf(element, 'BaseView').map(referenceOf)[0] ?? null,
    exchanges: reader
      .listed(element, 'ExchangeRequirements', 'ExchangeRequirement')
      .map(definitionOf),
    roots: reader.listed(element, 'Roots', 'ConceptRoot').map((root) => readRoot(root, reader)),
    views: reader.listed(element, 'Views', 'ModelView').map((view) => readView(view, reader)),
    diagnostics: reader.diagnostics,
  };
}

function readRoot(element: XmlElement, outer: Reader): ConceptRoot {
  const reader = outer.part(element);
  const [applicability, second] = reader.children(element, 'Applicability');
  if (second)
    reader.error('UNEXPECTED_ELEMENT', 'A concept root has at most one Applicability.', second);
  const requirements = readRequirements(element, reader);
  return {
    ...definitionOf(element),
    applicableRootEntity: reader.required(element, 'applicableRootEntity'),
    applicability: applicability ? readApplicability(applicability, reader) : null,
    specializations: reader.listed(element, 'Specializations', 'Specialization').flatMap((each) => {
      reader.check(each);
      return childrenOf(each, 'ConceptRoot').map((root) => ({
        root: uuidOf(root, 'uuid') ?? referenceOf(root) ?? '',
        override: reader.flag(each, 'override') ?? false,
        line: root.line,
      }));
    }),
    concepts: reader
      .listed(element, 'Concepts', 'Concept')
      .flatMap((concept) => readConcepts(concept, reader, requirements)),
    diagnostics: reader.diagnostics,
  };
}

function readApplicability(element: XmlElement, reader: Reader): Applicability {
  return {
    ...readUse(element, reader),
    minOccurrence: reader.count(element, 'minOccurrence'),
    maxOccurrence: reader.count(element, 'maxOccurrence'),
    messages: messagesOf(element),
  };
}

/** The concept, then its mvdXML 1.0 sub-concepts. In 1.0 a root may state their requirements. */
function readConcepts(element: XmlElement, outer: Reader, ofRoot: ConceptRequirement[]): Concept[] {
  const reader = outer.part(element);
  const requirements = readRequirements(element, reader);
  const concept = {
    ...definitionOf(element),
    ...readUse(element, reader),
    baseConcept:
      uuidOf(element, 'baseConcept') ??
      childrenOf(element, 'BaseConcept').map(referenceOf)[0] ??
      null,
    override: reader.flag(element, 'override') ?? false,
    requirements: requirements.length > 0 ? requirements : ofRoot,
    diagnostics: reader.diagnostics,
  };
  const subConcepts = reader.listed(element, 'SubConcepts', 'Concept');
  return [concept, ...subConcepts.flatMap((sub) => readConcepts(sub, reader, ofRoot))];
}

function readRequirements(element: XmlElement, reader: Reader): ConceptRequirement[] {
  return reader.listed(element, 'Requirements', 'Requirement').flatMap((requirement) => {
    reader.check(requirement);
    const name = attributeOf(requirement, 'requirement')?.toUpperCase().replace(/[ -]/, '_');
    const level = REQUIREMENT_LEVELS.find((known) => known === name);
    if (!level) {
      const levels = 'mandatory, recommended, not-relevant, not-recommended or excluded';
      reader.invalid(requirement, 'requirement', levels);
      return [];
    }
    return {
      exchange: uuidOf(requirement, 'exchangeRequirement'),
      level,
      importOnly: attributeOf(requirement, 'applicability')?.toLowerCase() === 'import',
      line: requirement.line,
    };
  });
}

function readUse(element: XmlElement, reader: Reader): TemplateUse {
  const { line } = element;
  const holders = [element, ...reader.children(element, 'Rules')];
  const children = holders.flatMap((holder) => readRules(holder, reader));
  const unnamed = { description: null, messages: [], supported: true, line };
  const all: RuleTree = { kind: 'group', operator: 'and', children, ...unnamed };
  const rules = children.length > 1 ? all : (children[0] ?? null);
  return { templates: reader.references(element), rules, line };
}

function readRules(parent: XmlElement, reader: Reader): RuleTree[] {
  return parent.children.flatMap((element): RuleTree[] => {
    if (element.name !== 'TemplateRule' && element.name !== 'TemplateRules') return [];
    reader.check(element);
    const common = {
      description: attributeOf(element, 'Description'),
      supported: checkSupported(element, reader),
    };
    if (element.name === 'TemplateRule') {
      if (!element.attributes.has('parameters')) reader.required(element, 'Parameters');
      const expression = reader.expression(element, attributeOf(element, 'Parameters') ?? '');
      const negation = reader.flag(element, 'negation') ?? false;
      return [{ kind: 'rule', ...expression, ...common, negation }];
    }
    const name = attributeOf(element, 'operator')?.toLowerCase() ?? 'and';
    const operator = name === 'not' ? 'nor' : CONNECTIVES.find((known) => known === name);
    if (!operator) reader.invalid(element, 'operator', `one of ${CONNECTIVES.join(', ')}`);
    const children = readRules(element, reader);
    // Authoring tools write an empty group where there are no rules.
    if (children.length === 0) return [];
    const { line } = element;
    const messages = messagesOf(element);
    return [{ kind: 'group', operator: operator ?? 'and', children, messages, line, ...common }];
  });
}

function checkSupported(rule: XmlElement, reader: Reader): boolean {
  for (const name of ['Order', 'Usage'].filter((each) => attributeOf(rule, each) !== null)) {
    reader.warn(
      'IGNORED_FEATURE',
      `${name} documents a rule and has no effect on its result.`,
      rule,
    );
  }
  const unsupported = [
    ...childrenOf(rule, 'Applicability'),
    ...childrenOf(rule, 'Requirements').filter(({ children }) => children.length > 0),
  ];
  for (const each of unsupported) {
    const message = `${each.name} inside a ${rule.name} (mvdXML 1.2) is not evaluated.`;
    reader.error('UNSUPPORTED_FEATURE', message, each);
  }
  return unsupported.length === 0;
}
