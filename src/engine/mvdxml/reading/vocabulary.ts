const IDENTITY = 'uuid name code version status author owner copyright';
const PRECISION = 'precision relativePrecision';
const RULE_TREE = 'TemplateRules TemplateRule';

/** Each element of mvdXML 1.0 to 1.2 that bears on a result: its children, then its attributes. */
const ELEMENTS: Record<string, readonly [string, string?]> = {
  mvdXML: ['Definitions DefaultSettings Templates Views', `${IDENTITY} schemaLocation`],
  DefaultSettings: ['Units', PRECISION],
  Templates: ['ConceptTemplate'],
  SubTemplates: ['ConceptTemplate'],
  ConceptTemplate: [
    'Definitions Rules SubTemplates',
    `${IDENTITY} applicableSchema applicableEntity isPartial schemaLocation`,
  ],
  'ConceptTemplate/Rules': ['AttributeRule'],
  AttributeRules: ['AttributeRule'],
  AttributeRule: ['EntityRules Constraints', 'AttributeName RuleID Description Cardinality nil'],
  EntityRules: ['EntityRule'],
  EntityRule: [
    'References Template AttributeRules Constraints',
    'EntityName RuleID Description Cardinality',
  ],
  References: ['Template', 'IdPrefix'],
  Template: ['', 'ref href IdPrefix applicableEntityRuleID baseTemplate'],
  Constraints: ['Constraint', PRECISION],
  Constraint: ['RuleMessage', `Expression ${PRECISION}`],
  Views: ['ModelView'],
  ModelView: [
    'Definitions BaseView ExchangeRequirements Roots Views',
    `${IDENTITY} applicableSchema`,
  ],
  ExchangeRequirements: ['ExchangeRequirement'],
  Roots: ['ConceptRoot'],
  ConceptRoot: [
    'Definitions Applicability Specializations Requirements Concepts',
    `${IDENTITY} applicableRootEntity`,
  ],
  Specializations: ['Definitions Specialization'],
  Specialization: ['Definitions ConceptRoot', 'override'],
  Applicability: [
    `Definitions Template RuleMessage ${RULE_TREE}`,
    `${IDENTITY} minOccurrence maxOccurrence`,
  ],
  Concepts: ['Concept'],
  SubConcepts: ['Concept'],
  Concept: [
    `Definitions Template Requirements Rules SubConcepts BaseConcept ${RULE_TREE}`,
    `${IDENTITY} baseConcept override`,
  ],
  'Concept/Rules': [RULE_TREE],
  Requirements: ['Requirement'],
  Requirement: ['', 'exchangeRequirement requirement applicability'],
  'TemplateRule/References': ['Concept'],
  TemplateRules: [
    `Definitions Applicability Requirements RuleMessage ${RULE_TREE}`,
    'operator Description',
  ],
  TemplateRule: [
    'Definitions Applicability Requirements References RuleMessage',
    `Parameters Description RuleID Order Usage negation type ${PRECISION}`,
  ],
};

export interface Vocabulary {
  readonly children: readonly string[];
  readonly attributes: readonly string[];
}

const VOCABULARY = new Map(
  Object.entries(ELEMENTS).map(([name, [children, attributes = '']]) => [
    name,
    { children: children.split(' '), attributes: attributes.split(' ') },
  ]),
);

export function vocabularyOf(name: string, parent: string): Vocabulary | undefined {
  return VOCABULARY.get(`${parent}/${name}`) ?? VOCABULARY.get(name);
}

const DESCRIPTIVE = `${IDENTITY} schemaLocation applicableSchema Description Order Usage type nil`;

export function bearsOnResults(attribute: string): boolean {
  return !DESCRIPTIVE.split(' ').includes(attribute);
}

/** Whether it would change a result on some other element, as `negation` on a group would. */
export function isMisplaced(attribute: string): boolean {
  return [...VOCABULARY.values()].some(({ attributes }) =>
    attributes.some((each) => each.toLowerCase() === attribute && bearsOnResults(each)),
  );
}
