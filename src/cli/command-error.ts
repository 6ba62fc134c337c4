export const EXIT = { ok: 0, jobFailed: 1, usage: 2, badInput: 3, missingTool: 4, interrupted: 130 } as const;

/** A failure whose message says all there is to say, so no stack is printed. */
export class CommandError extends Error {
  constructor(
    readonly exitCode: number,
    message: string,
  ) {
    super(message);
  }
}

export const usageError = (message: string): CommandError => new CommandError(EXIT.usage, message);
export const badInput = (message: string): CommandError => new CommandError(EXIT.badInput, message);

const REASONS: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'there is no such folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  EFBIG: 'the file has reached the limit on its size',
  EDQUOT: 'the disk quota is used up',
  ENOSPC: 'the disk is full',
};

export const codeOf = (error: unknown): string | undefined => (error as { code?: string } | null)?.code;

/** Why a file operation failed, as part of a sentence. */
export function reasonOf(error: unknown): string {
  return REASONS[codeOf(error) ?? ''] ?? (error as Error).message;
}
