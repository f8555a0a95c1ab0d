export type LoadPhase = 'reading' | 'unpacking' | 'scanning' | 'parsing';

/** `fraction` runs from 0 to 1 within each phase. */
export type OnProgress = (phase: LoadPhase, fraction: number) => void;
