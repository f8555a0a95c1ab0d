// The types that refer to each other, declared ahead so that each topic can have its own file.
import type { ConceptTemplate } from '../engine/mvdxml/concept-template.js';
import type {
  RepresentationItem,
  ShapeAspect,
  ShapeRepresentation,
} from '../ifc/elements/shapes.js';
import type { ConformanceNode } from '../resolvers/conformance.js';
import type { ElementNode, Located } from '../service/located.js';
import type { ServedModel } from '../store/live-models.js';
import { builder } from './builder.js';

export const ModelRef = builder.objectRef<ServedModel>('Model');
export const ElementRef = builder.objectRef<ElementNode>('Element');
export const ConformanceRef = builder.objectRef<ConformanceNode>('Conformance');
export const TemplateRef = builder.objectRef<ConceptTemplate>('ConceptTemplate');
export const RepresentationRef =
  builder.objectRef<Located<ShapeRepresentation>>('ShapeRepresentation');
export const ItemRef = builder.objectRef<Located<RepresentationItem>>('RepresentationItem');
export const AspectRef = builder.objectRef<Located<ShapeAspect>>('ShapeAspect');
