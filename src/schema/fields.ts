export const RECORD_NUMBER = { type: 'StepId', description: 'Its record number.' } as const;

/** The options of a field that may be null. */
export function optional(description: string): { nullable: true; description: string } {
  return { nullable: true, description };
}
