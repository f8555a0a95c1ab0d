import { UserError } from '../../../common/errors.js';
import { unknownName } from '../../../common/near-matches.js';
import type { Identity } from '../concept-template.js';
import { quoted } from '../diagnostics.js';
import type { Truth } from '../expression/logic.js';
import type { RequirementLevel } from '../model-view.js';
import type { PlannedConcept, ViewPlan } from './plan.js';

export type ConceptStatus = 'MET' | 'UNMET' | 'UNDECIDED';
export type Severity = 'ERROR' | 'WARNING' | 'INFO';

/** What an exchange makes of a concept. */
export interface Weight {
  readonly requirement: RequirementLevel | null;
  readonly severity: Severity;
  /** The concept should not hold. */
  readonly unwanted: boolean;
}

const SEVERITIES: Record<RequirementLevel, Severity> = {
  MANDATORY: 'ERROR',
  EXCLUDED: 'ERROR',
  RECOMMENDED: 'WARNING',
  NOT_RECOMMENDED: 'WARNING',
  OPTIONAL: 'INFO',
  NOT_RELEVANT: 'INFO',
};

/** By uuid or by name in any letter case. A view's only exchange needs no choosing. */
export function chooseExchange({ view, exchanges }: ViewPlan, ref: string | null): Identity | null {
  if (ref === null) return (exchanges.length === 1 && exchanges[0]) || null;
  const [exchange, ...others] = exchanges.filter((each) => isNamed(each, ref));
  if (!exchange) {
    const names = exchanges.map(({ name }) => name);
    const unknown = unknownName('UNKNOWN_EXCHANGE', 'exchange requirement', ref, names);
    const offer = names.slice(0, 20).map(quoted).join(', ') || 'none';
    const message = `${unknown.message} The view ${quoted(view.name)} has ${offer}.`;
    throw new UserError(unknown.code, message, unknown.details);
  }
  if (others.length === 0) return exchange;
  const suggestions = [exchange, ...others].map(({ uuid }) => uuid);
  const message = `${quoted(ref)} names several exchange requirements. Use one of ${suggestions.join(', ')}.`;
  throw new UserError('AMBIGUOUS_EXCHANGE', message, { suggestions });
}

export function isNamed({ uuid, name }: Identity, ref: string): boolean {
  const plain = (text: string): string => text.trim().replace(/\s+/g, ' ').toLowerCase();
  return uuid === plain(ref) || plain(name) === plain(ref);
}

/** A model file is an export, so a requirement for import counts only where there is no other. */
export function weightOf({ requirements }: PlannedConcept, exchange: Identity | null): Weight {
  const named = requirements.filter((each) => each.exchange === exchange?.uuid);
  const stated = named.length > 0 ? named : requirements.filter((each) => each.exchange === null);
  const requirement = (stated.find((each) => !each.importOnly) ?? stated[0])?.level ?? null;
  return {
    requirement,
    severity: requirement ? SEVERITIES[requirement] : 'INFO',
    unwanted: requirement === 'EXCLUDED' || requirement === 'NOT_RECOMMENDED',
  };
}

/** Whether the element is as the exchange wants it. */
export function statusOf(holds: Truth, { unwanted }: Weight): ConceptStatus {
  if (holds === null) return 'UNDECIDED';
  return holds === unwanted ? 'UNMET' : 'MET';
}
