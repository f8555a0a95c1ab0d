/** IDS's tolerance. The official cases lie exactly on its edge, which rounding would otherwise cut off. */
export function toleranceAround(number: number): number {
  return (Math.abs(number) * 1e-6 + 1e-6) * (1 + 1e-9);
}
