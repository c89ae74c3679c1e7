import { InputError } from '../usd/diagnostic.ts';

const CAUSES: Record<string, string> = {
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EDQUOT: 'the disk quota is used up',
  ENOSPC: 'the disk is full',
  EISDIR: 'it is a folder',
  ENOENT: 'its folder does not exist',
  ENOTDIR: 'its folder does not exist',
  ENAMETOOLONG: 'its name is too long',
  EROFS: 'the disk is read-only',
  ELOOP: 'its symbolic links form a loop',
};

function codeOf(error: unknown): string {
  return (error as NodeJS.ErrnoException).code ?? '';
}

export function isMissingFile(error: unknown): boolean {
  return ['ENOENT', 'ENOTDIR'].includes(codeOf(error));
}

/** Why a file could not be read or written, in words for the user. */
export function describeFileError(error: unknown): string {
  return CAUSES[codeOf(error)] ?? (error as Error).message;
}

/** `shot.usda: cannot write the file: the disk is full`. */
export function fileError(action: string, file: string, error: unknown): InputError {
  return new InputError({ file, message: `cannot ${action}: ${describeFileError(error)}` });
}

/** For a promise's `catch`: throws the `fileError`. */
export function failTo(action: string, file: string): (error: unknown) => never {
  return (error) => {
    throw fileError(action, file, error);
  };
}
