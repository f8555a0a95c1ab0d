import type { Identity, Weight } from '../../checks/rule-set.js';
import type { Severity } from '../../checks/verdict.js';
import type { RequirementLevel } from '../model-view.js';
import type { PlannedConcept } from './plan.js';

const SEVERITY_OF: Record<RequirementLevel, Severity> = {
  MANDATORY: 'ERROR',
  EXCLUDED: 'ERROR',
  RECOMMENDED: 'WARNING',
  NOT_RECOMMENDED: 'WARNING',
  OPTIONAL: 'INFO',
  NOT_RELEVANT: 'INFO',
};

/** A model file is an export, so a requirement for import counts only where there is no other. */
export function weightOf({ requirements }: PlannedConcept, exchange: Identity | null): Weight {
  const named = requirements.filter((each) => each.exchange === exchange?.uuid);
  const stated = named.length > 0 ? named : requirements.filter((each) => each.exchange === null);
  const level = (stated.find((each) => !each.importOnly) ?? stated[0])?.level ?? null;
  return {
    level,
    severity: level ? SEVERITY_OF[level] : 'INFO',
    unwanted: level === 'EXCLUDED' || level === 'NOT_RECOMMENDED',
  };
}
