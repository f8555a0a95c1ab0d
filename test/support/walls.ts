import { stepFile } from './models.js';

/** A model of walls with no shape, named `${name} 1` and so on. */
export function wallsModel(count: number, name = 'Wall'): string {
  const walls = Array.from({ length: count }, (_, index) => {
    const globalId = String(index + 1).padStart(22, '0');
    return `#${index + 1}=IFCWALL('${globalId}',$,'${name} ${index + 1}',$,$,$,$,$,$);`;
  });
  return stepFile(walls.join('\n'));
}

/** The same, as a writer leaves it halfway. */
export const cutShort = (model: string) => model.slice(0, model.indexOf('IFCWALL') + 20);

/** A bare template that asks for walls with this name. */
export function nameTemplate(template: string, wallName: string): string {
  return `<ConceptTemplate uuid="11111111-2222-3333-4444-555555555555" name="${template}" applicableSchema="IFC4" applicableEntity="IfcWall">
  <Rules><AttributeRule RuleID="Name" AttributeName="Name"><EntityRules><EntityRule EntityName="IfcLabel">
    <Constraints><Constraint Expression="Name[Value] = '${wallName}'"/></Constraints>
  </EntityRule></EntityRules></AttributeRule></Rules>
</ConceptTemplate>`;
}
