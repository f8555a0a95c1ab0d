/**
 * A mistake of the caller's, or an input that cannot be used. Its message is shown as it is, so it
 * names the cause and the place and holds no server path. Any other error is a bug, and is masked.
 */
export class UserError extends Error {
  override readonly name = 'UserError';

  constructor(
    /** Stable, in SCREAMING_SNAKE_CASE: clients branch on it. */
    readonly code: string,
    message: string,
    /** Plain data that clients get beside the code, such as `suggestions`. */
    readonly details: Readonly<Record<string, unknown>> = {},
  ) {
    super(message);
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The `code` of a Node system error, such as ENOENT. */
export function systemCodeOf(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error && typeof error.code === 'string'
    ? error.code
    : undefined;
}
