import { quoted } from '../../../common/wording.js';
import type {
  AttributeRule,
  ConceptTemplate,
  Constraint,
  EntityRule,
} from '../concept-template.js';
import { attributeOf, definitionOf, wordsOf, type Reader } from './reader.js';
import type { XmlElement } from './xml.js';

export function readTemplate(element: XmlElement, outer: Reader): ConceptTemplate {
  const reader = outer.part(element);
  return {
    ...definitionOf(element),
    library: reader.library,
    applicableSchemas: wordsOf(element, 'applicableSchema'),
    applicableEntities: wordsOf(element, 'applicableEntity'),
    isPartial: reader.flag(element, 'isPartial') ?? false,
    rules: readAttributeRules(element, 'Rules', reader),
    subTemplates: reader
      .listed(element, 'SubTemplates', 'ConceptTemplate')
      .map((sub) => readTemplate(sub, reader)),
    reading: null,
    documentedForm: null,
    diagnostics: reader.diagnostics,
  };
}

function readAttributeRules(parent: XmlElement, list: string, reader: Reader): AttributeRule[] {
  return reader
    .listed(parent, list, 'AttributeRule')
    .filter((element) => attributeOf(element, 'nil') !== 'true')
    .map((element) => ({
      ...readRule(element, reader),
      attributeName: reader.required(element, 'AttributeName'),
      entityRules: reader
        .listed(element, 'EntityRules', 'EntityRule')
        .map((entityRule) => readEntityRule(entityRule, reader)),
    }));
}

function readEntityRule(element: XmlElement, reader: Reader): EntityRule {
  return {
    ...readRule(element, reader),
    entityName: reader.required(element, 'EntityName'),
    attributeRules: readAttributeRules(element, 'AttributeRules', reader),
    // mvdXML 1.1 wraps a reference in References; 1.2 does not.
    references: [element, ...reader.children(element, 'References')].flatMap((holder) =>
      reader.references(holder),
    ),
  };
}

function readRule(
  element: XmlElement,
  reader: Reader,
): Pick<AttributeRule, 'ruleId' | 'description' | 'constraints' | 'line'> {
  reader.check(element);
  const cardinality = attributeOf(element, 'Cardinality');
  if (cardinality !== null && cardinality !== '_asSchema') {
    const message = `Cardinality ${quoted(cardinality)} restricts nothing since mvdXML 1.1; use a [Size] constraint.`;
    reader.warn('IGNORED_FEATURE', message, element);
  }
  return {
    ruleId: attributeOf(element, 'RuleID'),
    description: attributeOf(element, 'Description'),
    constraints: readConstraints(element, reader),
    line: element.line,
  };
}

function readConstraints(rule: XmlElement, reader: Reader): Constraint[] {
  return reader.children(rule, 'Constraints').flatMap((list) => {
    const numbers = reader.numbers(list);
    return reader.children(list, 'Constraint').map((element) => {
      const text = reader.required(element, 'Expression');
      // In mvdXML 1.0, a value alone means that the attribute equals it.
      const isValueAlone = /^('[^']*'|[\w.-]+)$/.test(text);
      return reader.expression(element, isValueAlone ? `[Value]=${text}` : text, numbers);
    });
  });
}
